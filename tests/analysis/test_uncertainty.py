from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from analysis.gait import measure
from analysis.methods.gis import PUBLISHED_NORMALS
from analysis.simulator import simulate
from analysis.uncertainty import LEAST_CYCLES, intervals
from tests.analysis.sessions import SCORED, assessed, session


def trial(duration_s, pattern="healthy", seed=0):
    return simulate(pattern, duration_s=duration_s, signals=SCORED, seed=seed).to_trial()


@pytest.mark.parametrize(("duration_s", "walks"), [(14, 6), (120, 1)])
def test_the_interval_of_a_mean_of_independent_strides_is_close_to_students(duration_s, walks):
    """Drawn in runs, a short walk's interval scatters around Student's, so several are averaged."""
    found, expected = [], []
    for seed in range(walks):
        walk = measure([trial(duration_s, seed=seed)])
        leg = walk.legs["left"]
        at_strike = leg.curves["knee"].rows[[cycle.type == "HFPS" for cycle in leg.used], 0]
        expected.append(stats.ttest_1samp(at_strike, 0).confidence_interval())
        found.append(intervals(walk, PUBLISHED_NORMALS)["legs"]["left"]["parameters"]["k1"])
    low, high = np.mean(expected, axis=0)
    assert np.mean(found, axis=0) == pytest.approx([low, high], abs=0.12 * (high - low))


def test_short_walks_cover_the_walkers_own_mean():
    """Swing is drawn afresh for each simulated stride, but K5 resembles its neighbours'."""
    truths, spans = defaultdict(list), defaultdict(list)
    for seed in range(40):
        walk = simulate(duration_s=14, signals=SCORED, seed=seed)
        measured = measure([walk.to_trial()])
        for side, leg in intervals(measured, PUBLISHED_NORMALS)["legs"].items():
            for name in ("s_phase", "k5"):
                truths[name].append(walk.truth[side].parameters[name])
                spans[name] += filter(None, [leg["parameters"][name]])
    for name, truth in truths.items():
        covered = [low <= np.mean(truth) <= high for low, high in spans[name]]
        assert len(covered) >= 70
        assert np.mean(covered) >= 0.9, name


def test_a_share_has_wilsons_interval_even_where_no_cycle_differs():
    result, _ = session("toe_walking")
    n = result["legs"]["left"]["cycles"]["used"]
    expected = stats.binomtest(n, n).proportion_ci(method="wilson")
    assert result["legs"]["left"]["parameters"]["atypical_cycles"] == 100
    found = result["intervals"]["legs"]["left"]["parameters"]["atypical_cycles"]
    assert found == pytest.approx(100 * np.array(expected), abs=1e-4)


def test_every_score_lies_in_its_interval_which_narrows_with_more_cycles():
    widths = []
    for duration_s in (20, 200):
        result, _ = session("stiff_knee", severity=0.4, duration_s=duration_s)
        low, high = result["intervals"]["score"]
        assert low <= result["gis"]["score"] <= high
        widths.append(high - low)
        for side, leg in result["gis"]["legs"].items():
            for name, system in leg["systems"].items():
                low, high = result["intervals"]["legs"][side]["systems"][name]
                assert low <= system["score"] <= high
    assert 0 < widths[1] < widths[0] / 1.5


@pytest.mark.parametrize("kept", [LEAST_CYCLES - 1, LEAST_CYCLES])
def test_too_few_cycles_on_one_leg_cost_its_intervals_and_the_totals(kept):
    trials = [trial(25)]
    cycles = measure(trials).legs["left"].used
    typical = [cycle for cycle in cycles[1:] if cycle.type == "HFPS"][:kept]
    review = {"excluded_cycles": [cycle.id for cycle in cycles if cycle not in typical]}
    found = assessed(trials, review)[0]["intervals"]
    left = found["legs"]["left"]
    given = [bool(span) for span in (found["score"], left["score"], left["parameters"]["k5"])]
    assert given == [kept == LEAST_CYCLES] * 3
    assert found["legs"]["right"]["score"]


def test_a_knee_seen_in_few_of_many_cycles_has_no_interval():
    whole = trial(40)
    knee = whole.signals["left_knee"]
    brief = replace(knee, values=np.where(knee.times() < 6, knee.values, np.nan))
    trials = [replace(whole, signals={**whole.signals, "left_knee": brief})]
    everything = {"restored_cycles": [cycle.id for cycle in measure(trials).legs["left"].cycles]}
    result, _ = assessed(trials, everything)
    left = result["intervals"]["legs"]["left"]
    assert result["legs"]["left"]["parameters"]["k5"] is not None
    assert left["parameters"]["k5"] is left["systems"]["joint_kinematics"] is left["score"] is None
    assert left["systems"]["gait_phases"]
