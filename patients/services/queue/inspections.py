"""Keeping what an analysis saw, and giving it back to the pages that check it."""

import numpy as np
from django.db import transaction

from analysis.answers import FilePreview
from analysis.channels import Side
from analysis.glimpse import Glimpse
from analysis.trial import Signal
from patients.models import Analysis, Inspection, Session, Trace

_SAMPLE = "<f4"


@transaction.atomic
def keep(analysis: Analysis, glimpse: Glimpse) -> None:
    """In place of the session's last one, unless a newer analysis has been asked for."""
    if not Session.objects.select_for_update().filter(latest=analysis).exists():
        return
    Inspection.objects.filter(analysis__session=analysis.session_id).only("pk").delete()
    inspection = Inspection.objects.create(
        analysis=analysis,
        previews=glimpse.previews,
        notes=glimpse.notes,
        trials=glimpse.trials,
        review=glimpse.review,
        set_aside=glimpse.set_aside,
    )
    rows = (
        Trace(
            inspection=inspection,
            trial=trial,
            side=side,
            label=label,
            unit=signal.unit,
            rate_hz=signal.rate_hz,
            start_s=signal.start_s,
            samples=signal.values.astype(_SAMPLE).tobytes(),
        )
        for trial, traces in enumerate(glimpse.traces)
        for side, label, signal in traces
    )
    Trace.objects.bulk_create(rows, batch_size=20)


def previews_of(analysis: Analysis) -> list[FilePreview]:
    """The files and columns that this analysis saw; none if it could not read them."""
    if analysis.asked:
        return list(analysis.asked["previews"])
    kept = Inspection.objects.filter(analysis=analysis).values_list("previews", flat=True)
    return kept.first() or []


def notes_of(analysis: Analysis) -> list[str]:
    kept = Inspection.objects.filter(analysis=analysis).values_list("notes", flat=True)
    return kept.first() or []


def extent(analysis: Analysis) -> dict[str, bool]:
    """Whether it got as far as reading the `channels`, and as finding `cycles`."""
    found = Inspection.objects.filter(analysis=analysis)
    trials = found.values_list("trials", flat=True).first() or []
    return {
        "channels": found.exclude(previews=[]).exists(),
        "cycles": any(cycles for trial in trials for cycles in trial["cycles"].values()),
    }


def signals(inspection: Inspection, trial: int, side: Side) -> dict[str, Signal]:
    return {
        row.label: Signal(
            np.frombuffer(row.samples, _SAMPLE).astype(float), row.rate_hz, row.start_s, row.unit
        )
        for row in inspection.traces.filter(trial=trial, side=side)
    }
