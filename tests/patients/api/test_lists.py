import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from patients.services import sessions
from tests.patients.calling import pages, rows
from tests.patients.records import copies, make_patient

SCORES = "/api/v1/scores/"


def ids(found):
    return [row["session"] for row in found]


@pytest.mark.parametrize("ordering", ["updated_at", "-updated_at", "date", "-date"])
def test_pages_give_each_row_once_both_ways(reader, session, ordering):
    made = [session, *copies(session, 6)]
    field = ordering.lstrip("-")
    made.sort(key=lambda s: (getattr(s, field), s.id), reverse=ordering != field)
    forth = list(pages(reader, f"{SCORES}?page_size=3&ordering={ordering}"))
    assert [row for page in forth for row in ids(page["results"])] == [str(s.id) for s in made]
    assert forth[0]["previous"] is None
    back = list(pages(reader, forth[-1]["previous"], "previous"))
    assert [page["results"] for page in back] == [page["results"] for page in forth[-2::-1]]
    assert reader.get(back[-1]["next"]).json() == forth[1]


def test_a_row_that_changes_between_pages_hides_no_other(reader, writer, session):
    made = {str(s.id): s for s in [session, *copies(session, 5)]}
    first = reader.get(f"{SCORES}?page_size=2").json()
    changed = first["results"][0]["session"]
    sessions.edit(made[changed], by=writer.token.user, version=1, condition="Cane")
    later = ids(rows(reader, first["next"]))
    assert set(ids(first["results"]) + later) == set(made)
    assert later[-1] == changed


def test_filters(reader, session):
    copies(session, 3)
    other = make_patient()
    for query, count in {
        "mrn=&updated_since=": 4,
        f"mrn={session.patient.mrn.lower()}": 4,
        f"mrn={other.mrn}": 0,
        "mrn=nobody": 0,
        f"patient={session.patient_id}": 4,
        f"patient={session.patient_id}&mrn={other.mrn}": 0,
        "date_from=2024-03-02&date_to=2024-03-03": 2,
        f"level={session.current.level}&review_status=preliminary": 4,
        "review_status=final": 0,
        f"updated_since={session.updated_at.isoformat()}": 4,
        "updated_since=2024-01-01": 4,
        "updated_since=2024-01-01T00:00:00+01&format=json": 4,
        "updated_since=2999-01-01T00:00:00Z": 0,
    }.items():
        assert len(rows(reader, f"{SCORES}?{query}")) == count, query


@pytest.mark.parametrize(
    "query",
    [
        "mnr=A-1",
        "mrn=A&mrn=B",
        "mrn=%00",
        "patient=7",
        "updated_since=yesterday",
        "updated_since=0001-01-01T00:00:00%2B05:00",
        "page_size=0",
        "cursor=abc",
        "cursor=%C3%A9",
        "ordering=notes",
    ],
)
def test_a_bad_parameter_is_refused_by_name(reader, query):
    response = reader.get(f"{SCORES}?{query}")
    assert (response.status_code, list(response.json()["fields"])) == (400, [query.split("=")[0]])


def test_links_use_the_clinics_public_address(reader, session, settings):
    copies(session, 1)
    settings.PUBLIC_URL = "https://gait.example"
    page = reader.get("/api/v1/sessions/?page_size=1").json()
    assert page["next"].startswith("https://gait.example/api/v1/sessions/?")
    assert page["results"][0]["url"].startswith("https://gait.example/api/v1/sessions/")


def test_lists_take_a_constant_number_of_queries_and_load_no_result(reader, session):
    addresses = [f"/api/v1/{name}/" for name in ("patients", "sessions", "scores")]
    addresses += [f"/fhir/{name}" for name in ("Patient", "Observation", "DiagnosticReport")]

    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert all(reader.get(address).status_code == 200 for address in addresses)
        return [query["sql"] for query in captured]

    few = queries()
    for copy in copies(session, 8):
        copy.patient = make_patient()
        copy.save()
    assert len(queries()) == len(few)
    assert not any("patients_outcome" in query for query in few)
