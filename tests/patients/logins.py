"""Logging in as a person does, and an authenticator app written from RFC 6238."""

import hmac
import re
import time
from base64 import b32decode

from django.test import Client

from patients.models import AuditEntry
from tests.patients.records import PASSWORD


def log_in(username, password=PASSWORD, *, onward="", **meta):
    """A new browser, with the login's response as `.answer`."""
    client = Client(**meta)
    fields = {"username": username, "password": password, "next": onward}
    client.answer = client.post("/login/", fields)
    return client


def is_in(client):
    return client.get("/presence/").json()["user"] is not None


def app_code(key, steps_ahead=0):
    counter = int(time.time()) // 30 + steps_ahead
    digest = hmac.digest(b32decode(key.replace(" ", "")), counter.to_bytes(8), "sha1")
    start = digest[-1] & 15
    return f"{(int.from_bytes(digest[start : start + 4]) & 0x7FFFFFFF) % 10**6:06}"


def begin_two_step(client):
    page = client.post("/account/two-step/on/", {"password": PASSWORD}, follow=True)
    return re.search(r"<code>([A-Z2-7 ]+)</code>", page.text)[1]


def turn_two_step_on(client):
    key = begin_two_step(client)
    page = client.post("/account/two-step/scan/", {"code": app_code(key)}, follow=True)
    assert "Two-step login is on." in page.text
    return key


def trail(**filters):
    return list(AuditEntry.objects.filter(**filters).order_by("id").values_list("action", "what"))
