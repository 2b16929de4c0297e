"""How an analysis was made, in words."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from analysis import channels
from analysis.answers import IGNORE, FileAnswers
from analysis.channels import SIDES, Side
from analysis.parameters import PARAMETERS, SYSTEMS
from patients.reports.stored import Stored

if TYPE_CHECKING:
    from analysis import references
    from analysis.provenance import FileRecord, Provenance, RecordingRecord

_CONTACT = {
    "switches": "Foot switches",
    "insoles": "Pressure insoles",
    "markers": "Foot markers",
    "force": "Vertical force",
    "events": "Recorded events",
    "angles": "Joint angles",
    "normalised": "A table of one normalised cycle",
    None: "None found",
}


@dataclass(frozen=True)
class Reading:
    """How one recording was read."""

    name: str
    trial: str
    profile: str | None
    #: What people said about it.
    answers: list[str]
    #: Each channel with the column that gave it.
    channels: list[tuple[str, str]]


@dataclass(frozen=True)
class Excluded:
    side: Side
    trial: str
    #: Empty for a normalised cycle.
    when: str
    reason: str


@dataclass(frozen=True)
class Making:
    files: list[FileRecord]
    readings: list[Reading]
    #: Each side, what its cycles were found from, and how many were used and left out.
    legs: list[tuple[Side, str, int, int]]
    excluded: list[Excluded]
    #: Each with what it was used for.
    references: list[tuple[references.Part, str]]
    versions: list[tuple[str, str]]


def making(stored: Stored, made: Provenance) -> Making:
    result = stored.result
    return Making(
        files=made["files"],
        readings=[_reading(record) for record in made["layouts"]],
        legs=[
            (side, _CONTACT[basis["contact_source"]], cycles["used"], cycles["excluded"])
            for side, basis in result["basis"]["legs"].items()
            for cycles in [result["legs"][side]["cycles"]]
        ],
        excluded=[cycle for side in SIDES for cycle in _excluded(stored, side)],
        references=[(part, _used_for(part)) for part in stored.evidence["reference"]["parts"]],
        versions=[
            *((f"{SYSTEMS[system]} rules", version) for system, version in made["rules"].items()),
            ("Cyclogram rules", made["cyclogram"]),
            *((name, version or "run from source") for name, version in made["software"].items()),
        ],
    )


def _reading(record: RecordingRecord) -> Reading:
    return Reading(
        name=record["name"],
        trial=record["trial"],
        profile=record["profile"],
        answers=[text for layer in record["answers"] for text in _answers(layer)],
        channels=sorted((_channel(name), column) for name, column in record["channels"].items()),
    )


def _channel(name: str) -> str:
    parts = channels.split(name)
    return (
        f"{parts[0].capitalize()} {channels.label(parts[1]).lower()}"
        if parts
        else channels.label(name)
    )


def _answers(said: FileAnswers) -> Iterator[str]:
    if rate_hz := said.get("rate_hz"):
        yield f"It was sampled at {rate_hz:g} Hz."
    if side := said.get("side"):
        yield f"It is of the {side} leg."
    for column, meaning in said.get("columns", {}).items():
        yield f"“{column}” is {'left out' if meaning == IGNORE else _channel(meaning).lower()}."
    for column, sign in said.get("signs", {}).items():
        yield f"“{column}” {'keeps its sign' if sign > 0 else 'has its sign reversed'}."


def _excluded(stored: Stored, side: Side) -> Iterator[Excluded]:
    for cycle in stored.evidence["legs"][side]["cycles"]:
        if cycle["excluded"]:
            trial = stored.evidence["trials"][cycle["trial"]]
            when = (
                "" if trial["normalised"] else f"{cycle['start_s']:.2f} to {cycle['end_s']:.2f} s"
            )
            yield Excluded(side, trial["name"], when, cycle["excluded"])


def _used_for(part: references.Part) -> str:
    uses = {
        "Ranges": [PARAMETERS[name].label for name in part["parameters"]],
        "Curves": [channels.label(name) for name in part["signals"]],
    }
    return " ".join(f"{kind}: {', '.join(names)}." for kind, names in uses.items() if names)
