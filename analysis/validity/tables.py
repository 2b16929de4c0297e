"""The scored cohorts as the Markdown tables of docs/validity.md."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
from scipy import stats

from analysis.methods import gis
from analysis.references.catalogue import INSOLES, MOCAP
from analysis.trial import Floats
from analysis.validity.scoring import CONTROL, GIS, Cohort, Measure, Scored
from analysis.validity.statistics import Estimate, auc, rank_correlation

Rows = Iterator[list[str]]

_EQUIPMENT = {INSOLES: "insoles", MOCAP: "joint angles"}
_GROUPS = {
    CONTROL: "Controls",
    "parkinson": "Parkinson's",
    "parkinson_off": "Parkinson's off medication",
    "parkinson_on": "Parkinson's on medication",
    "amputee": "Above-knee amputees",
}


def tables(cohorts: Mapping[str, Cohort]) -> dict[str, str]:
    """By the name of each one's place in the page."""
    insoles, curves = cohorts[INSOLES], cohorts[MOCAP]
    return {
        "insoles": _markdown(_separation(insoles)),
        "angles": _markdown(_separation(curves)),
        "levels": _markdown(_levels(cohorts)),
        "stage": _markdown(_stage(insoles["parkinson"])),
        "medication": _markdown(_medication(curves["parkinson_off"], curves["parkinson_on"])),
    }


def separation(cohort: Cohort, group: str, measure: Measure) -> Estimate:
    """The AUC of a group of patients against the cohort's controls."""
    return auc(_badness(cohort[group], measure), _badness(cohort[CONTROL], measure))


def values(people: Iterable[Scored], measure: Measure) -> Floats:
    return np.array([person.scores[measure] for person in people])


def _badness(people: Iterable[Scored], measure: Measure) -> Floats:
    return measure.worse * values(people, measure)


def _separation(cohort: Cohort) -> Rows:
    yield ["Measure", "Group", "Median (quartiles)", "AUC (95% interval)"]
    for measure in cohort[CONTROL][0].scores:
        for group in filter(cohort.__contains__, _GROUPS):
            spread = np.percentile(values(cohort[group], measure), [50, 25, 75])
            yield [
                measure.label if group == CONTROL else "",
                _GROUPS[group],
                _with_range(spread, measure.decimals),
                "" if group == CONTROL else _with_range(separation(cohort, group, measure)),
            ]


def _levels(cohorts: Mapping[str, Cohort]) -> Rows:
    yield ["Group", "People", *(level.capitalize() for level in gis.LEVELS)]
    for name, cohort in cohorts.items():
        for group in filter(cohort.__contains__, _GROUPS):
            counts = Counter(map(gis.level_of, values(cohort[group], GIS)))
            yield [
                f"{_GROUPS[group]}, {_EQUIPMENT[name]}",
                str(counts.total()),
                *(str(counts[level]) for level in gis.LEVELS),
            ]


def _stage(patients: Sequence[Scored]) -> Rows:
    staged = [person for person in patients if person.subject.facts["hoehn_yahr"]]
    stages = [float(person.subject.facts["hoehn_yahr"]) for person in staged]
    yield ["Measure", f"Spearman's ρ (95% interval), {len(staged)} people"]
    for measure in staged[0].scores:
        yield [measure.label, _with_range(rank_correlation(values(staged, measure), stages))]


def _medication(off: Sequence[Scored], on: Sequence[Scored]) -> Rows:
    medicated = {_person(walk): walk for walk in on}
    on = [medicated[_person(walk)] for walk in off]
    yield ["Measure", "Median change (quartiles)", "Better", "Same", "Worse", "p"]
    for measure in off[0].scores:
        changes = values(on, measure) - values(off, measure)
        signs = Counter(np.sign(measure.worse * changes).tolist())
        yield [
            measure.label,
            _with_range(np.percentile(changes, [50, 25, 75]), measure.decimals),
            *(str(signs[sign]) for sign in (-1, 0, 1)),
            f"{stats.wilcoxon(changes).pvalue:.3f}",
        ]


def _person(walk: Scored) -> str:
    """Their two files differ only in ending `_off` and `_on`."""
    return walk.subject.path.stem.rpartition("_")[0]


def _with_range(figures: Iterable[float], decimals: int = 2) -> str:
    middle, low, high = (f"{figure:z.{decimals}f}".replace("-", "−") for figure in figures)
    return f"{middle} ({low} to {high})"


def _markdown(rows: Rows) -> str:
    heading = next(rows)
    lines = [f"| {' | '.join(row)} |" for row in (heading, *rows)]
    return "\n".join([lines[0], "|---" * len(heading) + "|", *lines[1:]])
