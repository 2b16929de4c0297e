"""A patient's scored sessions in order, and which of them may be set against each other."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from uuid import UUID

from django.db.models import QuerySet
from django.urls import reverse

from analysis.channels import SIDES, Side
from analysis.follow_up.comparability import Footing, alike
from analysis.follow_up.digest import Digest, Figure
from analysis.parameters import SYSTEMS, System
from analysis.result import Interval
from patients.models import ReviewStatus, Session

#: One system of one leg.
Part = tuple[Side, System]
PARTS: list[Part] = list(product(SIDES, SYSTEMS))


@dataclass(frozen=True)
class Visit:
    session: Session
    digest: Digest

    @property
    def condition(self) -> str:
        return condition(self.session)

    @property
    def url(self) -> str:
        return reverse("report", args=[self.session.current_id])

    @property
    def worst(self) -> tuple[str, Figure] | None:
        """The system that scores highest, by name, unless it is no worse than the total."""
        legs = self.digest["legs"]
        parts = [(f"{SYSTEMS[name]}, {side}", legs[side]["systems"][name]) for side, name in PARTS]
        name, figure = max(parts, key=lambda part: part[1]["score"] or 0)
        return (name, figure) if (figure["score"] or 0) > (self.digest["score"] or 0) else None

    def parameter(self, side: Side, name: str) -> tuple[float | None, Interval]:
        leg = self.digest["legs"][side]
        return leg["parameters"][name], leg["parameter_intervals"][name]

    def footing(self, part: Part) -> Footing | None:
        side, system = part
        return self.digest["legs"][side]["footings"][system]

    def joins(self, other: "Visit", parts: Iterable[Part] = PARTS) -> bool:
        """Whether a score made of these parts means the same on both visits."""
        return self.condition == other.condition and all(
            alike(self.footing(part), other.footing(part)) for part in parts
        )


def standing() -> QuerySet[Session]:
    """The sessions that have a result, and were not withdrawn."""
    scored = Session.objects.filter(current__isnull=False)
    return scored.exclude(review_status=ReviewStatus.ENTERED_IN_ERROR)


def of(sessions: Iterable[Session]) -> list[Visit]:
    """Oldest first, without those that have no result or were withdrawn."""
    return [
        Visit(session, session.current.digest)
        for session in sorted(sessions, key=order)
        if session.current and not session.withdrawn
    ]


def load(patient_id: UUID) -> list[Visit]:
    return of(standing().filter(patient=patient_id).select_related("current"))


def condition(session: Session) -> str:
    """However it was typed."""
    return " ".join(session.condition.casefold().split())


def order(session: Session) -> tuple[datetime.date, datetime.datetime]:
    return session.date, session.created_at


def series(
    visits: Sequence[Visit], joins: Callable[[Visit, Visit], bool] = Visit.joins
) -> list[list[Visit]]:
    """Groups in which every visit joins every other. The newest visit's group is the first."""
    groups: list[list[Visit]] = []
    for visit in reversed(visits):
        group = next((g for g in groups if all(joins(visit, member) for member in g)), None)
        if group is None:
            groups.append([visit])
        else:
            group.insert(0, visit)
    return groups
