import time
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client
from django_otp.plugins.otp_totp.models import TOTPDevice

from patients.models import AuditEntry, User
from patients.services.accounts import tokens, users
from tests.patients.logins import app_code, begin_two_step, is_in, log_in, trail, turn_two_step_on
from tests.patients.records import PASSWORD, make_user

pytestmark = pytest.mark.django_db
NEW = "purple heron on a stile"
FIRST = {"username": "Ada", "last_name": "Admin", "new_password1": NEW, "new_password2": NEW}


@pytest.fixture
def ann():
    return make_user("therapist", username="ann")


@pytest.fixture
def key(ann):
    return turn_two_step_on(log_in("ann"))


def fail(times, username="ann", **meta):
    return [log_in(username, "wrong", **meta).answer for _ in range(times)][-1]


def test_set_up_needs_the_code_and_works_once_even_beside_tokens(client):
    tokens.issue(by=None, name="ehr", role="clinician")
    assert client.get("/", follow=True).request["PATH_INFO"] == "/set-up/"
    refused = client.post("/set-up/", FIRST | {"code": "00000-00000-00000-0000é"})
    assert "not the code" in refused.text
    assert users.set_up_code() not in refused.text
    assert not users.people()

    code = {"code": f" {users.set_up_code().upper()} "}
    assert (
        client.post("/set-up/", FIRST | code, follow=True).request["PATH_INFO"] == "/admin/users/"
    )
    Client().post("/set-up/", FIRST | code | {"username": "eve"})
    assert list(users.people().values_list("username", "roles")) == [("ada", ["administrator"])]


def test_the_set_up_code_is_this_installations_own(settings):
    code = users.set_up_code()
    settings.SECRET_KEY = "another installation"
    assert users.set_up_code() != code


def test_logins_are_audited_but_an_unknown_username_is_not_kept(ann):
    fail(1)
    fail(1, username="my secret password")
    log_in(" Ann ").post("/logout/")
    assert trail() == [(a, "from 127.0.0.1") for a in ("login failed", "logged in", "logged out")]
    assert {entry.user for entry in AuditEntry.objects.all()} == {ann}


@pytest.mark.parametrize(
    ("wanted", "given"),
    [("/patients/?page=2", "/patients/?page=2"), ("//example.org/", "/"), ("logout", "/")],
)
def test_login_leads_only_to_our_own_pages(ann, wanted, given):
    assert log_in("ann", onward=wanted).answer.url == given


def test_a_form_sent_too_late_leads_back_to_its_page(client):
    answer = client.post("/patients/search/", headers={"Referer": "http://testserver/patients/"})
    assert answer.url == "/login/?next=/patients/"


def test_lockout_is_by_user_and_address_and_ends(ann):
    make_user("therapist", username="bob")
    assert fail(4, username="ANN").status_code == 200
    assert fail(1).status_code == 429
    locked = log_in("ann")
    assert "locked here for 15 minutes" in locked.answer.text
    assert not is_in(locked)
    assert is_in(log_in("bob"))
    assert is_in(log_in("ann", REMOTE_ADDR="192.0.2.7"))
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert is_in(log_in("ann"))


def test_behind_a_proxy_the_address_is_the_one_that_the_proxy_wrote(ann, settings):
    settings.BEHIND_PROXY = True
    for n in range(5):
        fail(1, HTTP_X_FORWARDED_FOR=f"198.51.100.{n}, 192.0.2.1:500{n}")
    assert not is_in(log_in("ann", HTTP_X_FORWARDED_FOR="192.0.2.1"))
    assert is_in(log_in("ann", HTTP_X_FORWARDED_FOR="192.0.2.1, 2001:db8::1"))
    assert is_in(log_in("ann", HTTP_X_FORWARDED_FOR="nonsense"))


def test_without_a_proxy_that_header_counts_for_nothing(ann):
    fail(5)
    assert not is_in(log_in("ann", HTTP_X_FORWARDED_FOR="192.0.2.1"))


@pytest.mark.parametrize("username", ["", "a\0b", "x" * 500])
def test_an_impossible_username_is_a_plain_refusal(ann, username):
    assert "There is a problem" in log_in(username).answer.text


def change(client, old=PASSWORD, new=NEW, again=None):
    fields = {"password": old, "new_password1": new, "new_password2": again or new}
    return client.post("/account/password/", fields)


