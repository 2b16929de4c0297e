from patients.figures import Line, Points, Rule, Span, svg
from patients.reports.follow_up import trend
from patients.reports.follow_up.similarity_trend import SimilarityTrend
from patients.services.follow_up import interventions, visits
from tests.patients.courses import SWITCHES, ago, visit, with_reference
from tests.patients.figures.samples import marks


def test_only_like_scores_are_joined(patient):
    first = visit(patient, 50, 0.9, condition="Shoes")
    visit(patient, 40, 0.8, condition="Shoes", signals=SWITCHES)
    visit(patient, 30, 0.7, condition="Cane")
    with_reference(visit(patient, 20, 0.6, condition="Shoes"), "mocap-adults")
    last = visit(patient, 10, 0.3, condition="Shoes")
    figure = trend.up_to(last).total()
    [line] = marks(figure, Line)
    assert (line.x, line.y) == ([ago(50), ago(10)], [first.current.score, last.current.score])
    assert {points.name: points.hollow for points in marks(figure, Points)} == {
        "Total, Shoes": False,
        "Total, Shoes, set-up 2": False,
        "Total, Cane": False,
        "Total, Shoes, partial": True,
    }
    # Gait phases were measured alike on the partial visit, and no reference moves a parameter.
    whole = trend.Trend(visits.load(patient.id), [])
    assert ago(40) in marks(whole.parts()[1], Line)[0].x
    k5 = whole.parameter("k5", [50, 55, 65, 70])
    assert marks(k5, Line)[0].x == [ago(50), ago(20), ago(10)]
    assert [(band.low, band.high) for band in marks(k5, Span)] == [(55, 65)]


def test_the_figure_for_a_report_ends_at_its_session(patient):
    first, second = visit(patient, 300, 0.9), visit(patient, 100, 0.6)
    visit(patient, 10, 0.3)
    for days, kind in [(4000, "orthosis"), (200, "surgery"), (195, "therapy"), (50, "injection")]:
        interventions.add(patient, by=None, kind=kind, date=ago(days))
    figure = trend.up_to(second).total()
    [points] = marks(figure, Points)
    assert points.x == [ago(300), ago(100)]
    assert [points.low[1], points.high[1]] == second.current.outcome.result["intervals"]["score"]
    rules = [(rule.at, rule.label) for rule in marks(figure, Rule)]
    assert rules == [(ago(200), "Surgery, Therapy"), (ago(195), "")]
    assert "Surgery" in svg.render(figure)
    assert trend.up_to(first) is None


def test_the_band_is_the_controls_own(patient):
    session = visit(patient, 10, 0.9, signals=None)
    [band] = marks(trend.Trend(visits.load(patient.id), []).parts()[-1], Span)
    controls = session.current.outcome.evidence["reference"]["gis"]["joint_kinematics"]
    assert band.high == controls["p95"]


def test_similarity_has_a_row_a_visit_and_a_table_a_condition(patient):
    first = visit(patient, 50, 0.9)
    visit(patient, 40, 0.9, signals=SWITCHES)
    visit(patient, 30, 0.7, condition="Cane")
    visit(patient, 10, 0.3)
    maps = SimilarityTrend(visits.load(patient.id)).heatmaps("knee")
    assert [(m.side, len(m.rows)) for m in maps] == [
        (s, n) for s in ("left", "right") for n in (2, 1)
    ]
    by_phase = first.current.outcome.evidence["legs"]["left"]["similarity"]["knee"]["by_phase"]
    assert [cell.text for cell in maps[0].rows[0].cells] == [f"{v:.2f}" for v in by_phase]
