"""One recording with a meaning for each column, from the alias table and people's answers."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis import channels
from analysis.answers import IGNORE, Answers, Profile
from analysis.channels import SIDES, Side
from analysis.errors import AnalysisError
from analysis.readers import aliases, labels
from analysis.readers.labels import PELVIS, PLATE, Meaning
from analysis.readers.meaning.told import Told, layout, told_by, told_directly
from analysis.readers.recording import Column, Recording

#: With this many known muscles in a file, its other two-letter labels are muscles too.
COMPANY = 3


@dataclass(frozen=True, eq=False)
class Claim:
    column: Column
    meaning: Meaning
    #: Whether a person or a profile said so.
    answered: bool = False


@dataclass(frozen=True, eq=False)
class Reading:
    #: With a vector's X, Y and Z columns joined.
    recording: Recording
    layout: str
    claims: tuple[Claim, ...]
    #: Neither understood nor answered.
    unknown: tuple[Column, ...]
    told: Told
    profile: Profile | None
    saved: Told

    @property
    def name(self) -> str:
        return self.recording.name

    @property
    def rate_hz(self) -> float | None:
        """For the columns that have none of their own."""
        return self.told.rate_hz or self.saved.rate_hz or self.recording.likely_rate_hz

    @property
    def sideless(self) -> list[Claim]:
        """Those that belong to a leg, but do not say which."""
        return [
            claim
            for claim in self.claims
            if claim.meaning.kind == "signal"
            and claim.meaning.side is None
            and not self.serves_both_sides(claim)
        ]

    @cached_property
    def is_opensim(self) -> bool:
        """By its coordinates' names too, since such a file may have been saved as a table."""
        names = {labels.bare(column.label) for column in self.recording.columns}
        return self.recording.format == "opensim" or {"pelvis_list", "pelvis_tilt"} <= names

    @property
    def has_goniometer(self) -> bool:
        return self.recording.angle_source == "goniometer" or any(
            "gonio" in claim.column.label.lower() or labels.names_no_joint(claim.column.label)
            for claim in self.claims
            if claim.meaning.name in channels.ANGLES
        )

    @property
    def is_used(self) -> bool:
        return bool(self.claims or self.recording.plates or self.recording.events)

    @property
    def has_plates(self) -> bool:
        return bool(self.recording.plates) or any(c.meaning.kind == "plate" for c in self.claims)

    def serves_both_sides(self, claim: Claim) -> bool:
        """An OpenSim model has one pelvis, whose angles we give for each leg."""
        meaning = claim.meaning
        return meaning.side is None and meaning.name.startswith("pelvis_") and self.is_opensim

    def on_side(self, side: Side) -> "Reading":
        sideless = self.sideless
        claims = [
            replace(claim, meaning=replace(claim.meaning, side=side))
            if claim in sideless
            else claim
            for claim in self.claims
        ]
        return replace(self, claims=_best(claims))

    def rivals(self) -> list[list[Claim]]:
        """Each set of columns that claim one channel."""
        return [claims for claims in _by_channel(self.claims).values() if len(claims) > 1]


def interpret(recording: Recording, answers: Answers) -> Reading:
    fingerprint = layout(recording)
    profile = answers.profiles.get(fingerprint)
    recording = replace(recording, columns=_join_axes(recording.columns))
    told, saved = told_directly(recording, answers), told_by(profile, recording)
    said = {**saved.columns, **told.columns}
    claims, unknown = [], []
    for column, meanings in _understood(recording).items():
        if column.label in said:
            meanings = _answered(column, said[column.label], meanings, recording.name)
        elif not meanings:
            unknown.append(column)
        claims += [Claim(column, meaning, column.label in said) for meaning in meanings]
    if recording.plates:
        # A model's force output is the plates' own, resampled, with gaps between the steps.
        claims = [c for c in claims if c.answered or not _repeats_plates(c)]
    return Reading(recording, fingerprint, _best(claims), tuple(unknown), told, profile, saved)


def _repeats_plates(claim: Claim) -> bool:
    is_vector = claim.column.values.ndim == 2
    return claim.meaning.kind == "plate" or (claim.meaning.name == "vgrf" and is_vector)


def _understood(recording: Recording) -> dict[Column, tuple[Meaning, ...]]:
    found = {column: labels.understand(column) for column in recording.columns}
    muscles = sum(channels.is_emg(m.name) for meanings in found.values() for m in meanings)
    if muscles < COMPANY:
        return found
    return {c: known or labels.understand(c, among_muscles=True) for c, known in found.items()}


