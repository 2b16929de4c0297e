"""Real recordings, uploaded as a new user would. Values are from the recordings' README."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import add_patient, assert_drawn, upload

TREADMILL_LEFT = {
    "Cadence": (52.9, 0.3),
    "Swing (S)": (37.7, 0.5),
    "Heel contact (H)": (11, 2),
    "Flat foot (F)": (32, 2),
    "Push-off (P)": (19, 2),
    "Knee flexion at strike (K1)": (12.0, 0.3),
    "Peak knee flexion in loading (K2)": (25.7, 0.3),
    "Least knee flexion in stance (K3)": (19.1, 0.3),
    "Peak knee flexion in swing (K5)": (70.9, 0.3),
    "Knee range of motion (K6)": (60.8, 0.3),
    "Time of peak swing flexion (tK5)": (73, 1),
}
PARKINSON_LEFT = {"Cadence": (39.1, 0.5), "Swing (S)": (31.6, 1), "Double support": (38, 1.5)}


def report_of(page, file):
    add_patient(page)
    upload(page, file)
    page.wait_for_url("**/reports/**")
    return page.url


def left_parameters(page, report, *systems):
    found = {}
    for system in systems:
        page.goto(report)
        page.get_by_role("link", name=re.compile(rf"^{system} ?, left leg")).click()
        page.get_by_role("heading", name="Parameters").wait_for()
        for row in page.locator(".measures tbody tr").all():
            value = row.locator("b").inner_text().replace("−", "-")
            found[row.get_by_role("link").inner_text()] = float(value)
    return found


def assert_agree(found, expected):
    near = {name: pytest.approx(value, abs=slack) for name, (value, slack) in expected.items()}
    assert {name: found[name] for name in expected} == near


def test_a_complete_score_is_followed_down_to_a_rule_and_a_curve(page, data):
    report = report_of(page, data / "c3d/treadmill_events.c3d")
    expect(page.locator(".headline")).to_contain_text("95% interval")
    expect(page.get_by_text("Partial score")).to_have_count(0)
    assert_drawn(page)
    page.locator(".parts").get_by_role("link", name="Left leg", exact=True).click()
    assert_drawn(page)
    page.get_by_role("link", name="All rules and parameters of knee kinematics").click()
    assert_drawn(page)
    page.get_by_role("link", name="The knee stays flexed in stance.").click()
    memberships, curve = page.locator(".plot").first, page.locator(".plot").last
    expect(memberships.locator(".annotation")).to_have_text("19.1°")
    expect(curve.locator(".textpoint", has_text="K3")).to_have_text("K3 19.1°")
    assert_drawn(page)
    for link in ("Least knee flexion in stance (K3)", "How this was made"):
        page.get_by_role("link", name=link).click()
        assert_drawn(page)

    from_c3d = left_parameters(page, report, "Gait phases", "Knee kinematics")
    table = report_of(page, data / "tables/treadmill.csv")
    from_table = left_parameters(page, table, "Gait phases", "Knee kinematics")
    assert_agree(from_c3d, TREADMILL_LEFT)
    assert_agree(from_table, TREADMILL_LEFT)
    assert len(from_c3d) == 18
    assert from_table == pytest.approx(from_c3d, abs=1)


def test_insoles_give_a_partial_score_that_shows_without_plotly(page, data):
    page.route("**/plotly.min.js", lambda request: None)  # It never arrives.
    report = report_of(page, data / "insoles/GaPt03_01.txt")
    expect(page.get_by_text("Partial score.")).to_be_in_viewport()
    expect(page.get_by_role("img", name="The total of")).to_be_in_viewport()
    expect(page.get_by_text("needs each leg's knee flexion")).to_be_visible()
    page.unroute_all(behavior="ignoreErrors")
    page.reload()
    assert_drawn(page)
    page.locator(".findings").get_by_role("link").first.click()
    expect(page.get_by_role("heading", name="Where it came from")).to_be_visible()
    assert_drawn(page)
    assert_agree(left_parameters(page, report, "Gait phases"), PARKINSON_LEFT)
