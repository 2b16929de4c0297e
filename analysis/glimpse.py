"""What a run saw on its way, for a person to check and correct. It outlasts a refusal."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypedDict

from analysis.gait.walk import Review, Stamp

if TYPE_CHECKING:  # Pages read it without loading SciPy.
    from analysis.answers import FilePreview
    from analysis.channels import Side
    from analysis.gait.traces import Trace


class TrialGlimpse(TypedDict):
    name: str
    stamp: Stamp
    normalised: bool
    start_s: float
    end_s: float
    #: Each as [id, start, end, our own reason to leave it out or None], before any review.
    cycles: dict[Side, list[tuple[str, float, float, str | None]]]


@dataclass
class Glimpse:
    """`pipeline.run` fills it as far as it gets."""

    previews: list[FilePreview] = field(default_factory=list)
    #: What the readers inferred.
    notes: list[str] = field(default_factory=list)
    trials: list[TrialGlimpse] = field(default_factory=list)
    #: For each trial.
    traces: list[list[Trace]] = field(default_factory=list)
    #: As it was applied, and why any part of it was not.
    review: Review = field(default_factory=Review)
    set_aside: list[str] = field(default_factory=list)
