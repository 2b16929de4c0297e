"""What the endpoints share."""

from collections.abc import Callable, Mapping
from typing import Any, cast
from uuid import UUID

from django.db.models import QuerySet
from rest_framework.exceptions import UnsupportedMediaType
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from patients.access import Ability, UserRequest, requires
from patients.api import keyset
from patients.api.errors import Problem, invalid
from patients.api.links import absolute
from patients.api.queries import Query
from patients.api.schema import KEY_HEADER
from patients.models import Action, Patient
from patients.services import audit, receipts


class Endpoint(APIView):
    #: What any method but GET needs.
    writing = Ability.RECORD
    http_method_names = ["get", "head", "post", "patch"]

    @classmethod
    def as_view(cls, **initkwargs: Any) -> Any:
        """Public to the login check, as `patients.api.gate` checks the token and its role."""
        return requires(Ability.PUBLIC)(super().as_view(**initkwargs))

    @property
    def caller(self) -> UserRequest:
        return cast(UserRequest, self.request)

    def received(self, shape: type[BaseSerializer[Any]], **options: Any) -> dict[str, Any]:
        try:
            serializer = shape(data=self.request.data, **options)
        except UnsupportedMediaType as error:
            taken = " or ".join(parser.media_type for parser in self.get_parsers())
            raise Problem(415, error.default_code, f"Send the body as {taken}.") from error
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def shown(self, shape: type[BaseSerializer[Any]], record: object, many: bool = False) -> Any:
        return shape(record, many=many, context={"request": self.request}).data

    def created(
        self,
        shape: type[BaseSerializer[Any]],
        sent: Mapping[str, Any],
        make: Callable[[receipts.Keep], receipts.Record],
    ) -> Response:
        user, key = self.caller.user, self.request.headers.get(KEY_HEADER)
        record, replayed = receipts.once(by=user, key=key, sent=sent, make=make)
        body = self.shown(shape, record)
        headers = {"Location": body["url"]}
        if replayed:
            self.note_reading("retried request", [record])
            headers["Idempotent-Replayed"] = "true"
        return Response(body, 201, headers=headers)

    def listed(
        self, shape: type[BaseSerializer[Any]], rows: QuerySet[Any], asking: type[Query], what: str
    ) -> Response:
        query = asking(data=_parameters(self.request, known=asking))
        query.is_valid(raise_exception=True)
        asked = query.validated_data
        try:
            page = keyset.page(
                query.narrow(rows),
                order=asked.get("ordering", "updated_at"),
                size=asked["page_size"],
                cursor=asked.get("cursor"),
            )
        except keyset.BadCursor as error:
            raise invalid({"cursor": str(error)}) from error
        found = query.present(page.rows)
        self.note_reading(what, found)
        links = {"next": self._at(page.next), "previous": self._at(page.previous)}
        return Response(links | {"results": self.shown(shape, found, many=True)})

    def note_reading(self, what: str, records: list[receipts.Record]) -> None:
        audit.record_each(self.caller.user, Action.VIEWED, what, map(patient_id_of, records))

    def _at(self, cursor: str | None) -> str | None:
        here = absolute(self.request, self.request.get_full_path())
        return cursor and replace_query_param(here, "cursor", cursor)


def patient_id_of(record: receipts.Record) -> UUID:
    return record.id if isinstance(record, Patient) else record.patient_id


def _parameters(request: Request, known: type[Query]) -> dict[str, str]:
    """A misspelt filter is refused: ignored, it would give every patient's records as one's."""
    names = list(known().fields)
    for name, values in request.query_params.lists():
        if name not in names and (name, values) != ("format", ["json"]):
            raise invalid({name: f"There is no such parameter. There are: {', '.join(names)}."})
        if len(values) > 1:
            raise invalid({name: "Give this parameter once."})
    return request.query_params.dict()
