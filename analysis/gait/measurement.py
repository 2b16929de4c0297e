"""From a session's trials to its walk."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from analysis.channels import ANGLES, FORCES, SIDES, Side, label, other
from analysis.errors import Notice
from analysis.gait import curves, cycles, parameters, quality, refusal, sources
from analysis.gait.review import reviewed
from analysis.gait.sources import Track
from analysis.gait.walk import ContactSource, Cycle, Leg, Review, Walk
from analysis.trial import Trial

T = TypeVar("T")
Tracks = Sequence[Mapping[Side, Track]]


@dataclass(frozen=True, eq=False)
class Detected:
    """A session's cycles, before anyone has reviewed them."""

    screened: Sequence[Trial]
    #: With each plate's steps given to a foot.
    trials: Sequence[Trial]
    tracks: Tracks
    cycles: Mapping[Side, Sequence[Cycle]]


def measure(trials: Sequence[Trial], review: Review | None = None) -> Walk:
    """Find each leg's cycles, pool them over the trials, and take their curves and parameters.

    Raises `AnalysisError` if neither leg has a cycle to use.
    """
    return pool(detect(trials), review or {})


def detect(trials: Sequence[Trial]) -> Detected:
    screened = [quality.screen(trial) for trial in trials]
    prepared = [(t, {}) if t.normalised else sources.tracks(t) for t in screened]
    trials, tracks = [trial for trial, _ in prepared], [feet for _, feet in prepared]
    return Detected(screened, trials, tracks, {side: _cut(trials, tracks, side) for side in SIDES})


def pool(detected: Detected, review: Review) -> Walk:
    trials, tracks = detected.trials, detected.tracks
    legs = {
        side: _leg(trials, tracks, side, reviewed(detected.cycles[side], review)) for side in SIDES
    }
    if not any(leg.used for leg in legs.values()):
        found = [cycle for leg in legs.values() for cycle in leg.cycles]
        raise refusal.all_excluded(trials, found) if found else refusal.no_cycles(trials, tracks)
    walk = Walk(
        legs,
        angle_source=_commonest(t.angle_source for t in _giving(trials, legs, ANGLES)),
        force_source=_commonest(t.force_source for t in _giving(trials, legs, FORCES)),
        notices=tuple(dict.fromkeys(_notices(trials, tracks, legs))),
    )
    return replace(
        walk,
        legs={side: _without(leg, quality.impossible_angles(leg)) for side, leg in legs.items()},
        notices=(*walk.notices, *quality.check(detected.screened, walk)),
    )


def _without(leg: Leg, signals: Sequence[str]) -> Leg:
    if not signals:
        return leg
    leg = replace(leg, curves={name: c for name, c in leg.curves.items() if name not in signals})
    values, landmarks = parameters.of_leg(leg)
    return replace(leg, parameters=values, landmarks=landmarks)


def _cut(trials: Sequence[Trial], tracks: Tracks, side: Side) -> list[Cycle]:
    found: list[Cycle] = []
    for index, (trial, feet) in enumerate(zip(trials, tracks, strict=True)):
        if feet:
            found += cycles.cut(trial, index, side, feet[side], feet[other(side)])
        elif curves.signal_names(trial, side):
            found.append(cycles.normalised(index, side))
    return found


def _leg(trials: Sequence[Trial], tracks: Tracks, side: Side, found: tuple[Cycle, ...]) -> Leg:
    leg = Leg(side, found, None, {}, {}, {})
    leg = replace(
        leg,
        contact_source=_commonest(_sources(_most_telling(leg.used), side, tracks)),
        curves=curves.of_leg(trials, side, leg.used),
    )
    values, landmarks = parameters.of_leg(leg)
    recorded = dict.fromkeys(name for t in trials for name in curves.signal_names(t, side))
    fragments = tuple(name for name in recorded if name not in leg.curves)
    return replace(leg, parameters=values, landmarks=landmarks, fragments=fragments)


def _most_telling(used: Sequence[Cycle]) -> Sequence[Cycle]:
    """The cycles that say the most about the foot, and so give the phases."""
    return [c for c in used if c.type] or [c for c in used if c.phases] or used


def _sources(used: Sequence[Cycle], side: Side, tracks: Tracks) -> list[ContactSource]:
    return [tracks[c.trial][side].source if c.timed else "normalised" for c in used]


def _commonest(values: Iterable[T | None]) -> T | None:
    counts = Counter(value for value in values if value is not None)
    return counts.most_common(1)[0][0] if counts else None


def _giving(trials: Sequence[Trial], legs: Mapping[Side, Leg], names: Iterable[str]) -> list[Trial]:
    """The trial of each used cycle, if it has any of these signals."""
    return [
        trials[cycle.trial]
        for side, leg in legs.items()
        for cycle in leg.used
        if any(f"{side}_{name}" in trials[cycle.trial].signals for name in names)
    ]


def _notices(trials: Sequence[Trial], tracks: Tracks, legs: Mapping[Side, Leg]) -> Iterator[Notice]:
    for index, (trial, feet) in enumerate(zip(trials, tracks, strict=True)):
        yield from trial.notices
        for side, track in feet.items():
            if any(cycle.trial == index for cycle in legs[side].used):
                yield from track.notices
        if trial.plates and not any(f"{side}_vgrf" in trial.signals for side in SIDES):
            yield Notice(
                "plates_without_steps",
                f"No step in {trial.name} was seen to land on a force plate whole and alone, so "
                "its force was not used.",
            )
        if not any(cycle.trial == index for leg in legs.values() for cycle in leg.cycles):
            cause = refusal.no_cycles([trial], [feet]).message
            yield Notice("trial_without_cycles", f"One trial adds nothing to the result. {cause}")
    for leg in legs.values():
        yield from _leg_notices(leg, tracks)


def _leg_notices(leg: Leg, tracks: Tracks) -> Iterator[Notice]:
    if parameters.mostly_atypical(leg.used, np.ones((1, len(leg.used))))[0]:
        yield Notice(
            "few_typical_cycles",
            f"Under {parameters.LEAST_TYPICAL_SHARE:.0%} of the {leg.side} cycles roll from heel "
            f"to flat foot to push-off; most are {_commonest(c.type for c in leg.used)}. That "
            "leg's means are over all its cycles, and a phase that a cycle lacks counts as 0.",
        )
    if len(kinds := sorted(set(_sources(leg.used, leg.side, tracks)))) > 1:
        yield Notice(
            "mixed_contact_sources",
            f"The {leg.side} cycles were timed in different ways ({', '.join(kinds)}) and pooled. "
            "Each way places the phases a little differently.",
        )
    if leg.used and leg.fragments:
        yield Notice(
            "signal_without_cycle",
            f"These {leg.side} signals cover no whole cycle without a gap, so they have no curve: "
            f"{', '.join(label(name).lower() for name in leg.fragments)}.",
        )
