import re
from argparse import Namespace

import pytest

from gaitclinic import administrator as command
from gaitclinic.errors import CommandFailed
from patients.models import User
from patients.services.accounts import tokens
from tests.patients.logins import is_in, log_in, trail, turn_two_step_on
from tests.patients.records import make_user

NEW = "purple heron on a stile"
ANN = {"username": "Ann", "first_name": "Ann", "last_name": "Lee", "roles": ["therapist"]}
ANN["version"] = 1


@pytest.fixture
def ann(db):
    return make_user("therapist", username="ann")


def temporary(text):
    return re.search(r"(?:temporary-password\">|Temporary password: )([\w-]+)", text)[1]


def test_a_new_user_must_choose_a_password_before_anything_else(administrator):
    password = temporary(administrator.post("/admin/users/add/", ANN).text)
    client = log_in("ann", password)
    assert client.get("/patients/").url == "/account/password/"
    fields = {"password": password, "new_password1": NEW, "new_password2": NEW}
    client.post("/account/password/", fields)
    assert client.get("/patients/").status_code == 200
    assert ("created", "account as therapist") in trail(user=administrator.user)


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({}, "already exists"),
        ({"username": "token:abc"}, "valid username"),
        ({"username": "bob", "roles": []}, "at least one role"),
        ({"username": "bob", "roles": ["integration"]}, "valid choice"),
    ],
)
def test_a_bad_account_is_refused(administrator, ann, fields, reason):
    assert reason in administrator.post("/admin/users/add/", ANN | fields).text
    assert User.objects.count() == 2


def test_roles_and_deactivation_apply_at_once_and_are_audited(administrator, ann):
    client = log_in("ann")
    administrator.post(f"/admin/users/{ann.pk}/", ANN | {"roles": ["administrator"]})
    assert client.get("/patients/").status_code == 403
    assert client.get("/", follow=True).request["PATH_INFO"] == "/admin/users/"
    administrator.post(f"/admin/users/{ann.pk}/deactivate/")
    assert not is_in(client)
    assert not is_in(log_in("ann"))
    administrator.post(f"/admin/users/{ann.pk}/reactivate/")
    assert is_in(log_in("ann"))
    assert [what for _, what in trail(user=administrator.user, object_id=f"user:{ann.pk}")] == [
        "name",
        "roles from therapist to administrator",
        "account deactivated",
        "account reactivated",
    ]


def test_a_stale_form_does_not_give_a_role_back(administrator, ann):
    page = f"/admin/users/{ann.pk}/"
    assert 'name="initial-roles" value="therapist"' in administrator.get(page).text
    administrator.post(page, ANN | {"roles": ["clinician", "administrator"]})
    again = administrator.post(page, ANN | {"last_name": "Mine", "initial-roles": "therapist"})
    ann.refresh_from_db()
    assert (ann.last_name, ann.roles) == ("Lee", ["clinician", "administrator"])
    form = again.context["form"]
    assert (form["last_name"].value(), set(form["roles"].value())) == ("Mine", set(ann.roles))


def test_the_last_administrator_stays(administrator):
    make_user("administrator", is_active=False)
    page = f"/admin/users/{administrator.user.pk}/"
    assert "last administrator" in administrator.post(page, ANN).text
    assert "last administrator" in administrator.post(f"{page}deactivate/").text
    assert administrator.get(page).status_code == 200
    assert trail(action="changed") == []


def test_a_reset_ends_the_old_password_and_its_logins(administrator, ann):
    client = log_in("ann")
    password = temporary(administrator.post(f"/admin/users/{ann.pk}/password/").text)
    assert not is_in(client)
    assert (is_in(log_in("ann")), is_in(log_in("ann", password))) == (False, True)


def test_unlocking_and_a_lost_phone(administrator, ann):
    turn_two_step_on(log_in("ann"))
    for _ in range(5):
        log_in("ann", "wrong")
    assert "Locked out" in administrator.get("/admin/users/").text
    administrator.post(f"/admin/users/{ann.pk}/unlock/")
    assert "Locked out" not in administrator.get("/admin/users/").text
    assert log_in("ann").answer.url == "/login/code/"
    administrator.post(f"/admin/users/{ann.pk}/two-step/")
    assert is_in(log_in("ann"))


def test_a_tokens_account_cannot_be_given_a_password(administrator):
    user = tokens.issue(by=None, name="the ehr", role="clinician").token.user
    assert "the ehr" not in administrator.get("/admin/users/").text
    assert administrator.post(f"/admin/users/{user.pk}/password/").status_code == 404
    with pytest.raises(CommandFailed, match="valid username"):
        command.run(Namespace(username=user.username))


@pytest.mark.parametrize(
    ("username", "roles"), [("Ann", ["therapist", "administrator"]), ("new", ["administrator"])]
)
def test_the_command_gives_a_way_back_in(ann, capsys, username, roles):
    turn_two_step_on(log_in("ann"))
    for _ in range(5):
        log_in("ann", "wrong")
    User.objects.update(is_active=False)
    command.run(Namespace(username=username))
    assert is_in(log_in(username, temporary(capsys.readouterr().out)))
    assert User.objects.get(is_active=True).roles == roles
    assert trail(user=None)


def test_only_those_who_see_patients_are_offered_the_worklist(administrator, therapist):
    assert ">Worklist<" in therapist.get("/account/").text
    assert ">Worklist<" not in administrator.get("/account/").text
