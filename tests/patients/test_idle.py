from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session as Login
from django.db.models import F

from tests.patients.logins import is_in, log_in
from tests.patients.records import upload


def wait(minutes):
    Login.objects.update(expire_date=F("expire_date") - timedelta(minutes=minutes))


@pytest.mark.parametrize(
    ("method", "path", "counts"),
    [
        ("get", "/patients/", True),
        ("post", "/presence/", True),
        ("get", "/presence/", False),
        ("get", "/sessions/{}/status/", False),
    ],
)
def test_work_keeps_a_login_alive_and_polling_does_not(therapist, patient, method, path, counts):
    path = path.format(upload(patient).id)
    wait(14)
    assert getattr(therapist, method)(path).status_code == 200
    wait(2)
    assert (therapist.get("/patients/").status_code == 200) is counts


def test_an_ended_login_cannot_be_revived(therapist):
    wait(16)
    assert therapist.post("/presence/").json()["left_s"] == 0
    assert not is_in(therapist)


def test_ended_logins_are_cleared_and_the_cookie_goes_with_the_browser(therapist):
    therapist.post("/patients/search/", {"query": "Somename"})
    wait(16)
    cookie = log_in(therapist.user.username).answer.cookies["sessionid"]
    assert list(Login.objects.values_list("pk", flat=True)) == [cookie.value]
    assert (cookie["max-age"], cookie["expires"], cookie["httponly"]) == ("", "", True)
