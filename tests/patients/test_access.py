"""Every route, as every role and as a stranger, against the table in routes.py."""

import copy
import re

import pytest
from django.contrib.auth.models import AnonymousUser
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse

from patients.access import may_open
from patients.models import AuditEntry
from patients.services.accounts import tokens
from tests.patients import routes
from tests.patients.clinic import make_clinic
from tests.patients.records import make_user

#: All that a GET may write to: the trail, the idle timeout and a token's rate limit.
BOOKKEEPING = {"patients_auditentry", "django_session", "patients_token"}
INLINE = re.compile(r"<script(?![^>]*(?:\ssrc=|application/json))|<\w[^<>]*\s(?:style|on\w+)=\"")
ELSEWHERE = re.compile(r"<(?:script|link|img|iframe)[^>]*(?:src|href)=\"(?:https?:)?//")


def patterns(resolver, parameters=()):
    for pattern in resolver.url_patterns:
        here = (*parameters, *pattern.pattern.regex.groupindex)
        if isinstance(pattern, URLResolver):
            yield from patterns(pattern, here)
        else:
            yield pattern.name, here


ROUTES = list(patterns(get_resolver()))


def test_the_table_knows_every_route():
    assert sorted(name for name, _ in ROUTES) == sorted(routes.WHO), "See tests/patients/routes.py."


def test_a_view_that_names_no_ability_is_closed_to_all(db):
    everyone = make_user("therapist", "clinician", "administrator")
    assert not any(may_open(user, lambda request: None) for user in (everyone, AnonymousUser()))


@pytest.fixture(scope="module")
def clinic(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        clinic = make_clinic()
        clinic.arguments = routes.arguments(clinic)
        clinic.callers = {who: caller(who, clinic) for who in sorted(routes.ANYONE)}
        yield clinic
        transaction.set_rollback(True)


def caller(who, clinic):
    """A client, and its user."""
    if who in routes.TOKENS:
        token, secret = tokens.issue(by=None, name=who, role=who.split()[0])
        return Client(headers={"Authorization": f"Bearer {secret}"}), token.user
    client = Client()
    if who == "stranger":
        return client, None
    user = make_user(who)
    client.force_login(user)
    clinic.study.raters.create(user=user)
    return client, user


def ask(client, method, address):
    """The response, with what it did as `.entries` and `.written`. All of it is then undone."""
    cookies, last = copy.deepcopy(client.cookies), AuditEntry.objects.latest("id").id
    with transaction.atomic():
        with CaptureQueriesContext(connection) as queries:
            response = client.generic(method, address)
            response.body = response.getvalue().decode(errors="replace")
        sql = "\n".join(query["sql"] for query in queries)
        response.written = set(
            re.findall(r'^(?:INSERT.*?INTO|UPDATE|DELETE FROM) "(\w+)', sql, re.M)
        )
        response.entries = list(AuditEntry.objects.filter(id__gt=last))
        transaction.set_rollback(True)
    client.cookies = cookies
    connection.queries_log.clear()
    return response


def check_headers(response):
    policy = response["Content-Security-Policy"]
    assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} <= set(
        policy.split("; ")
    )
    assert "unsafe" not in policy
    assert "no-store" in response["Cache-Control"]
    if "html" in response.get("Content-Type", ""):
        assert not INLINE.search(response.body)
        assert not ELSEWHERE.search(response.body)


def check_refused(response, who, name):
    if routes.WHO[name] == routes.TOKENS:
        assert response.status_code in ({403, 405} if who in routes.TOKENS else {401})
    elif who == "stranger" or who in routes.TOKENS:
        assert response.get("Location", "").startswith("/login/?")
    else:
        assert response.status_code == 403
    assert "quillon" not in response.body.lower()
    assert response.written <= BOOKKEEPING - {"patients_auditentry"}


def check_admitted(response, method, name):
    fine = {200, 302, 405} | ({202, 400, 409, 415} if method == "POST" else set())
    assert response.status_code in ({404} if name in routes.NOWHERE else fine)
    assert not response.get("Location", "").startswith("/login/?")
    if method == "GET":
        assert response.written <= BOOKKEEPING


def check_audited(response, clinic, user, address, name):
    ids = [clinic.patient.id, clinic.session.id, clinic.session.current_id]
    named = "quillon" in response.body.lower()
    opened = response.status_code == 200 and any(str(each) in address for each in ids)
    listed = "json" in response.get("Content-Type", "") and str(clinic.session.id) in response.body
    download = response.has_header("Content-Disposition")
    if named or listed or (opened and name not in routes.TELL_NOTHING):
        done = {e.action for e in response.entries if (e.user, e.patient_id) == (user, ids[0])}
        assert "exported" in done if download else done, "Patient data, but no audit entry."
    title = re.search(r"<title>(.*?)</title>", response.body)
    assert "quillon" not in f"{title and title[1]} {response.get('Location')}".lower()


@pytest.mark.django_db
@pytest.mark.parametrize(("name", "parameters"), ROUTES, ids=[name for name, _ in ROUTES])
def test_route(name, parameters, clinic):
    values = {p: clinic.arguments.get(f"{name}.{p}") or clinic.arguments[p] for p in parameters}
    address = routes.NOWHERE.get(name) or reverse(name, kwargs=values)
    for who, (client, user) in clinic.callers.items():
        for method in ("GET", "POST"):
            writes = method == "POST" and name not in routes.READ_BY_POST
            read_only = writes and who == "integration token" and routes.WHO[name] == routes.TOKENS
            response = ask(client, method, address)
            try:
                check_headers(response)
                if who in routes.WHO[name] and not read_only:
                    check_admitted(response, method, name)
                    check_audited(response, clinic, user, address, name)
                else:
                    check_refused(response, who, name)
            except AssertionError as error:
                error.add_note(f"{method} {address} as {who}")
                raise
