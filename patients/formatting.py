"""How values are written, on pages and in the PDF alike. A missing one is a dash, never 0."""

import datetime

from django.utils import dateformat, timezone

MISSING = "–"


def number(value: float | None, decimals: int = 1) -> str:
    if not isinstance(value, int | float):
        return MISSING
    return f"{value:z.{decimals}f}".replace("-", "−")


def score(value: float | None) -> str:
    return number(value, 2)


def day(value: datetime.date | None) -> str:
    if isinstance(value, datetime.datetime):
        value = timezone.localtime(value)
    return dateformat.format(value, "j M Y") if value else MISSING


def moment(value: datetime.datetime | None) -> str:
    return dateformat.format(timezone.localtime(value), "j M Y, H:i T") if value else MISSING
