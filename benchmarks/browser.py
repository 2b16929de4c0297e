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
    time_s = time.perf_counter() - start
    # Or the charts below would still be drawing while the baseline is timed.
    page.wait_for_function("() => !document.querySelector('.plot[data-state=drawing]')")
    return time_s


def _report(page: Page) -> Iterator[Figure]:
    """The worst of the tabs of the report that is open."""
    devtools = page.context.new_cdp_session(page)
    first, later = [], []
    for url in page.evaluate(TABS):
        devtools.send("Network.clearBrowserCache")
        first.append(_visit(page, url))
        later.append(sorted(_visit(page, url) for _ in range(3))[1])
    cold, warm = (Visit(*map(max, zip(*visits, strict=True))) for visits in (first, later))
    against = "nothing cached"
    yield Figure("Report, first screen", "s", warm.time_s, cold.time_s, against, under=1)
    yield Figure("Report, sent", "kB", warm.sent_kb, cold.sent_kb, against, under=500)


def _visit(page: Page, url: str) -> Visit:
    page.goto("about:blank")
    start = time.perf_counter()
    page.goto(url)
    page.wait_for_function(FIRST_SCREEN)
    time_s = time.perf_counter() - start
    page.wait_for_load_state("networkidle")
    return Visit(time_s, page.evaluate(BYTES_SENT) / 1000)
