"""What a report opens with: the total, where it lies among healthy people, and what drives it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from analysis.methods.gis.result import LEVELS, Level
from analysis.parameters import SYSTEMS
from analysis.result import Caution
from patients import formatting
from patients.figures import Figure
from patients.reports.gis import scale, score
from patients.reports.gis.score import Part
from patients.reports.stored import Stored

if TYPE_CHECKING:
    from analysis import references

#: Notes that only a person can tell to be harmless, so they stand above the score.
TO_CHECK = ("profile_used", "skipped_files")


@dataclass(frozen=True)
class Finding:
    text: str
    level: Level
    #: The id and address of the rule through which it weighs most.
    rule: str
    url: str


@dataclass(frozen=True)
class Answer:
    total: Part
    #: Without a score there is no scale, and nothing to say of controls.
    scale: Figure | None
    among_controls: str
    #: None where every score is 0, or there is none. A leg scored alone is not the worst.
    worst_leg: Part | None
    worst_system: Part | None
    findings: list[Finding]
    #: Those by which the numbers may be wrong, and those that only say what was assumed.
    warnings: list[str]
    notes: list[Caution]
    basis: str
    cycles: str
    references: list[references.Part]
    caveat: str

    @property
    def to_check(self) -> list[str]:
        return [note["message"] for note in self.notes if note["code"] in TO_CHECK]

    @property
    def notes_by_kind(self) -> list[list[str]]:
        """The others. Each file and channel can add one, so a kind may have dozens."""
        kinds: dict[str, list[str]] = {}
        for note in self.notes:
            if note["code"] not in TO_CHECK:
                kinds.setdefault(note["code"], []).append(note["message"])
        return list(kinds.values())

    @property
    def legs_alike(self) -> bool:
        """Whether the legs differ by too little to be seen in their printed scores."""
        return len({formatting.score(leg.score) for leg in self.total.parts}) == 1

    @property
    def diluted(self) -> bool:
        """Whether healthier parts pull the total to a milder level than its worst part's."""
        worst = self.worst_system
        if not (worst and worst.level and self.total.level):
            return False
        return LEVELS.index(worst.level) > LEVELS.index(self.total.level)


def answer(stored: Stored) -> Answer:
    result, trace, total = stored.result, stored.evidence["gis"], score.total(stored)
    worst, scored = trace["worst"], total.score is not None
    both_legs = all(leg.score is not None for leg in total.parts)
    return Answer(
        total=total,
        scale=scale.figure(stored, total) if scored else None,
        among_controls=_among_controls(stored, total),
        worst_leg=score.leg(stored, worst["leg"]) if worst and both_legs else None,
        worst_system=score.system(stored, worst["side"], worst["system"]) if worst else None,
        findings=[
            Finding(
                found["text"],
                found["level"],
                found["rule"],
                stored.url("report-rule", found["side"], found["system"], found["rule"]),
            )
            for found in trace["findings"]
        ],
        warnings=[each["message"] for each in result["warnings"] if each["serious"]],
        notes=[each for each in result["warnings"] if not each["serious"]],
        basis=result["basis"]["text"],
        cycles=_cycles(stored),
        references=stored.evidence["reference"]["parts"],
        caveat=trace["caveat"],
    )


def _among_controls(stored: Stored, total: Part) -> str:
    if total.score is None:
        return ""
    spreads = stored.evidence["reference"]["gis"]
    if not spreads:
        return "No healthy controls were scored as this walk was, so none are shown."
    if "total" not in spreads:
        systems = " and ".join(text.lower() for key, text in SYSTEMS.items() if key in spreads)
        return (
            f"Grey is where healthy controls score on {systems}, both legs together. "
            "None had all these signals, so the total has no such bar."
        )
    healthy = spreads["total"]
    median, limit = formatting.score(healthy["median"]), formatting.score(healthy["p95"])
    place = "above" if total.score > healthy["p95"] else "within"
    return (
        f"The total is {place} the range of {healthy['count']} healthy controls: "
        f"half of them score up to {median}, and 95% up to {limit}."
    )


def _cycles(stored: Stored) -> str:
    counts = {side: leg["cycles"] for side, leg in stored.result["legs"].items()}
    used = " and ".join(f"{count['used']} {side}" for side, count in counts.items())
    excluded = sum(count["excluded"] for count in counts.values())
    return f"{used}; {excluded or 'none'} left out"
