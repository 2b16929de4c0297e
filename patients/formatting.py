"""How values are written, on pages and in the PDF alike. A missing one is a dash, never 0."""

import datetime
from collections.abc import Sequence

from django.utils import dateformat, timezone

MISSING = "–"


def number(value: float | None, decimals: int = 1) -> str:
    if not isinstance(value, int | float):
        return MISSING
    return f"{value:z.{decimals}f}".replace("-", "−")


def score(value: float | None) -> str:
    return number(value, 2)


def degree(value: float | None) -> str:
    """How far something holds, from 0 to 1. A trace is not written as none at all."""
    return "<0.01" if value and value < 0.005 else score(value)


def quantity(value: float | None, unit: str) -> str:
    if value is None:
        return MISSING
    return f"{number(value)}{'' if unit[:1] in '°%' else ' '}{unit}"


def interval(ends: Sequence[float] | None, decimals: int = 2) -> str:
    return " to ".join(number(end, decimals) for end in ends) if ends else MISSING


def day(value: datetime.date | None) -> str:
    if isinstance(value, datetime.datetime):
        value = timezone.localtime(value)
    return dateformat.format(value, "j M Y") if value else MISSING


def moment(value: datetime.datetime | None) -> str:
    return dateformat.format(timezone.localtime(value), "j M Y, H:i T") if value else MISSING
