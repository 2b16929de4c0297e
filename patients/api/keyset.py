"""Paging from the last row seen, by (one field, id).

A page number or an offset skips a row whenever an earlier one changes and moves to the end. So does
the framework's own cursor, which counts an offset among rows with the same time.
"""

import base64
import datetime
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar
from uuid import UUID

from django.db.models import Model, Q, QuerySet

Row = TypeVar("Row", bound=Model)


class BadCursor(ValueError):
    def __init__(self) -> None:
        super().__init__("This cursor is not one of ours. Follow the links of a page unchanged.")


@dataclass(frozen=True)
class Page(Generic[Row]):
    rows: list[Row]
    #: Cursors.
    next: str | None
    previous: str | None


class _Place(NamedTuple):
    value: datetime.date
    id: UUID
    backwards: bool


def page(rows: QuerySet[Row], *, order: str, size: int, cursor: str | None) -> Page[Row]:
    """`order` is `updated_at` or `date`, with a minus for the newest first. Raises BadCursor."""
    field = order.removeprefix("-")
    place = _decode(cursor, order) if cursor else None
    backwards = bool(place and place.backwards)
    sign, beyond = ("-", "lt") if order.startswith("-") != backwards else ("", "gt")
    if place:
        rows = rows.filter(
            Q((f"{field}__{beyond}e", place.value)),
            Q((f"{field}__{beyond}", place.value)) | Q((f"id__{beyond}", place.id)),
        )
    found = list(rows.order_by(sign + field, sign + "id")[: size + 1])
    more, found = len(found) > size, found[:size]
    if not found:
        return Page([], None, None)
    onward = _encode(found[-1], order, backwards) if more else None
    back = _encode(found[0], order, not backwards) if place else None
    return Page(found[::-1], back, onward) if backwards else Page(found, onward, back)


def _encode(row: Model, order: str, backwards: bool) -> str:
    value = getattr(row, order.removeprefix("-"))
    text = f"{order} {value.isoformat()} {row.pk.hex} {backwards:d}"
    return base64.urlsafe_b64encode(text.encode()).decode().rstrip("=")


def _decode(cursor: str, order: str) -> _Place:
    try:
        made_for, value, row_id, backwards = (
            base64.urlsafe_b64decode(cursor + "==").decode().split()
        )
        if made_for != order:
            raise BadCursor
        return _Place(_value(value, order), UUID(row_id), backwards == "1")
    except (ValueError, OverflowError) as error:
        raise BadCursor from error


def _value(text: str, order: str) -> datetime.date:
    if order.endswith("date"):
        return datetime.date.fromisoformat(text)
    return datetime.datetime.fromisoformat(text).astimezone(datetime.UTC)
