"""What has to be asked about the files of one trial, and what is only worth a notice."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from analysis import channels
from analysis.answers import IGNORE, Question
from analysis.channels import Side
from analysis.errors import Notice
from analysis.readers import conventions, labels
from analysis.readers.meaning.reading import Reading
from analysis.readers.recording import Column
from analysis.words import listed

#: These hold whatever was plugged in or modelled, so unknown channels in them are no surprise.
CATCH_ALL_FORMATS = ("c3d", "nexus", "opensim", "edf")
#: The previews still show every column.
MOST_COLUMN_QUESTIONS = 16
#: Signals from which cycles can be found.
CYCLE_SIGNALS = {*channels.CONTACTS, "vgrf", "knee"}
SCORED_SIGNALS = {*CYCLE_SIGNALS, "hip"}


@dataclass
class Review:
    """A trial's readings, with their sides settled where that was possible."""

    readings: list[Reading] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


def review(readings: Sequence[Reading], session: Sequence[Reading]) -> Review:
    result = Review()
    for reading in readings:
        supplied = _supplied_by_profile(reading)
        reading = _settle_side(reading, readings, result, supplied)
        _check_rate(reading, result)
        _check_rivals(reading, result)
        _check_unknown(reading, readings if reading.is_used else session, result)
        _note_assumed_names(reading, result)
        if supplied and reading.profile:
            # Without the file's name, so that twenty files of one device give one notice.
            message = (
                f"Read with the device profile “{reading.profile.name}”, which supplied "
                f"{'; '.join(supplied)}. Check that the recording is from that device."
            )
            result.notices.append(Notice("profile_used", message))
        result.readings.append(reading)
    return result


def _gives_cycles(reading: Reading, *, sided_only: bool = False) -> bool:
    claims = [claim for claim in reading.claims if claim.meaning.side or not sided_only]
    recording = reading.recording
    return bool(
        recording.events
        or reading.has_plates
        or (recording.normalised and claims)
        or any(claim.meaning.name in CYCLE_SIGNALS for claim in claims)
    )


def _supplied_by_profile(reading: Reading) -> list[str]:
    saved, told = reading.saved, reading.told
    supplied = []
    if saved.rate_hz and not told.rate_hz and _lacks_rate(reading):
        supplied.append(f"the rate ({saved.rate_hz:g} Hz)")
    if columns := [f"{c} as {m}" for c, m in saved.columns.items() if c not in told.columns]:
        supplied.append(f"the columns ({listed(columns)})")
    if signs := [f"{c} as {sign:+}" for c, sign in saved.signs.items() if c not in told.signs]:
        supplied.append(f"the signs ({listed(signs)})")
    return supplied


def _settle_side(
    reading: Reading, trial: Sequence[Reading], result: Review, supplied: list[str]
) -> Reading:
    """One device serves either leg, so what these files say counts for more than a profile."""
    sideless = reading.sideless
    if not sideless:
        return reading
    if reading.told.side:
        return reading.on_side(reading.told.side)
    columns = listed([claim.column.label for claim in sideless])
    if inferred := _infer_side(reading, trial):
        side, reason = inferred
        message = f"{reading.name} was read as the {side} leg, because {reason} ({columns})."
        result.notices.append(Notice("side_inferred", message))
        return reading.on_side(side)
    if reading.saved.side:
        supplied.insert(0, f"the side ({reading.saved.side} leg)")
        return reading.on_side(reading.saved.side)
    if _is_extra(reading) and any(_scores_alone(other) for other in trial):
        message = (
            f"{reading.name} does not say which leg these are from, so they were left out: "
            f"{columns}. To include them, give the side and analyse again."
        )
        result.notices.append(Notice("side_unknown", message))
        return replace(reading, claims=tuple(c for c in reading.claims if c not in sideless))
    text = f"{reading.name} does not say which leg was recorded. Is it the left or the right?"
    result.questions.append(
        Question(kind="side", file=reading.name, column=None, text=text, guess=None)
    )
    return reading


def _is_extra(reading: Reading) -> bool:
    """Whether the score can do without the columns that name no side."""
    if reading.recording.format in CATCH_ALL_FORMATS and _gives_cycles(reading, sided_only=True):
        return True
    held = {claim.meaning.channel for claim in reading.claims}
    return all(
        name not in SCORED_SIGNALS or {f"left_{name}", f"right_{name}"} <= held
        for name in (claim.meaning.name for claim in reading.sideless)
    )


def _scores_alone(reading: Reading) -> bool:
    """An events table does not: it is there for the signals that came with it."""
    recording = reading.recording
    return bool(recording.columns or recording.plates) and _gives_cycles(reading, sided_only=True)


def _infer_side(reading: Reading, trial: Sequence[Reading]) -> tuple[Side, str] | None:
    named = labels.side_in_name(reading.name.rpartition("/")[2]) or labels.side_in_name(
        reading.name
    )
    stepped = {event.side for other in trial for event in other.recording.events}
    if named and (not stepped or named in stepped):
        return named, "its name says so"
    if not named and len(stepped) == 1:
        return stepped.pop(), "the events are all of that leg"
    return None


def _lacks_rate(reading: Reading) -> bool:
    return any(column.rate_hz is None for column in reading.recording.columns)


