import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.errors import AnalysisError
from analysis.gait import measure, resampled_parameters
from analysis.gait.traces import traces
from analysis.parameters import PARAMETERS
from analysis.simulator import PATTERNS, simulate
from analysis.trial import Event, Signal
from tests.analysis.gait.walks import codes, events_of, mapped, only, trial_of


@pytest.fixture(scope="module")
def healthy():
    return simulate(duration_s=20, signals=["heel", "forefoot", "knee", "vgrf", "emg_soleus"])


def left(*trials, review=None):
    return measure(trials, review).legs["left"]


def measured(leg):
    return {name for name, value in leg.parameters.items() if value is not None}


def with_gap(signals, start, stop):
    return mapped(
        signals, lambda v: np.where(np.isin(range(len(v)), range(start, stop)), np.nan, v)
    )


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("rate_hz", [100, 2000])
def test_all_18_parameters_match_the_simulated_truth(pattern, rate_hz):
    walk = simulate(pattern, duration_s=30, rate_hz=rate_hz, signals=["heel", "forefoot", "knee"])
    for side, leg in measure([walk.to_trial()]).legs.items():
        truth = walk.truth[side]
        assert [cycle.type for cycle in leg.used] == list(truth.types)
        assert leg.parameters == pytest.approx(truth.parameters, abs=1)


@pytest.mark.parametrize("source", ["force", "events"])
def test_strikes_and_offs_give_swing_but_no_foot_phases(healthy, source):
    events = events_of(healthy) if source == "events" else ()
    leg = left(trial_of(only(healthy, "vgrf"), events=events))
    assert leg.contact_source == source
    assert measured(leg) == {"s_phase", "double_support", "cadence"}
    truth = healthy.truth["left"]
    assert [c.start_s for c in leg.used] == pytest.approx(truth.strikes_s[:-1], abs=0.02)
    assert leg.parameters["s_phase"] == pytest.approx(truth.parameters["s_phase"], abs=1.5)


@pytest.mark.parametrize("pattern", PATTERNS)
def test_the_knee_alone_gives_cycles_and_cadence(pattern):
    walk = simulate(pattern, duration_s=30, signals=["knee"])
    found = measure([walk.to_trial()])
    leg, truth = found.legs["left"], walk.truth["left"].parameters
    assert leg.contact_source == "angles"
    assert "events_from_angles" in codes(found)
    assert {n for n in measured(leg) if PARAMETERS[n].system == "gait_phases"} == {"cadence"}
    for name in ("cadence", "k5", "k6"):
        assert leg.parameters[name] == pytest.approx(truth[name], abs=1)


def test_stored_strikes_get_their_offs_from_force(healthy):
    strikes = tuple(event for event in events_of(healthy) if event.kind == "strike")
    walk = measure([trial_of(only(healthy, "vgrf"), events=strikes)])
    assert [c.start_s for c in walk.legs["left"].used] == list(healthy.truth["left"].strikes_s[:-1])
    assert walk.legs["left"].parameters["s_phase"] == pytest.approx(41, abs=1.5)
    assert "events_completed" in codes(walk)


def test_one_stored_strike_and_one_outside_are_completed(healthy):
    events = (
        Event(healthy.truth["left"].strikes_s[3], "left", "strike"),
        Event(90, "left", "strike"),
    )
    leg = left(trial_of(only(healthy, "vgrf"), events=events))
    assert len(leg.cycles) == len(healthy.truth["left"].types)


def test_a_forgotten_stride_is_not_taken_for_a_slow_one(healthy):
    events = [event for event in events_of(healthy) if event.side == "left"][:9]
    leg = left(trial_of(only(healthy, "emg_soleus"), events=(*events[:2], *events[4:])))
    assert [cycle.excluded is None for cycle in leg.cycles] == [False, True, True]


