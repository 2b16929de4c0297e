import pytest
from django.core import serializers
from django.core.exceptions import ValidationError
from knox.models import AuthToken

from patients.models import AuditEntry, Token, User
from patients.services.accounts import tokens
from tests.patients.calling import caller, together
from tests.patients.records import PASSWORD, make_user


def test_naming_a_token_after_a_person_leaves_their_account_alone(db):
    person = make_user("administrator", username="ada")
    token, _ = tokens.issue(by=None, name="ada", role="clinician")
    tokens.revoke(token, by=None)
    person.refresh_from_db()
    assert (person.roles, person.is_active) == (["administrator"], True)
    assert person.check_password(PASSWORD)
    assert not token.user.has_usable_password()


def test_the_secret_is_stored_nowhere(db):
    _, secret = tokens.issue(by=None, name="EHR", role="integration")
    rows = [row for model in (Token, AuthToken, User, AuditEntry) for row in model.objects.all()]
    assert len(rows) == 4
    assert secret[:20] not in serializers.serialize("json", rows)


@pytest.mark.parametrize(
    "fault", [{"name": " "}, {"name": "a\nb"}, {"role": "administrator"}, {"days": 0}]
)
def test_a_bad_token_is_refused_by_field(db, fault):
    with pytest.raises(ValidationError) as refusal:
        tokens.issue(by=None, **{"name": "EHR", "role": "integration"} | fault)
    assert list(refusal.value.message_dict) == list(fault)
    assert not User.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_concurrent_requests_are_counted_exactly(settings, monkeypatch):
    settings.API_REQUESTS_A_MINUTE = 5
    token = caller("integration").token
    monkeypatch.setattr("django.utils.timezone.now", lambda: token.created_at)
    assert sum(together(lambda: tokens.spend(token.user), 8)) == 5