def _check_rate(reading: Reading, result: Review) -> None:
    told_hz = reading.told.rate_hz
    own_hz = [claim.column.rate_hz for claim in reading.claims if claim.column.rate_hz]
    if _lacks_rate(reading):
        if not reading.rate_hz and (reading.claims or reading.unknown):
            text = f"{reading.name} does not give its rate. How many samples a second is it?"
            guess = "1000" if reading.recording.format == "biometrics" else None
            result.questions.append(
                Question(kind="rate", file=reading.name, column=None, text=text, guess=guess)
            )
        elif reading.rate_hz and not (told_hz or reading.saved.rate_hz):
            message = (
                f"The times in {reading.name} have no unit, and were read as milliseconds. If they "
                "are frame numbers, give the rate and analyse again."
            )
            result.notices.append(Notice("time_unit", message, serious=True))
    elif told_hz and own_hz and all(abs(rate_hz / told_hz - 1) > 0.01 for rate_hz in own_hz):
        message = f"{reading.name} has its own clock, which was used instead of {told_hz:g} Hz."
        result.notices.append(Notice("rate_unused", message))


def _check_rivals(reading: Reading, result: Review) -> None:
    asked = set()
    for claims in reading.rivals():
        channel = claims[0].meaning.channel
        for claim in claims:
            label = claim.column.label
            others = listed([f"“{c.column.label}”" for c in claims if c is not claim])
            text = (
                f"{reading.name}: “{label}” reads as {channel}, and so does {others}. What is it?"
            )
            if label not in asked:
                guess = channel if claim is claims[0] else IGNORE
                result.questions.append(_column_question(reading, label, text, guess))
            asked.add(label)


def _worth_asking(
    reading: Reading, candidates: list[Column], trial: Sequence[Reading]
) -> list[Column]:
    """Once a person has named some columns, they have seen the rest and left them."""
    recording = reading.recording
    is_answered = bool(reading.told.columns or reading.saved.columns)
    if not is_answered and not any(_gives_cycles(other) for other in trial):
        return candidates or ([] if reading.is_used else list(reading.unknown))
    if recording.format in CATCH_ALL_FORMATS and any(_scores_alone(other) for other in trial):
        return []
    if not is_answered and not reading.claims and not recording.plates:
        return candidates
    held = {claim.meaning.channel for other in trial for claim in other.claims}
    return [column for column in candidates if _may_matter(column, held)]


def _check_unknown(reading: Reading, trial: Sequence[Reading], result: Review) -> None:
    recording = reading.recording
    candidates = [
        c for c in reading.unknown if c.values.ndim == 1 and not labels.is_other_quantity(c)
    ]
    ask = _worth_asking(reading, candidates, trial)
    for column in ask[:MOST_COLUMN_QUESTIONS]:
        text = f"{reading.name}: what is the column “{column.label}”?"
        guess = labels.guess(column) or _guess_by_shape(column)
        result.questions.append(_column_question(reading, column.label, text, guess))
    unused = [c.label for c in candidates if c not in ask and recording.format != "opensim"]
    if unused:
        message = (
            f"{reading.name}: these channels were not recognised, and are not scored: "
            f"{listed(_in_series(unused))}. To include one, say what it is and analyse again."
        )
        result.notices.append(Notice("channels_unused", message))
    elif reading.unknown and not reading.is_used and not ask:
        message = f"{reading.name} holds nothing that is analysed, and was left out."
        result.notices.append(Notice("file_unused", message))


def _in_series(names: Sequence[str]) -> list[str]:
    """`EMG1`, `EMG2` and `EMG3` as `EMG1 to EMG3`."""

    def series(item: tuple[int, str]) -> tuple[str, int]:
        stem = item[1].rstrip("0123456789")
        return stem, int(item[1].removeprefix(stem)[-6:] or 0) - item[0]

    runs = ([name for _, name in run] for _, run in groupby(enumerate(names), series))
    return [name for run in runs for name in (run if len(run) < 3 else [f"{run[0]} to {run[-1]}"])]


def _guess_by_shape(column: Column) -> str | None:
    if labels.unit_of(column) in {"", *labels.DEGREES} and conventions.is_like_knee(column.values):
        return "knee"
    return "vgrf" if conventions.is_like_foot_load(column.values) else None


def _may_matter(column: Column, held: set[str]) -> bool:
    """Whether it looks like a channel that the score rests on, and that nothing else gives."""
    guess = labels.guess(column)
    if guess is None or any(channel == guess or channel.endswith(f"_{guess}") for channel in held):
        return False
    return guess.removeprefix("left_").removeprefix("right_") in SCORED_SIGNALS


def _note_assumed_names(reading: Reading, result: Review) -> None:
    for claim in reading.claims:
        label = claim.column.label
        if not claim.answered and claim.meaning.name == "knee" and labels.names_no_joint(label):
            message = f"{reading.name}: “{label}” names no joint, and was read as the knee."
            result.notices.append(Notice("joint_assumed", message))


def _column_question(reading: Reading, label: str, text: str, guess: str | None) -> Question:
    return Question(kind="column", file=reading.name, column=label, text=text, guess=guess)
