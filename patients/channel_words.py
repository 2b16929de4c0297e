"""Answers about files, in the words that a therapist uses."""

from typing import NamedTuple

from analysis import channels
from analysis.answers import IGNORE, FileAnswers
from analysis.channels import SIDES
from analysis.readers.labels import PELVIS, PLATE

DIRECTIONS = {1: "As recorded", -1: "Reversed"}
OTHERS = {IGNORE: "Not used", PLATE: "Force plate (either foot)"}
MARKERS = {"heel": "Heel marker", "toe": "Toe marker", PELVIS: "Pelvis marker"}


class Says(NamedTuple):
    leg: str
    rate: str
    #: Label, meaning and direction.
    columns: list[tuple[str, str, str]]


def parts(meaning: str) -> tuple[str, str]:
    """`left_knee` as ("left", "knee"), and `knee` as ("", "knee")."""
    side, _, rest = meaning.partition("_")
    return (side, rest) if side in SIDES else ("", meaning)


def in_words(meaning: str) -> str:
    side, name = parts(meaning)
    words = OTHERS.get(name) or channels.SIGNALS.get(name) or MARKERS.get(name)
    return (words or channels.label(name)) + (f", {side}" if side else "")


def says(answers: FileAnswers) -> Says:
    columns, signs = answers.get("columns", {}), answers.get("signs", {})
    side, rate_hz = answers.get("side"), answers.get("rate_hz")
    return Says(
        leg=f"Always the {side}" if side else "As each recording says, or asked",
        rate=f"{rate_hz:g} Hz" if rate_hz else "From the file",
        columns=[
            (
                label,
                in_words(columns[label]) if label in columns else "What its name says",
                DIRECTIONS.get(signs.get(label, 0), "Automatic"),
            )
            for label in {**columns, **signs}
        ],
    )
