"""Which reference serves each part of a walk. Normal values differ by equipment."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, TypedDict

import numpy as np

from analysis.channels import ANGLES, FORCES
from analysis.errors import Notice
from analysis.gait.walk import Walk
from analysis.methods import cyclogram, gis
from analysis.parameters import PARAMETERS, SYSTEMS, System
from analysis.references import fit
from analysis.references.catalogue import EMG, INSOLES, MOCAP, PUBLISHED, builtin
from analysis.references.control import equipment_of
from analysis.references.model import Band, Equipment, Reference, Scope, Spread
from analysis.references.ranges import CYCLE_SHARES
from analysis.trial import Floats

Topic = Literal["gait_phases", "joint_kinematics", "angles", "force", "emg"]

_VARIABILITY = frozenset({"sd_k1", "sd_k5"})
#: No built-in cohort gives these, so taking the published ranges is no mismatch to warn of.
_ALWAYS_PUBLISHED = CYCLE_SHARES | _VARIABILITY


class Part(TypedDict):
    """What one reference gave, ready for JSON."""

    name: str
    version: int
    description: str
    credit: str
    #: Who its controls were, in words.
    controls: str
    parameters: list[str]
    signals: list[str]


@dataclass(frozen=True, eq=False)
class Choice:
    """All that one walk is compared with."""

    #: All 18.
    normals: gis.Normals
    #: For the walk's signals that have a reference.
    curves: Mapping[str, Band]
    onsets: tuple[int | None, ...] | None
    loop: cyclogram.Spread | None
    gps: Mapping[str, Spread]
    #: Where healthy controls score. `total` is there only if controls had the walk's systems.
    gis: Mapping[Scope, Spread]
    parts: tuple[Part, ...]
    notices: tuple[Notice, ...]

    @property
    def means(self) -> dict[str, Floats]:
        return {signal: np.array(band.mean) for signal, band in self.curves.items()}


def choose(
    walk: Walk,
    preferred: Reference | None = None,
    *,
    sex: str | None = None,
    age: float | None = None,
    rules: gis.Rules | None = None,
) -> Choice:
    """Take all that `preferred` has, and the rest from the built-in that fits the equipment."""
    equipment, legs = equipment_of(walk), walk.legs.values()
    measured = [k for k in PARAMETERS if any(leg.parameters.get(k) is not None for leg in legs)]
    signals = dict.fromkeys(signal for leg in legs for signal in leg.curves)
    preferred = preferred.matched(sex, age) if preferred else None

    def candidates(name: str) -> list[Reference]:
        default = builtin()[_default(_topic(name), equipment)].matched(sex, age)
        return [r for r in (preferred, default, builtin()[PUBLISHED]) if r]

    ranges = {k: next(r for r in candidates(k) if k in r.normals) for k in PARAMETERS}
    curves = {k: r for k in signals for r in reversed(candidates(k)) if k in r.curves}
    used = {name: ranges[name] for name in measured} | curves
    sagittal = _sole([curves.get("hip"), curves.get("knee")])
    return Choice(
        normals={name: reference.normals[name] for name, reference in ranges.items()},
        curves={signal: reference.curves[signal] for signal, reference in curves.items()},
        onsets=sagittal.onsets if sagittal else None,
        loop=sagittal.loop if sagittal else None,
        gps=_gps(curves),
        gis=_gis(used, {**gis.builtin_rules(), **(rules or {})}),
        parts=tuple(_part(reference, names) for reference, names in _by_reference(used)),
        notices=tuple(dict.fromkeys(_notices(used, equipment, preferred, age))),
    )


def _topic(name: str) -> Topic:
    if name in PARAMETERS:
        return PARAMETERS[name].system
    return "angles" if name in ANGLES else "force" if name in FORCES else "emg"


def _default(topic: Topic, equipment: Equipment) -> str:
    goniometer = equipment.angles == "goniometer"
    if topic == "gait_phases":
        as_published = equipment.contact == "switches" or (
            equipment.contact == "angles" and goniometer
        )
        return PUBLISHED if as_published else INSOLES
    if topic == "joint_kinematics":
        return PUBLISHED if goniometer else MOCAP
    return {"angles": MOCAP, "force": INSOLES, "emg": EMG}[topic]


def _sole(references: list[Reference | None]) -> Reference | None:
    """The reference that they all are. A spread holds only for the curves that it came with."""
    return references[0] if len({id(reference) for reference in references}) == 1 else None


def _gps(curves: Mapping[str, Reference]) -> dict[str, Spread]:
    if whole := _sole([curves.get(name) for name in ANGLES]):
        return dict(whole.gps)
    return {name: r.gps[name] for name, r in curves.items() if name in r.gps}


def _gis(used: Mapping[str, Reference], rules: gis.Rules) -> dict[Scope, Spread]:
    scored = [system for system in SYSTEMS if any(_topic(name) == system for name in used)]
    peers = {system: _scored_alike(system, used, rules) for system in scored}
    spreads: dict[Scope, Spread] = {s: r.gis[s] for s, r in peers.items() if r and s in r.gis}
    scope: Scope = scored[0] if len(scored) == 1 else "total"
    if (reference := _sole(list(peers.values()))) and scope in reference.gis:
        spreads["total"] = reference.gis[scope]
    return spreads


def _scored_alike(
    system: System, used: Mapping[str, Reference], rules: gis.Rules
) -> Reference | None:
    """The reference whose controls were scored as this walk is: same ranges, rules and inputs."""
    # Controls were scored on the published ranges too, wherever their own were lacking.
    published = builtin()[PUBLISHED]
    own = _sole([r for name, r in used.items() if _topic(name) == system and r is not published])
    if own is None or own.rules.get(system) != rules[system].version:
        return None
    # Fewer inputs mean fewer findings, so the walk would look healthier than it is.
    inputs = {name for name in own.normals if _topic(name) == system} - _VARIABILITY
    return own if inputs <= used.keys() else None


def _by_reference(used: Mapping[str, Reference]) -> list[tuple[Reference, list[str]]]:
    names = defaultdict(list)
    for name, reference in used.items():
        names[id(reference)].append(name)
    return [(used[given[0]], given) for given in names.values()]


def _part(reference: Reference, names: list[str]) -> Part:
    return Part(
        name=reference.name,
        version=reference.version,
        description=reference.description,
        credit=reference.credit,
        controls=fit.who(reference.cohort),
        parameters=[name for name in names if name in PARAMETERS],
        signals=[name for name in names if name not in PARAMETERS],
    )


def _notices(
    used: Mapping[str, Reference],
    equipment: Equipment,
    preferred: Reference | None,
    age: float | None,
) -> Iterator[Notice]:
    for reference, names in _by_reference(used):
        topics = {_topic(name) for name in names if name not in _ALWAYS_PUBLISHED}
        if "gait_phases" in topics:
            yield from fit.equipment("contact", equipment, reference)
        if topics & {"joint_kinematics", "angles"}:
            yield from fit.equipment("angles", equipment, reference)
        if "force" in topics:
            yield from fit.equipment("force", equipment, reference)
        if topics:
            yield from fit.age(reference, age)
    if preferred and all(reference is not preferred for reference in used.values()):
        yield Notice(
            "reference_unused",
            f"The reference {preferred.name} has none of this session's parameters or curves, "
            "so the built-in references were used instead.",
            serious=True,
        )
