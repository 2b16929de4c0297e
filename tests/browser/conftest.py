"""Chromium against a real `gaitclinic serve --demo`, which all these tests share."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.steps import log_in
from tests.conftest import unavailable
from tests.servers import Server

PATIENCE_MS = 90_000
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture(scope="session")
def browser():
    names = [os.environ.get("GAITCLINIC_TEST_BROWSER", "chromium"), "chromium-browser", "chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        unavailable("No Chromium on PATH; install it, or set GAITCLINIC_TEST_BROWSER.")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("clinic"))
    try:
        yield server.start("--demo")
    finally:
        server.kill()


@pytest.fixture
def page(browser, server):
    with watched_page(browser, server) as page:
        log_in(page, server.username, server.password)
        yield page


@contextmanager
def watched_page(browser, server):
    """A script error or a breach of the content security policy fails the test."""
    context = browser.new_context(base_url=server.url, viewport={"width": 1280, "height": 900})
    context.set_default_timeout(PATIENCE_MS)
    page = context.new_page()
    faults = []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    yield page
    context.close()
    assert faults == []
