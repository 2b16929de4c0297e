"""A review while it is being made, and the stretch of one trial that is on the page."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from analysis.channels import SIDES, Side
from analysis.gait.review import reviewed
from analysis.gait.walk import Cycle, Review, Stretch
from analysis.glimpse import TrialGlimpse
from patients.models import Inspection
from patients.services.reviewing import cycles_of

#: A page holds no more than this, however long the recording.
LONGEST_VIEW_S = 180.0
SHORTEST_VIEW_S = 0.5


class Row(NamedTuple):
    number: int
    #: With our own reason to exclude it, if any.
    cycle: Cycle
    used: bool

    @property
    def duration_s(self) -> float:
        return self.cycle.end_s - self.cycle.start_s


class Tally(NamedTuple):
    name: str
    files: list[str]
    used: bool
    #: For each side, how many cycles are used and how many were found.
    counts: list[tuple[int, int]]


@dataclass(frozen=True)
class Draft:
    inspection: Inspection
    review: Review
    trial: int = 0
    start_s: float = 0.0
    end_s: float = 0.0

    def at(self, trial: int, start_s: float | None = None, end_s: float | None = None) -> "Draft":
        """Showing as much of this stretch as the trial has and a page holds."""
        whole = self.inspection.trials[trial]
        first_s, last_s = whole["start_s"], whole["end_s"]
        start_s, end_s = first_s if start_s is None else start_s, last_s if end_s is None else end_s
        length_s = max(min(end_s - start_s, last_s - first_s, LONGEST_VIEW_S), SHORTEST_VIEW_S)
        start_s = max(first_s, min(start_s, last_s - length_s))
        return replace(self, trial=trial, start_s=start_s, end_s=start_s + length_s)

    def moved(self, lengths: int) -> "Draft":
        by_s = lengths * (self.end_s - self.start_s)
        return self.at(self.trial, self.start_s + by_s, self.end_s + by_s)

    def widened(self) -> "Draft":
        middle_s = (self.start_s + self.end_s) / 2
        return self.at(self.trial, middle_s - LONGEST_VIEW_S / 2, middle_s + LONGEST_VIEW_S / 2)

    @property
    def is_zoomed(self) -> bool:
        widest = self.widened()
        return self.end_s - self.start_s < widest.end_s - widest.start_s - 1e-3

    @property
    def whole(self) -> TrialGlimpse:
        found: TrialGlimpse = self.inspection.trials[self.trial]
        return found

    @property
    def has_earlier(self) -> bool:
        return self.start_s > self.whole["start_s"] + 1e-3

    @property
    def has_later(self) -> bool:
        return self.end_s < self.whole["end_s"] - 1e-3

    @property
    def trial_used(self) -> bool:
        return self.trial not in self.review.get("excluded_trials", ())

    @property
    def stretches(self) -> list[Stretch]:
        return self.review.get("excluded_stretches", [])

    @property
    def is_changed(self) -> bool:
        return _decisions(self.review) != _decisions(self.inspection.review)

    @property
    def has_decisions(self) -> bool:
        return bool(_decisions(self.review))

    @cached_property
    def rows(self) -> dict[Side, list[Row]]:
        """The cycles in view. Excluding their whole trial does not undo the choice among them."""
        return {side: self._rows(side) for side in SIDES}

    def _rows(self, side: Side) -> list[Row]:
        found = enumerate(cycles_of(self.inspection, self.trial, side), 1)
        shown = {n: cycle for n, cycle in found if cycle.overlaps(self.start_s, self.end_s)}
        judged = reviewed(list(shown.values()), self.review | Review(excluded_trials=[]))
        return [
            Row(number, cycle, not verdict.excluded)
            for (number, cycle), verdict in zip(shown.items(), judged, strict=True)
        ]

    @property
    def tallies(self) -> list[Tally]:
        def count(trial: int, side: Side) -> tuple[int, int]:
            judged = reviewed(cycles_of(self.inspection, trial, side), self.review)
            return sum(not cycle.excluded for cycle in judged), len(judged)

        return [
            Tally(
                trial["name"],
                trial["stamp"]["files"],
                place not in self.review.get("excluded_trials", ()),
                [count(place, side) for side in SIDES],
            )
            for place, trial in enumerate(self.inspection.trials)
        ]

    def ticked(self, cycle_ids: Collection[str], trials: Collection[int]) -> "Draft":
        """With just these of the cycles in view, and just these trials."""
        rows = [row for side in SIDES for row in self.rows[side]]
        turned = [row.cycle for row in rows if row.used != (row.cycle.id in cycle_ids)]
        review = _without(self.review, turned)
        review["excluded_trials"] = []
        for cycle in reviewed(turned, review):
            if cycle.excluded and cycle.id in cycle_ids:
                review["restored_cycles"].append(cycle.id)
            elif not cycle.excluded and cycle.id not in cycle_ids:
                review["excluded_cycles"].append(cycle.id)
        every = range(len(self.inspection.trials))
        review["excluded_trials"] = [trial for trial in every if trial not in trials]
        return replace(self, review=review)

    def excluding(self, start_s: float, end_s: float) -> "Draft":
        cycles = [cycle for side in SIDES for cycle in cycles_of(self.inspection, self.trial, side)]
        within = {cycle.id for cycle in cycles if cycle.overlaps(start_s, end_s)}
        stretch = Stretch(trial=self.trial, start_s=start_s, end_s=end_s)
        changes = Review(
            excluded_stretches=[*(s for s in self.stretches if s != stretch), stretch],
            restored_cycles=[i for i in self.review.get("restored_cycles", ()) if i not in within],
        )
        return replace(self, review=self.review | changes)

    def restoring(self, stretch: int) -> "Draft":
        kept = [s for place, s in enumerate(self.stretches) if place != stretch]
        return replace(self, review=self.review | Review(excluded_stretches=kept))


def _without(review: Review, cycles: Sequence[Cycle]) -> Review:
    ids = {cycle.id for cycle in cycles}
    return review | Review(
        excluded_cycles=[i for i in review.get("excluded_cycles", ()) if i not in ids],
        restored_cycles=[i for i in review.get("restored_cycles", ()) if i not in ids],
    )


def _decisions(review: Review) -> set[str]:
    lists: dict[str, Any] = dict(review)
    return {f"{kind} {item}" for kind, items in lists.items() for item in items}
