from playwright.sync_api import expect

from analysis import references
from tests.browser.steps import add_patient, assert_usable, upload
from tests.patients.records import walk_csv
from tests.patients.rule_files import WITH_DIP


def as_file(name, content):
    return {"name": name, "mimeType": "text/plain", "buffer": content}


def follow(page, *links):
    for name in links:
        page.get_by_role("link", name=name, exact=True).first.click()
    assert_usable(page)


def test_a_control_is_marked_and_a_reference_imported_and_used(page):
    follow(page, "Lab", "References")
    follow(page, "Import")
    exported = references.to_json(references.builtin()["insoles-older-adults"]).encode()
    page.get_by_label("Exported reference").set_input_files(as_file("theirs.json", exported))
    page.get_by_label("Another name").fill("Next door")
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Next door")
    assert_usable(page)

    add_patient(page, "Volunteer")
    upload(page, as_file("walk.csv", walk_csv("healthy")))
    follow(page, "Change reference")
    page.get_by_role("combobox").select_option(label="Next door, version 1")
    page.get_by_role("button", name="Re-analyse").click()
    page.get_by_role("link", name="How this was made").first.click()
    expect(page.get_by_role("heading", name="Next door, version 1")).to_be_visible()

    page.get_by_role("link", name="Session and files").click()
    page.get_by_role("button", name="Mark as a control").click()
    follow(page, "Lab", "References", "Build from your controls")
    expect(page.get_by_role("link", name="Volunteer")).to_be_visible()
    expect(page.get_by_text("needs at least 10 different")).to_be_visible()


def test_rules_are_read_loaded_and_checked(page):
    follow(page, "Lab", "Rules")
    follow(page, "Knee kinematics (GIS)")
    follow(page, "Load a changed one")
    page.get_by_label("Rule file").set_input_files(as_file("knee.toml", WITH_DIP))
    page.get_by_role("button", name="Load and check").click()
    expect(page.get_by_text("Not monotone").first).to_be_visible()
    expect(page.get_by_text("The largest moves")).to_be_visible()
    assert_usable(page)


def test_a_bulk_re_analysis_shows_its_progress_to_the_end(page):
    add_patient(page, "Longago")
    page.get_by_label("Date").first.fill("2001-02-03")
    upload(page, as_file("walk.csv", walk_csv("crouch")))
    page.get_by_role("heading", name="Gait report").wait_for()
    follow(page, "Lab", "Re-analysis")
    page.get_by_label("Visits until").fill("2001-02-03")
    page.get_by_label("Only those made").uncheck()
    page.get_by_role("button", name="Start re-analysing").click()
    expect(page.get_by_role("heading", name="Finished: 1 of 1 session")).to_be_visible()
    expect(page.get_by_role("button", name="Cancel the rest")).to_be_hidden()
    assert_usable(page)
