"""Which answers a file can be given, judged from its preview without reading it again."""

import re
from collections.abc import Iterator

from analysis import channels
from analysis.answers import IGNORE, ColumnPreview, FileAnswers, FilePreview
from analysis.channels import SIDES
from analysis.errors import AnalysisError
from analysis.readers import aliases
from analysis.readers.labels import PELVIS, PLATE
from analysis.readers.meaning.told import check
from analysis.words import listed


def problems(said: FileAnswers, preview: FilePreview) -> Iterator[str]:
    """Why the readers would refuse these answers, in words for the person who gave them."""
    try:
        check(said)
    except AnalysisError as error:
        yield error.message
    columns = {column["label"]: column for column in preview["columns"]}
    for label in {**said.get("columns", {}), **said.get("signs", {})}:
        if label not in columns:
            yield f"There is no column “{label}”. The columns are: {listed(list(columns))}."
    for label, meaning in said.get("columns", {}).items():
        if label in columns and not can_mean(columns[label], meaning):
            example = "left_knee, left_heel, right_toe" if columns[label]["vector"] else "left_knee"
            yield f"“{label}” cannot be “{meaning}”. Give a channel such as {example}, or ignore."


def can_mean(column: ColumnPreview, meaning: str) -> bool:
    if meaning in (IGNORE, column["meaning"]):
        return True
    side = next((side for side in SIDES if meaning.startswith(f"{side}_")), None)
    name = meaning.removeprefix(f"{side}_") if side else meaning
    if not column["vector"]:
        is_signal = channels.split(f"left_{name}") and re.fullmatch(r"[a-z0-9_]{1,60}", name)
        return meaning == PLATE or bool(is_signal)
    is_marker = name in aliases.FOOT_MARKERS if side else name == PELVIS
    return is_marker or name == "vgrf" or any(name in axes for axes in aliases.JOINTS.values())
