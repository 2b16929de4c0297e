"""The best source of cycles that a trial has, foot by foot."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from analysis.channels import SIDES, Side
from analysis.errors import Notice
from analysis.gait import contact, markers, plates, steps
from analysis.gait.series import bridged
from analysis.gait.timeline import NO_STEPS, Steps, Timeline
from analysis.gait.walk import ContactSource
from analysis.trial import Floats, Signal, Trial


@dataclass(frozen=True, eq=False)
class Track:
    """One foot in one trial."""

    source: ContactSource
    #: The strikes that bound its cycles, and every known off.
    steps: Steps
    timeline: Timeline
    #: For each cycle; NaN where it is not known.
    turns_deg: Floats | None = None
    notices: tuple[Notice, ...] = ()
    #: Unknown wherever the signal that gave the strikes was missing.
    watched: Timeline | None = None

    @property
    def has_cycle(self) -> bool:
        return len(self.steps.strikes_s) > 1


def tracks(trial: Trial) -> tuple[Trial, dict[Side, Track]]:
    """Each foot's track, and the trial with its plates' force given to the feet."""
    feet = markers.feet(trial)
    contacts = contact.read(trial)
    found = {side: _track(trial, side, contacts, feet.get(side)) for side in SIDES}
    if forces := _plate_forces(trial, found):
        trial = replace(
            trial, signals={**forces, **trial.signals}, force_source=trial.force_source or "plates"
        )
        found = {side: _track(trial, side, contacts, feet.get(side)) for side in SIDES}
    for side, foot in feet.items():
        turns_deg = markers.turn_deg(foot, found[side].steps.strikes_s)
        found[side] = replace(found[side], turns_deg=turns_deg)
    return trial, found


def _plate_forces(trial: Trial, found: Mapping[Side, Track]) -> dict[str, Signal]:
    if not trial.plates:
        return {}
    stances = {side: track.timeline.steps().stances() for side, track in found.items()}
    forces = plates.assign(trial, stances if any(stances.values()) else None)
    return {f"{side}_vgrf": force for side, force in forces.items()}


def _track(
    trial: Trial, side: Side, contacts: list[contact.Contact], foot: markers.Foot | None
) -> Track:
    sensed = [
        Track(each.source, each.feet[side].steps(), each.feet[side], notices=each.notices)
        for each in contacts
        if side in each.feet
    ]
    whole = [track for track in sensed if _senses_whole_foot(trial, side, track)]
    if best := next((track for track in whole if track.has_cycle), None):
        return best
    partial = [_strikes_only(trial, side, track) for track in sensed if track not in whole]
    from_events = _from_events(trial, side, foot)
    # A heel switch alone times a strike better than the knee does, and a forefoot switch worse.
    by_heel = from_events.source == "angles" and f"{side}_heel" in trial.signals
    options = [*whole, *([*partial, from_events] if by_heel else [from_events, *partial])]
    best = next((track for track in options if track.has_cycle), options[0])
    if whole and best.has_cycle:
        return replace(best, notices=(*best.notices, _contact_unused(trial, side)))
    return best


def _contact_unused(trial: Trial, side: Side) -> Notice:
    return Notice(
        "contact_unused",
        f"The sensors under the {side} foot show no walking stride in {trial.name}, so other "
        "signals gave its cycles. Check the sensors, and that this is a walk and not a run.",
        serious=True,
    )


def _senses_whole_foot(trial: Trial, side: Side, track: Track) -> bool:
    return f"{side}_contact" in trial.signals or "C" not in track.timeline.letters


def _strikes_only(trial: Trial, side: Side, track: Track) -> Track:
    strikes = Steps(track.steps.strikes_s, np.empty(0))
    notice = Notice(
        "one_foot_sensor",
        f"Only one end of the {side} foot has a working sensor in {trial.name}. Its contact starts "
        "each cycle, and the phases of the foot are not measured.",
        serious=f"{side}_heel" not in trial.signals,
    )
    return replace(
        track,
        steps=strikes,
        timeline=strikes.timeline(),
        notices=(*track.notices, notice),
        watched=track.timeline,
    )


def _from_events(trial: Trial, side: Side, foot: markers.Foot | None) -> Track:
    """Stored events, completed by force and then by the markers or, failing those, the knee."""
    force, knee = (trial.signals.get(f"{side}_{name}") for name in ("vgrf", "knee"))
    offers: dict[ContactSource, Steps] = {
        "events": steps.stored(trial, side),
        "force": steps.from_force(force, trial.force_source) if force else NO_STEPS,
        "markers": markers.steps(foot) if foot else NO_STEPS,
    }
    if knee and len(offers["markers"].strikes_s) < 2:
        offers["angles"] = steps.from_knee(knee)
    marked_s = offers["events"].strikes_s
    # Whoever marked whole cycles chose them, so no others are added before or after.
    span_s = (marked_s[0], marked_s[-1]) if len(marked_s) > 1 else (-np.inf, np.inf)
    every, used = NO_STEPS, []
    for name, offer in offers.items():
        before, every = every, every.completed_by(offer)
        if len(_within(every, *span_s)) > len(_within(before, *span_s)):
            used.append(name)
    timeline = markers.phases(foot, every) if foot else every.timeline()
    divided = bool(timeline.among("HFP").any())
    source: ContactSource = "markers" if divided else used[0] if used else "events"
    if "angles" in used and not len(every.offs_s):
        source = "angles"
    notices = _estimate_notices(used, divided)
    watched = _coverage(knee) if knee and "angles" in used else None
    return Track(source, _within(every, *span_s), timeline, notices=notices, watched=watched)


def _coverage(signal: Signal) -> Timeline:
    return Timeline.of_codes(replace(signal, values=0 * bridged(signal).values), "C")


def _within(every: Steps, start_s: float, end_s: float) -> Steps:
    strikes_s, offs_s = (t[(t >= start_s) & (t <= end_s)] for t in (every.strikes_s, every.offs_s))
    return Steps(strikes_s, offs_s)


def _estimate_notices(used: list[ContactSource], divided: bool) -> tuple[Notice, ...]:
    which = "Some foot" if len(used) > 1 else "Foot"
    notices = {
        Notice(
            "events_completed",
            "The stored gait events were incomplete, so the rest were found in the signals.",
        ): "events" in used and len(used) > 1,
        Notice(
            "events_from_markers",
            f"{which} strikes and offs were estimated from the movement of the foot markers.",
        ): "markers" in used,
        Notice(
            "events_from_angles",
            f"{which} strikes were estimated from the knee angle, where it stops extending after "
            "swing. That is usually a little early, so the knee's flexion at strike may read low "
            "and its peak late. The phases of those cycles are not measured.",
        ): "angles" in used,
        Notice(
            "phases_from_markers",
            "Heel contact, flat foot and push-off were estimated from the heights of the foot "
            "markers, not measured under the foot.",
        ): divided,
    }
    return tuple(notice for notice, applies in notices.items() if applies)
