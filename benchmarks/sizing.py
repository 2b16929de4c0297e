"""A large hospital, sized on paper from the measured figures."""

from collections.abc import Iterable

from benchmarks import pages, workers
from benchmarks.figures import Figure, markdown, number

SESSIONS = 200_000
BUSIEST_HOUR = 100
USERS = 100
SECONDS_A_PAGE = 15


def table(figures: Iterable[Figure]) -> str:
    measured = {figure.what: figure for figure in figures}
    an_hour = measured[workers.THROUGHPUT].baseline
    stored = measured[workers.STORED]
    slowest_s = max(measured[page.timed].value for page in pages.PAGES) / 1000
    rows = [
        (
            f"{BUSIEST_HOUR} uploads in the busiest hour",
            f"{BUSIEST_HOUR / an_hour:.1%} of one worker",
            "Uploads over one worker's rate",
        ),
        (
            f"{USERS} people, each opening a page every {SECONDS_A_PAGE} s",
            f"{USERS / SECONDS_A_PAGE * slowest_s:.2f} cores, web and database together",
            "Pages a second times the slowest 95th percentile",
        ),
        (
            f"Keeping {SESSIONS:,} sessions",
            f"{number(SESSIONS * stored.baseline / 1e6)} TB of files, "
            f"{number(SESSIONS * stored.value / 1e3)} GB of database",
            "Sessions times what one stores",
        ),
        (
            "Re-analysing them all",
            f"At least {number(SESSIONS / an_hour)} hours",
            "Sessions over one worker's rate",
        ),
    ]
    return markdown(["Load", "Needs", "Worked out as"], rows)
