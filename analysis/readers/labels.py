"""What a column's label means, by the alias table."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis import channels
from analysis.channels import SIDES, Side
from analysis.readers import aliases
from analysis.readers.conventions import spread
from analysis.readers.recording import Column
from analysis.trial import Floats

PELVIS = "pelvis"
PLATE = "plate"
LONGEST_LABEL = 120

DEGREES = {
    "deg",
    "degs",
    "degree",
    "degrees",
    "°",
    "º",
    "deg.",
    "degré",
    "degrés",
    "grad",
    "grados",
    "gradi",
}
RADIANS = {"rad", "rads", "radian", "radians"}
MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}
_NO_UNIT = {"", "-", "au", "a.u.", "none", "n/a"}
_OTHER_UNITS = {"v", "mv", "uv", "µv", "μv", "n", "kn", "n/kg", "bw", "%bw", "%", "kpa", "nm"}
_UNITS = DEGREES | RADIANS | set(MM_PER_UNIT) | _OTHER_UNITS | _NO_UNIT

_BRACKETS = re.compile(r"\s*[\[(]([^\[\]()]*)[\])]")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")
_PLATE = re.compile(r"(force)?(plate|belt|fp|pf)?\d*(force)?(fz|f\d+z)\d*|\d*groundforce\d*vy")


@dataclass(frozen=True)
class Meaning:
    """One thing that a column holds. A joint's three angles are three of them."""

    kind: Literal["signal", "marker", "plate"]
    name: str
    side: Side | None = None
    #: Which of three components.
    axis: int | None = None
    #: Of two columns with one meaning, the lower rank is used without asking.
    rank: int = 0

    @property
    def channel(self) -> str:
        """As an answer would spell it."""
        return f"{self.side}_{self.name}" if self.side else self.name


class Family:
    """Names of one kind, and the fillers that may stand around them."""

    def __init__(self, names: Mapping[str, str], fillers: str) -> None:
        self._names = {alias: name for name, text in names.items() for alias in text.split()}
        filler = "|".join(fillers.split())
        longest_first = "|".join(sorted(self._names, key=len, reverse=True))
        self._pattern = re.compile(f"(?:{filler})*?({longest_first})(?:{filler})*")

    def find(self, key: str) -> tuple[str, int] | None:
        """Our name for it, and how far down the table its alias stands."""
        match = self._pattern.fullmatch(key)
        return (self._names[match[1]], list(self._names).index(match[1])) if match else None


_ANGLES = Family(aliases.ANGLES, aliases.ANGLE_FILLERS)
_GONIOMETER = Family({"knee": aliases.GONIOMETER_AXES}, aliases.ANGLE_FILLERS)
_JOINTS = Family({joint: joint for joint in aliases.JOINTS}, aliases.ANGLE_FILLERS)
_CONTACTS = Family(aliases.CONTACTS, aliases.CONTACT_FILLERS)
_FORCES = Family(aliases.FORCES, aliases.FORCE_FILLERS)
_FORCE_HINTS = Family({"vgrf": aliases.FORCE_HINTS}, aliases.FORCE_FILLERS)
_FORCE_VECTORS = Family({"vgrf": aliases.FORCE_VECTORS}, aliases.FORCE_FILLERS)
_MUSCLES = Family(aliases.MUSCLES, aliases.MUSCLE_FILLERS)
_IN_COMPANY = Family(aliases.MUSCLES_IN_COMPANY, aliases.MUSCLE_FILLERS)
_MARKERS = Family(aliases.FOOT_MARKERS | {PELVIS: aliases.PELVIS_MARKERS}, aliases.MARKER_FILLERS)

_SIDE_NAMES = {word: side for side in SIDES for word in aliases.SIDE_NAMES[side].split()}
_SIDE_WORDS = _SIDE_NAMES | {
    word: side for side in SIDES for word in aliases.SIDE_ABBREVIATIONS[side].split()
}


def words(text: str) -> list[str]:
    """`LKneeAngles` as l, knee, angles: split at case, digits and punctuation, without accents."""
    plain = (
        unicodedata.normalize("NFKD", text.replace("ß", "ss")).encode("ascii", "ignore").decode()
    )
    return [word.lower() for word in _WORD.findall(plain)]


def bare(label: str) -> str:
    """A label without a bracketed unit, the number of a repeat, or OpenSim's path."""
    if label.startswith("/") and label.count("/") > 1:
        label = re.sub(r".*/([^/]+)/value\b", r"\1", label)
    return _BRACKETS.sub(
        lambda match: "" if match[1].lower() in _UNITS or match[1].isdigit() else match[0], label
    ).strip()


def unit_of(column: Column) -> str:
    """In lower case; empty where none is stated."""
    stated = [column.unit, *(u for u in _BRACKETS.findall(column.label) if u.lower() in _UNITS)]
    return next((u.strip().lower() for u in stated if u.strip().lower() not in _NO_UNIT), "")


def side_in_name(file_name: str) -> Side | None:
    """The side that a file's name spells out, if it names just one."""
    sides = {_SIDE_NAMES[word] for word in words(file_name) if word in _SIDE_NAMES}
    return sides.pop() if len(sides) == 1 else None


def names_a_side(label: str) -> bool:
    return _without_side(words(label))[0] is not None


