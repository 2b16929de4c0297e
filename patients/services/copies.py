"""The same file uploaded more than once, summed up for a page."""

from dataclasses import dataclass
from typing import NamedTuple

from patients.models import Recording, Session
from patients.services import recordings

LISTED_SESSIONS = 3


class Repeats(NamedTuple):
    #: As this session calls them: another patient's file name may identify that patient.
    names: list[str]
    sessions: list[Session]
    more_sessions: int


@dataclass(frozen=True)
class Copies:
    of_others: Repeats | None
    of_same_patient: Repeats | None


def across_sessions(session: Session) -> Copies:
    found = [] if session.withdrawn else list(recordings.duplicates(session))
    own = list(session.recordings.all()) if found else []

    def repeats(*, same_patient: bool) -> Repeats | None:
        copies = [c for c in found if (c.session.patient_id == session.patient_id) == same_patient]
        hashes = {copy.sha256 for copy in copies}
        where = sorted({copy.session for copy in copies}, key=lambda s: s.created_at, reverse=True)
        names = [recording.name for recording in own if recording.sha256 in hashes]
        listed = where[:LISTED_SESSIONS]
        return Repeats(names, listed, len(where) - len(listed)) if copies else None

    return Copies(repeats(same_patient=False), repeats(same_patient=True))


class Listed(NamedTuple):
    recording: Recording
    used: bool
    #: An earlier file of this session, in use, with the same bytes.
    twin: str | None


def listed(session: Session) -> list[Listed]:
    """A session's files, with what there is to point out about each."""
    left_out = recordings.left_out(session.latest)
    firsts: dict[str, str] = {}
    rows = []
    for recording in session.recordings.all():
        used = str(recording.id) not in left_out
        rows.append(Listed(recording, used, firsts.get(recording.sha256)))
        if used:
            firsts.setdefault(recording.sha256, recording.name)
    return rows
