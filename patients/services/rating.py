"""One rater's way through a study's pairs."""

import hashlib
from itertools import combinations
from typing import NamedTuple
from uuid import UUID

from patients.models import Rater, Stage, Study
from patients.services import studies
from patients.services.changes import changing
from patients.services.errors import Refused

Pair = tuple[UUID, UUID]


class Standing(NamedTuple):
    total: int
    #: In the order in which they will be shown.
    remaining: list[Pair]

    @property
    def done(self) -> int:
        return self.total - len(self.remaining)


def standing(rater: Rater) -> Standing:
    rated = set(rater.ratings.values_list("first", "second"))
    pairs = _pairs(rater)
    return Standing(len(pairs), [pair for pair in pairs if pair not in rated])


def is_blind(rater: Rater | None) -> bool:
    """Whether they may still answer, and so must see neither names, scores nor results."""
    return bool(rater and rater.study.stage == Stage.OPEN and standing(rater).remaining)


def rate(rater: Rater, *, pair: Pair, preference: int) -> None:
    with changing():
        _expect_open(rater)
        if pair not in _pairs(rater):
            raise Refused("This pair is no longer in the study. Go on with the next one.")
        # The first answer stands, or a rater could revise it by going back from the results.
        rater.ratings.get_or_create(
            first_id=pair[0], second_id=pair[1], defaults={"preference": preference}
        )


def undo(rater: Rater) -> None:
    with changing():
        _expect_open(rater)
        if not is_blind(rater):
            raise Refused("You have finished and can see the results, so your answers stand.")
        if last := rater.ratings.order_by("pk").last():
            last.delete()


def _expect_open(rater: Rater) -> None:
    if not Study.objects.filter(pk=rater.study_id, stage=Stage.OPEN).exists():
        raise Refused("This study is not open for rating.")


def _pairs(rater: Rater) -> list[Pair]:
    """Shuffled by a hash: random for each rater, yet the same on resuming or losing a walk."""

    def draw(pair: Pair) -> bytes:
        return hashlib.sha256(rater.id.bytes + pair[0].bytes + pair[1].bytes).digest()

    ids = sorted(studies.walks(rater.study).values_list("id", flat=True))
    pairs = [(a, b) if draw((a, b))[-1] % 2 else (b, a) for a, b in combinations(ids, 2)]
    return sorted(pairs, key=draw)