def test_a_new_password_ends_the_other_logins(ann):
    here, there = log_in("ann"), log_in("ann")
    assert "too short" in change(here, new="short").text
    assert "passwords differ" in change(here, again="other").text
    assert "not your current" in change(here, new=PASSWORD).text
    change(here)
    assert (is_in(here), is_in(there)) == (True, False)
    assert (is_in(log_in("ann")), is_in(log_in("ann", NEW))) == (False, True)


def test_an_open_screen_is_no_way_to_guess_the_password(ann):
    client = log_in("ann")
    assert [change(client, old="guessed").status_code for _ in range(5)] == [200] * 4 + [429]
    assert change(client).status_code == 429
    stored = AccessAttempt.objects.get().post_data
    assert NEW not in stored
    assert "guessed" not in stored


def test_two_step_counts_only_once_a_code_has_confirmed_it(ann):
    client = log_in("ann")
    assert "not your current" in client.post("/account/two-step/on/", {"password": "x"}).text
    key = begin_two_step(client)
    other = log_in("ann")
    assert is_in(other)
    assert key not in other.get("/account/two-step/scan/", follow=True).text


def test_a_slowly_typed_code_does_not_shift_which_codes_count(ann, monkeypatch):
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now)
    client = log_in("ann")
    key = begin_two_step(client)
    client.post("/account/two-step/scan/", {"code": app_code(key, -1)})
    assert TOTPDevice.objects.get(confirmed=True).verify_token(app_code(key, 1))


def test_two_step_needs_a_code_and_takes_each_once(key):
    client = log_in("ann", onward="/patients/")
    assert client.answer.url == "/login/code/"
    assert not is_in(client)
    code = app_code(key, 1)
    assert client.post("/login/code/", {"code": f"{code[:3]} {code[3:]}"}).url == "/patients/"
    assert is_in(client)
    assert "has been used" in log_in("ann").post("/login/code/", {"code": code}).text


def test_a_code_alone_is_no_login(key, client):
    assert client.post("/login/code/", {"code": app_code(key, 1)}).url == "/login/"
    assert not is_in(client)


@pytest.mark.parametrize("meanwhile", [{"is_active": False}, {"password": "reset"}])
def test_a_password_that_waits_for_its_code_can_be_overtaken(key, meanwhile):
    client = log_in("ann")
    User.objects.update(**meanwhile)
    assert client.post("/login/code/", {"code": app_code(key, 1)}).url == "/login/"


def test_a_password_does_not_wait_for_ever(key, monkeypatch):
    monkeypatch.setattr("patients.views.logins.CODE_WITHIN_S", -1)
    assert log_in("ann").post("/login/code/", {"code": app_code(key, 1)}).url == "/login/"


def test_a_wrong_code_imposes_a_wait_at_every_address(key, settings):
    settings.OTP_TOTP_THROTTLE_FACTOR = 600
    log_in("ann").post("/login/code/", {"code": "wrong"})
    client = log_in("ann", REMOTE_ADDR="192.0.2.7")
    assert "Try again in" in client.post("/login/code/", {"code": app_code(key, 1)}).text
    assert not is_in(client)


def test_wrong_codes_lock_out_and_the_password_does_not_reset_the_count(key, settings):
    settings.OTP_TOTP_THROTTLE_FACTOR = 0
    waiting = log_in("ann")
    answers = [log_in("ann").post("/login/code/", {"code": "x"}).status_code for _ in range(5)]
    assert answers == [200] * 4 + [429]
    assert waiting.post("/login/code/", {"code": app_code(key, 1)}).status_code == 429
    assert not is_in(waiting)


def test_turning_two_step_off_or_moving_it_needs_the_password(ann):
    client = log_in("ann")
    turn_two_step_on(client)
    assert client.post("/account/two-step/on/", {"password": PASSWORD}).status_code == 409
    client.post("/account/two-step/off/", {"password": "wrong"})
    assert TOTPDevice.objects.get().confirmed
    client.post("/account/two-step/off/", {"password": PASSWORD})
    assert is_in(log_in("ann"))
    assert [what for _, what in trail(action="changed")] == [
        "two-step login turned on",
        "two-step login turned off",
    ]
