"""Cutting a foot's track into cycles, and choosing which of them count."""

from dataclasses import replace
from itertools import pairwise
from typing import cast

import numpy as np

from analysis.channels import Side
from analysis.gait.series import Mask, known, sampled
from analysis.gait.sources import Track
from analysis.gait.timeline import CONTACT, UNKNOWN, Timeline
from analysis.gait.walk import POINTS, Cycle, Phase
from analysis.trial import Floats, Trial

SHORTEST_CYCLE_S = 0.45
LONGEST_CYCLE_S = 6.0
#: Walking has a stance of over half the cycle. Two cycles taken for one have about a third.
LEAST_STANCE_PERCENT = 40.0
TURN_DEG = 30.0
#: A duration is unusual beyond this many robust SDs from the median, within these shares of it.
OUTLIER_SDS = 3.5
OUTLIER_SHARES = (0.15, 0.4)
#: Against the median cycle: the share of its knee range, and how much earlier the knee peaks.
WEAK_SWING_SHARE = 0.7
EARLY_SWING_PERCENT = 12

STANDING = "Standing or a pause"
TURN = "A turn"
GAP = "A gap in the foot-contact signal"
MISSED_STEP = "Too little stance for walking: a step was probably missed"
TOO_SHORT = "Much shorter than the other cycles: a turn or a stumble"
TOO_LONG = "Much longer than the other cycles: a turn or a hesitation"
ODD_SWING = "The knee moves unlike in the other cycles: a turn or a stop"


def cut(trial: Trial, index: int, side: Side, track: Track, opposite: Track) -> list[Cycle]:
    """Every cycle from one strike to the next, each with the reason to leave it out, if any."""
    cycles = [
        _cycle(f"{index}-{side}-{round(1000 * start_s)}", index, start_s, end_s, track, opposite)
        for start_s, end_s in pairwise(track.steps.strikes_s.tolist())
    ]
    if not cycles:
        return []
    reasons = _reasons(trial, side, track)
    return [
        replace(cycle, excluded=reason or cycle.excluded)
        for cycle, reason in zip(cycles, reasons, strict=True)
    ]


def normalised(index: int, side: Side) -> Cycle:
    """The one cycle of a table that runs from 0 to 100%."""
    return Cycle(f"{index}-{side}-0", index, 0.0, 1.0, (), None, None, timed=False)


def _cycle(
    name: str, trial: int, start_s: float, end_s: float, track: Track, opposite: Track
) -> Cycle:
    bare = Cycle(name, trial, start_s, end_s, (), None, None)
    own = track.timeline.between(start_s, end_s)
    if UNKNOWN in own.letters:
        return bare
    percent = 100 * (own.edges_s - start_s) / (end_s - start_s)
    phases = tuple(
        (cast(Phase, letter), start, end)
        for letter, (start, end) in zip(
            own.letters.tolist(), pairwise(percent.tolist()), strict=True
        )
    )
    offs_s = track.steps.offs_s
    off_s = float(offs_s[np.searchsorted(offs_s, start_s, side="right")])
    toe_off = 100 * (off_s - start_s) / (end_s - start_s)
    both_s = _double_support_s(opposite.timeline.between(start_s, off_s))
    return replace(
        bare,
        phases=phases,
        toe_off=toe_off,
        double_support=None if both_s is None else 100 * both_s / (end_s - start_s),
        excluded=MISSED_STEP if toe_off < LEAST_STANCE_PERCENT else None,
    )


def _double_support_s(opposite: Timeline) -> float | None:
    """The other foot's contact during this one's stance, if it is known and that foot swung."""
    if UNKNOWN in opposite.letters or "S" not in opposite.letters:
        return None
    return float(opposite.durations_s[opposite.among(CONTACT)].sum())


def _reasons(trial: Trial, side: Side, track: Track) -> list[str]:
    strikes_s = track.steps.strikes_s
    durations_s = np.diff(strikes_s)
    usual_s, tolerance_s = _usual_duration_s(durations_s)
    gaps = np.array([_has_gap(track, *bounds) for bounds in pairwise(strikes_s)])
    rules = {
        GAP: gaps,
        TURN: _turns_deg(trial, side, track) > TURN_DEG,
        STANDING: durations_s > min(LONGEST_CYCLE_S, 2.5 * usual_s),
        TOO_LONG: durations_s > usual_s + tolerance_s,
        TOO_SHORT: durations_s < max(SHORTEST_CYCLE_S, usual_s - tolerance_s),
        ODD_SWING: _odd_swings(trial, side, track),
    }
    return cast(list[str], np.select(list(rules.values()), list(rules), "").tolist())


def _has_gap(track: Track, start_s: float, end_s: float) -> bool:
    letters = track.timeline.between(start_s, end_s).letters
    if len(letters) > 1:
        return UNKNOWN in letters
    # With strikes alone, nothing else would show that a gap hides one.
    return track.watched is not None and UNKNOWN in track.watched.between(start_s, end_s).letters


def _usual_duration_s(durations_s: Floats) -> tuple[float, float]:
    """The median, and how far from it a cycle may be."""
    # The shorter of two middle values: errors and pauses mostly lengthen a cycle.
    median_s = float(np.percentile(durations_s, 50, method="lower"))
    least_s, most_s = (share * median_s for share in OUTLIER_SHARES)
    if len(durations_s) < 4:
        return median_s, most_s
    sd_s = 1.4826 * float(np.median(np.abs(durations_s - median_s)))
    return median_s, min(max(OUTLIER_SDS * sd_s, least_s), most_s)


def _turns_deg(trial: Trial, side: Side, track: Track) -> Floats:
    if track.turns_deg is not None:
        return track.turns_deg
    if pelvis := trial.signals.get(f"{side}_pelvis_rotation"):
        # Rotation from the nearest axis of the lab jumps by 90° in the middle of a turn.
        heading = pelvis.values.copy()
        heading[known(heading)] = np.unwrap(heading[known(heading)], period=90)
        return np.abs(np.diff(sampled(replace(pelvis, values=heading), track.steps.strikes_s)))
    return np.zeros(len(track.steps.strikes_s) - 1)


def _odd_swings(trial: Trial, side: Side, track: Track) -> Mask:
    """Where only the knee shows the walk, a small or early swing is the only sign of a turn."""
    strikes_s = track.steps.strikes_s
    if track.source != "angles":
        return np.zeros(len(strikes_s) - 1, dtype=bool)
    times_s = np.linspace(strikes_s[:-1], strikes_s[1:], POINTS, axis=1)
    rows = np.nan_to_num(sampled(trial.signals[f"{side}_knee"], times_s))
    ranges_deg, peaks_percent = np.ptp(rows, axis=1), rows.argmax(axis=1)
    weak = ranges_deg < WEAK_SWING_SHARE * np.median(ranges_deg)
    odd: Mask = weak | (peaks_percent < np.median(peaks_percent) - EARLY_SWING_PERCENT)
    return odd
