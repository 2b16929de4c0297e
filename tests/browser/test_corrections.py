import re

from playwright.sync_api import expect

from tests.browser.steps import add_patient, assert_usable, upload

REPORT = re.compile("Gait report")


def test_questions_are_answered_once(page, data):
    table = (data / "tables" / "treadmill.csv").read_bytes()
    table = table.replace(b"left_knee", b"Lab A left knee sensor").replace(b"time,", b"", 1)
    head, *rows = table.splitlines()
    rows = [row.partition(b",")[2] for row in rows]

    def export(name, lines):
        return {"name": name, "mimeType": "text/csv", "buffer": b"\n".join([head, *lines])}

    add_patient(page)
    patient = page.url
    upload(page, export("monday.csv", rows))
    expect(page.get_by_role("heading", name="Confirm the channels")).to_be_visible()
    column = page.get_by_role("group", name="Lab A left knee sensor")
    expect(column.get_by_text("Guess")).to_be_visible()
    expect(column.get_by_label("Holds")).to_have_value("knee")
    assert_usable(page)
    page.get_by_label("Sampling rate").fill("100")
    page.get_by_label("Profile name").fill("Lab A treadmill")
    page.get_by_role("button", name="Confirm and analyse").click()
    expect(page.get_by_role("heading", name=REPORT)).to_be_visible()

    page.goto(patient)
    upload(page, export("friday.csv", rows[50:]))
    expect(page.get_by_role("heading", name=REPORT)).to_be_visible()
    page.get_by_role("link", name="Lab", exact=True).click()
    page.get_by_role("link", name="Lab A treadmill").click()
    expect(page.get_by_role("cell", name="Knee flexion, left")).to_be_visible()
    assert_usable(page)


def test_cycles_are_reviewed_by_chart_and_keyboard(page, data):
    add_patient(page)
    upload(page, data / "c3d" / "treadmill_no_events.c3d")
    page.get_by_role("link", name="Review cycles").click()
    plot = page.locator(".plot[data-state=drawn]")
    plot.scroll_into_view_if_needed()
    second = plot.locator(".bars .point").nth(1).bounding_box()
    x, y = second["x"] + second["width"] / 2, second["y"] + 50
    page.mouse.move(x, y)
    page.locator(".plot.on-link").wait_for()
    page.mouse.click(x, y)
    expect(page.get_by_label("Use left cycle 2", exact=True)).not_to_be_checked()

    page.mouse.move(x + 5 * second["width"], y)
    page.mouse.down()
    page.mouse.move(x + 6 * second["width"], y, steps=4)
    page.mouse.up()
    expect(page.get_by_label("To (s)")).not_to_have_value("")
    page.get_by_role("button", name="Exclude the stretch").click()
    page.get_by_role("button", name="Restore this stretch").wait_for()
    plot.wait_for()
    page.get_by_label("Use right cycle 1", exact=True).press("Space")
    assert_usable(page)
    page.get_by_role("button", name="Save and analyse again").press("Enter")

    page.get_by_role("link", name="Review cycles").click()
    for cycle in ("left cycle 2", "right cycle 1", "left cycle 7"):
        expect(page.get_by_label(f"Use {cycle}", exact=True)).not_to_be_checked()
    expect(page.get_by_label("Use left cycle 3", exact=True)).to_be_checked()
