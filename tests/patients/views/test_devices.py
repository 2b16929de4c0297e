import pytest
from django.urls import reverse

from patients.models import AuditEntry, DeviceProfile

SAID = {"rate_hz": 1000, "columns": {"<b>Ch 1": "left_knee"}, "signs": {"<b>Ch 1": -1}}


@pytest.fixture
def profile(db):
    return DeviceProfile.objects.create(name="Bench 2", layout="a", answers=SAID)


def test_a_profile_is_listed_and_told_in_plain_words(therapist, profile):
    assert "Bench 2" in therapist.get(reverse("lab"), follow=True).text
    page = therapist.get(profile.get_absolute_url()).text
    for words in ("&lt;b&gt;Ch 1", "Knee flexion, left", "Reversed", "1000 Hz"):
        assert words in page


@pytest.mark.parametrize(("name", "kept"), [("Bench 3", "Bench 3"), ("other", "Bench 2")])
def test_renaming_needs_a_free_name(therapist, profile, name, kept):
    DeviceProfile.objects.create(name="Other", layout="b")
    therapist.post(reverse("device-rename", args=[profile.id]), {"name": name})
    profile.refresh_from_db()
    assert profile.name == kept


def test_deleting_is_confirmed_and_audited(therapist, profile):
    url = reverse("device-delete", args=[profile.id])
    therapist.get(url)
    assert DeviceProfile.objects.exists()
    therapist.post(url)
    assert not DeviceProfile.objects.exists()
    assert AuditEntry.objects.get(action="erased").object_id == str(profile.id)
