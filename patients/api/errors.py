"""Every failure in one shape: a stable code, a message, and what is wrong with each field."""

import logging
from collections.abc import Iterator, Mapping
from typing import Any

from django.core import exceptions as django_errors
from django.http import Http404, UnreadablePostError
from rest_framework import exceptions
from rest_framework.response import Response

from patients.faults import OUR_FAULT, abandon_upload
from patients.services.errors import Refused, StaleEdit
from patients.services.outages import outage_of
from patients.services.receipts import KeyReused

logger = logging.getLogger(__name__)

_UNREADABLE = (django_errors.SuspiciousOperation, UnreadablePostError, RecursionError)
_WHOLE = ("non_field_errors", django_errors.NON_FIELD_ERRORS)


class Problem(Exception):
    def __init__(
        self,
        status: int,
        code: str,
        message: str,
        *,
        fields: Mapping[str, list[str]] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(code)
        self.status, self.code, self.message = status, code, message
        self.fields, self.headers = dict(fields or {}), dict(headers or {})


def respond(error: Exception, context: Mapping[str, Any]) -> Response:
    problem = problem_of(error)
    if problem.status >= 500:
        abandon_upload(context["request"]._request)
    body = {"code": problem.code, "message": problem.message, "fields": problem.fields}
    return Response(body, problem.status, headers=problem.headers)


def problem_of(error: Exception) -> Problem:
    match error:
        case Problem():
            return error
        case django_errors.ValidationError():
            return invalid(error.message_dict if hasattr(error, "error_dict") else error.messages)
        case exceptions.ValidationError():
            return invalid(error.detail)
        case exceptions.APIException():
            return _of_framework(error)
        case Http404():
            return Problem(404, "not_found", "No record has this id. Check it and its kind.")
        case Refused():
            return _of_refusal(error)
    if isinstance(error, _UNREADABLE):
        message = "The request is malformed, cut off, or has too many files or fields."
        return Problem(400, "parse_error", message)
    logger.error("A request to the API failed.", exc_info=error)
    return _of_fault(error)


def invalid(detail: Any) -> Problem:
    fields: dict[str, list[str]] = {}
    sentences = []
    for name, text in _flattened(detail, ()):
        sentences.append(f"{name}: {text}" if name else text)
        if name:
            fields.setdefault(name, []).append(text)
    return Problem(400, "invalid", " ".join(sentences), fields=fields)


def _flattened(detail: Any, path: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    if isinstance(detail, Mapping):
        for name, inner in detail.items():
            yield from _flattened(inner, path if name in _WHOLE else (*path, str(name)))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _flattened(inner, path)
    else:
        yield _encodable(".".join(path)), _encodable(str(detail))


def _encodable(text: str) -> str:
    """Messages quote what was sent, and JSON can spell half a character."""
    return text.encode(errors="replace").decode()


def _of_framework(error: exceptions.APIException) -> Problem:
    message, headers = str(error.detail), {}
    if isinstance(error, exceptions.NotAuthenticated):
        message = "Send a token, in the header “Authorization: Bearer TOKEN”."
    if error.status_code == 401:
        headers["WWW-Authenticate"] = "Bearer"
    if wait_s := getattr(error, "wait", None):
        message = f"This token has made too many requests this minute. Try again in {wait_s} s."
        headers["Retry-After"] = str(wait_s)
    return Problem(error.status_code, error.default_code, message, headers=headers)


def _of_refusal(refusal: Refused) -> Problem:
    if isinstance(refusal, KeyReused):
        return Problem(422, "idempotency_key_reused", str(refusal))
    return Problem(409, "stale" if isinstance(refusal, StaleEdit) else "refused", str(refusal))


def _of_fault(error: Exception) -> Problem:
    if outage := outage_of(error):
        return Problem(*outage, headers={"Retry-After": "10"})
    return Problem(500, "internal", OUR_FAULT)
