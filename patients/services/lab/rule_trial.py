"""What a version of the rules would make of the newest stored results. Nothing is written."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from analysis.evidence import Evidence
from analysis.methods import cyclogram, gis
from patients.models import Outcome, Session
from patients.services.follow_up import visits
from patients.services.lab import lab_rules
from patients.services.lab.lab_rules import Version

#: Enough to show a pattern, and few enough to wait for.
MOST_SESSIONS = 200


@dataclass(frozen=True)
class Quantity:
    label: str
    unit: str
    decimals: int


SCORE = Quantity("Gait Impairment Score", "", 2)
SPEED = Quantity("Speed, each leg", "km/h", 1)
SLOPE = Quantity("Slope, each leg", "°", 1)


@dataclass(frozen=True)
class Move:
    session: Session
    #: None where there is no value.
    before: float | None
    after: float | None


Rescored = Iterator[tuple[Quantity, float | None, float | None]]


def moves(version: Version) -> dict[Quantity, list[Move]]:
    newest = (
        visits.standing()
        .select_related("patient", "current")
        .defer("current__digest")
        .order_by("-date", "-id")
    )
    sessions = {session.current_id: session for session in newest[:MOST_SESSIONS]}
    outcomes = Outcome.objects.filter(pk__in=sessions).defer("provenance")
    if version.system == lab_rules.CYCLOGRAM:
        outcomes, rescore = outcomes.defer("evidence"), partial(_terrain, version)
    else:
        rules = {**lab_rules.gis_in_use(), version.rule_base.system: version.rule_base}
        rescore = partial(_score, rules)
    found = defaultdict(list)
    for outcome in outcomes.iterator(chunk_size=20):
        for quantity, before, after in rescore(outcome):
            if before is not None or after is not None:
                found[quantity].append(Move(sessions[outcome.analysis_id], before, after))
    return dict(found)


def _score(rules: gis.Rules, outcome: Outcome) -> Rescored:
    parameters = {side: leg["parameters"] for side, leg in outcome.result["legs"].items()}
    score = float(gis.scores(parameters, _normals(outcome.evidence), rules).total[0])
    yield SCORE, outcome.result["gis"]["score"], None if math.isnan(score) else score


def _normals(evidence: Evidence) -> gis.Normals:
    """The ranges that it was scored against, so that only the rules differ."""

    def ends(points: list[float | None], endless: float) -> list[float]:
        return [endless if point is None else point for point in points]

    return {
        name: (a, b, c, d)
        for name, points in evidence["reference"]["ranges"].items()
        for a, b, c, d in [ends(points[:2], -math.inf) + ends(points[2:], math.inf)]
    }


def _terrain(version: Version, outcome: Outcome) -> Rescored:
    for leg in outcome.result["legs"].values():
        if loop := leg["cyclogram"]:
            new = cyclogram.estimate_terrain(loop["area"], loop["inclination"], version.definition)
            yield SPEED, loop["speed"], new["speed"]
            yield SLOPE, loop["slope"], new["slope"]
