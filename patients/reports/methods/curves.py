"""Every mean curve over its reference band, as gait reports usually lay them out."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from analysis import channels
from analysis.channels import SIDES
from analysis.methods.asymmetry import CurveAsymmetry
from patients import formatting
from patients.figures import Axis, Band, Figure, Rule, gait
from patients.reports.stored import Stored

_CYCLE = replace(gait.CYCLE, ticks={at: str(at) for at in range(0, 101, 20)})
_SHAPE_ONLY = "The band gives the healthy shape only: it is scaled to the higher leg's peak."


@dataclass(frozen=True)
class Curve:
    signal: str
    figure: Figure
    #: Left against right, and a missing band, in words.
    note: str


@dataclass(frozen=True)
class Group:
    title: str
    hint: str
    curves: list[Curve]
    #: Says what the walk has none of.
    lacking: str


def groups(stored: Stored) -> list[Group]:
    recorded = {signal for leg in stored.evidence["legs"].values() for signal in leg["curves"]}
    muscles = sorted(filter(channels.is_emg, recorded))
    kinds: list[tuple[str, str, Iterable[str], str]] = [
        ("Joint angles", "", channels.ANGLES, "joint angles"),
        ("Force", _SHAPE_ONLY, channels.FORCES, "vertical force"),
        ("Muscle activity", _SHAPE_ONLY, muscles, "EMG"),
    ]
    return [
        Group(
            title,
            hint,
            [curve for signal in signals if (curve := _curve(stored, signal))],
            f"This walk has no cycles with {name}.",
        )
        for title, hint, signals, name in kinds
    ]


def _curve(stored: Stored, signal: str) -> Curve | None:
    sides = [side for side in SIDES if signal in stored.evidence["legs"][side]["curves"]]
    swings = {side: stored.result["legs"][side]["parameters"]["s_phase"] for side in sides}
    foot_off = [Rule("x", 100 - swing, colour=side) for side, swing in swings.items() if swing]
    figure = gait.curves(stored.evidence, signal, extra=foot_off)
    if figure is None:
        return None
    notes = [] if signal in stored.evidence["reference"]["curves"] else ["No reference curve."]
    if asymmetry := stored.result["asymmetry"]["curves"].get(signal):
        notes.append(_left_against_right(asymmetry, figure.y.unit))
    return Curve(signal, _small(figure), " ".join(notes))


def _small(figure: Figure) -> Figure:
    """With words short enough for three figures in a row."""
    marks = [
        replace(mark, name="Healthy") if isinstance(mark, Band) and mark.name else mark
        for mark in figure.marks
    ]
    y = Axis("Angle" if figure.y.unit == "°" else "", figure.y.unit)
    return replace(figure, x=_CYCLE, y=y, marks=marks, height_px=240)


def _left_against_right(asymmetry: CurveAsymmetry, unit: str) -> str:
    parts = [f"correlation {formatting.score(asymmetry['correlation'])}"]
    if (rms := asymmetry["rms"]) is not None:
        # Force in body weights, or in volts, is small.
        written = (
            formatting.quantity(rms, unit) if unit == "°" or rms >= 10 else f"{rms:.2g} {unit}"
        )
        parts.insert(0, f"RMS {written.strip()}")
    return f"Left against right: {', '.join(parts)}."
