import copy
import datetime
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from analysis import references
from patients.models import Analysis, AuditEntry, DeviceProfile, LabReference, Outcome, Session
from patients.services import sessions
from patients.services.custody import erasure
from patients.services.lab import lab_references
from tests.patients.pages import address, words
from tests.patients.records import analysed, make_patient, walk_csv, work

BUILD = "/lab/references/build/"
CADENCES = [50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 120]


@pytest.fixture
def controls(patient):
    """Twelve people aged 30 to 41 who differ in cadence alone. The last is far out."""
    walk = analysed(patient, {"w.csv": walk_csv("healthy", signals=("heel", "forefoot", "knee"))})
    made = []
    for number, cadence in enumerate(CADENCES):
        born, sex = datetime.date(1994 - number, 1, 1), "male" if number < 2 else "female"
        person = make_patient(family_name=f"Control{number}", birth_date=born, sex=sex)
        session = Session.objects.create(patient=person, date=walk.date, is_control=True)
        done = Analysis.objects.create(session=session, status="done", digest=walk.current.digest)
        session.latest = session.current = done
        session.save()
        stored = copy.deepcopy(walk.current.outcome)
        for leg in stored.result["legs"].values():
            leg["parameters"]["cadence"] = cadence
        documents = {name: getattr(stored, name) for name in ("result", "evidence", "provenance")}
        Outcome.objects.create(analysis=session.current, **documents)
        made.append(session)
    return made


def publish(client, name="Our lab", **asked):
    seen = client.post(BUILD, asked or {"sex": ""}).context["seen"]
    return client.post(BUILD, asked | {"name": name, "seen": seen, "publish": "1"})


def take_in(client, content, **fields):
    file = SimpleUploadedFile("lab.json", content)
    return client.post(reverse("reference-import"), {"file": file} | fields)


def test_marking_a_control_takes_one_click_and_is_audited(clinician, therapist, session):
    url = reverse("session-control", args=[session.id])
    assert therapist.post(url, {"control": "yes"}).status_code == 403
    assert "Unmark as a control" in clinician.post(url, {"control": "yes"}, follow=True).text
    assert AuditEntry.objects.get(what="session marked as a control").user == clinician.user
    clinician.post(url, {"control": "no"})
    assert not Session.objects.get().is_control


def test_filters_narrow_the_controls_and_too_few_are_refused(clinician, controls):
    def count(**filters):
        return clinician.post(BUILD, filters).context["chosen"]

    assert [count(sex="male"), count(youngest=31, oldest=33)] == [2, 3]
    assert [count(contact="switches"), count(contact="insoles")] == [12, 0]
    assert (
        "at least 10 different"
        in publish(clinician, oldest=38).context["form"].errors["__all__"][0]
    )
    Session.objects.filter(is_control=True).update(patient=controls[0].patient)
    assert "this one has 1." in words(clinician, BUILD)
    assert not LabReference.objects.exists()


def test_an_outlier_is_shown_and_can_be_left_out_of_the_next_version(clinician, controls):
    [(outlier, _)] = clinician.get(BUILD).context["preview"].outliers
    assert outlier.session == controls[-1]
    publish(clinician)
    publish(clinician, "OUR  lab", leave_out=controls[-1].id)
    second, first = (lab_references.load(str(row.id)) for row in LabReference.objects.all())
    assert (second.name, second.version, second.cohort.count) == ("Our lab", 2, 11)
    assert (first.normals["cadence"][3], second.normals["cadence"][3]) == (120, 60)
    with pytest.raises(TypeError, match="never changes"):
        LabReference.objects.first().save()


def test_only_what_was_previewed_is_published(clinician, controls):
    asked = {"seen": clinician.get(BUILD).context["seen"], "name": "Ours", "publish": "1"}
    assert "Nothing was published" in clinician.post(BUILD, asked | {"sex": "female"}).text
    assert "name" in clinician.post(BUILD, asked | {"name": ""}).context["form"].errors
    assert "built-in" in clinician.post(BUILD, asked | {"name": "Rosati-2017"}).text
    assert not LabReference.objects.exists()


def test_it_outlives_an_erasure_and_travels_without_identities(clinician, controls):
    page = publish(clinician).url
    exported = clinician.get(f"{page}export/").content
    people = [session.patient for session in controls]
    facts = [str(fact) for p in people for fact in (p.id, p.mrn, p.family_name, p.birth_date)]
    assert not any(fact in exported.decode() for fact in facts)
    erasure.erase(people[0], by=clinician.user, mrn=people[0].mrn)
    assert "12 healthy adults" in words(clinician, page)
    assert "already has" in take_in(clinician, exported).text
    copied = clinician.get(f"{take_in(clinician, exported, name='Theirs').url}export/").content
    assert copied == exported.replace(b"Our lab", b"Theirs")


def test_a_control_is_told_when_scored_against_their_own_reference(clinician, controls, patient):
    def told(person, key):
        session = analysed(person, choices={"reference": key})
        return "one of the controls of the reference Our lab" in words(clinician, address(session))

    publish(clinician)
    ours, control = str(LabReference.objects.get().id), controls[0].patient
    assert told(control, ours)
    assert not told(control, "rosati-2017")
    assert not told(patient, ours)


def test_an_import_never_takes_the_place_of_another(clinician):
    document = json.loads(references.to_json(references.builtin()["rosati-2017"]))
    assert "built-in" in take_in(clinician, json.dumps(document).encode()).text
    document["name"] = "<i>Theirs</i>"
    page = take_in(clinician, json.dumps(document).encode("utf-16")).url
    assert "<i>Theirs</i>" in words(clinician, page)
    assert "already has" in take_in(clinician, json.dumps(document, sort_keys=True).encode()).text
    legacy = json.dumps(document, ensure_ascii=False).encode("cp1252")
    assert "not saved as UTF-8" in take_in(clinician, legacy).text
    document["cohort"]["count"] = 31
    assert "a different" in take_in(clinician, json.dumps(document).encode()).text
    assert "lab.json is not JSON" in take_in(clinician, b"{").text
    assert LabReference.objects.count() == 1


def test_a_device_default_serves_until_the_session_names_another(clinician, controls, session):
    def used():
        return [each["name"] for each in work(session).current.digest["references"]]

    publish(clinician)
    layout = session.current.outcome.provenance["layouts"][0]["layout"]
    profile = DeviceProfile.objects.create(name="Ours", layout=layout)
    key = LabReference.objects.get().id
    clinician.post(reverse("device-default", args=[profile.id]), {"reference": key})
    assert f'value="{key}" selected' in clinician.get(profile.get_absolute_url()).text
    sessions.reanalyse(session, by=None)
    assert "Our lab" in used()
    url = reverse("session-reference", args=[session.id])
    assert clinician.post(url, {"reference": "/a/path.json"}).context["form"].errors
    assert "Our lab (version 1)" in words(clinician, url)
    clinician.post(url, {"reference": "rosati-2017"})
    assert "Our lab" not in used()


@pytest.mark.parametrize("name", references.builtin())
def test_anyone_can_look_at_a_built_in_one(administrator, name):
    assert name in words(administrator, reverse("references"))
    page = words(administrator, reverse("reference", args=[name]))
    assert references.builtin()[name].credit in page
    assert administrator.get(BUILD).status_code == 403
    assert administrator.get(reverse("reference", args=["none-such"])).status_code == 404
