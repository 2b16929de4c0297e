"""Reads and searches, through the REST API's gate. Every error is an OperationOutcome."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NoReturn
from urllib.parse import urlencode
from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils.http import http_date
from rest_framework.parsers import FormParser
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from patients.access import Ability
from patients.api.base import Endpoint, patient_id_of
from patients.api.errors import Problem, problem_of
from patients.api.links import absolute
from patients.fhir import capability, codes, search
from patients.fhir.codes import Json
from patients.fhir.kinds import KINDS
from patients.fhir.resources import filled
from patients.models import Action, Session
from patients.services import audit

_ISSUES = {
    "length_required": "not-supported",
    "invalid": "invalid",
    "parse_error": "structure",
    "not_authenticated": "login",
    "authentication_failed": "login",
    "permission_denied": "forbidden",
    "not_found": "not-found",
    "not_supported": "not-supported",
    "method_not_allowed": "not-supported",
    "unsupported_media_type": "not-supported",
    "throttled": "throttled",
    "unavailable": "transient",
}


class FhirRenderer(JSONRenderer):
    media_type = "application/fhir+json"
    charset = "utf-8"


def _outcome(error: Exception, context: object) -> Response:
    problem = problem_of(error)
    code = _ISSUES.get(problem.code, "exception")
    issue = {"severity": "error", "code": code, "diagnostics": problem.message}
    body = {"resourceType": "OperationOutcome", "issue": [issue]}
    return Response(body, problem.status, headers=problem.headers)


class FhirEndpoint(Endpoint):
    renderer_classes = [FhirRenderer]
    #: Described by the CapabilityStatement, not by the OpenAPI document.
    schema = None

    def get_exception_handler(self) -> Callable[..., Response]:
        return _outcome

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        wanted = request.query_params.get("_format") or request.headers.get("Accept") or "json"
        if "json" not in wanted and "*" not in wanted:
            raise Problem(
                406, "not_supported", "Only JSON is served. Accept application/fhir+json."
            )

    def bundle(
        self, matches: list[Json], total: int | None, links: Json, included: Iterable[Json] = ()
    ) -> Response:
        base = absolute(self.request, "/fhir")
        entries = [
            {
                "fullUrl": f"{base}/{resource['resourceType']}/{resource['id']}",
                "resource": resource,
                "search": {"mode": mode},
            }
            for mode, resources in (("match", matches), ("include", included))
            for resource in resources
        ]
        related = [{"relation": relation, "url": url} for relation, url in filled(links).items()]
        head = {"resourceType": "Bundle", "type": "searchset", "total": total}
        return Response(filled(head | {"link": related, "entry": entries}))


class Read(FhirEndpoint):
    def get(self, request: Request, kind: str, id: str) -> Response:
        record = get_object_or_404(KINDS[kind].records(), pk=UUID(id))
        patient_id = patient_id_of(record)
        audit.record(
            self.caller.user, Action.VIEWED, f"FHIR {kind}", patient_id=patient_id, object_id=id
        )
        headers = {"Last-Modified": http_date(record.updated_at.timestamp())}
        return Response(KINDS[kind].resource(request, record), headers=headers)


class Find(FhirEndpoint):
    def get(self, request: Request, kind: str) -> Response:
        return self.find(kind, request.query_params)

    def find(self, kind: str, *given: Any) -> Response:
        pairs = [(name, v) for asked in given for name, values in asked.lists() for v in values]
        query = search.read(KINDS[kind], pairs, self.request)
        page, total = query.run()
        self.note_reading(f"FHIR {kind} search", page.rows)
        address = absolute(self.request, f"/fhir/{kind}")
        kept = [pair for pair in query.applied if pair[0] != search.CURSOR]

        def at(cursor: str | None) -> str | None:
            return cursor and f"{address}?{urlencode([*kept, (search.CURSOR, cursor)])}"

        here = f"{address}?{urlencode(query.applied)}".rstrip("?")
        links = {"self": here, "next": at(page.next), "previous": at(page.previous)}
        found = [KINDS[kind].resource(self.request, record) for record in page.rows]
        return self.bundle(found, total, links, self.included(query.included, page.rows))

    def included(self, kinds: set[str], sessions: list[Session]) -> Iterator[Json]:
        for kind in sorted(kinds):
            records = (each.patient if kind == "Patient" else each for each in sessions)
            for record in dict.fromkeys(records):
                yield KINDS[kind].resource(self.request, record)


class FindByPost(Find):
    parser_classes = [FormParser]
    writing = Ability.READ

    def post(self, request: Request, kind: str) -> Response:
        return self.find(kind, request.query_params, request.POST)


class Open(FhirEndpoint):
    """Holds no patient data, so needs no token."""

    authentication_classes = ()
    permission_classes = ()


class Metadata(Open):
    def get(self, request: Request) -> Response:
        return Response(capability.statement(absolute(request, "/fhir")))


class CodeSystem(Open):
    def get(self, request: Request) -> Response:
        return Response(codes.code_system())


class CodeSystems(Open):
    def get(self, request: Request) -> Response:
        url = request.query_params.get("url")
        found = [] if url and url != codes.SYSTEM else [codes.code_system()]
        here = absolute(request, "/fhir/CodeSystem") + (
            f"?{urlencode({'url': url})}" if url else ""
        )
        return self.bundle(found, len(found), {"self": here})


class Unknown(Open):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> NoReturn:
        message = "There is no such resource or operation. /fhir/metadata lists what is served."
        raise Problem(404, "not_found", message)
