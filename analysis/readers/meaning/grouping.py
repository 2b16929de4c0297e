"""Which files were recorded together, as one trial on one clock."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import PurePosixPath

from analysis.answers import Question
from analysis.channels import SIDES
from analysis.errors import AnalysisError
from analysis.readers import aliases, labels
from analysis.readers.meaning.reading import Reading


@dataclass(frozen=True)
class Group:
    #: None unless a person named it.
    name: str | None
    readings: Sequence[Reading]


def group(
    readings: Sequence[Reading], named: Mapping[str, str]
) -> tuple[list[Group], list[Question]]:
    """The trials in the order of their files; with questions, only a guess at them."""
    holdings = {reading: _holds(reading) for reading in readings}

    def clash(one: Sequence[Reading], other: Sequence[Reading]) -> bool:
        return any(
            holdings[a] & holdings[b] or a.recording.normalised != b.recording.normalised
            for a in one
            for b in other
        )

    told = _split([r for r in readings if r.name in named], lambda name: named[name])
    for files in told:
        _check_one_kind_of_clock(files)
    rest = [reading for reading in readings if reading.name not in named]
    groups, questions = [Group(named[files[0].name], files) for files in told], []
    if rest:
        found = _find(rest, told, clash)
        if found is None:
            found, questions = [[reading] for reading in rest], [_ask(reading) for reading in rest]
        groups += [Group(None, files) for files in found]
    return sorted(groups, key=lambda group: readings.index(group.readings[0])), questions


def _find(
    readings: list[Reading],
    told: list[list[Reading]],
    clash: Callable[[Sequence[Reading], Sequence[Reading]], bool],
) -> list[list[Reading]] | None:
    """The first split where no trial holds a channel twice, and no two trials could be one."""
    for key in _KEYS:
        trials: list[list[Reading]] = []
        for files in _split(readings, key):
            clashes = [clash([a], [b]) for a, b in combinations(files, 2)]
            if any(clashes) and not all(clashes):
                break
            trials += [[reading] for reading in files] if any(clashes) else [files]
        else:
            # It does not matter which trial a file belongs to if nothing in it is used.
            used = [files for files in trials if any(map(_holds, files))]
            pairs = [*combinations(used, 2), *((a, b) for a in used for b in told)]
            if all(clash(a, b) for a, b in pairs):
                return trials
    return None


def _holds(reading: Reading) -> set[tuple[str, ...]]:
    """What a second file of the same trial would not hold too."""
    held: set[tuple[str, ...]] = set()
    known = reading.told.side or labels.side_in_name(reading.name)
    sideless = reading.sideless
    for claim in reading.claims:
        meaning = claim.meaning
        side = known if claim in sideless else meaning.side
        sides = [side] if side else SIDES
        held.update((meaning.kind, meaning.name, side) for side in sides)
    if reading.has_plates:
        held.update(("signal", "vgrf", side) for side in SIDES)
    if not reading.recording.columns:
        held.update(("events", event.side) for event in reading.recording.events)
    return held


def _split(readings: Sequence[Reading], key: Callable[[str], Hashable]) -> list[list[Reading]]:
    groups = defaultdict(list)
    for reading in readings:
        groups[key(reading.name)].append(reading)
    return list(groups.values())


def _parts(name: str) -> tuple[str, ...]:
    """The words of a path without its extension, in any script, with `01` the same as `1`."""
    stem = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"\.\w{1,4}$", "", name)).casefold()
    return tuple(word.lstrip("0") or "0" for word in re.findall(r"\d+|[^\W\d_]+", stem))


def _without_contents(name: str) -> tuple[str, ...]:
    contents = aliases.FILE_CONTENTS.split()
    return tuple(w for w in _parts(name) if w not in contents and not labels.side_in_name(w))


#: Ways in which the files of one trial share a name, surest first.
_KEYS: tuple[Callable[[str], Hashable], ...] = (
    lambda name: None,
    _without_contents,
    _parts,
    lambda name: tuple(word for word in _parts(name) if word.isdigit()),
    lambda name: _parts(name)[:-1],
    lambda name: _parts(PurePosixPath(name).name)[1:],
    lambda name: PurePosixPath(name).parent,
)


def _check_one_kind_of_clock(files: Sequence[Reading]) -> None:
    if len({reading.recording.normalised for reading in files}) > 1:
        names = " and ".join(reading.name for reading in files)
        message = f"{names} cannot be one trial: a normalised cycle has no clock to share."
        raise AnalysisError("bad_answer", message)


def _ask(reading: Reading) -> Question:
    return Question(
        kind="trial",
        file=reading.name,
        column=None,
        text=f"Which trial does {reading.name} belong to? Files recorded together share one.",
        guess="_".join(_without_contents(reading.name)) or None,
    )
