"""What a result rests on, and what each method lacked where it could not run."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import product

from analysis.channels import ANGLES, SIDES, Side, label, other
from analysis.gait.walk import Leg, Walk
from analysis.methods import gis
from analysis.parameters import PARAMETERS, SYSTEMS
from analysis.result import Basis, LegBasis, LegResult, Method, Unavailable
from analysis.words import in_words, which_legs

_METHODS: dict[Method, str] = {
    "gait_phases": "The gait phases score",
    "joint_kinematics": "The knee kinematics score",
    "similarity": "Granular similarity",
    "phases": "Phase detection",
    "cyclogram": "The cyclogram",
    "gps": "The Gait Profile Score",
}


def basis(walk: Walk, score: gis.Result, trace: gis.Evidence) -> Basis:
    return Basis(
        text=_scored(score) or "nothing that the score takes",
        legs={
            side: LegBasis(
                contact_source=leg.contact_source,
                signals=list(leg.curves),
                missing=[name for part in trace["legs"][side].values() for name in part["missing"]],
            )
            for side, leg in walk.legs.items()
        },
    )


def _scored(score: gis.Result) -> str:
    by_legs: dict[str, list[str]] = defaultdict(list)
    for system, complete in product(SYSTEMS, (True, False)):
        parts = {side: score["legs"][side]["systems"][system] for side in SIDES}
        sides = [
            s for s, p in parts.items() if p["score"] is not None and p["complete"] == complete
        ]
        if sides:
            legs = which_legs(sides)
            by_legs[legs].append(SYSTEMS[system].lower() + ("" if complete else " (in part)"))
    return "; ".join(f"{in_words(systems)} of {legs}" for legs, systems in by_legs.items())


def unavailable(
    walk: Walk, side: Side, found: LegResult, trace: gis.Evidence, referenced: Iterable[str]
) -> list[Unavailable]:
    """`referenced` is the signals that the reference has a curve for."""
    leg, known = walk.legs[side], set(referenced)
    missing = {system: part["missing"] for system, part in trace["legs"][side].items()}
    if not leg.used:
        cause = "every cycle of it was left out" if leg.cycles else "no cycle of it was found"
        reasons = [(method, f"is not given for the {side} leg: {cause}") for method in _METHODS]
    else:
        reasons = [
            *_of_gait_phases(walk, leg, missing["gait_phases"]),
            *_of_knee(leg, missing["joint_kinematics"]),
            *_of_similarity(leg, found["similarity"], known),
            *_of_hip_and_knee(leg, found),
            *_of_profile(leg, known),
        ]
    return [
        Unavailable(method=method, side=side, message=f"{_METHODS[method]} {reason}.")
        for method, reason in reasons
    ]


Reasons = Iterator[tuple[Method, str]]


def _of_gait_phases(walk: Walk, leg: Leg, missing: list[str]) -> Reasons:
    needs = []
    if not any(cycle.type for cycle in leg.used):
        needs.append("heel and forefoot contact, from foot switches, insoles or foot markers")
    elif "double_support" in missing:
        overlap = "over the same strides" if walk.legs[other(leg.side)].used else "too"
        needs.append(f"the {other(leg.side)} foot's contact {overlap}")
    if missing:
        remedy = "".join(f". It needs {need}" for need in needs)
        yield "gait_phases", f"of the {leg.side} leg lacks {_parameters(missing)}{remedy}"


def _of_knee(leg: Leg, missing: list[str]) -> Reasons:
    if "knee" not in leg.curves:
        yield "joint_kinematics", _needs(leg, ["knee"])
    elif missing:
        lacks = f"of the {leg.side} leg lacks {_parameters(missing)}"
        yield "joint_kinematics", f"{lacks}. It needs at least two recorded strides"


def _of_similarity(leg: Leg, compared: Mapping[str, object], known: set[str]) -> Reasons:
    if not leg.curves:
        yield "similarity", f"needs vertical force, a joint angle or EMG of the {leg.side} leg"
    if lone := [signal for signal in leg.curves if signal not in known]:
        yield "similarity", _unreferenced(leg, lone)
    if flat := [signal for signal in leg.curves if signal in known and signal not in compared]:
        yield "similarity", f"needs a shape, and finds none in the {leg.side} {_signals(flat)}"


def _of_hip_and_knee(leg: Leg, found: LegResult) -> Reasons:
    lacking = [signal for signal in ("hip", "knee") if signal not in leg.curves]
    still = f"cannot run, as the {leg.side} hip or knee hardly moves"
    reason = _needs(leg, lacking) if lacking else still
    if found["phases"] is None:
        yield "phases", reason
    if found["cyclogram"] is None:
        yield "cyclogram", reason


def _of_profile(leg: Leg, known: set[str]) -> Reasons:
    if lacking := [signal for signal in ANGLES if signal not in leg.curves]:
        every = f"needs nine joint angles of the {leg.side} leg"
        yield "gps", every if len(lacking) == len(ANGLES) else _needs(leg, lacking)
    elif lone := [signal for signal in ANGLES if signal not in known]:
        yield "gps", _unreferenced(leg, lone)


def _needs(leg: Leg, signals: list[str]) -> str:
    whole = " over a whole cycle" if set(signals) & set(leg.fragments) else ""
    return f"needs the {leg.side} {_signals(signals)}{whole}"


def _unreferenced(leg: Leg, signals: list[str]) -> str:
    return f"has no reference curve for the {leg.side} {_signals(signals)}"


def _signals(signals: list[str]) -> str:
    return in_words([label(signal).lower() for signal in signals])


def _parameters(names: list[str]) -> str:
    labels = [PARAMETERS[name].label for name in names]
    return in_words([text[0].lower() + text[1:] for text in labels])
