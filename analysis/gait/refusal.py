"""Why a session has no cycle to score, in words that lead to the remedy."""

from collections import Counter
from collections.abc import Mapping, Sequence

from analysis.channels import CONTACTS, SIDES, Side, is_emg, label, split
from analysis.errors import AnalysisError
from analysis.gait.sources import Track
from analysis.gait.steps import span_s, stored
from analysis.gait.walk import Cycle
from analysis.trial import Trial

#: A recording shorter than this can miss a whole cycle however well the person walked.
SHORT_S = 3.0

REMEDY = (
    "Add a file of the same walk with foot switches, insoles, vertical force, foot markers or "
    "the knee angle, or an events table with the columns time, side and event."
)


def all_excluded(trials: Sequence[Trial], cycles: Sequence[Cycle]) -> AnalysisError:
    reasons = Counter(cycle.excluded for cycle in cycles)
    listed = "; ".join(f"{reason} ({count})" for reason, count in reasons.most_common())
    files = ", ".join(file for trial in trials for file in trial.files)
    return AnalysisError(
        "all_cycles_excluded",
        f"Every gait cycle in {files} was left out. {listed}. "
        "Restore a cycle, or record a longer stretch of straight, steady walking.",
    )


def no_cycles(trials: Sequence[Trial], tracks: Sequence[Mapping[Side, Track]]) -> AnalysisError:
    causes = [_cause(trial, feet) for trial, feet in zip(trials, tracks, strict=True)]
    if not causes:
        return AnalysisError("no_usable_signal", "There is no recording to analyse. Add a file.")
    return AnalysisError(causes[0][0], " ".join(message for _, message in causes))


def _cause(trial: Trial, feet: Mapping[Side, Track]) -> tuple[str, str]:
    files = " with ".join(trial.files) or trial.name
    names = {parts[1] for channel in trial.signals if (parts := split(channel))}
    start_s, end_s = span_s(trial) or (0.0, 0.0)
    if trial.events and not any(len(stored(trial, side)) for side in SIDES):
        return "events_outside_recording", (
            f"The gait events of {files} all lie outside its signals, which run from {start_s:.1f} "
            f"to {end_s:.1f} s. Check that they belong to this walk and are in seconds."
        )
    if not (names & {*CONTACTS, "vgrf", "knee"} or trial.markers or trial.events):
        return _no_source(trial, files, names)
    stepped = any(len(track.steps) for track in feet.values())
    if stepped or end_s - start_s < SHORT_S:
        length = f"is too short ({end_s - start_s:.1f} s)" if 0 < end_s - start_s < SHORT_S else ""
        return "too_short", (
            f"{files} {length or 'has too few steps'} for one whole gait cycle, which runs from "
            "one foot strike to the next of the same foot. Record several strides."
        )
    return "no_walking", (
        f"No steps were found in the {end_s - start_s:.0f} s of {files}. It looks like a standing "
        "trial, or the sensors did not respond. Choose a recording of walking."
    )


def _no_source(trial: Trial, files: str, names: set[str]) -> tuple[str, str]:
    if trial.plates:
        return "no_cycle_source", (
            f"Nothing in {files} shows which foot is on which force plate. {REMEDY}"
        )
    if not names:
        dropped = "".join(f" {notice.message}" for notice in trial.notices if notice.serious)
        return "no_usable_signal", f"{files} has no usable gait signal.{dropped} {REMEDY}"
    held = sorted({"EMG" if is_emg(name) else label(name).lower() for name in names})
    return "no_cycle_source", (
        f"{files} has only {', '.join(held)}, which cannot show where each gait cycle starts. "
        f"{REMEDY}"
    )
