"""From a new, empty server to an erased patient."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import watched_page
from tests.browser.steps import add_patient, assert_usable, log_in
from tests.patients.logins import app_code
from tests.servers import Server

PASSWORD = "purple heron on a stile"


@pytest.fixture
def new_server(browser, tmp_path):
    with Server(tmp_path).serving() as server:
        yield server


def fill_in(page, button, fields):
    for label, text in fields.items():
        page.get_by_label(label).fill(text)
    assert_usable(page)
    page.get_by_role("button", name=button).click()


def follow(page, *links):
    for link in links:
        page.get_by_role("link", name=link, exact=True).click()


def set_up(page, server):
    code = re.search(r"Set-up code: (\S+)", server.log.read_text())[1]
    page.goto("/")
    person = {"Set-up code": code, "Username": "ada", "Family name": "Admin-Ada"}
    fill_in(page, "Make my account", person | {"New password": PASSWORD, "Repeat it": PASSWORD})
    follow(page, "Add a user")
    page.get_by_label("Therapist").check()
    fill_in(page, "Add the user", {"Username": "tom", "Family name": "Tomkins"})
    expect(page.locator("#temporary-password")).to_be_visible()
    follow(page, "Done")
    assert_usable(page)
    follow(page, "tom")
    assert_usable(page)


def leave_the_desk(page):
    """The server's side of the timeout has tests of its own: here the login is simply gone."""
    page.wait_for_load_state("networkidle")
    page.context.clear_cookies(name="sessionid")
    page.clock.fast_forward("16:00")


def outlast_the_timeout(page):
    add_patient(page, "Quillon")
    follow(page, "Edit details")
    page.wait_for_load_state("networkidle")
    page.get_by_label("Given name").fill("Typed")
    with page.expect_response(lambda answer: "/presence/" in answer.url) as reported:
        page.clock.fast_forward("00:31")
    assert (reported.value.request.method, reported.value.status) == ("POST", 200)

    leave_the_desk(page)
    expect(page.get_by_role("heading", name="You have been logged out")).to_be_visible()
    assert "Quillon" not in page.inner_text("body")
    other_tab = page.context.new_page()
    log_in(other_tab, "ada", PASSWORD)
    other_tab.close()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("link", name="Quillon, Typed")).to_be_visible()
    follow(page, "History")
    assert_usable(page)


def use_two_steps(page):
    follow(page, "Admin-Ada")
    assert_usable(page)
    follow(page, "Turn it on")
    fill_in(page, "Continue", {"Current password": PASSWORD})
    key = page.inner_text("main code")
    fill_in(page, "Turn it on", {"Code": app_code(key)})
    expect(page.get_by_text("Two-step login is on.")).to_be_visible()
    leave_the_desk(page)
    page.wait_for_url("**/login/?next=%2Faccount%2F")
    fill_in(page, "Log in", {"Username": "ada", "Password": PASSWORD})
    fill_in(page, "Log in", {"Code": app_code(key, 1)})
    page.wait_for_url("**/account/")


def erase(page):
    follow(page, "Admin", "Patient records")
    fill_in(page, "Search", {"Name or record number": "quillon"})
    with page.expect_download():
        follow(page, "Export")
    follow(page, "Erase…")
    fill_in(page, "Erase the patient", {"record number": page.inner_text(".facts dd >> nth=1")})
    expect(page.get_by_text("record is erased")).to_be_visible()
    follow(page, "Audit trail")
    expect(page.get_by_role("row").nth(1)).to_contain_text("Erased patient")
    assert_usable(page)


def test_a_new_clinic_is_set_up_and_looked_after(browser, new_server):
    with watched_page(browser, new_server) as page:
        page.clock.install()
        set_up(page, new_server)
        outlast_the_timeout(page)
        use_two_steps(page)
        erase(page)
    assert not re.search(f"Quillon|{PASSWORD}|Traceback", new_server.log.read_text())
