import base64
import datetime
import errno
import logging

import pytest
from django.db import OperationalError
from django.test import Client
from django.urls import NoReverseMatch, get_resolver, reverse
from django.utils import timezone
from knox.models import AuthToken

from patients.models import AuditEntry, Token
from patients.services.accounts import tokens
from tests.patients.calling import PERSON, bearing, caller
from tests.patients.records import PASSWORD

OPEN = {"api-schema", "api-docs", "fhir-metadata", "fhir-code-system", "fhir-code-systems"}
NOWHERE = {"api-unknown", "fhir-unknown"}
SCORES = "/api/v1/scores/"


def addresses(session):
    """Of every route that holds patient data. A new one is found here without being listed."""
    ids = dict.fromkeys(["api-analysis", "api-earlier-result"], session.current_id)
    ids["api-patient"] = session.patient_id
    names = {n for n in get_resolver().reverse_dict if str(n).startswith(("api-", "fhir-"))}
    for name in sorted(names - OPEN - NOWHERE):
        if name.startswith("api-"):
            yield _address(name, ids.get(name, session.id))
            continue
        for kind in ("Patient", "Observation", "DiagnosticReport"):
            yield _address(name, kind, session.patient_id if kind == "Patient" else session.id)


def _address(name, *arguments):
    try:
        return reverse(name, args=arguments)
    except NoReverseMatch:
        return reverse(name, args=arguments[:-1])


def test_nothing_but_a_token_opens_any_route(session, clinician):
    login = base64.b64encode(f"{clinician.user.username}:{PASSWORD}".encode()).decode()
    strangers = [Client(), clinician, Client(headers={"Authorization": f"Basic {login}"})]
    strangers += [bearing("0" * 64), bearing("two words"), bearing("é"), bearing("")]
    for address in addresses(session):
        for client in strangers:
            for response in (client.get(address), client.post(address)):
                assert response.status_code == 401, address
                assert response["WWW-Authenticate"] == "Bearer"


def test_every_read_is_audited_under_the_tokens_name_and_not_cached(session, reader):
    for address in addresses(session):
        last = AuditEntry.objects.latest("id").id
        response = reader.get(address)
        if response.status_code == 405:
            continue
        assert response.status_code == 200, address
        assert "no-store" in response["Cache-Control"]
        entry = AuditEntry.objects.get(id__gt=last)
        assert entry.patient_id == session.patient_id, address
        assert str(entry.user) == "Test integration (token)"


def test_an_integration_token_writes_nowhere(session, reader, writer):
    refused = 0
    for address in addresses(session):
        for method in ("POST", "PATCH", "PUT", "DELETE"):
            if address.endswith("_search") and method == "POST":
                continue
            allowed = writer.generic(method, address).status_code != 405
            assert reader.generic(method, address).status_code == (403 if allowed else 405), address
            refused += allowed
    assert refused >= 4


def test_the_open_routes_name_no_patient(session, client):
    for name in OPEN:
        response = client.get(reverse(name))
        assert response.status_code == 200
        assert session.patient.mrn not in response.text


def test_a_revoked_or_expired_token_is_refused(db):
    revoked, expired = caller("integration"), caller("integration")
    assert revoked.get(SCORES).status_code == expired.get(SCORES).status_code == 200
    tokens.revoke(revoked.token, by=None)
    AuthToken.objects.filter(user=expired.token.user).update(expiry=timezone.now())
    for client in (revoked, expired):
        assert client.get(SCORES).json()["code"] == "authentication_failed"


def test_the_rate_limit_is_for_each_token_and_each_minute(reader, writer, settings, monkeypatch):
    settings.API_REQUESTS_A_MINUTE = 3
    now = timezone.now().replace(second=45)
    monkeypatch.setattr(timezone, "now", lambda: now)
    assert [reader.get(SCORES).status_code for _ in range(4)] == [200, 200, 200, 429]
    rest, fhir = reader.get(SCORES), reader.get("/fhir/Patient")
    assert rest["Retry-After"] == fhir["Retry-After"] == "15"
    assert rest.json()["code"] == fhir.json()["issue"][0]["code"] == "throttled"
    assert writer.get(SCORES).status_code == 200
    now += datetime.timedelta(seconds=15)
    assert reader.get(SCORES).status_code == 200
    assert Token.objects.get(pk=reader.token.pk).uses == 1


@pytest.mark.parametrize(
    ("method", "address", "body", "kind", "status", "code"),
    [
        ("GET", "/api/v1/nothing/", "", "", 404, "not_found"),
        ("POST", "/api/v2/patients/", "", "", 404, "not_found"),
        ("GET", "/api/v1/sessions/7/", "", "", 404, "not_found"),
        ("GET", f"/api/v1/sessions/{'0' * 8}{'-0000' * 4}{'0' * 8}/", "", "", 404, "not_found"),
        ("DELETE", "/api/v1/patients/", "", "", 405, "method_not_allowed"),
        ("POST", "/api/v1/patients/", "{", "application/json", 400, "parse_error"),
        ("POST", "/api/v1/patients/", "[" * 9000, "application/json", 400, "parse_error"),
        ("POST", "/api/v1/patients/", "[]", "application/json", 400, "invalid"),
        ("POST", "/api/v1/patients/", '{"sex": "\\ud800"}', "application/json", 400, "invalid"),
        ("POST", "/api/v1/patients/", "<a/>", "text/xml", 415, "unsupported_media_type"),
        ("POST", "/api/v1/sessions/", "x", "multipart/form-data", 400, "parse_error"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_errors_have_one_shape(writer, method, address, body, kind, status, code):
    response = writer.generic(method, address, body, kind)
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert list(response.json()) == ["code", "message", "fields"]


@pytest.mark.parametrize(
    ("fault", "status", "code"),
    [
        (KeyError("Ångström"), 500, "internal"),
        (OperationalError("Ångström"), 503, "unavailable"),
        (OSError(errno.ENOSPC, "Ångström"), 507, "disk_full"),
    ],
)
def test_a_fault_is_logged_and_quotes_nothing(writer, monkeypatch, caplog, fault, status, code):
    def fail(**fields):
        raise fault

    monkeypatch.setattr("patients.services.patients.add", fail)
    with caplog.at_level(logging.ERROR):
        response = writer.post("/api/v1/patients/", PERSON)
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert "Ångström" not in response.text
    assert caplog.records[0].exc_info[1] is fault


def test_a_missing_slash_keeps_the_method_and_the_query(writer):
    response = writer.post("/api/v1/patients?a=1", PERSON)
    assert (response.status_code, response["Location"]) == (308, "/api/v1/patients/?a=1")
