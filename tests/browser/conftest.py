"""Chromium against a real `gaitclinic serve --demo`, which all these tests share."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.steps import DESKTOP, launch, log_in
from tests.servers import Server

PATIENCE_MS = 90_000


@pytest.fixture(scope="session")
def browser():
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("clinic")).serving("--demo") as server:
        yield server


@pytest.fixture
def page(browser, server):
    with watched_page(browser, server) as page:
        log_in(page, server.username, server.password)
        yield page


@contextmanager
def watched_page(browser, server):
    """A script error or a breach of the content security policy fails the test."""
    context = browser.new_context(base_url=server.url, viewport=DESKTOP)
    context.set_default_timeout(PATIENCE_MS)
    page = context.new_page()
    faults = []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    yield page
    context.close()
    assert faults == []