def _join_axes(columns: Sequence[Column]) -> tuple[Column, ...]:
    """`LHEE_X`, `LHEE_Y` and `LHEE_Z` side by side as one column `LHEE`."""
    joined, taken, i = [], {column.label for column in columns}, 0
    while i < len(columns):
        vector = _as_vector(columns[i : i + 3])
        if vector is None or vector.label in taken:
            joined.append(columns[i])
            i += 1
        else:
            joined.append(vector)
            i += 3
    return tuple(joined)


def _as_vector(three: Sequence[Column]) -> Column | None:
    names = [labels.bare(column.label) for column in three]
    if [name[-1:].lower() for name in names] != ["x", "y", "z"]:
        return None
    stems = {name[:-1].rstrip(" _.:-") for name in names}
    if len(stems) > 1 or any(c.values.shape != three[0].values.shape[:1] for c in three):
        return None
    values = np.column_stack([column.values for column in three])
    vector = replace(three[0], label=stems.pop(), values=values, unit=labels.unit_of(three[0]))
    meanings = labels.understand(vector)
    # The conventional model's angles are understood one by one, and keep their own labels.
    return vector if meanings and not labels.understand(three[0]) else None


def _answered(
    column: Column, answer: str, by_alias: tuple[Meaning, ...], file: str
) -> tuple[Meaning, ...]:
    answer = answer.strip().lower()
    if answer == IGNORE:
        return ()
    if by_alias and answer == by_alias[0].channel:
        return by_alias
    side = next((side for side in SIDES if answer.startswith(f"{side}_")), None)
    name = answer.removeprefix(f"{side}_") if side else answer
    if column.values.ndim == 1 and answer == PLATE:
        return (Meaning("plate", PLATE),)
    is_signal = bool(channels.split(f"left_{name}") and re.fullmatch(r"[a-z0-9_]{1,60}", name))
    if column.values.ndim == 1 and is_signal:
        return (Meaning("signal", name, side or (by_alias[0].side if by_alias else None)),)
    if column.values.ndim == 2 and (meanings := _answered_vector(name, side, by_alias)):
        return meanings
    choices = (
        "a channel such as left_knee, right_heel, left_vgrf or right_emg_soleus, or ignore"
        if column.values.ndim == 1
        else "a joint's angle such as left_knee, a marker (left_heel, right_toe, pelvis), or ignore"
    )
    message = f"{file}: “{column.label}” cannot be read as “{answer}”. Choose {choices}."
    raise AnalysisError("bad_answer", message)


def _answered_vector(
    name: str, side: Side | None, by_alias: tuple[Meaning, ...]
) -> tuple[Meaning, ...]:
    if by_alias and by_alias[0].name == name:
        return tuple(replace(meaning, side=side or meaning.side) for meaning in by_alias)
    if (name == PELVIS and side is None) or (side and name in aliases.FOOT_MARKERS):
        return (Meaning("marker", name, side),)
    if name == "vgrf":
        return (Meaning("signal", name, side),)
    axes = [names.index(name) for names in aliases.JOINTS.values() if name in names]
    return (Meaning("signal", name, side, axes[0]),) if axes else ()


def _by_channel(claims: Sequence[Claim]) -> Mapping[tuple[str, str], list[Claim]]:
    """Leaves out the plates and the pelvis markers, of which there are rightly several."""
    groups: defaultdict[tuple[str, str], list[Claim]] = defaultdict(list)
    for claim in claims:
        if claim.meaning.channel not in (PLATE, PELVIS):
            groups[claim.meaning.kind, claim.meaning.channel].append(claim)
    return groups


def _best(claims: Sequence[Claim]) -> tuple[Claim, ...]:
    """Without those that another column plainly beats or repeats."""
    beaten: set[Claim] = set()
    for (kind, _), rivals in _by_channel(claims).items():
        if len(rivals) == 1:
            continue
        best, *others = sorted(rivals, key=_preference)
        beaten.update(
            other
            for other in others
            if _preference(other) > _preference(best)
            or (kind == "marker" and not other.answered)
            or np.array_equal(other.column.values, best.column.values, equal_nan=True)
        )
    return tuple(claim for claim in claims if claim not in beaten)


def _preference(claim: Claim) -> tuple[bool, bool, int]:
    missing = np.isnan(claim.column.values).mean()
    is_poor = missing > 0.5 if claim.meaning.kind == "marker" else missing == 1
    return not claim.answered, bool(is_poor), claim.meaning.rank
