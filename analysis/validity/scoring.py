"""Scoring everyone in a cohort through the pipeline, as an upload of their file would be."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from analysis import pipeline
from analysis.channels import ANGLES
from analysis.gait import measure
from analysis.methods import gis
from analysis.readers import Source
from analysis.references import Reference
from analysis.references.catalogue import INSOLES, MOCAP
from analysis.references.cohorts import RECIPES, Recipe, Subject
from analysis.result import Result

CONTROL = "control"


@dataclass(frozen=True)
class Measure:
    label: str
    #: 1 where a higher value is worse, -1 where a lower one is.
    worse: int = 1
    decimals: int = 2


GIS = Measure("GIS")
GIS_PUBLISHED = Measure("GIS, published ranges")
GPS = Measure("GPS (°)", decimals=1)
FORCE_SIMILARITY = Measure("Similarity, force", worse=-1)
KNEE_SIMILARITY = Measure("Similarity, knee", worse=-1)
ANGLE_SIMILARITY = Measure("Similarity, nine angles", worse=-1)


@dataclass(frozen=True)
class Scored:
    subject: Subject
    #: Only those that the recording gives.
    scores: Mapping[Measure, float]


#: People by their `group` in `subjects.csv`.
Cohort = Mapping[str, list[Scored]]


def score_cohorts(data_dir: Path) -> dict[str, Cohort]:
    """The cohorts that have patients, by the name of the reference made from their controls."""
    return {name: _score_cohort(RECIPES[name], data_dir) for name in (INSOLES, MOCAP)}


def _score_cohort(recipe: Recipe, data_dir: Path) -> Cohort:
    subjects = recipe.subjects(data_dir)
    controls = {s.path: s.measured() for s in subjects if s.facts["group"] == CONTROL}
    whole = recipe.build(list(controls.values()))
    cohort: dict[str, list[Scored]] = {}
    for subject in subjects:
        others = [c for path, c in controls.items() if path != subject.path]
        reference = recipe.build(others) if subject.path in controls else whole
        scored = Scored(subject, _measures(_analyse(subject, reference)))
        cohort.setdefault(subject.facts["group"], []).append(scored)
    return cohort


def _analyse(subject: Subject, reference: Reference) -> Result:
    trials = pipeline.load([Source(subject.path, subject.path.name)])
    options = pipeline.Options(reference=reference)
    return pipeline.assess(trials, measure(trials), options)[0]


def _measures(result: Result) -> dict[Measure, float]:
    legs = result["legs"]
    parameters = {side: leg["parameters"] for side, leg in legs.items()}
    found = {
        GIS: result["gis"]["score"],
        GIS_PUBLISHED: gis.assess(parameters, gis.PUBLISHED_NORMALS)[0]["score"],
        GPS: result["gps"]["overall"],
        FORCE_SIMILARITY: _similarity(result, ["vgrf"]),
        KNEE_SIMILARITY: _similarity(result, ["knee"]),
        ANGLE_SIMILARITY: _similarity(result, ANGLES),
    }
    return {key: value for key, value in found.items() if value is not None}


def _similarity(result: Result, signals: Iterable[str]) -> float | None:
    """The mean overall similarity of these signals over both legs."""
    found = [
        leg["similarity"][signal]["overall"]
        for signal in signals
        for leg in result["legs"].values()
        if signal in leg["similarity"]
    ]
    return fmean(found) if found else None
