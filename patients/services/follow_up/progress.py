"""Each session's change against the previous comparable one, stored so that lists stay quick."""

from collections.abc import Sequence
from uuid import UUID

from analysis.follow_up import change
from patients.models import Progress
from patients.services.follow_up import visits
from patients.services.follow_up.visits import PARTS, Part, Visit


def refresh(patient_id: UUID) -> None:
    """Call it inside `changing()` once a session's result, date, condition or standing changed.

    After a move, call it for both patients.
    """
    found = visits.load(patient_id)
    rows = [
        _progress(old, new) for i, new in enumerate(found) if (old := _previous(new, found[:i]))
    ]
    # Neither a second walk that day nor one without a verdict may hide a worsening.
    followed = {r.previous for r in rows if r.rise is not None and r.previous.date < r.date}
    for row in rows:
        row.last = row.session not in followed
    Progress.objects.filter(session__patient=patient_id).delete()
    Progress.objects.bulk_create(rows)


def _previous(visit: Visit, earlier: Sequence[Visit]) -> Visit | None:
    """Of those that share a part: with enough cycles, then alike throughout, then the nearest."""
    sharing = (other for other in reversed(earlier) if _shared(other, visit))
    return max(sharing, key=lambda other: (_has_interval(other), visit.joins(other)), default=None)


def _has_interval(visit: Visit) -> bool:
    legs = visit.digest["legs"]
    return any(legs[side]["systems"][system]["interval"] for side, system in PARTS)


def _shared(old: Visit, new: Visit) -> list[Part]:
    return [part for part in PARTS if new.footing(part) and new.joins(old, [part])]


def _progress(old: Visit, new: Visit) -> Progress:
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
    )


def _difference(old: Visit, new: Visit, part: Part) -> change.Difference:
    side, system = part
    was, now = (visit.digest["legs"][side]["systems"][system] for visit in (old, new))
    return change.difference((was["score"], was["interval"]), (now["score"], now["interval"]))
