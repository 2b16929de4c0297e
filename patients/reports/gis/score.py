"""The Gait Impairment Score as a tree: the total, its legs and their systems."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from analysis.channels import SIDES, Side
from analysis.methods.gis.result import LEVELS, Level, Score
from analysis.parameters import SYSTEMS, System
from analysis.result import Interval
from patients import formatting
from patients.reports.stored import Stored, alike_once

_VERTICES = dict(zip(LEVELS, ("0", "⅓", "⅔", "1"), strict=True))
_NOT_GIVEN = " is not given for "


@dataclass(frozen=True)
class Part:
    """One level of the score."""

    label: str
    url: str
    #: None for the total.
    side: Side | None
    score: float | None
    level: Level | None
    complete: bool
    #: All four levels in order, each None if the part was not assessed.
    activations: list[tuple[Level, float | None]]
    interval: Interval
    #: How many of the parameters that its rules take were measured, and how many they take.
    measured: int
    inputs: int
    #: What it lacks, in sentences.
    missing: list[str]
    parts: list["Part"]

    @property
    def verdict(self) -> str:
        if self.level is None:
            return "Not assessed"
        found = f"{'No' if self.level == 'none' else self.level.capitalize()} impairment"
        if not self.complete:
            return f"{found} in what was assessed"
        return f"{found} overall" if self.level == "none" else found

    @property
    def working(self) -> str:
        """The weighted mean that turns the activations into the score, if several are active."""
        active = [(formatting.score(a), level) for level, a in self.activations if a]
        if len(active) < 2:
            return ""
        above = " + ".join(f"{weight} × {_VERTICES[level]}" for weight, level in active)
        below = " + ".join(weight for weight, _ in active)
        return f"({above}) ÷ ({below}) ≈ {formatting.score(self.score)}"

    def rows(self, depth: int = 0) -> Iterator[tuple[int, "Part"]]:
        """Itself and all beneath it, each with its depth."""
        yield depth, self
        for part in self.parts:
            yield from part.rows(depth + 1)


def total(stored: Stored) -> Part:
    legs = [leg(stored, side) for side in SIDES]
    return Part(
        label="Total",
        url=stored.url("report"),
        side=None,
        interval=stored.result["intervals"]["score"],
        missing=alike_once([message for part in legs for message in part.missing]),
        **_scored(stored.result["gis"]),
        **_made_of(legs),
    )


def leg(stored: Stored, side: Side) -> Part:
    systems = [system(stored, side, name) for name in SYSTEMS]
    return Part(
        label=f"{side.capitalize()} leg",
        url=stored.url("report-leg", side),
        side=side,
        interval=stored.result["intervals"]["legs"][side]["score"],
        missing=_same_cause_once([message for part in systems for message in part.missing]),
        **_scored(stored.result["gis"]["legs"][side]),
        **_made_of(systems),
    )


def system(stored: Stored, side: Side, name: System) -> Part:
    lacking, trace = stored.result["unavailable"], stored.trace(side, name)
    return Part(
        label=SYSTEMS[name],
        url=stored.url("report-system", side, name),
        side=side,
        interval=stored.result["intervals"]["legs"][side]["systems"][name],
        missing=[
            each["message"] for each in lacking if (each["side"], each["method"]) == (side, name)
        ],
        measured=len(trace["inputs"]) - len(trace["missing"]),
        inputs=len(trace["inputs"]),
        parts=[],
        **_scored(stored.result["gis"]["legs"][side]["systems"][name]),
    )


def _scored(found: Score) -> dict[str, Any]:
    active = found["activations"] or {}
    return {
        "score": found["score"],
        "level": found["level"],
        "complete": found["complete"],
        "activations": [(level, active.get(level)) for level in LEVELS],
    }


def _made_of(parts: list[Part]) -> dict[str, Any]:
    return {
        "parts": parts,
        "measured": sum(part.measured for part in parts),
        "inputs": sum(part.inputs for part in parts),
    }


def _same_cause_once(messages: list[str]) -> list[str]:
    """A leg without cycles lacks both systems for one reason."""
    causes = {message.partition(_NOT_GIVEN)[2] for message in messages}
    if len(messages) > 1 and len(causes) == 1 and "" not in causes:
        return [f"No score for {causes.pop()}"]
    return messages
