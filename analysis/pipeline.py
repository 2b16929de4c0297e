"""Recordings in, one explained result out. Each method runs on whatever signals there are."""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from analysis import basis, explain, provenance, references, uncertainty
from analysis.answers import Answers
from analysis.channels import SIDES
from analysis.errors import Notice
from analysis.evidence import FORMAT, Evidence, LegEvidence, TrialEvidence
from analysis.fuzzy import FuzzySystem
from analysis.gait.walk import Leg, Review, Walk
from analysis.gait.watching import reviewed_walk
from analysis.glimpse import Glimpse
from analysis.methods import gis, granular
from analysis.methods.asymmetry import curve_asymmetry, parameter_asymmetry
from analysis.methods.cyclogram import cyclogram, published_system
from analysis.methods.phases import detect_phases
from analysis.methods.profile import gait_profile
from analysis.plain import plain
from analysis.provenance import Provenance
from analysis.readers import Source, load_trials
from analysis.references import Choice, Control, Equipment, Reference
from analysis.references.control import best_contact
from analysis.result import (
    SCHEMA,
    Asymmetry,
    Caution,
    CycleCounts,
    LegResult,
    ReferenceName,
    Result,
)
from analysis.trial import Floats, Trial

_DECIMALS = 6


@dataclass(frozen=True, kw_only=True)
class Options:
    answers: Answers = field(default_factory=Answers)
    review: Review = field(default_factory=Review)
    #: None for the one that matches the equipment.
    reference: Reference | None = None
    rules: gis.Rules | None = None
    #: A lab's own system for speed and slope.
    cyclogram: FuzzySystem | None = None
    sex: str | None = None
    age_years: float | None = None
    #: A lab's default reference for each layout fingerprint. It serves where none is named.
    layout_references: Mapping[str, Reference] = field(default_factory=dict)


@dataclass(frozen=True)
class Outcome:
    """Three documents of plain JSON."""

    result: Result
    evidence: Evidence
    provenance: Provenance


def load(
    sources: Sequence[Source], answers: Answers | None = None, glimpse: Glimpse | None = None
) -> list[Trial]:
    """A session's trials, numbered as in the evidence and in a review."""
    return load_trials(sources, answers or Answers(), glimpse.previews if glimpse else None)


def run(
    sources: Sequence[Source], options: Options | None = None, glimpse: Glimpse | None = None
) -> Outcome:
    """Raises `NeedsInput` with its questions, or `AnalysisError` to refuse."""
    options = options or Options()
    trials = load(sources, options.answers, glimpse)
    with ThreadPoolExecutor(1) as meanwhile:
        hashed = meanwhile.submit(provenance.files, sources)
        walk, review = reviewed_walk(trials, options.review, glimpse)
        result, evidence = assess(trials, walk, options)
    named, _ = _preferred(trials, options)
    made_by = Provenance(
        files=hashed.result(),
        layouts=provenance.layouts(trials, options.answers),
        review=review,
        excluded_cycles=provenance.excluded_cycles(walk),
        sex=options.sex,
        age_years=options.age_years,
        references=result["references"],
        preferred_reference=ReferenceName(name=named.name, version=named.version)
        if named
        else None,
        rules=result["rules"],
        cyclogram=provenance.version_of(options.cyclogram or published_system()),
        software=provenance.software(),
    )
    return Outcome(result, evidence, plain(made_by, _DECIMALS))


