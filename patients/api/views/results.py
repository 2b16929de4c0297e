from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from patients.api.base import Endpoint
from patients.api.errors import Problem
from patients.api.queries import ScoreQuery
from patients.api.records import review_status_of
from patients.api.schema import ResultSerializer, errors, page_of
from patients.api.scores import ScoreSerializer, scored_sessions
from patients.models import Action, Analysis, Outcome, Session
from patients.opening import open_report, open_session
from patients.services import audit, signing

REVIEW_HEADER = "Review-Status"
_REVIEWED = [
    OpenApiParameter(
        REVIEW_HEADER,
        location=OpenApiParameter.HEADER,
        response=[200],
        description="`preliminary`, `final`, `amended` or `superseded`.",
    )
]
_PDF = "application/pdf"
_RESULT = {200: ResultSerializer} | errors(409)


class Scores(Endpoint):
    @extend_schema("list_scores", [ScoreQuery], responses=page_of(ScoreSerializer))
    def get(self, request: Request) -> Response:
        """The current score of each session that has one. Poll it with `updated_since`."""
        return self.listed(ScoreSerializer, scored_sessions(), ScoreQuery, "score list")


class SessionResult(Endpoint):
    @extend_schema("get_result", _REVIEWED, responses=_RESULT)
    def get(self, request: Request, id: UUID) -> Response:
        """The full result of the session's newest analysis that has one."""
        return _result(_current(open_session(self.caller, id, "result")))


class AnalysisResult(Endpoint):
    @extend_schema("get_earlier_result", _REVIEWED, responses=_RESULT, tags=["sessions"])
    def get(self, request: Request, id: UUID) -> Response:
        """The full result of any analysis that is done."""
        analysis = open_report(self.caller, id, "result")
        _refuse_withdrawn(analysis.session)
        return _result(analysis)


class SessionPdf(Endpoint):
    @extend_schema(
        "get_pdf", _REVIEWED, responses={(200, _PDF): OpenApiTypes.BINARY, **errors(409)}
    )
    def get(self, request: Request, id: UUID) -> HttpResponse:
        """The report: the very PDF that was signed, or else a draft that says it is not."""
        session = get_object_or_404(Session, pk=id)
        analysis = _current(session)
        content = signing.report_pdf(analysis)
        user, whose = self.caller.user, session.patient_id
        audit.record(user, Action.EXPORTED, "report PDF", patient_id=whose, object_id=analysis.id)
        headers = {
            "Content-Disposition": f'attachment; filename="gait-report-{session.id}.pdf"',
            REVIEW_HEADER: review_status_of(analysis),
        }
        return HttpResponse(content, content_type=_PDF, headers=headers)


def _result(analysis: Analysis) -> Response:
    result = Outcome.objects.values_list("result", flat=True).get(analysis=analysis)
    return Response(result, headers={REVIEW_HEADER: review_status_of(analysis)})


def _current(session: Session) -> Analysis:
    _refuse_withdrawn(session)
    if session.current is None:
        latest = session.latest
        reason = (latest and latest.error) or "Its analysis is under way; wait until it is done."
        raise Problem(409, "no_result", f"This session has no result. {reason}")
    return session.current


def _refuse_withdrawn(session: Session) -> None:
    if session.withdrawn:
        message = "This session was entered in error. Discard any copy of its results."
        raise Problem(409, "entered_in_error", message)
