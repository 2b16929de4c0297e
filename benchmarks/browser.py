"""In Chromium: from an upload to its report in both set-ups, and the report's first screen."""

import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Page, sync_playwright

from benchmarks import clinics, recording
from benchmarks.figures import Figure, medians, seconds
from tests.browser import steps

#: True once the page has loaded and every chart that shows without scrolling is drawn.
FIRST_SCREEN = """() => document.readyState === "complete"
  && [...document.querySelectorAll(".plot:not([data-state=drawn])")].every(
    (plot) => !plot.offsetWidth || plot.getBoundingClientRect().top > innerHeight)"""
BYTES_SENT = """() => performance.getEntries().reduce((sum, e) => sum + (e.transferSize ?? 0), 0)"""
TABS = "() => [...document.querySelectorAll('.tabs a')].map((link) => link.href)"


class Visit(NamedTuple):
    time_s: float
    sent_kb: float


def from_upload_to_report(folder: Path) -> Iterator[Figure]:
    path = recording.usual(folder)
    with sync_playwright() as playwright:
        browser = steps.launch(playwright)
        for set_up in clinics.SET_UPS:
            with clinics.serving(folder, set_up, "--demo") as server:
                page = browser.new_page(base_url=server.url, viewport=steps.DESKTOP)
                steps.log_in(page, server.username, server.password)
                upload_s, alone_s = medians(
                    partial(_upload_s, page, path),
                    lambda: seconds(lambda: recording.analyse(path)),
                    rounds=5,
                )
                what = f"Upload to report, on {set_up}"
                yield Figure(what, "s", upload_s, alone_s, "the analysis alone", under=3)
                if set_up == "PostgreSQL":
                    yield from _report(page)
                page.close()


def _upload_s(page: Page, path: Path) -> float:
    steps.add_patient(page)
    page.locator("input[type=file]").set_input_files(path)
    start = time.perf_counter()
    page.get_by_role("button", name="Upload and analyse").click()
    page.wait_for_url("**/reports/**")
    page.wait_for_function(FIRST_SCREEN)
    return time.perf_counter() - start


def _report(page: Page) -> Iterator[Figure]:
    """Of the report that is open, whose first tab is its summary."""
    summary, devtools = page.url, page.context.new_cdp_session(page)
    cold, warm = [], []
    for url in page.evaluate(TABS):
        devtools.send("Network.clearBrowserCache")
        cold.append(_visit(page, url, coming_from="about:blank"))
        warm.append(sorted(_visit(page, url, coming_from=summary) for _ in range(3))[1])
    worst_cold, worst = (Visit(*map(max, zip(*visits, strict=True))) for visits in (cold, warm))
    against = "nothing cached"
    yield Figure("Report, first screen", "s", warm[0].time_s, cold[0].time_s, against, under=1)
    yield Figure("Its slowest tab", "s", worst.time_s, worst_cold.time_s, against, under=1)
    yield Figure("Its largest tab", "kB", worst.sent_kb, worst_cold.sent_kb, against, under=500)


def _visit(page: Page, url: str, coming_from: str) -> Visit:
    page.goto(coming_from)
    start = time.perf_counter()
    page.goto(url)
    page.wait_for_function(FIRST_SCREEN)
    return Visit(time.perf_counter() - start, page.evaluate(BYTES_SENT) / 1000)
