"""Pages and lists of a large clinic on PostgreSQL, against those of a small one."""

import statistics
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import requests

from benchmarks import clinics, growth
from benchmarks.figures import Figure, seconds
from tests.servers import Server

SMALL, LARGE = growth.WITH_RESULTS, 50_000
REQUESTS = 60
SEARCH = "/patients/search/"

COUNT_QUERIES = """
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
client = Client(headers={headers!r})
client.cookies.load({cookies!r})
for path in {paths!r}:
    client.get(path)
    with CaptureQueriesContext(connection) as queries:
        assert client.get(path).status_code == 200, path
    print(len(queries))
"""


class Page(NamedTuple):
    name: str
    #: The kinds of request, taken in turn. For the search, they are the words typed.
    kinds: list[str]

    @property
    def timed(self) -> str:
        return f"{self.name}, 95th percentile"

    def request(self, number: int) -> str:
        ids = {"patient": growth.patient_id(number), "report": growth.report_id(number)}
        return self.kinds[number % len(self.kinds)].format(number=number, **ids)


PAGES = [
    Page("Worklist", ["/"]),
    Page("Search", [growth.GIVEN_NAME, "m{number}", "abc", "nobody"]),
    Page("Patient page", ["/patients/{patient}/"]),
    Page("Report", ["/reports/{report}/"]),
    Page(
        "Score list",
        [
            "/api/v1/scores/",
            "/api/v1/scores/?mrn=M{number}",
            "/api/v1/scores/?updated_since=2024-01-01",
        ],
    ),
    Page(
        "FHIR search",
        [
            "/fhir/Observation?code=gis&_lastUpdated=gt2024-01-01",
            "/fhir/Observation?patient={patient}",
            "/fhir/DiagnosticReport?patient={patient}",
            "/fhir/Patient?identifier=M{number}",
        ],
    ),
]


def against_a_small_clinic(folder: Path) -> Iterator[Figure]:
    with clinics.serving(folder, "PostgreSQL", "--demo") as server, clinics.database(server) as db:
        client = clinics.logged_in(server)
        client.headers.update(clinics.with_token(server).headers)
        taken = []
        for patients in (range(SMALL), range(SMALL, LARGE)):
            growth.grow(db, patients)
            queries = _queries(server, client)
            taken.append(([_p95_ms(server, client, page) for page in PAGES], queries))
    (small_ms, small_queries), (large_ms, large_queries) = taken
    against = f"{SMALL} patients"
    for page, large, small in zip(PAGES, large_ms, small_ms, strict=True):
        yield Figure(page.timed, "ms", large, small, against, under=150)
    for page, large, small in zip(PAGES, large_queries, small_queries, strict=True):
        yield Figure(f"{page.name}, queries", "", large, small, against, most_ratio=1)


def _p95_ms(server: Server, client: requests.Session, page: Page) -> float:
    def call(number: int) -> Callable[[], object]:
        request = page.request(number)
        if request.startswith("/"):
            return partial(client.get, server.url + request)
        return partial(client.post, server.url + SEARCH, {"query": request})

    # The first few open connections and compile templates, in each of the server's threads.
    times_ms = [1000 * seconds(call(number)) for number in range(10 + REQUESTS)][10:]
    return statistics.quantiles(times_ms, n=20, method="inclusive")[-1]


def _queries(server: Server, client: requests.Session) -> list[int]:
    """For each page's first kind of request, which fills the page. Counted inside Django."""
    found = client.post(server.url + SEARCH, {"query": growth.GIVEN_NAME}).request.path_url
    paths = [page.request(0) if page.request(0).startswith("/") else found for page in PAGES]
    headers = {"Host": "127.0.0.1", "Authorization": client.headers["Authorization"]}
    code = COUNT_QUERIES.format(headers=headers, cookies=client.cookies.get_dict(), paths=paths)
    return [int(count) for count in server.python(code).split()]
