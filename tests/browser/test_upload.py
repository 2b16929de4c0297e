from playwright.sync_api import expect

from tests.browser.steps import add_patient, assert_usable, upload
from tests.patients.records import walk_csv

DROP = """text => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "dropped.csv"));
  document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


def test_a_dropped_file_survives_a_wrong_date_and_leads_to_its_report(page):
    add_patient(page)
    page.evaluate(DROP, walk_csv().decode())
    expect(page.get_by_role("list", name="Chosen files")).to_contain_text("dropped.csv")
    page.get_by_label("Date of the walk").fill("1970-01-01")
    page.get_by_role("button", name="Upload and analyse").click()
    expect(page.get_by_role("alert")).to_contain_text("before the patient was born")
    assert_usable(page)

    page.get_by_label("Date of the walk").fill("2024-01-01")
    page.get_by_role("button", name="Upload and analyse").click()
    page.wait_for_url("**/reports/**")


def test_a_failure_is_explained_and_the_file_is_kept(page):
    add_patient(page)
    upload(page, {"name": "letter.txt", "mimeType": "text/plain", "buffer": b"Dear colleague,\n"})
    expect(page.get_by_role("heading", name="The analysis failed")).to_be_visible()
    expect(page.get_by_role("link", name="letter.txt")).to_be_visible()
    assert_usable(page)
    page.get_by_role("button", name="Try again").click()
    expect(page.locator(".status-failed")).to_have_count(2)
