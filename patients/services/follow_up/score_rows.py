"""The columns of the CSV export, as docs/follow-up.md lists them. None is written as a blank."""

from collections.abc import Iterator, Sequence

from analysis import references
from analysis.channels import SIDES
from analysis.follow_up.digest import Digest, Figure
from analysis.parameters import PARAMETERS, SYSTEMS
from analysis.result import Interval
from patients.models.records import CONDITIONS
from patients.services.follow_up import visits
from patients.services.follow_up.visits import Visit

Row = dict[str, str | float | None]
#: So few people are older that their age could identify them.
OLDEST = 90
_LISTED = {condition.casefold(): condition for condition in CONDITIONS}


def rows(found: Sequence[Visit], *, subject: int | None) -> Iterator[Row]:
    """For one patient. With a `subject` number in place of their identity, it is de-identified."""
    groups = sorted(visits.series(found), key=lambda group: visits.order(group[0].session))
    series = {visit.session.id: number for number, group in enumerate(groups, 1) for visit in group}
    for number, visit in enumerate(found, 1):
        session = visit.session
        yield {
            **(_identified(visit) if subject is None else _de_identified(visit, subject)),
            "sex": session.patient.sex,
            "simulated": int(session.patient.simulated),
            "control": int(session.is_control),
            "visit": number,
            "day": (session.date - found[0].session.date).days,
            "series": series[session.id],
            "review_status": session.review_status,
            **_results(visit.digest),
        }


def _identified(visit: Visit) -> Row:
    session, patient = visit.session, visit.session.patient
    return {
        "mrn": patient.mrn,
        "family_name": patient.family_name,
        "given_name": patient.given_name,
        "birth_date": patient.birth_date.isoformat(),
        "session_id": str(session.id),
        "date": session.date.isoformat(),
        "age": patient.age_on(session.date),
        "condition": session.condition,
        "references": _references(visit.digest, named=True),
    }


def _de_identified(visit: Visit, subject: int) -> Row:
    session = visit.session
    return {
        "subject": subject,
        "age": min(session.patient.age_on(session.date), OLDEST),
        "condition": visit.condition and _LISTED.get(visit.condition, "Other"),
        "references": _references(visit.digest, named=False),
    }


def _references(digest: Digest, *, named: bool) -> str:
    """The name of a lab's own reference is free text."""
    return " + ".join(
        f"{used['name'] if named or used['name'] in references.builtin() else 'lab reference'} "
        f"v{used['version']}"
        for used in digest["references"]
    )


def _results(digest: Digest) -> Row:
    row: Row = {
        **{f"{system}_rules": digest["rules"][system] for system in SYSTEMS},
        "warnings": " ".join(dict.fromkeys(warning["code"] for warning in digest["warnings"])),
        "basis": digest["basis"],
        **_score("gis", digest),
        "gis_level": digest["level"],
        "gps": digest["gps"],
    }
    for side in SIDES:
        leg = digest["legs"][side]
        row |= {f"{side}_cycles": leg["cycles"], **_score(f"{side}_gis", leg)}
        for system in SYSTEMS:
            row |= _score(f"{side}_{system}", leg["systems"][system])
        for name in PARAMETERS:
            row |= _value(
                f"{side}_{name}", leg["parameters"][name], leg["parameter_intervals"][name]
            )
    return row


def _score(name: str, figure: Figure) -> Row:
    complete = None if figure["score"] is None else int(figure["complete"])
    return _value(name, figure["score"], figure["interval"]) | {f"{name}_complete": complete}


def _value(name: str, value: float | None, interval: Interval) -> Row:
    low, high = interval or (None, None)
    return {name: value, f"{name}_low": low, f"{name}_high": high}
