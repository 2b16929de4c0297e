"""Running one analysis, in a worker."""

import gc
import logging
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from uuid import UUID

from django import db
from django.conf import settings

from analysis import pipeline
from analysis.answers import NeedsInput
from analysis.errors import AnalysisError
from analysis.glimpse import Glimpse
from analysis.readers.recording import Source
from analysis.simulator import simulate
from patients.models import Analysis, Outcome, Recording
from patients.services import recordings, store
from patients.services.outages import Outage, outage_of
from patients.services.queue import inspections, isolation, jobs
from patients.services.queue.options import options_for

logger = logging.getLogger(__name__)

TOO_SLOW = AnalysisError(
    "time_limit",
    "The analysis took too long and was stopped. Export a shorter part of the recording.",
)
TOO_LARGE = AnalysisError(
    "memory_limit",
    "The analysis needed too much memory and was stopped. "
    "Export a shorter recording, or fewer channels.",
)
OUR_FAULT = AnalysisError(
    "internal",
    "The analysis stopped on a fault in Gait Clinic. The files are kept. "
    "Try again; if it fails again, give your administrator the address of this page.",
)

#: How an attempt went, as a value that can pass between processes.
Ending = pipeline.Outcome | AnalysisError | Outage


def run(analysis_id: UUID | str, *, isolated: bool = False) -> None:
    """`isolated` puts the computation in a process of its own, under the limits."""
    analysis = jobs.claim(analysis_id)
    if analysis is None:
        return
    try:
        _attempt(analysis, isolated)
    except isolation.Crashed:
        logger.warning("The process of analysis %s died.", analysis.id)
        if jobs.interrupt(analysis):
            jobs.send(analysis.id)
    except Exception as error:
        _end(analysis, _ending_of(error, analysis), used=[])


def warm_up() -> None:
    """Analyse a simulated walk, so that no upload waits for imports and caches."""
    with store.scratch() as folder:
        path = folder / "walk.csv"
        path.write_bytes(simulate(duration_s=8, rate_hz=500, emg=True).to_csv())
        pipeline.run([Source(path, path.name)])
    # The collector would otherwise touch, and so copy, these pages in every forked process.
    gc.freeze()


def _attempt(analysis: Analysis, isolated: bool) -> None:
    used = list(analysis.session.recordings.exclude(id__in=analysis.choices.get("left_out", [])))
    with store.scratch() as folder:
        compute = partial(_compute, analysis, used, options_for(analysis), folder)
        limits = isolation.Limits(settings.TIME_LIMIT_S, settings.MEMORY_LIMIT_MB * 2**20)
        beat = _heartbeat(analysis)
        ending, glimpse = isolation.call(compute, limits, beat) if isolated else compute()
    if not isinstance(ending, NeedsInput | Outage):
        inspections.keep(analysis, glimpse)
    _end(analysis, ending, used)


def _compute(
    analysis: Analysis, used: Sequence[Recording], options: pipeline.Options, folder: Path
) -> tuple[Ending, Glimpse]:
    glimpse = Glimpse()
    try:
        sources = [recordings.fetch(recording, folder) for recording in used]
        return pipeline.run(sources, options, glimpse), glimpse
    except Exception as error:
        return _ending_of(error, analysis), glimpse


def _ending_of(error: Exception, analysis: Analysis) -> AnalysisError | Outage:
    match error:
        case NeedsInput():
            return error
        case AnalysisError():
            # Its subclasses take other arguments, and so cannot be unpickled.
            return AnalysisError(error.code, error.message)
        case isolation.OutOfTime():
            return TOO_SLOW
        case MemoryError():
            return TOO_LARGE
    logger.error("Analysis %s failed.", analysis.id, exc_info=error)
    return outage_of(error) or OUR_FAULT


def _end(analysis: Analysis, ending: Ending, used: Sequence[Recording]) -> None:
    match ending:
        case NeedsInput():
            asked = {"questions": ending.questions, "previews": ending.previews}
            jobs.ask(analysis, message=ending.message, asked=asked)
        case AnalysisError():
            jobs.fail(analysis, code=ending.code, message=ending.message)
        case Outage():
            # No fault of the files. The row goes stale, which gives the outage time to pass.
            logger.warning("Analysis %s will be tried again (%s).", analysis.id, ending.code)
        case pipeline.Outcome():
            jobs.succeed(analysis, _stored(analysis, ending, used))


def _stored(analysis: Analysis, outcome: pipeline.Outcome, used: Sequence[Recording]) -> Outcome:
    files = [{"id": str(r.id), "name": r.name, "sha256": r.sha256} for r in used]
    return Outcome(
        analysis=analysis,
        result=outcome.result,
        evidence=outcome.evidence,
        provenance={**outcome.provenance, "recordings": files},
    )


def _heartbeat(analysis: Analysis) -> Callable[[], None]:
    """Shows that this worker is alive, so that a dead one is noticed in seconds."""
    last = time.monotonic()

    def beat_if_due() -> None:
        nonlocal last
        if time.monotonic() - last > jobs.HEARTBEAT.total_seconds():
            last = time.monotonic()
            try:
                jobs.beat(analysis)
            except db.Error:
                # If the database is restarting, the next beat connects anew.
                db.connection.close()

    return beat_if_due
