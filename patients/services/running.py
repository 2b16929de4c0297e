"""Running one analysis, in a worker."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from uuid import UUID

from celery.exceptions import SoftTimeLimitExceeded
from django import db

from analysis import pipeline
from analysis.answers import NeedsInput
from analysis.errors import AnalysisError
from patients.models import Analysis, Outcome
from patients.services import jobs, recordings
from patients.services.options import options_for

logger = logging.getLogger(__name__)

TOO_SLOW = "The analysis took too long and was stopped. Export a shorter part of the recording."
TOO_LARGE = "The analysis ran out of memory. Export a shorter recording, or fewer channels."
OUR_FAULT = (
    "The analysis stopped on a fault in Gait Clinic. The files are kept. "
    "Try again; if it fails again, give your administrator the address of this page."
)


def run(analysis_id: UUID | str) -> None:
    analysis = jobs.claim(analysis_id)
    if analysis is None:
        return
    try:
        with _heartbeat(analysis):
            jobs.succeed(analysis, _compute(analysis))
    except NeedsInput as need:
        asked = {"questions": need.questions, "previews": need.previews}
        jobs.ask(analysis, message=need.message, asked=asked)
    except AnalysisError as error:
        jobs.fail(analysis, code=error.code, message=error.message)
    except SoftTimeLimitExceeded:
        jobs.fail(analysis, code="time_limit", message=TOO_SLOW)
    except MemoryError:
        jobs.fail(analysis, code="memory_limit", message=TOO_LARGE)
    except (db.OperationalError, db.InterfaceError):
        # No fault of the files: the row goes stale, and is queued again.
        logger.exception("Analysis %s lost the database.", analysis.id)
    except Exception:
        logger.exception("Analysis %s failed.", analysis.id)
        jobs.fail(analysis, code="internal", message=OUR_FAULT)


def _compute(analysis: Analysis) -> Outcome:
    used = list(analysis.session.recordings.exclude(id__in=analysis.choices.get("left_out", [])))
    with recordings.on_disk(used) as sources:
        outcome = pipeline.run(sources, options_for(analysis))
    files = [{"id": str(r.id), "name": r.name, "sha256": r.sha256} for r in used]
    return Outcome(
        analysis=analysis,
        result=outcome.result,
        evidence=outcome.evidence,
        provenance={**outcome.provenance, "recordings": files},
    )


@contextmanager
def _heartbeat(analysis: Analysis) -> Iterator[None]:
    """Show that this worker is alive, so that a dead one is noticed in seconds."""
    stop = threading.Event()

    def keep_beating() -> None:
        while not stop.wait(jobs.HEARTBEAT.total_seconds()):
            with suppress(db.Error):
                jobs.beat(analysis)
            db.connection.close()

    threading.Thread(target=keep_beating, daemon=True).start()
    try:
        yield
    finally:
        stop.set()
