"""Makes a demo clinic large, by copying one patient's four analysed visits inside PostgreSQL."""

import hashlib
import uuid

from psycopg2.extensions import cursor

VISITS = 4
#: Only these first patients have whole results. Lists read none, and a page only its own.
WITH_RESULTS = 200
GIVEN_NAME = "anna"

#: Patients are last seen on each of the last 3,000 days, and their visits are 90 days apart.
_DAY = f"(current_date - p % 3000 - ({VISITS - 1} - visit) * 90)"
_TIME = f"({_DAY} + p * interval '1 ms')"
#: About 1% of sessions have failed, and as many need input.
_LUCK = f"(p * {VISITS} + visit) % 97"
_DONE = f"({_LUCK} > 1 OR p < {WITH_RESULTS} AND visit > 0)"
_PATIENT = "md5('patient' || p)::uuid"
_SESSION = "md5('session' || p || '.' || visit)::uuid"
_ANALYSIS = "md5('analysis' || p || '.' || visit)::uuid"
_NAME = "translate(left(md5(p::text), 9), '0123456789', 'ghiklmnors')"

_VISITS = """
CREATE TEMPORARY TABLE IF NOT EXISTS visits AS
SELECT id AS session, current_id AS analysis, patient_id AS patient,
       (row_number() OVER (ORDER BY date) - 1)::int AS visit
FROM patients_session WHERE patient_id = (SELECT id FROM patients_patient WHERE mrn = 'SIM-001')
"""


def patient_id(number: int) -> uuid.UUID:
    return _id(f"patient{number}")


def report_id(number: int) -> uuid.UUID:
    """Of that patient's last visit."""
    return _id(f"analysis{number}.{VISITS - 1}")


def grow(database: cursor, patients: range) -> None:
    """Add the patients of these numbers."""

    def copy(table: str, where: str, **changed: str) -> None:
        database.execute(f"SELECT * FROM {table} LIMIT 0")
        names = [column.name for column in database.description or ()]
        values = ", ".join(changed.get(name, f't."{name}"') for name in names)
        numbers = f"generate_series({patients.start}, {patients.stop - 1}) p"
        database.execute(
            f"INSERT INTO {table} SELECT {values} FROM {numbers}, visits, {table} t "
            f"WHERE {where} ORDER BY p, visit"
        )

    database.execute(_VISITS)
    # Sessions and analyses refer to each other, so their keys are not checked.
    database.execute("SET session_replication_role = replica; SET work_mem = '256MB'")
    copy(
        "patients_patient",
        "t.id = patient AND visit = 0",
        id=_PATIENT,
        mrn="'M' || p",
        family_name=f"initcap({_NAME})",
        given_name=f"initcap('{GIVEN_NAME}')",
        search_text=f"{_NAME} || ' {GIVEN_NAME} m' || p",
        created_at=_TIME,
        updated_at=_TIME,
    )
    copy(
        "patients_session",
        "t.id = session",
        id=_SESSION,
        patient_id=_PATIENT,
        date=_DAY,
        latest_id=_ANALYSIS,
        current_id=f"CASE WHEN {_DONE} THEN {_ANALYSIS} END",
        review_status=f"CASE WHEN {_DONE} THEN review_status ELSE 'preliminary' END",
        created_at=_TIME,
        updated_at=_TIME,
    )
    copy(
        "patients_analysis",
        "t.id = analysis",
        id=_ANALYSIS,
        session_id=_SESSION,
        status=f"CASE WHEN {_DONE} THEN 'done' WHEN {_LUCK} = 0 THEN 'failed' "
        "ELSE 'needs_input' END",
        created_at=_TIME,
        finished_at=_TIME,
    )
    copy(
        "patients_progress",
        f"t.session_id = session AND {_DONE}",
        session_id=_SESSION,
        previous_id="md5('session' || p || '.' || visit - 1)::uuid",
        rise="CASE WHEN p % 5 = 0 THEN 0.2 ELSE 0 END",
        date=_DAY,
    )
    copy(
        "patients_outcome",
        f"t.analysis_id = analysis AND p < {WITH_RESULTS} AND {_DONE}",
        analysis_id=_ANALYSIS,
    )
    copy(
        "patients_signature",
        f"t.analysis_id = analysis AND {_DONE}",
        id="gen_random_uuid()",
        analysis_id=_ANALYSIS,
    )
    database.execute("VACUUM ANALYZE")
    database.execute("CHECKPOINT")


def _id(text: str) -> uuid.UUID:
    return uuid.UUID(bytes=hashlib.md5(text.encode(), usedforsecurity=False).digest())
