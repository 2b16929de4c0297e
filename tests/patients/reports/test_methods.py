import numpy as np
import pytest

from patients.figures import Band, Bars, Line, Polygon, Span, Strips, svg
from patients.reports.methods import cyclogram, granules, phases, profile, similarity
from patients.reports.methods.phase_columns import SHORT_NAMES
from patients.reports.stored import Stored
from tests.patients.figures.samples import marks
from tests.patients.pages import address, words


@pytest.fixture
def stored(session):
    return Stored.of(session.current)


def test_the_overview_shows_the_main_signals_and_names_the_worst_of_all(stored):
    counts = {
        (side, signal): len(found["unusual"])
        for side, leg in stored.evidence["legs"].items()
        for signal, found in leg["similarity"].items()
    }
    worst, overview = similarity.worst(stored), similarity.overview(stored)
    assert [counts[w.side, w.signal] for w in worst] == sorted(counts.values(), reverse=True)[:3]
    for found in worst:
        assert f"{found.side} {found.label.lower()}" in overview.sentence
    assert [row.label for row in overview.heatmap.rows][4:6] == [
        "Knee flexion, left",
        "Knee flexion, right",
    ]
    assert (overview.signals, overview.left_out) == (10, 6)


def test_triangles_have_the_stored_corners_and_marked_phases_are_shaded(stored):
    why = stored.evidence["legs"]["left"]["similarity"]["knee"]
    detail = granules.details(stored, "knee")[0]
    own = [line for line in marks(detail.triangles, Line) if line.name == "Left"]
    for drawn, key in ((own, "granules"), (marks(detail.triangles, Polygon), "reference_granules")):
        assert [tuple(t.y[:3]) for t in drawn] == list(zip(*map(why[key].get, "amb"), strict=True))
    starts = (0, 10, 30, 50, 60, 70, 85)
    shaded = {span.low for span in marks(detail.curve, Span)}
    assert shaded == {starts[finding["phase"]] for finding in why["unusual"]}


def test_strips_and_ridges_follow_the_stored_phases(stored):
    found, leg = stored.evidence["legs"]["left"]["phases"], phases.legs(stored)[0]
    rows = {label: at for at, label in leg.strips.y.ticks.items()}
    for label in ("Detected", "Normal"):
        drawn = [
            SHORT_NAMES.index(strip.labels[0])
            for strip in marks(leg.strips, Strips)
            if strip.rows == [rows[label]]
            for _ in range(strip.starts[0], strip.ends[0])
        ]
        assert drawn == found[label.lower()][:100]
    for ridge, rule in zip(marks(leg.activations, Band), found["rules"], strict=True):
        assert np.subtract(ridge.low, ridge.high) / 0.9 == pytest.approx(rule["strengths"])


def test_a_missing_phase_has_no_onset_and_a_stray_is_tagged(
    therapist, session, stored, monkeypatch
):
    stored.result["legs"]["left"]["phases"]["onsets"][5] = None
    found = stored.evidence["legs"]["left"]["phases"]
    found["shifts"][5], found["out_of_order"] = None, [{"phase": 4, "start": 90, "end": 96}]
    monkeypatch.setattr(Stored, "of", lambda analysis: stored)
    page = words(therapist, address(session, "report-phases"))
    assert "Mid-swing (MSw) Missing 74 –" in page
    assert "Initial swing (ISw) Out of order" in page


def test_the_drawn_loop_has_the_stored_area_and_inclination(stored):
    result, figure = stored.result["legs"]["left"]["cyclogram"], cyclogram.loops(stored).figure
    loop, axis = (line for line in marks(figure, Line) if line.colour == "left")
    assert abs(np.trapezoid(loop.y, loop.x)) == pytest.approx(result["area"], rel=0.05)
    leaning = np.degrees(np.arctan2(np.diff(axis.x), np.diff(axis.y)))
    assert leaning == pytest.approx(result["inclination"], abs=0.01)


def test_the_last_bar_is_the_root_mean_square_of_the_others(stored):
    left, right = marks(profile.profile(stored).figure, Bars)
    for bars in (left, right):
        *nine, gps = bars.y
        assert np.sqrt(np.mean(np.square(nine))) == pytest.approx(gps, abs=0.001)


def test_without_controls_nothing_is_called_usual(therapist, session, stored, monkeypatch):
    stored.evidence["reference"] |= {"gps": {}, "onsets": None}
    for leg in stored.evidence["legs"].values():
        leg["cyclogram"] |= {"controls": None, "positions": {"area": None, "inclination": None}}
        for found in leg["similarity"].values():
            found |= {"controls": None, "unusual": [], "phase_states": ["not_assessed"] * 7}
    monkeypatch.setattr(Stored, "of", lambda analysis: stored)
    for route in ("report", "report-similarity", "report-cyclogram", "report-profile"):
        assert "too few controls" in words(therapist, address(session, route))


def test_no_label_of_the_profile_is_cut_short_in_print(stored):
    assert "…" not in svg.render(profile.profile(stored).figure, 640)
