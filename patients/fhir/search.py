"""Reading a search, and running it."""

from dataclasses import dataclass, field
from typing import Any

from django.db.models import Q, QuerySet
from rest_framework.request import Request

from patients.api import keyset
from patients.api.errors import Problem, invalid
from patients.fhir.kinds import Kind
from patients.fhir.parameters import IDENTIFYING, NOTHING, SYNONYMS, split
from patients.services import changes

USUAL_COUNT = 25
MOST_COUNT = 500
#: Counting a whole hospital's records on every page would cost more than the page.
COUNTED_UNASKED = 1000
MOST_VALUES = 200
CURSOR = "_cursor"

Pairs = list[tuple[str, str]]


@dataclass
class Search:
    kind: Kind
    conditions: list[Q] = field(default_factory=list)
    #: The parameters that were applied, which the Bundle's links repeat.
    applied: Pairs = field(default_factory=list)
    #: The kinds that `_include` adds.
    included: set[str] = field(default_factory=set)
    count: int = USUAL_COUNT
    order: str = "updated_at"
    cursor: str | None = None
    counting: bool = False

    def run(self) -> tuple[keyset.Page[Any], int | None]:
        """A page, and the total if it is known."""
        changes.settle()
        rows = self.kind.records().filter(*self.conditions)
        if self.counting and not self.count:
            return keyset.Page([], None, None), rows.count()
        try:
            page = keyset.page(rows, order=self.order, size=self.count, cursor=self.cursor)
        except keyset.BadCursor as error:
            raise invalid({CURSOR: str(error)}) from error
        return page, self._total(rows) if page.next or self.cursor else len(page.rows)

    def _total(self, rows: QuerySet[Any]) -> int | None:
        if self.counting:
            return rows.count()
        total = rows.order_by(self.order).values("id")[: COUNTED_UNASKED + 1].count()
        return total if total <= COUNTED_UNASKED else None


def read(kind: Kind, pairs: Pairs, request: Request) -> Search:
    """Unknown parameters are refused unless the client says otherwise.

    If a misspelt `patient` were ignored, every patient's results would pass for one's.
    """
    if sum(value.count(",") + 1 for _, value in pairs) > MOST_VALUES:
        raise Problem(400, "invalid", f"A search takes {MOST_VALUES} values at most. Split it up.")
    search = Search(kind)
    lenient = "handling=lenient" in request.headers.get("Prefer", "")
    for name, value in pairs:
        try:
            known = (
                _filter(search, name, value, request) or _shape(search, name, value)
                if value
                else _empty(name)
            )
        except ValueError as error:
            raise invalid({name: str(error)}) from error
        if known and value:
            search.applied.append((name, value))
        elif not (known or lenient):
            choices = ", ".join(kind.sorts if name == "_sort" else kind.parameters)
            remedy = "/fhir/metadata lists what is." if name == "_include" else f"Use {choices}."
            message = f"{name}={value} is not supported. {remedy}"
            raise Problem(400, "not_supported", message)
    if ("_summary", "count") in pairs or not search.count:
        search.count, search.counting = 0, True
    return search


def _empty(name: str) -> bool:
    """FHIR ignores an empty parameter, but a caller's unset patient must not match them all."""
    if SYNONYMS.get(name, name) in IDENTIFYING:
        raise ValueError("This is empty. Give it a value, or leave it out to search all patients.")
    return True


def _filter(search: Search, name: str, value: str, request: Request) -> bool:
    parameter = search.kind.parameters.get(SYNONYMS.get(name, name))
    if parameter is None:
        return False
    if "\0" in value:
        raise ValueError("A value cannot hold a null character.")
    condition = NOTHING
    for alternative in filter(None, split(value, ",")):
        condition |= parameter.condition(alternative, request)
    search.conditions.append(condition)
    return True


def _shape(search: Search, name: str, value: str) -> bool:
    match name, value:
        case "_count", _:
            if not value.isdecimal():
                raise ValueError("Give a whole number, 0 or more.")
            search.count = min(int(value), MOST_COUNT)
        case "_sort", _ if value in search.kind.sorts:
            search.order = search.kind.sorts[value]
        case "_include", _ if target := search.kind.includes.get(_reference(value)):
            search.included.add(target)
        case "_total", "none" | "estimate" | "accurate":
            search.counting = value == "accurate"
        case _ if name == CURSOR:
            search.cursor = value
        # A server may send more of a resource than `_elements` or `_summary` asks for.
        case "_format" | "_pretty" | "_elements" | "_summary", _:
            pass
        case _:
            return False
    return True


def _reference(include: str) -> str:
    """The `subject` of `Observation:subject` or `Observation:subject:Patient`."""
    return include.partition(":")[2].partition(":")[0]
