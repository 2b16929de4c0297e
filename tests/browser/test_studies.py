from playwright.sync_api import expect

from tests.browser.steps import assert_usable


def test_a_study_is_set_up_rated_and_read(page):
    page.get_by_role("link", name="Studies").click()
    page.get_by_role("link", name="Set up a study").click()
    page.get_by_label("Name").fill("Crouch over time")
    page.get_by_label("demo", exact=True).check()
    page.get_by_role("button", name="Next: choose the walks").click()
    page.get_by_role("searchbox").fill("SIM-003")
    page.get_by_role("button", name="Search").click()
    expect(page.get_by_role("checkbox")).to_have_count(3)
    for box in page.get_by_role("checkbox").all():
        box.check()
    page.get_by_role("button", name="Add the ticked sessions").click()
    assert_usable(page)
    page.get_by_role("button", name="Start the study").click()
    page.get_by_role("link", name="Rate the pairs").click()
    assert_usable(page)
    for number in (1, 2, 3):
        expect(page.get_by_role("heading", level=1)).to_contain_text(f"Pair {number} of 3")
        page.get_by_role("button", name="A better").press("Enter")
    page.get_by_role("link", name="See the result").click()
    expect(page.get_by_role("link", name="Demo, Crouch")).to_have_count(3)
    assert_usable(page)
    page.get_by_role("link", name="Close the study").click()
    assert_usable(page)
    page.get_by_role("button", name="Close it for good").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Closed")
