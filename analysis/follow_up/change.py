"""Did the patient change between two analyses, where, and how surely?

A difference is real only where the two 95% intervals do not overlap, and it also reaches the lab's
minimal detectable change. That is stricter than a 5% test, as many figures are compared at once.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import TYPE_CHECKING, Literal, NamedTuple, TypedDict

from analysis.channels import SIDES, Side
from analysis.follow_up.comparability import (
    Documents,
    Mismatch,
    mismatches,
    same_curve,
    shared_signals,
)
from analysis.follow_up.summary import sentences
from analysis.parameters import PARAMETERS, SYSTEMS, System
from analysis.result import Interval, Result

if TYPE_CHECKING:
    from analysis.methods.gis import Level
    from analysis.methods.granular import SimilarityEvidence

#: The key of a minimal detectable change for scores; parameters go by their own names.
SCORE = "score"
#: A rule is said to fire from this strength, so that one hovering near 0 does not come and go.
FIRING = 0.1
CAVEAT = (
    "The intervals cover stride-to-stride variation within each session, not variation from day "
    "to day or in how the sensors were placed."
)

#: Scores are read to two decimals, and parameters to one. Less than that is never a change.
_LEAST_SCORE, _LEAST_PARAMETER = 0.01, 0.1

Status = Literal["changed", "within_variation", "too_few_cycles", "not_comparable", "not_measured"]
Verdict = Literal["better", "worse", "mixed", "unchanged", "unknown"]


class Difference(TypedDict):
    before: float | None
    after: float | None
    #: Before, and after.
    intervals: list[Interval]
    #: After minus before; None unless both were measured and can be compared.
    difference: float | None
    status: Status


class Reach(NamedTuple):
    """The largest real movement of any part, each way. It is all that a verdict needs."""

    rise: float
    fall: float


class RuleChange(TypedDict):
    side: Side
    system: System
    id: str
    text: str
    level: Level
    before: float
    after: float


class SimilarityChange(TypedDict):
    """After minus before, so that positive is nearer to the reference. It has no interval."""

    overall: float
    #: None where the phase is at rest on either visit.
    by_phase: list[float | None]


class LegChange(TypedDict):
    score: Difference
    systems: dict[System, Difference]
    parameters: dict[str, Difference]
    #: The signals that both analyses have.
    signals: list[str]
    #: For those that were compared with the same reference curve.
    similarity: dict[str, SimilarityChange]


class Change(TypedDict):
    #: From the systems, since the total can fall while one of them worsens.
    verdict: Verdict
    #: True only if both scores are complete, and every system could be judged.
    complete: bool
    summary: str
    score: Difference
    legs: dict[Side, LegChange]
    #: The strongest movement first.
    began_firing: list[RuleChange]
    stopped_firing: list[RuleChange]
    mismatches: list[Mismatch]


def compare(
    before: Documents, after: Documents, detectable: Mapping[str, float] | None = None
) -> Change:
    """`detectable` is a lab's minimal detectable changes, by parameter name or `SCORE`."""
    pair = _Pair(before, after, detectable or {}, mismatches(before, after))
    legs = {side: pair.leg(side) for side in SIDES}
    parts = [part for leg in legs.values() for part in leg["systems"].values()]
    verdict, total = verdict_of(reach(parts), least_change(pair.detectable, SCORE)), pair.total()
    whole = all(result["gis"]["complete"] for result in pair.results)
    caveat = [] if whole or verdict == "unknown" else ["This rests on a partial score."]
    rules = sorted(pair.rules(), key=lambda rule: -abs(rule["after"] - rule["before"]))
    return Change(
        verdict=verdict,
        complete=whole and all(map(_judged, parts)),
        summary=" ".join([*sentences(verdict, total, legs, before[1], after[1]), *caveat]),
        score=total,
        legs=legs,
        began_firing=[rule for rule in rules if rule["before"] < FIRING <= rule["after"]],
        stopped_firing=[rule for rule in rules if rule["after"] < FIRING <= rule["before"]],
        mismatches=pair.mismatches,
    )


def least_change(detectable: Mapping[str, float], name: str) -> float:
    """The smallest difference that counts, for a parameter or `SCORE`."""
    return max(detectable.get(name, 0.0), _LEAST_SCORE if name == SCORE else _LEAST_PARAMETER)


def reach(parts: Iterable[Difference]) -> Reach | None:
    """None if no part could be judged."""
    judged = [part for part in parts if _judged(part)]
    moves = [0.0, *(part["difference"] or 0.0 for part in judged if part["status"] == "changed")]
    return Reach(rise=max(moves), fall=abs(min(moves))) if judged else None


