"""Choosing among the ways to read a trial's contact channels.

How a device wires and codes its switches is seldom in the file, so every reading that fits the
levels is tried against what walking must do.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from analysis.channels import Side
from analysis.errors import Notice
from analysis.gait.series import sampled
from analysis.gait.timeline import CONTACT, UNKNOWN, Timeline
from analysis.gait.walk import ContactSource
from analysis.trial import Floats, Trial


@dataclass(frozen=True, eq=False)
class Contact:
    """One way to read a trial's contact channels."""

    source: ContactSource
    feet: Mapping[Side, Timeline]
    notices: tuple[Notice, ...] = ()


def likeliest(readings: list[Contact], trial: Trial) -> Contact:
    """Each test in turn drops the readings that are clearly worse than the best."""
    tests: list[tuple[Callable[[Contact], float], float]] = [
        (lambda reading: _share(reading, "S") > 0.03, 0.5),
        (lambda reading: _swing_flexion_deg(reading, trial), 5.0),
        (lambda reading: _share(reading, CONTACT) > 0.48, 0.5),
        (lambda reading: -_flight_share(reading), 0.03),
        (_forward_share, 0.2),
    ]
    for merit, margin in tests:
        if len(readings) > 1:
            merits = np.array([merit(reading) for reading in readings], dtype=np.float64)
            readings = [readings[i] for i in np.flatnonzero(merits >= merits.max() - margin)]
    # Upside down, H and P trade places and the order stays the same. But H is seldom the longer.
    push_off = [_share(reading, "P") - _share(reading, "H") for reading in readings]
    if max(push_off) - push_off[0] < 0.1:
        return readings[0]
    chosen = readings[int(np.argmax(push_off))]
    doubt = Notice(
        "contact_polarity_assumed",
        f"Which level means swing in {trial.name} was inferred from heel contact being shorter "
        "than push-off. In someone who walks on the heels, the phases would be wrong.",
        serious=True,
    )
    return replace(chosen, notices=(*chosen.notices, doubt))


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
