from playwright.sync_api import expect

from tests.browser.steps import assert_usable


def test_a_token_is_made_tried_in_the_reference_and_revoked(page, server):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.get_by_role("link", name="Admin").click()
    page.get_by_role("link", name="Tokens").click()
    page.get_by_label("Name", exact=True).fill("Ward board")
    page.get_by_role("button", name="Make the token").click()
    secret = page.locator("#secret").inner_text()
    assert_usable(page)

    page.get_by_role("link", name="API reference").click()
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".auth-container input").fill(secret)
    page.get_by_role("button", name="Apply credentials").click()
    page.get_by_role("button", name="Close").last.click()
    page.locator("#operations-scores-list_scores .opblock-summary-control").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("SIM-001")
    assert [url for url in asked if not url.startswith((server.url, "data:", "blob:"))] == []

    page.goto("/admin/tokens/")
    page.get_by_role("link", name="Revoke Ward board").click()
    assert_usable(page)
    page.get_by_role("button", name="Revoke the token").click()
    expect(page.get_by_role("row", name="Ward board")).to_contain_text("Revoked")