def test_a_gap_in_contact_leaves_the_cycle_out(healthy):
    start = round(100 * healthy.truth["left"].strikes_s[5]) + 15
    leg = left(trial_of(with_gap(only(healthy, "heel", "forefoot"), start, start + 20)))
    assert [i for i, cycle in enumerate(leg.cycles) if cycle.excluded] == [5]
    assert "gap" in leg.cycles[5].excluded


@pytest.mark.parametrize("name", ["knee", "heel"])
def test_a_strike_hidden_by_a_gap_does_not_make_one_slow_cycle(healthy, name):
    strikes = np.round(100 * healthy.truth["left"].strikes_s).astype(int)
    signals = with_gap({f"left_{name}": healthy.signals[f"left_{name}"]}, *strikes[2] + [-50, 50])
    two_strides = mapped(signals, lambda v: v[strikes[1] - 50 : strikes[3] + 50])
    with pytest.raises(AnalysisError, match="A gap"):
        left(trial_of(two_strides))


@pytest.mark.parametrize("period_deg", [90, 360])
def test_the_pelvis_shows_a_turn_however_its_angle_wraps(healthy, period_deg):
    start_s, end_s = healthy.truth["left"].strikes_s[5:7]
    heading = np.interp(np.arange(2000) / 100, [start_s, end_s], [170, 250])
    rotation = Signal((heading + period_deg / 2) % period_deg - period_deg / 2, 100)
    leg = left(trial_of(only(healthy, "heel", "forefoot") | {"left_pelvis_rotation": rotation}))
    assert {i: c.excluded for i, c in enumerate(leg.cycles) if c.excluded} == {5: "A turn"}


def test_a_cycle_counts_only_for_the_signals_that_cover_it(healthy):
    whole = left(healthy.to_trial())
    leg = left(trial_of({**healthy.signals, **with_gap(only(healthy, "knee"), 1000, 2000)}))
    covered = np.array([cycle.end_s < 10 for cycle in leg.used])
    assert leg.used == whole.used
    assert np.isnan(leg.curves["knee"].rows[~covered]).all()
    assert leg.curves["knee"].rows[covered] == pytest.approx(
        whole.curves["knee"].rows[covered], abs=0.2
    )


def test_trials_of_different_sources_and_rates_are_pooled(healthy):
    other = simulate(duration_s=10, rate_hz=1000, seed=1, signals=["knee", "vgrf"])
    walk = measure([healthy.to_trial(), other.to_trial()])
    leg, alone = walk.legs["left"], left(healthy.to_trial())
    assert len(leg.used) == len(alone.used) + len(other.truth["left"].types)
    assert len({cycle.id for cycle in leg.cycles}) == len(leg.cycles)
    assert leg.parameters["h_phase"] == pytest.approx(alone.parameters["h_phase"])
    assert "mixed_contact_sources" in codes(walk)


def test_a_normalised_table_is_one_cycle_without_cadence_or_spread():
    knee = np.interp(range(101), [0, 15, 40, 72, 100], [5, 20, 4, 60, 5])
    trial = trial_of({"left_knee": Signal(knee, 100)}, normalised=True)
    walk = measure([trial, trial])
    leg = walk.legs["left"]
    assert leg.landmarks == {"k1": 0, "k2": 15, "k3": 40, "k5": 72}
    assert {name: leg.parameters[name] for name in measured(leg)} == pytest.approx(
        {"k1": 5, "k2": 20, "k3": 4, "k5": 60, "k6": 56, "t_k5": 72}
        | {"k2_minus_k1": 15, "k2_minus_k3": 16}
    )
    assert (walk.legs["right"].cycles, measured(walk.legs["right"])) == ((), set())


def test_a_review_leaves_out_cycles_stretches_and_trials(healthy):
    trial = healthy.to_trial()
    cycles = left(trial).cycles
    stretch = {"trial": 0, "start_s": cycles[4].start_s + 0.1, "end_s": cycles[5].start_s + 0.1}
    review = {
        "excluded_trials": [1],
        "excluded_cycles": [cycles[0].id],
        "excluded_stretches": [stretch],
    }
    assert left(trial, trial, review=review).used == (*cycles[1:4], *cycles[6:])
    with pytest.raises(AnalysisError, match="left out in review"):
        left(trial, review={"excluded_trials": [0]})