def assess(trials: Sequence[Trial], walk: Walk, options: Options) -> tuple[Result, Evidence]:
    """Run every method on a measured walk."""
    preferred, notices = _preferred(trials, options)
    choice = references.choose(
        walk, preferred, sex=options.sex, age=options.age_years, rules=options.rules
    )
    parameters = {side: walk.legs[side].parameters for side in SIDES}
    means = {side: _means(walk.legs[side]) for side in SIDES}
    score, trace = gis.assess(parameters, choice.normals, options.rules)
    notices += uncertainty.timing_notices(walk, choice.normals, options.rules)
    gps, profile = gait_profile(means, choice.means)
    legs = {side: _leg(walk.legs[side], choice, options.cyclogram) for side in SIDES}
    result = Result(
        schema=SCHEMA,
        gis=score,
        legs={side: legs[side][0] for side in SIDES},
        gps=gps,
        warnings=_warnings([*walk.notices, *notices, *choice.notices]),
        basis=basis.basis(walk, score, trace),
        references=[ReferenceName(name=p["name"], version=p["version"]) for p in choice.parts],
        rules=trace["versions"],
        intervals=uncertainty.intervals(walk, choice.normals, options.rules),
        asymmetry=Asymmetry(
            parameters=parameter_asymmetry(parameters["left"], parameters["right"]),
            curves=curve_asymmetry(*_in_one_unit(walk)),
        ),
        unavailable=[
            entry
            for side in SIDES
            for entry in basis.unavailable(walk, side, legs[side][0], trace, choice.curves)
        ],
    )
    return plain(result, _DECIMALS), Evidence(
        format=FORMAT,
        gis=plain(trace, _DECIMALS),
        legs={side: legs[side][1] for side in SIDES},
        profile=plain(profile, explain.DECIMALS),
        reference=explain.reference(choice),
        trials=[
            TrialEvidence(name=t.name, files=list(t.files), normalised=t.normalised) for t in trials
        ],
        angle_source=walk.angle_source,
        force_source=walk.force_source,
    )


def as_control(result: Result, evidence: Evidence) -> Control:
    """A stored analysis, for building a reference. Add sex, age and person with `replace`."""
    contact = best_contact([leg["contact_source"] for leg in result["basis"]["legs"].values()])
    return Control.of(
        {side: leg["parameters"] for side, leg in result["legs"].items()},
        {
            side: {name: curve["mean"] for name, curve in leg["curves"].items()}
            for side, leg in evidence["legs"].items()
        },
        Equipment(contact, evidence["angle_source"], evidence["force_source"]),
    )


def _preferred(trials: Sequence[Trial], options: Options) -> tuple[Reference | None, list[Notice]]:
    if options.reference:
        return options.reference, []
    layouts = (layout for trial in trials for layout in trial.layouts)
    found = [default for layout in layouts if (default := options.layout_references.get(layout))]
    # Sorted, so that the order of the files does not decide.
    defaults = sorted({(r.name, r.version): r for r in found}.items())
    if len(defaults) < 2:
        return (found[0] if found else None), []
    names = [f"{name} (version {version})" for (name, version), _ in defaults]
    message = (
        f"These files' device profiles have different default references: {', '.join(names)}. "
        "The first was used. To use another, re-analyse the session against it."
    )
    return defaults[0][1], [Notice("several_references", message)]


def _leg(leg: Leg, choice: Choice, terrain: FuzzySystem | None) -> tuple[LegResult, LegEvidence]:
    means, normal = _means(leg), choice.means
    similar = {
        name: compared
        for name, mean in means.items()
        if name in normal
        and (compared := granular.compare(name, mean, normal[name], choice.curves[name].similarity))
    }
    phases = loop = None
    if "hip" in means and "knee" in means:
        hip, knee = means["hip"], means["knee"]
        phases = detect_phases(hip=hip, knee=knee)
        loop = cyclogram(hip=hip, knee=knee, controls=choice.loop, system=terrain)
    result = LegResult(
        cycles=CycleCounts(used=len(leg.used), excluded=len(leg.cycles) - len(leg.used)),
        parameters=dict(leg.parameters),
        similarity={name: figures for name, (figures, _) in similar.items()},
        phases=phases[0] if phases else None,
        cyclogram=loop[0] if loop else None,
    )
    return result, LegEvidence(
        cycles=explain.cycles(leg),
        curves=explain.curves(leg, choice),
        landmarks=dict(leg.landmarks),
        similarity={name: plain(why, explain.DECIMALS) for name, (_, why) in similar.items()},
        phases=plain(phases[1], explain.DECIMALS) if phases else None,
        cyclogram=plain(loop[1], explain.DECIMALS) if loop else None,
    )


def _means(leg: Leg) -> dict[str, Floats]:
    return {name: curves.mean for name, curves in leg.curves.items()}


def _in_one_unit(walk: Walk) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """Both legs' means, without a signal that each leg has in another unit."""
    left, right = (walk.legs[side].curves for side in SIDES)
    names = [name for name in left if name in right and left[name].unit == right[name].unit]
    return {name: left[name].mean for name in names}, {name: right[name].mean for name in names}


def _warnings(notices: Iterable[Notice]) -> list[Caution]:
    ordered = sorted(dict.fromkeys(notices), key=lambda notice: not notice.serious)
    return [Caution(code=n.code, message=n.message, serious=n.serious) for n in ordered]
