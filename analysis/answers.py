"""What cannot be inferred from a file is asked. These are the questions and their answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypedDict

from analysis.channels import Side
from analysis.errors import AnalysisError

IGNORE = "ignore"


class FileAnswers(TypedDict, total=False):
    """What a person said about a file. A device profile stores the same, as JSON."""

    rate_hz: float
    side: Side
    #: Column label to a channel (`left_knee`), a signal on the file's side (`knee`), or `ignore`.
    columns: dict[str, str]
    #: Column label to 1 (as recorded) or -1 (flexion is negative in the file).
    signs: dict[str, int]


def merged(earlier: FileAnswers, later: FileAnswers) -> FileAnswers:
    """Both, with the later one's word on a column that both speak of."""
    both = earlier | later
    if "columns" in both:
        both["columns"] = earlier.get("columns", {}) | later.get("columns", {})
    if "signs" in both:
        both["signs"] = earlier.get("signs", {}) | later.get("signs", {})
    return both


@dataclass(frozen=True)
class Profile:
    """Saved answers for every file of one layout."""

    name: str
    answers: FileAnswers


@dataclass(frozen=True)
class Answers:
    """All that is known beyond the files. A file's own answers beat `everywhere`, then profiles."""

    everywhere: FileAnswers = field(default_factory=FileAnswers)
    #: By file name.
    files: Mapping[str, FileAnswers] = field(default_factory=dict)
    #: By layout fingerprint.
    profiles: Mapping[str, Profile] = field(default_factory=dict)
    #: File name to the name of its trial: files with the same one share a clock.
    trials: Mapping[str, str] = field(default_factory=dict)


class Question(TypedDict):
    kind: Literal["column", "side", "rate", "sign", "trial"]
    file: str
    #: For `column` and `sign`.
    column: str | None
    text: str
    #: Our best guess, spelt as an answer would be. It is shown, never applied.
    guess: str | None


class ColumnPreview(TypedDict):
    label: str
    unit: str
    #: Whether it has three axes, as a marker or a joint's angles have.
    vector: bool
    #: The channel or signal that it was read as; None if it was not understood.
    meaning: str | None
    guess: str | None
    #: A few seconds of it, thinned to at most 200 points. Empty in the later of many like files.
    values: list[float | None]


class FilePreview(TypedDict):
    file: str
    format: str
    layout: str
    rate_hz: float | None
    columns: list[ColumnPreview]


class NeedsInput(AnalysisError):
    """The files are readable, but a person has to say something about them first."""

    def __init__(self, questions: Sequence[Question], previews: Sequence[FilePreview]) -> None:
        super().__init__("needs_input", " ".join(question["text"] for question in questions))
        self.questions = list(questions)
        self.previews = list(previews)

    def __reduce__(self) -> tuple[object, ...]:
        """So that it can pass between processes."""
        return type(self), (self.questions, self.previews)
