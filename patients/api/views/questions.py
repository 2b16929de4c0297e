from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response

from patients.api.answers import AnswersSerializer, QuestionsSerializer
from patients.api.base import Endpoint
from patients.api.records import SessionDetailSerializer
from patients.api.schema import errors
from patients.models import Status
from patients.opening import open_session
from patients.services import answering
from patients.services.lab.devices import SaveAs
from patients.services.queue import inspections


class Questions(Endpoint):
    @extend_schema("get_questions", responses=QuestionsSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """What a session that needs input asks, and how its columns were read."""
        session = open_session(self.caller, id, "questions")
        latest = session.latest
        asking = latest and latest.status == Status.NEEDS_INPUT and latest.asked
        asked = {
            "analysis": session.latest_id,
            "questions": asking["questions"] if asking else [],
            "files": inspections.previews_of(latest) if latest else [],
        }
        return Response(self.shown(QuestionsSerializer, asked))


class Answers(Endpoint):
    parser_classes = [JSONParser]

    @extend_schema(
        "answer", request=AnswersSerializer, responses={202: SessionDetailSerializer} | errors(409)
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Add these answers to the earlier ones, and analyse again."""
        session = open_session(self.caller, id)
        said = self.received(AnswersSerializer)
        profiles = {file: SaveAs(**how) for file, how in said.pop("save_as", {}).items()}
        answering.answer(session, by=self.caller.user, save_as=profiles, **said)
        return Response(self.shown(SessionDetailSerializer, session), 202)
