"""What all the pages of a report share: see templates/report/base.html."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from patients.access import UserRequest
from patients.models import Analysis
from patients.reports.signoff import signoff
from patients.services import copies, recordings

#: Label and route name. Each route takes the analysis's id alone.
TABS = [
    ("Score", "report"),
    ("Curves", "report-curves"),
    ("Similarity", "report-similarity"),
    ("Phases", "report-phases"),
    ("Cyclogram", "report-cyclogram"),
    ("Gait Profile Score", "report-profile"),
    ("How this was made", "report-provenance"),
]


def render_report(
    request: UserRequest, analysis: Analysis, template: str, context: dict[str, Any], *, tab: str
) -> HttpResponse:
    """A page that extends report/base.html, under the tab with this route name."""
    session = analysis.session
    frame = {
        "patient": session.patient,
        "session": session,
        "analysis": analysis,
        "signoff": signoff(analysis),
        "duplicates": copies.across_sessions(session),
        "left_out": session.recordings.filter(id__in=recordings.left_out(analysis)),
        "tabs": [(label, reverse(name, args=[analysis.id]), name == tab) for label, name in TABS],
    }
    return render(request, template, frame | context)
