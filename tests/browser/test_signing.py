from playwright.sync_api import expect

from tests.browser.steps import add_patient, assert_usable, upload
from tests.patients.pdf.reading import text
from tests.patients.records import walk_csv


def test_a_report_is_signed_and_then_found_to_be_another_patients(page):
    add_patient(page, "Rightpatient")
    add_patient(page, "Wrongpatient")
    upload(page, {"name": "w.csv", "mimeType": "text/csv", "buffer": walk_csv(seed=61)})
    page.get_by_role("link", name="Sign", exact=True).click()
    page.get_by_label("Interpretation").fill("A stiff knee on both sides.")
    assert_usable(page)
    page.get_by_role("button", name="Sign the report").click()
    expect(page.get_by_role("region", name="Interpretation")).to_contain_text("on both sides")
    with page.expect_download() as download:
        page.get_by_role("link", name="Signed PDF").click()
    assert "A stiff knee on both sides." in text(download.value.path().read_bytes())

    page.get_by_role("link", name="Session and files").click()
    signed_session = page.url
    page.get_by_role("link", name="Mark as in error").click()
    assert_usable(page)
    page.get_by_role("link", name="move it").click()
    page.get_by_role("searchbox").fill("rightpat")
    page.get_by_role("button", name="Search").click()
    page.get_by_role("radio", name="Rightpatient").check()
    assert_usable(page)
    page.get_by_role("button", name="Move the session").click()
    expect(page.get_by_role("region", name="Patient")).to_contain_text("Rightpatient")

    page.goto(signed_session)
    expect(page.get_by_role("region", name="Signed reports")).to_contain_text("Entered in error")
    assert_usable(page)
