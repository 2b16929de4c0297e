"""FHIR's date search: a value is the whole period that it names, and a prefix compares periods."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta

from django.db.models import Q
from django.utils import timezone

from patients.api.times import instant

_VALUE = re.compile(r"(eq|ne|[gl][te]|sa|eb|[<>]=?)?(\d{4}(?:-\d\d(?:-\d\d(?:T.+)?)?)?)", re.ASCII)
#: FHIR's first prefixes, which fhirclient still writes.
_SIGNS = {">": "gt", ">=": "ge", "<": "lt", "<=": "le"}
#: Clients write the first and last years for "no bound", where arithmetic on dates overflows.
_INNER_YEARS = {"0001": "0002", "9999": "9997"}
_CLOCK = re.compile(r"T\d\d:\d\d(:\d\d)?(?:\.(\d+))?")
_TICK = timedelta(microseconds=1)

Rounding = Callable[[datetime], date]


def on_days(field: str, text: str) -> Q:
    return _compare(field, *_parse(text), floor=_day_of, ceiling=_day_from)


def on_instants(field: str, text: str) -> Q:
    prefix, start, end = _parse(text)
    if prefix == "gt" and "T" in text:
        # A poller that drops the fraction must not lose the rest of that second.
        end = start + _TICK
    return _compare(field, prefix, start, end, floor=_same, ceiling=_same)


def _compare(
    field: str, prefix: str, start: datetime, end: datetime, floor: Rounding, ceiling: Rounding
) -> Q:
    def since(bound: date) -> Q:
        return Q((f"{field}__gte", bound))

    def before(bound: date) -> Q:
        return Q((f"{field}__lt", bound))

    within = since(ceiling(start)) & before(floor(end))
    return {
        "eq": within,
        "ne": ~within,
        "gt": since(floor(end)),
        "ge": since(floor(start)),
        "sa": since(ceiling(end)),
        "lt": before(ceiling(start)),
        "le": before(ceiling(end)),
        "eb": before(floor(start)),
    }[prefix]


def _parse(text: str) -> tuple[str, datetime, datetime]:
    """The prefix, and the period's first moment and the first one after it."""
    try:
        if match := _VALUE.fullmatch(text):
            prefix, value = match[1] or "eq", match[2]
            value = _INNER_YEARS.get(value[:4], value[:4]) + value[4:]
            start, end = _of_time(value) if "T" in value else _of_date(value)
            return _SIGNS.get(prefix, prefix), start, end
    except (ValueError, OverflowError):
        pass
    raise ValueError("Give a date such as 2025, ge2025-03-01 or gt2025-03-01T09:30:00Z.")


def _of_time(text: str) -> tuple[datetime, datetime]:
    clock = _CLOCK.search(text)
    if clock is None:
        raise ValueError(text)
    seconds, fraction = clock.groups()
    start = instant(text)
    length_s = 10.0 ** -len(fraction or "") if seconds else 60
    return start, start + max(timedelta(seconds=length_s), _TICK)


def _of_date(text: str) -> tuple[datetime, datetime]:
    match [int(part) for part in text.split("-")]:
        case [year]:
            first, after = date(year, 1, 1), date(year + 1, 1, 1)
        case [year, month]:
            first, after = date(year, month, 1), date(year + month // 12, month % 12 + 1, 1)
        case parts:
            first = date(*parts)
            after = first + timedelta(days=1)
    return _midnight(first), _midnight(after)


def _midnight(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time.min))


def _day_of(moment: datetime) -> date:
    return timezone.localdate(moment)


def _day_from(moment: datetime) -> date:
    """The first day that begins at this moment or later."""
    day = _day_of(moment)
    return day if moment == _midnight(day) else day + timedelta(days=1)


def _same(moment: datetime) -> datetime:
    return moment
