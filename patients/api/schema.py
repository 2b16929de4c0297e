"""What the OpenAPI document says beyond the serializers: errors, pages, the token, the result."""

from functools import cache
from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension, OpenApiSerializerExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, inline_serializer
from rest_framework import serializers

from patients.api import result_schema
from patients.api.records import Exact

KEY_HEADER = "Idempotency-Key"
IDEMPOTENT = [
    OpenApiParameter(
        KEY_HEADER,
        location=OpenApiParameter.HEADER,
        description="Any text of your own. A retry with the same one makes no duplicate.",
    )
]

_ERRORS = {
    400: "The request is not valid.",
    401: "The token is missing, unknown, expired or revoked.",
    403: "The token may only read.",
    404: "No record has this id.",
    409: "The record's state does not allow this.",
    415: "The body is in a format that this address does not take.",
    422: f"The {KEY_HEADER} was used for a different request.",
    429: "Too many requests. Retry-After gives the seconds to wait.",
}
_ERROR = inline_serializer(
    "Error",
    {
        "code": serializers.CharField(help_text="Stable: match on this."),
        "message": serializers.CharField(help_text="The cause and the remedy, for a person."),
        "fields": serializers.DictField(
            child=serializers.ListField(child=serializers.CharField()),
            help_text="Messages by the field or parameter at fault.",
        ),
    },
)


class ResultSerializer(serializers.Serializer[Any]):
    """Only names the result in the schema: the stored document is sent as it is."""


class ResultExtension(OpenApiSerializerExtension):
    target_class = ResultSerializer

    def map_serializer(self, auto_schema: AutoSchema, direction: str) -> dict[str, Any]:
        return result_schema.build()


class BearerExtension(OpenApiAuthenticationExtension):
    target_class = "patients.api.gate.Bearer"
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, Any]:
        return {"type": "http", "scheme": "bearer"}


class Described(AutoSchema):
    """Adds the errors that any operation of its kind can give."""

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            # A view's docstring is one line, and only a summary is shown beside its route.
            operation["summary"] = operation.pop("description")
            places = {parameter["in"] for parameter in operation.get("parameters", [])}
            statuses = {401, 429} | ({404} if "path" in places else set())
            statuses |= {400} if "query" in places else set()
            statuses |= {400, 403, 415} if self.method != "GET" else set()
            for status in sorted(statuses):
                response = self._get_response_for_code(errors(status)[status], str(status))
                operation["responses"][str(status)] = response
        return operation

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        closed = isinstance(serializer, Exact) and direction == "request"
        shape = super()._map_basic_serializer(serializer, direction)
        return shape | {"additionalProperties": False} if closed else shape


def errors(*statuses: int) -> dict[int, Any]:
    return {status: OpenApiResponse(_ERROR, _ERRORS[status]) for status in statuses}


@cache
def page_of(shape: type[serializers.Serializer[Any]]) -> serializers.Serializer[Any]:
    fields: dict[str, Any] = {
        "next": serializers.URLField(allow_null=True),
        "previous": serializers.URLField(allow_null=True),
        "results": shape(many=True),
    }
    return inline_serializer(shape.__name__.removesuffix("Serializer") + "Page", fields)
