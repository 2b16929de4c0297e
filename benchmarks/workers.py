"""Two workers against one, on PostgreSQL and Redis."""

import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import psutil
from psycopg2.extensions import cursor

from benchmarks import clinics, recording
from benchmarks.figures import Figure
from tests.servers import Server, wait_for

THROUGHPUT = "Two workers"
STORED = "Database space for a session"
SESSIONS = 24
PATIENT = {"family_name": "Simulated", "birth_date": "1970-01-01", "sex": "unknown"}


class Cleared(NamedTuple):
    an_hour: float
    mb_each: float


def two_against_one(folder: Path) -> Iterator[Figure]:
    one, two = (_clear_a_queue(folder, workers) for workers in (1, 2))
    yield Figure(THROUGHPUT, "sessions/h", two.an_hour, one.an_hour, "one worker", least_ratio=1.7)
    yield Figure(
        STORED, "MB", one.mb_each, recording.usual(folder).stat().st_size / 1e6, "its file"
    )


def _clear_a_queue(folder: Path, workers: int) -> Cleared:
    """Of usual recordings, each of another patient."""
    with (
        clinics.serving(folder, "PostgreSQL", f"--workers={workers}") as server,
        clinics.database(server) as database,
    ):
        client, content = clinics.with_token(server), recording.usual(folder).read_bytes()

        def upload(numbers: range) -> None:
            for number in numbers:
                fields = PATIENT | {"mrn": f"M{number}"}
                patient = client.post(f"{server.url}/api/v1/patients/", json=fields).json()
                fields = {"patient": patient["id"], "date": "2024-01-01"}
                files = {"files": ("usual.csv", content)}
                client.post(f"{server.url}/api/v1/sessions/", data=fields, files=files)

        upload(range(workers))
        _wait_until_done(database, workers)
        before_mb = _size_mb(database)
        # Held back, so that uploading takes no processor from the workers.
        celery = _celery(server)
        celery.suspend()
        upload(range(workers, workers + SESSIONS))
        start = time.perf_counter()
        celery.resume()
        _wait_until_done(database, workers + SESSIONS)
        an_hour = 3600 * SESSIONS / (time.perf_counter() - start)
        return Cleared(an_hour, (_size_mb(database) - before_mb) / SESSIONS)


def _size_mb(database: cursor) -> float:
    database.execute("SELECT pg_database_size(current_database())")
    ((size,),) = database.fetchall()
    return int(size) / 1e6


def _celery(server: Server) -> psutil.Process:
    children = psutil.Process(server.process.pid).children()
    return next(child for child in children if "celery" in child.cmdline())


def _wait_until_done(database: cursor, count: int) -> None:
    def done() -> bool:
        database.execute("SELECT count(*) FROM patients_analysis WHERE status = 'done'")
        return database.fetchone() == (count,)

    wait_for(done, f"{count} analyses")