def verdict_of(found: Reach | None, least: float) -> Verdict:
    if found is None:
        return "unknown"
    if found.rise >= least:
        return "mixed" if found.fall >= least else "worse"
    return "better" if found.fall >= least else "unchanged"


def difference(
    before: tuple[float | None, Interval],
    after: tuple[float | None, Interval],
    *,
    least: float = 0.0,
    comparable: bool = True,
) -> Difference:
    """One figure on two visits, each with its interval."""
    (old, old_interval), (new, new_interval) = before, after
    found = partial(Difference, before=old, after=new, intervals=[old_interval, new_interval])
    if old is None or new is None:
        return found(difference=None, status="not_measured")
    if not comparable:
        return found(difference=None, status="not_comparable")
    moved = round(new - old, 6)
    status: Status = "too_few_cycles"
    if old_interval and new_interval:
        apart = new_interval[0] > old_interval[1] or new_interval[1] < old_interval[0]
        status = "changed" if apart and abs(moved) >= least else "within_variation"
    return found(difference=moved, status=status)


@dataclass(frozen=True)
class _Pair:
    before: Documents
    after: Documents
    detectable: Mapping[str, float]
    mismatches: list[Mismatch]

    @property
    def results(self) -> tuple[Result, Result]:
        return self.before[0], self.after[0]

    def total(self) -> Difference:
        figures = [(r["gis"]["score"], r["intervals"]["score"]) for r in self.results]
        return self._score(figures, self._blocked())

    def leg(self, side: Side) -> LegChange:
        legs = [(r["gis"]["legs"][side], r["intervals"]["legs"][side]) for r in self.results]
        return LegChange(
            score=self._score([(a["score"], b["score"]) for a, b in legs], self._blocked(side)),
            systems={
                system: self._score(
                    [(a["systems"][system]["score"], b["systems"][system]) for a, b in legs],
                    self._blocked(side, system),
                )
                for system in SYSTEMS
            },
            parameters={name: self._parameter(side, name) for name in PARAMETERS},
            signals=shared_signals(self.before, self.after, side),
            similarity=self._similarity(side),
        )

    def rules(self) -> Iterator[RuleChange]:
        """Those assessed both times. A rule needs only its own inputs, so signals may differ."""
        for side, system in product(SIDES, SYSTEMS):
            if any(m["kind"] != "signals" for m in self._blocked(side, system)):
                continue
            old, new = (r["gis"]["legs"][side]["systems"][system]["rules"] for r in self.results)
            strengths = {rule["id"]: rule["strength"] for rule in old}
            for rule in new:
                was, now = strengths.get(rule["id"]), rule["strength"]
                if was is not None and now is not None:
                    yield RuleChange(
                        side=side,
                        system=system,
                        id=rule["id"],
                        text=rule["text"],
                        level=rule["level"],
                        before=was,
                        after=now,
                    )

    def _blocked(self, side: Side | None = None, system: System | None = None) -> list[Mismatch]:
        return [
            mismatch
            for mismatch in self.mismatches
            if mismatch["system"]
            and system in (None, mismatch["system"])
            and (side is None or side in mismatch["sides"])
        ]

    def _score(
        self, figures: list[tuple[float | None, Interval]], blocked: list[Mismatch]
    ) -> Difference:
        least = least_change(self.detectable, SCORE)
        return difference(figures[0], figures[1], least=least, comparable=not blocked)

    def _parameter(self, side: Side, name: str) -> Difference:
        old, new = (
            (r["legs"][side]["parameters"][name], r["intervals"]["legs"][side]["parameters"][name])
            for r in self.results
        )
        # Any equipment counts the same strides in a minute.
        blocked = [] if name == "cadence" else self._blocked(side, PARAMETERS[name].system)
        return difference(
            old,
            new,
            least=least_change(self.detectable, name),
            comparable=all(mismatch["kind"] != "equipment" for mismatch in blocked),
        )

    def _similarity(self, side: Side) -> dict[str, SimilarityChange]:
        overall = [r["legs"][side]["similarity"] for r in self.results]
        old, new = (e["legs"][side]["similarity"] for _, e in (self.before, self.after))
        return {
            signal: SimilarityChange(
                overall=round(overall[1][signal]["overall"] - overall[0][signal]["overall"], 6),
                by_phase=_by_phase(old[signal], new[signal]),
            )
            for signal in old
            if signal in new and same_curve(self.before, self.after, signal)
        }


def _by_phase(old: SimilarityEvidence, new: SimilarityEvidence) -> list[float | None]:
    columns = (old["by_phase"], new["by_phase"], old["phase_states"], new["phase_states"])
    return [
        None if "at_rest" in states else round(now - was, 6)
        for was, now, *states in zip(*columns, strict=True)
    ]


def _judged(part: Difference) -> bool:
    return part["status"] in ("changed", "within_variation")
