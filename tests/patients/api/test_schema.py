import io
from typing import NotRequired, TypedDict

import schemathesis
from django.core.management import call_command
from hypothesis import given, settings
from schemathesis import GenerationMode
from schemathesis.checks import CHECKS, load_all_checks

from patients.api import result_schema
from tests.patients.calling import SWITCHES, caller
from tests.patients.records import analysed, make_patient, walk_csv

# A schema cannot say that a date lies in the past or that a record number is free.
BEYOND_A_SCHEMA = "positive_data_acceptance"


def test_the_schema_validates_without_warnings():
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=io.StringIO())


def test_a_key_added_to_the_result_is_not_required_of_older_ones(monkeypatch):
    class Later(TypedDict):
        old: int
        new: NotRequired[float | None]

    monkeypatch.setattr(result_schema, "Result", Later)
    schema = result_schema.build()
    assert schema["required"] == ["old"]
    assert schema["properties"]["new"] == {"type": "number", "nullable": True}


def pinned(document, session):
    """The schema narrowed to real records, or no generated request would get past a 404."""
    ids = {"patients": session.patient_id, "analyses": session.current_id}
    for path, operations in document["paths"].items():
        for parameter in (p for each in operations.values() for p in each.get("parameters", [])):
            if parameter["in"] == "path":
                parameter["schema"]["enum"] = [str(ids.get(path.split("/")[3], session.id))]
    upload = document["components"]["schemas"]["UploadRequest"]["properties"]
    upload["patient"]["enum"], upload["date"]["enum"] = [str(session.patient_id)], ["2024-03-01"]
    return document


def statuses_from(document, mode, url, secret):
    load_all_checks()
    options = {"base_url": url, "headers": {"Authorization": f"Bearer {secret}"}}
    options["excluded_checks"] = CHECKS.get_by_names([BEYOND_A_SCHEMA])
    statuses = set()
    operations = [
        each.ok() for each in schemathesis.openapi.from_dict(document).get_all_operations()
    ]
    for operation in operations:

        @settings(max_examples=4)
        @given(operation.as_strategy(generation_mode=mode))
        def call(case):
            statuses.add(case.call_and_validate(**options).status_code)

        call()
    return statuses


def test_generated_requests_meet_no_fault_and_no_mismatch(live_server, client):
    server = live_server.url, caller("clinician").secret
    whole = analysed(make_patient())
    partial = analysed(make_patient(), {"w.csv": walk_csv(signals=SWITCHES)})
    for session in (whole, partial):
        document = pinned(client.get("/api/v1/schema/").json(), session)
        assert statuses_from(document, GenerationMode.POSITIVE, *server) >= {200, 201, 202}
    document = client.get("/api/v1/schema/").json()
    assert statuses_from(document, GenerationMode.NEGATIVE, *server) >= {400, 404}
