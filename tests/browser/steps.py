"""What a user does in the browser, and the check that every page gets."""

import os
import shutil
import uuid

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.conftest import unavailable

DESKTOP = {"width": 1280, "height": 900}
TABLET = {"width": 768, "height": 1024}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def launch(playwright):
    names = [os.environ.get("GAITCLINIC_TEST_BROWSER", "chromium"), "chromium-browser", "chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        unavailable("No Chromium on PATH; install it, or set GAITCLINIC_TEST_BROWSER.")
    return playwright.chromium.launch(executable_path=path, args=QUIET)


def log_in(page, username, password):
    page.goto("/")
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Log in").click()
    page.get_by_role("button", name="Log out").wait_for()


def add_patient(page, family_name="Testfamily"):
    page.goto("/patients/add/")
    page.get_by_label("Medical record number").fill(uuid.uuid4().hex[:10])
    page.get_by_label("Family name").fill(family_name)
    page.get_by_label("Date of birth").fill("1980-04-12")
    page.get_by_label("Sex").select_option("female")
    page.get_by_role("button", name="Add the patient").click()
    page.get_by_role("heading", name="Upload a walk").wait_for()


def open_patient(page, name):
    page.goto("/patients/")
    page.get_by_role("searchbox").fill(name)
    page.keyboard.press("Enter")
    page.wait_for_url("**found=1")
    page.get_by_role("link", name=name).first.click()
    page.get_by_role("heading", name="Upload a walk").wait_for()


def upload(page, *files):
    """From a patient's page. Files are paths, or Playwright's {name, mimeType, buffer}."""
    page.locator("input[type=file]").set_input_files(list(files))
    page.get_by_role("button", name="Upload and analyse").click()


def assert_usable(page):
    """Passes axe-core, and fits a tablet without scrolling sideways."""
    page.wait_for_load_state("networkidle")
    results = Axe().run(page)
    assert results.violations_count == 0, results.generate_report()
    size = page.viewport_size
    page.set_viewport_size(TABLET)
    page.wait_for_function("() => document.documentElement.scrollWidth <= innerWidth")
    page.set_viewport_size(size)


def assert_drawn(page):
    expect(page.locator(".plot:not([data-state=drawn])")).to_have_count(0)
    assert_usable(page)
