"""Measuring a walk under a stored review, and noting what a reviewer will need to see."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from analysis.gait.measurement import Detected, detect, pool
from analysis.gait.review import carried_over, stamps
from analysis.gait.steps import span_s
from analysis.gait.traces import traces
from analysis.gait.walk import Review, Stamp, Walk
from analysis.glimpse import Glimpse, TrialGlimpse
from analysis.trial import Trial


def reviewed_walk(
    trials: Sequence[Trial], review: Review, glimpse: Glimpse | None
) -> tuple[Walk, Review]:
    """The walk, and as much of the review as was applied to it."""
    detected = detect(trials)
    now = stamps(trials, chain(*detected.cycles.values()))
    review, notices = carried_over(review, now)
    if glimpse:
        # A channel that was screened out as faulty is still worth seeing.
        whole = [
            replace(raw, signals={**prepared.signals, **raw.signals})
            for raw, prepared in zip(trials, detected.trials, strict=True)
        ]
        glimpse.notes = list(dict.fromkeys(n.message for trial in trials for n in trial.notices))
        glimpse.trials = [_trial(i, trial, now[i], detected) for i, trial in enumerate(whole)]
        glimpse.traces = [traces(trial) for trial in whole]
        glimpse.review, glimpse.set_aside = review, [notice.message for notice in notices]
    walk = pool(detected, review)
    return replace(walk, notices=(*notices, *walk.notices)), review


def _trial(index: int, trial: Trial, stamp: Stamp, detected: Detected) -> TrialGlimpse:
    cycles = {
        side: [(c.id, c.start_s, c.end_s, c.excluded) for c in found if c.trial == index]
        for side, found in detected.cycles.items()
    }
    # Stored events can lie beyond the signals.
    times_s = [time_s for found in cycles.values() for c in found for time_s in (c[1], c[2])]
    times_s += span_s(trial) or ()
    return TrialGlimpse(
        name=trial.name,
        stamp=stamp,
        normalised=trial.normalised,
        start_s=float(min(times_s, default=0)),
        end_s=float(max(times_s, default=0)),
        cycles=cycles,
    )