def test_a_review_restores_a_cycle_that_was_left_out():
    trial = trial_of(events=tuple(Event(t, "left", "strike") for t in (0, 1, 2, 3.6, 4.6, 5.6)))
    slow = left(trial).cycles[2]
    assert left(trial).parameters["cadence"] == pytest.approx(60)
    restored = left(trial, review={"restored_cycles": [slow.id]})
    assert restored.parameters["cadence"] == pytest.approx(60 * 5 / 5.6)


def test_a_resample_equals_the_walk_with_those_cycles():
    trial = simulate("one_sided", duration_s=25).to_trial()
    leg = left(trial)
    kept = np.arange(len(leg.used)) % 3 > 0
    review = {"excluded_cycles": [c.id for c, keep in zip(leg.used, kept, strict=True) if not keep]}
    found = resampled_parameters(leg, np.array([np.ones(len(kept)), kept, kept + 1, 0 * kept]))
    for row, expected in enumerate(
        [leg, left(trial, review=review), left(trial, trial, review=review)]
    ):
        assert {name: found[name][row] for name in found} == pytest.approx(expected.parameters)
    assert all(np.isnan(values[3]) for values in found.values())


@pytest.mark.parametrize(
    ("names", "change", "events", "code"),
    [
        (["heel", "forefoot", "knee"], lambda v: v[:90], (), "too_short"),
        (["emg_soleus"], lambda v: v, (), "no_cycle_source"),
        (["emg_soleus"], lambda v: v, (Event(500, "left", "strike"),), "events_outside_recording"),
        (["knee"], lambda v: v / 30, (), "no_walking"),
        (["vgrf"], lambda v: 350 + v / 30, (), "no_walking"),
        (["knee"], lambda v: 0 * v, (), "no_usable_signal"),
    ],
)
def test_a_refusal_names_the_file_and_the_cause(healthy, names, change, events, code):
    with pytest.raises(AnalysisError, match=r"walk\.csv") as refusal:
        measure([trial_of(mapped(only(healthy, *names), change), events=events)])
    assert refusal.value.code == code


def test_a_trial_without_cycles_is_reported_beside_one_with(healthy):
    short = trial_of(mapped(only(healthy, "knee"), lambda v: v[:90]))
    assert "trial_without_cycles" in codes(measure([healthy.to_trial(), short]))


@settings(max_examples=60)
@given(
    names=st.sets(st.sampled_from(["heel", "forefoot", "knee", "vgrf"]), min_size=1),
    length=st.integers(2, 700),
    gap=st.tuples(st.integers(0, 700), st.integers(0, 700)),
)
@pytest.mark.filterwarnings("error")
def test_any_fragment_gives_a_true_cadence_or_a_refusal(healthy, names, length, gap):
    trial = trial_of(with_gap(mapped(only(healthy, *names), lambda v: v[:length]), *sorted(gap)))
    assert len(traces(trial)) == 2 * len(names)
    try:
        walk = measure([trial])
    except AnalysisError:
        return
    for leg in walk.legs.values():
        assert not leg.used or leg.parameters["cadence"] == pytest.approx(54, abs=4)


def test_a_trace_is_thin_but_keeps_spikes_and_gaps():
    knee = 30 + 30 * np.sin(np.arange(100_001) / 300)
    knee[54_321], knee[70_000:71_000] = 170, np.nan
    ((_, _, shown),) = traces(trial_of({"left_knee": Signal(knee, 2000)}))
    assert len(shown.values) <= 6000
    assert shown.times()[shown.values == 170] == pytest.approx([54_321 / 2000], abs=0.015)
    assert np.isnan(shown.values).any()