def understand(column: Column, *, among_muscles: bool = False) -> tuple[Meaning, ...]:
    """What a column holds, by its label and unit; nothing if that is not certain."""
    label, unit = bare(column.label), unit_of(column)
    if len(label) > LONGEST_LABEL:
        return ()
    for side, key in _readings(label):
        if column.values.ndim == 2:
            found = _vector(side, key, unit) or _flexion(side, key, unit, column.values)
        else:
            found = _scalar(side, key, unit, among_muscles) or _component(side, key, unit)
        if found:
            return found
    return _own_muscle(label) if column.values.ndim == 1 else ()


def names_no_joint(label: str) -> bool:
    """Whether it is a goniometer's axis, such as `Flexo-Extension`, that we take for the knee."""
    return any(_GONIOMETER.find(key) for _, key in _readings(bare(label)))


def guess(column: Column) -> str | None:
    """The channel that some of a label's words suggest, for a person to confirm."""
    side, rest = _without_side(words(bare(column.label)[:LONGEST_LABEL]))
    if column.values.ndim == 2 or is_other_quantity(column):
        return None
    runs = ("".join(rest[i : i + n]) for n in (3, 2, 1) for i in range(len(rest) - n + 1))
    for run in runs:
        for family in (_MUSCLES, _ANGLES, _CONTACTS, _FORCES, _FORCE_HINTS):
            if len(run) > 2 and (found := family.find(run)):
                return Meaning("signal", found[0], side).channel
    return None


def is_other_quantity(column: Column) -> bool:
    """Whether it is plainly something that we do not analyse: a moment, a speed, a position."""
    unit = unit_of(column)
    named = set(words(column.label)) & set(aliases.OTHER_QUANTITIES.split())
    return bool(named) or unit in MM_PER_UNIT or unit.startswith(("nm", "w")) or "/s" in unit


def _without_side(parts: list[str]) -> tuple[Side | None, list[str]]:
    sides = {_SIDE_WORDS[word] for word in parts if word in _SIDE_WORDS}
    if len(sides) != 1:
        return None, parts
    return sides.pop(), [word for word in parts if word not in _SIDE_WORDS]


def _readings(label: str) -> Iterator[tuple[Side | None, str]]:
    """Each way to split a label into a side and a key. `RF` is whole before it is R and F."""
    side, rest = _without_side(words(label))
    key = "".join(rest)
    yield side, key
    for word, glued in _SIDE_WORDS.items():
        if side in (None, glued) and key.startswith(word):
            yield glued, key.removeprefix(word)
        if side is None and word in _SIDE_NAMES and key.endswith(word):
            yield glued, key.removesuffix(word)


def _scalar(side: Side | None, key: str, unit: str, among_muscles: bool) -> tuple[Meaning, ...]:
    angular = unit in DEGREES | RADIANS
    if side is None and _PLATE.fullmatch(key):
        return (Meaning("plate", PLATE),)
    if side is None and key in aliases.ONLY_WITH_A_SIDE.split():
        return ()
    families = [_ANGLES] if angular or not unit else []
    if angular:
        families.append(_GONIOMETER)
    # OpenSim states one angular unit for a whole file, forces and muscles included.
    if unit not in MM_PER_UNIT:
        families += [_FORCES, _MUSCLES, *([_IN_COMPANY] if among_muscles else [])]
        families += [] if angular else [_CONTACTS]
    for family in families:
        if found := family.find(key):
            return (Meaning("signal", found[0], side),)
    return ()


def _component(side: Side | None, key: str, unit: str) -> tuple[Meaning, ...]:
    """One of a joint's three angles in a column of its own, such as `LKneeAngles_X`."""
    if not key.endswith(("x", "y", "z")):
        return ()
    axis = "xyz".index(key[-1])
    angles = (m for m in _vector(side, key[:-1], unit) if m.name in channels.ANGLES)
    return tuple(Meaning("signal", m.name, side) for m in angles if m.axis == axis)


def _vector(side: Side | None, key: str, unit: str) -> tuple[Meaning, ...]:
    # Some writers give every point the markers' unit, so the word counts for more than the unit.
    if side and "angles" in key and (joint := _JOINTS.find(key)):
        names = aliases.JOINTS[joint[0]]
        return tuple(Meaning("signal", n, side, axis) for axis, n in enumerate(names) if n)
    if side and _FORCE_VECTORS.find(key):
        return (Meaning("signal", "vgrf", side, rank=1),)
    if (not unit or unit in MM_PER_UNIT) and (marker := _MARKERS.find(key)):
        name, rank = marker
        if name == PELVIS:
            return (Meaning("marker", PELVIS),)
        return (Meaning("marker", name, side, rank=rank),) if side else ()
    return ()


def _flexion(side: Side | None, key: str, unit: str, values: Floats) -> tuple[Meaning, ...]:
    """Other models order a joint's axes as they like, but in walking flexion moves the most."""
    joint = _JOINTS.find(key) if "angle" in key or unit in DEGREES | RADIANS else None
    if side is None or joint is None or joint[0] not in ("hip", "knee"):
        return ()
    axis = int(np.argmax([np.ptp(spread(component)) for component in values.T]))
    return (Meaning("signal", joint[0], side, axis, rank=1),)


def _own_muscle(label: str) -> tuple[Meaning, ...]:
    """Our own spelling of a muscle that the table lacks, such as `left_emg_adductor_longus`."""
    found = channels.split("_".join(label.lower().split()))
    if found and re.fullmatch(r"emg_[a-z][a-z0-9_]*", found[1]):
        return (Meaning("signal", found[1], found[0]),)
    return ()
