"""Each session's change against the previous comparable one, stored so that lists stay quick."""

from collections.abc import Sequence
from uuid import UUID

from analysis import change
from patients.models import Progress
from patients.services import visits
from patients.services.visits import PARTS, Part, Visit


def refresh(patient_id: UUID) -> None:
    """Call it inside `changing()` once a session's result, date, condition or standing changed.

    After a move, call it for both patients.
    """
    found = visits.load(patient_id)
    pairs = [(old, new) for i, new in enumerate(found) if (old := _previous(new, found[:i]))]
    # A second walk on the same day is no follow-up: it must not hide a worsening.
    followed = {old.session.id for old, new in pairs if old.session.date < new.session.date}
    Progress.objects.filter(session__patient=patient_id).delete()
    Progress.objects.bulk_create(
        _progress(old, new, last=new.session.id not in followed) for old, new in pairs
    )


def _previous(visit: Visit, earlier: Sequence[Visit]) -> Visit | None:
    """The nearest that was scored alike throughout, or else the nearest that shares a part."""
    sharing = [other for other in reversed(earlier) if _shared(other, visit)]
    return next(filter(visit.joins, sharing), next(iter(sharing), None))


def _shared(old: Visit, new: Visit) -> list[Part]:
    return [part for part in PARTS if new.footing(part) and new.joins(old, [part])]


def _progress(old: Visit, new: Visit, *, last: bool) -> Progress:
    parts = [_difference(old, new, part) for part in _shared(old, new)]
    reach = change.reach(parts)
    judged = sum(part["status"] in ("changed", "within_variation") for part in parts)
    return Progress(
        session=new.session,
        previous=old.session,
        rise=reach.rise if reach else None,
        fall=reach.fall if reach else None,
        complete=judged == len(PARTS) and new.digest["complete"],
        date=new.session.date,
        last=last,
    )


def _difference(old: Visit, new: Visit, part: Part) -> change.Difference:
    side, system = part
    was, now = (visit.digest["legs"][side]["systems"][system] for visit in (old, new))
    return change.difference((was["score"], was["interval"]), (now["score"], now["interval"]))
