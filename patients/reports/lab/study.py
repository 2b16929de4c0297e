"""A rater study's result: the rankings, and how they agree with the score and each other."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from analysis.methods import ranking
from analysis.methods.ranking import ACCEPTABLE_RATIO, WEIGHTS, Agreement, Judgement, Ranking
from patients.models import Rater, Study, StudyWalk
from patients.services import studies

GRADES = list(WEIGHTS)


@dataclass(frozen=True)
class RaterResult:
    name: str
    #: None until their answers link all the walks.
    ranking: Ranking | None

    @property
    def inconsistent(self) -> bool:
        ratio = self.ranking["consistency_ratio"] if self.ranking else None
        return ratio is not None and ratio > ACCEPTABLE_RATIO


@dataclass(frozen=True)
class WalkResult:
    walk: StudyWalk
    gis_rank: float
    #: Rank and priority, by rater.
    rated: list[tuple[float, float] | None]


@dataclass(frozen=True)
class StudyResult:
    raters: list[RaterResult]
    #: The lowest score first.
    walks: list[WalkResult]
    #: A row for each rater: their agreement with the score, then with every other rater.
    agreements: list[tuple[RaterResult, list[Agreement | None]]]


def result(study: Study) -> StudyResult:
    walks = {str(walk.id): walk for walk in studies.walks(study)}
    scores = {key: score for key, w in walks.items() if (score := w.analysis.score) is not None}
    raters = [
        RaterResult(str(rater.user), ranking.rank(list(walks), _judgements(rater, walks)))
        for rater in study.raters.select_related("user").order_by("user__username")
    ]
    rows = [
        WalkResult(walks[key], _rank(score, scores.values()), [_placed(r, key) for r in raters])
        for key, score in sorted(scores.items(), key=lambda item: item[1])
    ]
    return StudyResult(raters, rows, [(r, _agreements(r, scores, raters)) for r in raters])


def unlike(walks: Sequence[StudyWalk]) -> bool:
    """Whether the scores rest on different signals, references or rules."""
    digests = [walk.analysis.digest for walk in walks]
    return any(
        d[key] != digests[0][key] for d in digests for key in ("basis", "references", "rules")
    )


def _judgements(rater: Rater, walks: Collection[str]) -> Iterator[Judgement]:
    for rating in rater.ratings.all():
        first, second = str(rating.first_id), str(rating.second_id)
        if first in walks and second in walks:
            better, worse = (second, first) if rating.preference > 0 else (first, second)
            yield Judgement(better, worse, GRADES[abs(rating.preference)])


def _rank(score: float, scores: Collection[float]) -> float:
    """From 1; tied scores share the mean of their ranks."""
    return sum(other < score for other in scores) + (list(scores).count(score) + 1) / 2


def _placed(rater: RaterResult, key: str) -> tuple[float, float] | None:
    if rater.ranking is None:
        return None
    return rater.ranking["ranks"][key], rater.ranking["priorities"][key]


def _agreements(
    rater: RaterResult, scores: Mapping[str, float], raters: Sequence[RaterResult]
) -> list[Agreement | None]:
    orders = [scores, *(r.ranking["ranks"] if r.ranking and r is not rater else {} for r in raters)]
    own = rater.ranking["ranks"] if rater.ranking else {}
    return [ranking.agreement(own, order) if own and order else None for order in orders]
