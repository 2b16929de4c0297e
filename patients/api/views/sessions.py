from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from patients.api.base import Endpoint
from patients.api.errors import invalid
from patients.api.queries import SessionQuery
from patients.api.records import (
    AnalysisSerializer,
    Exact,
    SessionDetailSerializer,
    SessionSerializer,
    UploadSerializer,
)
from patients.api.schema import IDEMPOTENT, errors, page_of
from patients.models import Analysis, Patient, Session
from patients.opening import open_session
from patients.services import receipts, sessions


class Sessions(Endpoint):
    parser_classes = [MultiPartParser]

    @extend_schema("list_sessions", [SessionQuery], responses=page_of(SessionSerializer))
    def get(self, request: Request) -> Response:
        """Sessions, with or without a result."""
        rows = Session.objects.select_related("latest", "current").defer(
            "latest__asked",
            "latest__choices",
            "latest__digest",
            "current__asked",
            "current__choices",
        )
        return self.listed(SessionSerializer, rows, SessionQuery, "session list")

    @extend_schema(
        "upload_session", IDEMPOTENT, UploadSerializer, {201: SessionDetailSerializer} | errors(422)
    )
    def post(self, request: Request) -> Response:
        """Store the recordings of one visit, and queue their analysis."""
        sent = self.received(UploadSerializer)

        def upload(keep: receipts.Keep) -> Session:
            patient = Patient.objects.filter(pk=sent["patient"]).first()
            if patient is None:
                raise invalid({"patient": "No patient has this id. Add the patient first."})
            fields: dict[str, Any] = sent | {"patient": patient}
            return sessions.upload(by=self.caller.user, along=keep, **fields)

        return self.created(SessionDetailSerializer, sent, upload)


class OneSession(Endpoint):
    @extend_schema("get_session", responses=SessionDetailSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """One session. Poll it until `status` is neither `queued` nor `running`."""
        return Response(self.shown(SessionDetailSerializer, open_session(self.caller, id)))


class Analyses(Endpoint):
    @extend_schema("list_analyses", responses=page_of(AnalysisSerializer))
    def get(self, request: Request, id: UUID) -> Response:
        """Every analysis of a session, the newest first, on one page."""
        session = open_session(self.caller, id, "analysis list")
        analyses = session.analyses.defer("asked", "choices").order_by("-created_at")
        results = self.shown(AnalysisSerializer, analyses, many=True)
        return Response({"next": None, "previous": None, "results": results})

    @extend_schema("reanalyse", request=None, responses={202: AnalysisSerializer} | errors(409))
    def post(self, request: Request, id: UUID) -> Response:
        """Analyse a session again. Its earlier analyses stay."""
        session = open_session(self.caller, id)
        # It takes no options, and must not seem to have applied one.
        self.received(Exact)
        analysis = sessions.reanalyse(session, by=self.caller.user)
        return Response(self.shown(AnalysisSerializer, analysis), 202)


class OneAnalysis(Endpoint):
    @extend_schema("get_analysis", responses=AnalysisSerializer, tags=["sessions"])
    def get(self, request: Request, id: UUID) -> Response:
        """One analysis, such as the one that a re-analysis began."""
        analysis = get_object_or_404(Analysis.objects.defer("asked", "choices"), pk=id)
        analysis.session = open_session(self.caller, analysis.session_id, "analysis")
        return Response(self.shown(AnalysisSerializer, analysis))
