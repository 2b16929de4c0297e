import json
import re
from pathlib import Path

import plotly.graph_objects as go
import pytest
from django.contrib.staticfiles.finders import find
from django.template import Context, Template

from patients.figures import gait, plotly
from tests.patients.figures.samples import ALL, BARS, LOOP, TREND


def validated(figure):
    described = plotly.describe(figure)
    return go.Figure(described["data"], described["layout"])


@pytest.mark.parametrize("figure", ALL, ids=lambda figure: figure.alt)
def test_the_library_accepts_every_mark_and_no_text_is_markup(figure):
    assert validated(figure).data
    assert "<a" not in json.dumps(plotly.describe(figure), allow_nan=False)


def test_error_bars_reach_their_ends_and_points_keep_their_links():
    line, points = validated(TREND).data
    assert points.error_y.array == (0.2, None, 0.1)
    assert points.error_y.arrayminus == (0.1, None, 0.05)
    assert points.customdata == ("/a/", "/b/", "/c/")
    assert (line.line.dash, line.showlegend, points.showlegend) == ("dash", True, False)


def test_a_missing_value_stays_a_gap():
    assert validated(LOOP).data[2].y == (5, 20, None, 25, 5)
    assert validated(BARS).data[1].y == (None, 6)


def test_a_page_gets_the_description_and_no_offer_to_upload():
    page = Template("{% figure f %}{% figure missing %}").render(Context({"f": TREND}))
    assert page.count("<figure") == 1
    assert 'aria-label="A trend"' in page
    assert '"showSendToCloud": false' in page


def test_the_script_knows_the_id_that_keeps_this_plotly_from_adding_styles():
    script, bundle = (Path(find(n)).read_text() for n in ("js/figures.js", "plotly/plotly.min.js"))
    known = re.search(r'MAP_STYLES = "(\w+)"', script)[1]
    assert re.findall(r'document.getElementById\("(\w{64})"\)', bundle) == [known]


def test_the_shared_figures_show_the_stored_walk(session):
    evidence = session.current.outcome.evidence
    _, left, right = validated(gait.curves(evidence, "knee")).data
    assert list(left.y) == evidence["legs"]["left"]["curves"]["knee"]["mean"]
    assert (left.line.dash, right.line.dash) == ("solid", "dash")
    assert gait.curves(evidence, "emg_absent") is None

    strips = validated(gait.contact_timeline(evidence, "left")).data
    used = session.current.outcome.result["legs"]["left"]["cycles"]["used"]
    assert sum(sum(strip.x) for strip in strips) == pytest.approx(100 * used, abs=1)


def test_legs_in_different_units_do_not_share_one(session):
    evidence = session.current.outcome.evidence
    evidence["legs"]["right"]["curves"]["vgrf"]["unit"] = "N/kg"
    figure = gait.curves(evidence, "vgrf")
    assert [mark.name for mark in figure.marks] == ["Left (N)", "Right (N/kg)"]
    assert figure.y.unit == ""
