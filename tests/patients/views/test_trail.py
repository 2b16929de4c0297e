import datetime
import html
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from patients.models import Action, AuditEntry, User
from patients.services import audit
from patients.services.accounts import tokens
from tests.patients.logins import trail
from tests.patients.records import make_patient, make_user


def entries(client, **query):
    return [row[0] for row in client.get("/admin/audit/", query).context["rows"]]


def test_a_patient_is_found_by_post_and_their_trail_shows_who_looked(
    administrator, therapist, patient
):
    other = make_patient(family_name="Otherfamily")
    for each in (patient, other):
        therapist.get(each.get_absolute_url())
    matches = administrator.post("/admin/records/", {"query": "testfam"}).url
    assert "testfam" not in matches
    found = administrator.get(matches).text
    page = administrator.get(re.search(r'href="(/admin/audit/\?[^"]+)"', found)[1])
    assert [(e.user, e.action, e.patient_id) for e, *_ in page.context["rows"]] == [
        (administrator.user, "viewed", patient.id),
        (therapist.user, "viewed", patient.id),
        (None, "created", patient.id),
    ]
    assert "Otherfamily" not in found + page.text


def test_names_are_shown_only_on_request_and_that_is_audited(administrator, patient):
    assert patient.family_name not in administrator.get("/admin/audit/").text
    assert trail(patient_id=patient.id, action="viewed") == []
    assert patient.family_name in administrator.get("/admin/audit/?names=on").text
    assert trail(patient_id=patient.id, action="viewed") == [("viewed", "audit trail")]


def test_namesakes_are_told_apart(administrator):
    for username in ("asmith", "asmith2"):
        user = User.objects.create(username=username, first_name="Ann", last_name="Smith")
        audit.record(user, Action.VIEWED, "patient")
    page = administrator.get("/admin/audit/").text
    for tag in ("a", "option"):
        assert f"Ann Smith (asmith)</{tag}>" in page
        assert f"Ann Smith (asmith2)</{tag}>" in page


def test_a_token_is_shown_by_its_name_alone(administrator):
    token = tokens.issue(by=None, name="Records", role="integration").token
    audit.record(token.user, Action.VIEWED, "patient")
    assert ">Records (token)</a>" in administrator.get("/admin/audit/").text


def test_filters_by_user_action_and_local_day(administrator, settings):
    settings.TIME_ZONE = "Pacific/Auckland"
    ann = make_user("clinician")
    made = [
        AuditEntry.objects.create(
            user=user, action=action, at=datetime.datetime(2024, 6, 1, hour, tzinfo=datetime.UTC)
        )
        for user, action, hour in [(ann, "signed", 10), (None, "viewed", 11), (ann, "viewed", 12)]
    ]
    assert entries(administrator, user=ann.pk) == [made[2], made[0]]
    assert entries(administrator, user=ann.pk, action="signed") == [made[0]]
    assert entries(administrator, until="2024-06-01") == [made[1], made[0]]


def test_paging_gives_each_entry_once_though_they_share_a_time(administrator):
    at = datetime.datetime(2024, 6, 1, tzinfo=datetime.UTC)
    made = AuditEntry.objects.bulk_create(AuditEntry(action="signed", at=at) for _ in range(120))
    seen, link = [], [None, "?action=signed"]
    while link:
        page = administrator.get("/admin/audit/" + html.unescape(link[1]))
        seen += [row[0] for row in page.context["rows"]]
        link = re.search(r'href="([^"]+)">Older', page.text)
    assert seen == made[::-1]


def test_the_number_of_queries_does_not_grow(administrator):
    def queries(more):
        for _ in range(more):
            audit.record_account(make_user(), Action.CHANGED, "name", make_user())
            make_patient()
        with CaptureQueriesContext(connection) as captured:
            administrator.get("/admin/audit/?names=on")
        return len(captured)

    assert queries(1) == queries(10)


@pytest.mark.parametrize(
    "query",
    ["user=x", "patient=1", f"before={10**30}", "until=9999-12-31", "until=0001-01-01", "user=%00"],
)
def test_a_bad_address_is_no_error_of_ours(administrator, query, settings):
    settings.TIME_ZONE = "Pacific/Auckland"
    assert administrator.get(f"/admin/audit/?{query}").status_code == 200
