"""The science of Gait Clinic: recordings in, an explained result out. It needs no Django."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from analysis.answers import Answers, FileAnswers, NeedsInput
from analysis.channels import Side
from analysis.errors import AnalysisError

if TYPE_CHECKING:
    from analysis.result import Result

__all__ = ["AnalysisError", "NeedsInput", "analyze"]


def analyze(
    paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    *,
    reference: str | os.PathLike[str] | None = None,
    sex: str | None = None,
    age_years: float | None = None,
    rate_hz: float | None = None,
    side: Side | None = None,
    columns: Mapping[str, str] | None = None,
    signs: Mapping[str, int] | None = None,
    trials: Mapping[str, str] | None = None,
) -> "Result":
    """Analyse the recordings of one session, and return the result as plain dictionaries.

    `reference` is a built-in name or an exported file; by default it matches the equipment.
    `rate_hz`, `side`, `columns` (label to channel), `signs` (label to 1 or -1) and `trials` (file
    to the name of its trial) say what the files do not.
    Raises `NeedsInput` where one of those is lacking, and `AnalysisError` for any other refusal.
    """
    # Imported here, so that a web process can use the light modules without loading SciPy.
    from analysis import pipeline, references
    from analysis.readers.paths import by_name, sources

    many = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    said = FileAnswers(columns=dict(columns or {}), signs=dict(signs or {}))
    if rate_hz is not None:
        said["rate_hz"] = rate_hz
    if side is not None:
        said["side"] = side
    options = pipeline.Options(
        answers=Answers(everywhere=said, trials=by_name(trials or {}, many)),
        reference=None if reference is None else references.load(os.fspath(reference)),
        sex=sex,
        age_years=age_years,
    )
    return pipeline.run(sources(many), options).result
