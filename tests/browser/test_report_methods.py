from playwright.sync_api import expect

from tests.browser.steps import add_patient, assert_drawn, assert_usable, upload
from tests.patients.records import walk_csv


def test_a_marked_cell_leads_to_its_signal_and_the_other_methods_follow(page):
    add_patient(page)
    upload(page, {"name": "walk.csv", "mimeType": "text/csv", "buffer": walk_csv()})
    page.get_by_role("row", name="Knee flexion, left").locator(".marked a").first.click()
    expect(page.get_by_role("heading", name="Knee flexion, left leg")).to_be_visible()
    expect(page.locator("#left .heatmap td")).to_have_count(21)
    assert_drawn(page)

    tabs = page.get_by_role("navigation", name="Parts of the report")
    tabs.get_by_role("link", name="Similarity").click()
    expect(page.get_by_role("table", name="Right leg")).to_contain_text("Vertical force")
    assert_usable(page)
    for name in ("Phases", "Cyclogram", "Gait Profile Score", "Curves"):
        tabs.get_by_role("link", name=name).click()
        expect(tabs.locator("[aria-current=page]")).to_have_text(name)
        expect(page.locator(".plot").first).to_be_visible()
        assert_drawn(page)
