"""From controls to a reference."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import TypeVar, get_args

import numpy as np

from analysis.channels import ANGLES, SIDES
from analysis.errors import AnalysisError
from analysis.methods import cyclogram, gis, granular
from analysis.methods.phases import detect_phases
from analysis.methods.profile import gait_profile
from analysis.parameters import PARAMETERS, SYSTEMS
from analysis.references import pool
from analysis.references.control import Control, owners
from analysis.references.model import (
    ADULT_AGE,
    Band,
    Cohort,
    Equipment,
    Group,
    Reference,
    Scope,
    Sex,
    Spread,
)
from analysis.references.pool import Sample
from analysis.references.ranges import CYCLE_SHARES, trapezoid
from analysis.words import in_words

#: For the whole reference, and for each parameter and curve in it.
LEAST_PEOPLE = 10
#: For a sex or age band of its own: as many as the published ranges rest on.
LEAST_IN_SUBGROUP = 30
AGE_BANDS = ((0, 7), (8, 17), (18, 39), (40, 64), (65, 130))

T = TypeVar("T", bound=str)


def build(
    controls: Sequence[Control],
    *,
    name: str,
    version: int = 1,
    description: str = "",
    credit: str = "",
    rules: gis.Rules | None = None,
) -> Reference:
    """Raises `AnalysisError` for too few controls, or ones measured with different equipment."""
    check_controls(controls)
    try:
        whole = _statistics(controls, name, rules)
        whole = whole and replace(whole, version=version, description=description, credit=credit)
    except ValueError as fault:
        raise AnalysisError("bad_reference", f"The reference cannot be made: {fault}.") from None
    if whole is None:
        raise AnalysisError(
            "too_few_controls",
            f"No parameter or curve was measured in {LEAST_PEOPLE} of these people. "
            "Add controls who were recorded with the same signals.",
        )
    subgroups = [
        replace(part, version=version, description=description, credit=credit, group=group)
        for group, members in _subgroups(controls).items()
        if (part := _statistics(members, name, rules)) and _as_complete(part, whole)
    ]
    return replace(whole, subgroups=tuple(subgroups))


def check_controls(controls: Sequence[Control]) -> None:
    """Refuse too few people or mixed equipment, without the work of building."""
    if (count := len(set(owners(controls)))) < LEAST_PEOPLE:
        raise AnalysisError(
            "too_few_controls",
            f"A reference needs at least {LEAST_PEOPLE} different healthy people, and this one "
            f"has {count}. Add more controls, or widen the selection.",
        )
    _equipment(controls)


def normals(controls: Sequence[Control]) -> gis.Normals:
    """The trapezoids alone, which take far less work than a whole reference."""
    return {name: trapezoid(name, sample.values) for name, sample in _ranged(controls).items()}


def _ranged(controls: Sequence[Control]) -> dict[str, Sample]:
    samples = pool.parameters(controls, LEAST_PEOPLE)
    return {k: samples[k] for k in PARAMETERS if k in samples and k not in CYCLE_SHARES}


def _statistics(
    controls: Sequence[Control], name: str, rules: gis.Rules | None
) -> Reference | None:
    ranges, curves = normals(controls), pool.curves(controls, LEAST_PEOPLE)
    if not ranges and not curves:
        return None
    rules = {**gis.builtin_rules(), **(rules or {})}
    systems = {PARAMETERS[parameter].system for parameter in ranges}
    return Reference(
        name=name,
        equipment=_equipment(controls),
        cohort=_cohort(controls),
        normals=ranges,
        curves={signal: _band(signal, sample) for signal, sample in curves.items()},
        onsets=_onsets(curves),
        loop=_loop(controls) if {"hip", "knee"} <= curves.keys() else None,
        gps=_gps(controls, curves),
        gis=_gis(controls, rules),
        rules={system: rules[system].version for system in SYSTEMS if system in systems},
    )


def _subgroups(controls: Sequence[Control]) -> dict[Group, list[Control]]:
    groups = [Group(*kind) for kind in product((None, *get_args(Sex)), (None, *AGE_BANDS))]
    members = {group: [c for c in controls if group.includes(c.sex, c.age)] for group in groups}
    return {
        group: some
        for group, some in members.items()
        if len(set(owners(some))) >= LEAST_IN_SUBGROUP and len(some) < len(controls)
    }


def _as_complete(part: Reference, whole: Reference) -> bool:
    return part.normals.keys() == whole.normals.keys() and part.curves.keys() == whole.curves.keys()


def _equipment(controls: Sequence[Control]) -> Equipment:
    return Equipment(
        _shared("foot contact", [control.equipment.contact for control in controls]),
        _shared("joint angles", [control.equipment.angles for control in controls]),
        _shared("force", [control.equipment.force for control in controls]),
    )


def _shared(what: str, sources: Iterable[T | None]) -> T | None:
    counts = Counter(source for source in sources if source is not None)
    if len(counts) > 1:
        kinds = in_words([f"{source} ({count})" for source, count in counts.most_common()])
        raise AnalysisError(
            "mixed_equipment",
            f"The controls' {what} came from different equipment: {kinds}. Each kind has its own "
            "normal values, so select the sessions of one.",
        )
    return next(iter(counts), None)


def _cohort(controls: Sequence[Control]) -> Cohort:
    people = dict(zip(owners(controls), controls, strict=True)).values()
    sexes = Counter(person.sex for person in people)
    ages = [int(control.age) for control in controls if control.age is not None]
    return Cohort(
        count=len(people),
        sexes={sex: sexes[sex] for sex in get_args(Sex) if sexes[sex]},
        ages=(min(ages), max(ages)) if ages else None,
        adults=len(ages) == len(controls) and min(ages) >= ADULT_AGE,
    )


def _band(signal: str, sample: Sample) -> Band:
    mean = sample.values.mean(axis=0)
    return Band(
        mean=tuple(mean.tolist()),
        sd=tuple(sample.values.std(axis=0, ddof=1).tolist()),
        unit="°" if signal in ANGLES else "of peak",
        legs=len(sample.values),
        granules=granular.granules(mean),
        similarity=granular.control_spread(sample.values, sample.owners),
    )


def _onsets(curves: Mapping[str, Sample]) -> tuple[int | None, ...] | None:
    if not {"hip", "knee"} <= curves.keys():
        return None
    knee, hip = (curves[joint].values.mean(axis=0) for joint in ("knee", "hip"))
    found = detect_phases(knee=knee, hip=hip)
    return tuple(found[0]["onsets"]) if found else None


def _loop(controls: Sequence[Control]) -> cyclogram.Spread | None:
    legs = [leg for c in controls for leg in c.curves.values() if {"hip", "knee"} <= leg.keys()]
    hips, knees = (np.array([leg[joint] for leg in legs]) for joint in ("hip", "knee"))
    return cyclogram.control_spread(hips=hips, knees=knees)


def _gps(controls: Sequence[Control], curves: Mapping[str, Sample]) -> dict[str, Spread]:
    found: dict[str, list[tuple[float | None, Hashable]]] = defaultdict(list)
    for control, person in zip(controls, owners(controls), strict=True):
        others = {k: curves[k].without(person).mean(axis=0) for k in ANGLES if k in curves}
        gps, evidence = gait_profile(control.curves, others)
        found["overall"].append((gps["overall"], person))
        for side in SIDES:
            for name, score in {"side": gps[side], **evidence["variables"][side]}.items():
                found[name].append((score, person))
    return {name: spread for name, scores in found.items() if (spread := _spread(scores))}


def _gis(controls: Sequence[Control], rules: gis.Rules) -> dict[Scope, Spread]:
    samples = _ranged(controls)
    found: dict[Scope, list[tuple[float | None, Hashable]]] = defaultdict(list)
    for control, person in zip(controls, owners(controls), strict=True):
        others = {name: trapezoid(name, sample.without(person)) for name, sample in samples.items()}
        for scope, score in _scores(control, others, rules).items():
            found[scope].append((score, person))
    return {scope: spread for scope, scores in found.items() if (spread := _spread(scores))}


def _scores(control: Control, others: gis.Normals, rules: gis.Rules) -> dict[Scope, float]:
    """Each system that the control had, on its own; and the total, if it had both."""

    def score(*systems: str) -> float:
        legs = {
            side: {k: v for k, v in leg.items() if PARAMETERS[k].system in systems}
            for side, leg in control.parameters.items()
        }
        return float(gis.scores(legs, others, rules).total[0])

    ranged = {PARAMETERS[name].system for name in others}
    found: dict[Scope, float] = {
        system: value
        for system in SYSTEMS
        if system in ranged and np.isfinite(value := score(system))
    }
    if len(found) == len(SYSTEMS):
        found["total"] = score(*SYSTEMS)
    return found


def _spread(scores: Sequence[tuple[float | None, Hashable]]) -> Spread | None:
    known = [(score, person) for score, person in scores if score is not None]
    if len({person for _, person in known}) < LEAST_PEOPLE:
        return None
    values = [score for score, _ in known]
    p5, p25, median, p75, p95 = np.percentile(values, [5, 25, 50, 75, 95]).tolist()
    return Spread(count=len(known), p5=p5, p25=p25, median=median, p75=p75, p95=p95)
