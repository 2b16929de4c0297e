"""Logging that cannot leak a patient's identity."""

import logging
import re
import traceback
from typing import Any

#: These loggers' messages quote what was sent or raised: addresses, headers, file names, values.
_QUOTING = ("django", "gunicorn", "celery.app")
_PLACEHOLDER = re.compile(r"%(\(\w+\))?[-\d.]*[sdrfi]")


class AnonymousFormatter(logging.Formatter):
    """Shows what happened and where in the code, but no text that came from outside."""

    def formatMessage(self, record: logging.LogRecord) -> str:  # noqa: N802
        if record.name.startswith(_QUOTING):
            record.message = _without_quotations(record)
        return super().formatMessage(record)

    def formatException(self, ei: Any) -> str:  # noqa: N802
        """The kinds and places of an exception and its causes, without their texts."""
        error, lines = ei[1], list[str]()
        while error is not None:
            kind = f"{type(error).__module__}.{type(error).__qualname__}"
            lines = [*traceback.format_tb(error.__traceback__), kind, "\n", *lines]
            error = error.__cause__
        return "".join(lines).rstrip()


def _without_quotations(record: logging.LogRecord) -> str:
    if request := getattr(record, "request", None):
        # The route is the pattern, such as patients/<uuid:patient_id>/, not what was asked for.
        route = getattr(getattr(request, "resolver_match", None), "route", "…")
        return f"Status {getattr(record, 'status_code', 'unknown')} for /{route}"
    if not record.args:
        return str(record.msg).partition(":")[0]
    values = iter(record.args if isinstance(record.args, tuple) else ())
    return _PLACEHOLDER.sub(lambda _: _number(next(values, None)), str(record.msg))


def _number(value: object) -> str:
    return str(value) if isinstance(value, int | float) else "…"
