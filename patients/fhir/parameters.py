"""The search parameters. Each turns one value into a condition, or raises ValueError."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple
from uuid import UUID

from django.db.models import Q
from rest_framework.request import Request

from patients.fhir import codes, dates, resources
from patients.models import ReviewStatus, Sex
from patients.models.records import fold

NOTHING = Q(pk__in=[])
EVERYTHING = ~NOTHING


class Parameter(NamedTuple):
    #: As the CapabilityStatement names it.
    type: str
    documentation: str
    condition: Callable[[str, Request], Q]


def split(text: str, separator: str) -> list[str]:
    """At each separator that no backslash escapes. The escapes stay."""
    parts = [""]
    for piece in re.findall(r"\\.|.", text, re.DOTALL):
        if piece == separator:
            parts.append("")
        else:
            parts[-1] += piece
    return parts


def _unescaped(text: str) -> str:
    return re.sub(r"\\([\\,|$])", r"\1", text)


def _code_in(system: str, text: str) -> str | None:
    """The code of `code` or `system|code`: empty for any, and None for another system's."""
    *systems, code = map(_unescaped, split(text, "|"))
    return code if systems in ([], [system]) else None


def _coded(documentation: str, system: str, conditions: Mapping[str, Q]) -> Parameter:
    def condition(text: str, request: Request) -> Q:
        code = _code_in(system, text)
        return EVERYTHING if code == "" else conditions.get(code or "", NOTHING)

    return Parameter("token", documentation, condition)


def _id(field: str, text: str) -> Q:
    try:
        return Q((field, UUID(text)))
    except ValueError:
        return NOTHING


def _mrn(field: str) -> Parameter:
    def condition(text: str, request: Request) -> Q:
        number = _code_in(resources.mrn_system(request), text)
        if number is None:
            return NOTHING
        return Q((f"{field}__iexact", number)) if number else EVERYTHING

    return Parameter("token", "The patient's medical record number.", condition)


def _identifier(text: str, request: Request) -> Q:
    """A record number too, or the empty Bundle would pass for a patient without results."""
    own = _code_in(resources.URI_SYSTEM, text) or ""
    return _id("id", own) if own.startswith("urn:uuid:") else _SUBJECT_MRN.condition(text, request)


def _category(kind: str) -> Parameter:
    coding = resources.CATEGORIES[kind]
    return _coded(f"Always `{coding['code']}`.", coding["system"], {coding["code"]: EVERYTHING})


def _day(field: str, documentation: str) -> Parameter:
    return Parameter("date", documentation, lambda text, _: dates.on_days(field, text))


def _subject(text: str, request: Request) -> Q:
    return _id("patient_id", text.rpartition("Patient/")[2])


def _family(text: str, request: Request) -> Q:
    start = fold(_unescaped(text)).strip()
    return Q(search_text__startswith=start) if start else NOTHING


def _status(system: str) -> Parameter:
    conditions = {status: Q(review_status=status) for status in ReviewStatus.values}
    conditions[resources.WAITING] = Q(review_status=ReviewStatus.PRELIMINARY, current=None)
    conditions[ReviewStatus.PRELIMINARY] &= ~Q(current=None)
    return _coded("Preliminary until it is signed.", f"http://hl7.org/fhir/{system}", conditions)


_ANY = {
    "_id": Parameter("token", "The resource's id.", lambda text, _: _id("id", text)),
    "_lastUpdated": Parameter(
        "date", "When it last changed.", lambda text, _: dates.on_instants("updated_at", text)
    ),
}
_SUBJECT = Parameter("reference", "The patient. It can be chained to `identifier`.", _subject)
_SUBJECT_MRN = _mrn("patient__mrn")
_VISIT = _ANY | {
    "identifier": Parameter("token", "Its own, or the patient's record number.", _identifier),
    "patient": _SUBJECT,
    "subject": _SUBJECT,
    "patient.identifier": _SUBJECT_MRN,
    "date": _day("date", "The day of the walk."),
}

#: Those that say whose record is meant.
IDENTIFYING = {"_id", "identifier", "patient", "subject", "patient.identifier"}
#: Other spellings of a parameter.
SYNONYMS = {
    "patient:Patient": "patient",
    "subject:Patient": "subject",
    **dict.fromkeys(
        [
            *["patient:identifier", "patient:Patient.identifier"],
            *["subject:identifier", "subject:Patient.identifier", "subject.identifier"],
        ],
        "patient.identifier",
    ),
}

PATIENT = _ANY | {
    "identifier": _mrn("mrn"),
    "family": Parameter("string", "The start of the family name.", _family),
    "birthdate": _day("birth_date", "The date of birth."),
    "gender": _coded(
        "As recorded.",
        "http://hl7.org/fhir/administrative-gender",
        {sex: Q(sex=sex) for sex in Sex.values},
    ),
}
OBSERVATION = _VISIT | {
    "status": _status("observation-status"),
    "category": _category("Observation"),
    "code": _coded(
        "`gis` or `gis-partial`.",
        codes.SYSTEM,
        {
            codes.score_code(complete=True): Q(current__complete=True) | Q(current=None),
            codes.score_code(complete=False): Q(current__complete=False),
        },
    ),
}
REPORT = _VISIT | {
    "status": _status("diagnostic-report-status"),
    "category": _category("DiagnosticReport"),
    "code": _coded(f"Always `{codes.REPORT}`.", codes.SYSTEM, {codes.REPORT: EVERYTHING}),
}
