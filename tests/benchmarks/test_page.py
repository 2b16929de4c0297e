import shutil

import pytest

from benchmarks import page, pages, workers
from benchmarks.figures import Figure


@pytest.mark.parametrize(
    ("targets", "verdict"),
    [
        ({"under": 7, "most_ratio": 3, "least_ratio": 3}, "met"),
        ({"under": 6, "most_ratio": 3}, "**missed**"),
        ({"under": 7, "most_ratio": 2.9}, "**missed**"),
        ({"least_ratio": 3.1}, "**missed**"),
        ({}, ""),
    ],
)
def test_a_figure_must_meet_all_its_targets(targets, verdict):
    assert Figure("Work", "s", 6, 2, "less work", **targets).verdict == verdict


def measured(an_hour):
    return [
        Figure(workers.THROUGHPUT, "sessions/h", 2 * an_hour, an_hour, "one worker"),
        Figure(workers.STORED, "MB", 0.5, 30, "its file"),
        *(Figure(each.timed, "ms", 60, 30, "few") for each in pages.PAGES),
    ]


def test_writing_replaces_the_tables_and_keeps_the_prose(tmp_path):
    path = tmp_path / "performance.md"
    shutil.copy(page.PAGE, path)
    page.write(measured(an_hour=123), path)
    page.write(measured(an_hour=4000), path)
    text = path.read_text("utf-8")
    assert "123, one worker" not in text
    for part in ["8,000 sessions/h", "2.5% of one", "0.40 cores", "6 TB", "100 GB", "50 hours"]:
        assert text.count(part) == 1
    assert "## Method" in text
