"""Choosing among the ways to read a trial's contact channels.

How a device wires and codes its switches is seldom in the file, so every reading that fits the
levels is tried against what walking must do.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from analysis.channels import Side
from analysis.errors import Notice
from analysis.gait.series import sampled
from analysis.gait.timeline import CONTACT, UNKNOWN, Timeline
from analysis.gait.walk import ContactSource
from analysis.trial import Floats, Trial

#: Two phases differ clearly if their shares of the time are this far apart.
CLEAR_SHARE = 0.05
#: Up to this share of the time, heel contact may outlast the brief push-off of a shuffle.
USUAL_HEEL_SHARE = 0.15
LEAST_SWING_SHARE, USUAL_SWING_SHARE = 0.15, 0.38
MOST_FLIGHT_SHARE = 0.03


@dataclass(frozen=True, eq=False)
class Contact:
    """One way to read a trial's contact channels."""

    source: ContactSource
    feet: Mapping[Side, Timeline]
    notices: tuple[Notice, ...] = ()
    #: False if no foot has a sensor at both ends.
    whole_foot: bool = True


#: How well a reading fits walking, and by how much it may fall short of the best.
Test = tuple[Callable[[Contact], float], float]


def likeliest(readings: list[Contact], trial: Trial) -> Contact:
    """The reading that is most like walking. The first is the commonest, and wins a tie.

    The second half of `readings` is the first, upside down.
    """
    chosen = _best([*readings, *_wired_apart(readings, trial)], trial)
    if not chosen.whole_foot or (flight := _flight_share(chosen)) < CLEAR_SHARE:
        return chosen
    flying = Notice(
        "both_feet_off",
        f"In {trial.name} both feet read as off the floor for {flight:.0%} of the time, which "
        "does not happen in walking. Check that the feet are wired alike and share one clock.",
        serious=True,
    )
    return replace(chosen, notices=(*chosen.notices, flying))


def _best(readings: list[Contact], trial: Trial) -> Contact:
    swings: Test = (lambda reading: _share(reading, "S") > 0.03, 0.5)
    knee: Test = (lambda reading: _swing_flexion_deg(reading, trial), 5.0)
    first = readings[0]
    if not first.whole_foot:
        chosen, *others = _passing(readings, [swings, knee])
        # A heel alone is off the floor for longer than it is on it, except in a shuffle.
        if others and any(foot.share(CONTACT) > 0.5 for foot in chosen.feet.values()):
            return _doubted(chosen, trial, "taken to be the lower, as it usually is")
        return chosen
    tests: list[Test] = [
        swings,
        (lambda reading: _share(reading, CONTACT) > 0.48, 0.5),
        # A brief push-off comes with a bent knee too, and must not pass for swing.
        (lambda reading: _share(reading, "S") > LEAST_SWING_SHARE, 0.5),
        (_forward_share, 0.2),
        # Before the knee, which argues for the wrong reading if it is the other leg's.
        (lambda reading: reading is first or not _on_heels(reading), 0.5),
        knee,
        (lambda reading: -_flight_share(reading), MOST_FLIGHT_SHARE),
        (lambda reading: -abs(_share(reading, "S") - USUAL_SWING_SHARE), 0.1),
    ]
    readings = _passing(readings, tests)
    # Those that remain give the phases in the same order. But H is nearly always the shortest.
    chosen = min(readings, key=lambda reading: _share(reading, "H"))
    if _share(readings[0], "H") - _share(chosen, "H") < CLEAR_SHARE:
        return readings[0]
    if readings[0] is first and not _on_heels(first):
        return _doubted(first, trial, "taken to be the lower, as it usually is")
    return _doubted(chosen, trial, "inferred from heel contact being the shortest phase")


def _wired_apart(readings: list[Contact], trial: Trial) -> Iterator[Contact]:
    """The readings with one foot upside down. That is rare, so each foot must then walk well."""
    half = len(readings) // 2
    if not half or len(readings[0].feet) < 2:
        return
    wiring = Notice(
        "feet_wired_differently",
        f"The two feet in {trial.name} seem to be wired opposite ways, so one was read as high "
        "when pressed and the other as low. Read alike, they would not fit a walk.",
    )
    for left, right in zip(readings, readings[half:] + readings[:half], strict=True):
        feet: dict[Side, Timeline] = {"left": left.feet["left"], "right": right.feet["right"]}
        common = (notice for notice in left.notices if notice in right.notices)
        apart = replace(left, feet=feet, notices=(*common, wiring))
        if not apart.whole_foot or (
            all(_walks(replace(apart, feet={side: foot})) for side, foot in feet.items())
            and _flight_share(apart) < MOST_FLIGHT_SHARE
        ):
            yield apart


def _walks(reading: Contact) -> bool:
    return LEAST_SWING_SHARE < _share(reading, "S") < 0.55 and not _on_heels(reading)


def _on_heels(reading: Contact) -> bool:
    return _share(reading, "H") > max(USUAL_HEEL_SHARE, _share(reading, "P") + CLEAR_SHARE)


def _passing(readings: list[Contact], tests: list[Test]) -> list[Contact]:
    """Each test in turn drops the readings that are clearly worse than the best."""
    for merit, margin in tests:
        if len(readings) > 1:
            merits = np.array([merit(reading) for reading in readings], dtype=np.float64)
            readings = [readings[i] for i in np.flatnonzero(merits >= merits.max() - margin)]
    return readings


def _doubted(reading: Contact, trial: Trial, how: str) -> Contact:
    doubt = Notice(
        "contact_polarity_assumed",
        f"The level that means swing in {trial.name} was {how}. If that is wrong, so are the "
        "cycles: check them against the raw signals.",
        serious=True,
    )
    return replace(reading, notices=(*reading.notices, doubt))


def _share(reading: Contact, letters: str) -> float:
    return float(np.mean([timeline.share(letters) for timeline in reading.feet.values()]))


def _moments_s(timeline: Timeline) -> Floats:
    return np.linspace(timeline.edges_s[0], timeline.edges_s[-1], 5000)


def _swing_flexion_deg(reading: Contact, trial: Trial) -> float:
    """How much more the knee is bent in swing than in contact; 0 without a knee."""
    differences = []
    for side, timeline in reading.feet.items():
        if knee := trial.signals.get(f"{side}_knee"):
            times_s = _moments_s(timeline)
            flexion, letters = sampled(knee, times_s), timeline.at(times_s)
            valid = np.isfinite(flexion) & (letters != UNKNOWN)
            swing, stance = flexion[valid & (letters == "S")], flexion[valid & (letters != "S")]
            if len(swing) and len(stance):
                differences.append(swing.mean() - stance.mean())
    return float(np.mean(differences)) if differences else 0.0


def _flight_share(reading: Contact) -> float:
    """The time with both feet off the floor, of which walking has none."""
    if len(reading.feet) < 2:
        return 0.0
    times_s = _moments_s(reading.feet["left"])
    return float(np.all([foot.at(times_s) == "S" for foot in reading.feet.values()], axis=0).mean())


def _forward_share(reading: Contact) -> float:
    """The share of changes of phase that a foot rolling from heel to toe would make."""
    changes = np.concatenate(
        [np.char.add(foot.letters[:-1], foot.letters[1:]) for foot in reading.feet.values()]
    )
    return float(np.isin(changes, ["SH", "HF", "FP", "PS"]).mean()) if len(changes) else 0.0
