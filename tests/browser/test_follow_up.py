from playwright.sync_api import expect

from tests.browser.steps import add_patient, assert_usable, open_patient


def follow(page, link, heading):
    page.get_by_role("link", name=link, exact=True).first.click()
    expect(page.get_by_role("heading", level=1)).to_contain_text(heading)
    assert_usable(page)


def test_a_clinician_follows_a_worsening_from_the_worklist(page):
    page.goto("/")
    assert_usable(page)
    worsened = page.get_by_role("region", name="Recently worsened")
    worsened.get_by_role("link", name="Demo, Crouch").click()
    expect(page.locator(".said")).to_contain_text("Worse.")
    expect(page.locator(".plot[data-state=drawn]").first).to_contain_text("Orthosis")
    assert_usable(page)
    follow(page, "Parameters over time", "Parameters over time")
    follow(page, "Similarity over time", "Similarity over time")
    follow(page, "Export scores", "Export")
    page.get_by_label("De-identify").check()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert download.value.path().read_text("utf-8-sig").startswith("subject,age,")
    open_patient(page, "Crouch")
    follow(page, "Compare", "Change from")


def test_an_intervention_is_recorded_and_the_labs_pages_are_usable(page):
    add_patient(page)
    follow(page, "Add an intervention", "Add an intervention")
    page.get_by_label("Kind").select_option("orthosis")
    page.get_by_label("Description").fill("Left ankle-foot orthosis")
    page.keyboard.press("Enter")
    expect(page.get_by_role("region", name="Interventions")).to_contain_text("ankle-foot")
    follow(page, "Patients", "Patients")
    follow(page, "Export scores", "cohort")
    page.get_by_role("link", name="Lab", exact=True).click()
    follow(page, "Detectable change", "Minimal detectable change")
