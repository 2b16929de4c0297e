"""The Gait Impairment Score as a tree: the total, its legs and their systems."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from analysis.channels import SIDES, Side
from analysis.methods.gis.result import LEVELS, Level, Score
from analysis.parameters import SYSTEMS, System
from analysis.result import Interval
from patients import formatting
from patients.reports.stored import Stored

_VERTICES = dict(zip(LEVELS, ("0", "⅓", "⅔", "1"), strict=True))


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
        found = "No impairment overall" if self.level == "none" else f"{self.level} impairment"
        return found.capitalize() + ("" if self.complete else " in what was assessed")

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
        missing=_alike_once(legs),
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
        missing=[message for part in systems for message in part.missing],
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


def _alike_once(legs: list[Part]) -> list[str]:
    """Both legs' messages, with one for each that differs only in the side."""
    left, right = (part.missing for part in legs)
    pairs = {message: message.replace("the left ", "the right ") for message in left}
    shared = {message: twin for message, twin in pairs.items() if twin in right}
    return [
        *(_of_both(message) if message in shared else message for message in left),
        *(message for message in right if message not in shared.values()),
    ]


def _of_both(message: str) -> str:
    return message.replace("the left leg", "each leg").replace("the left ", "each leg's ")
