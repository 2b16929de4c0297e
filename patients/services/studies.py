"""Setting up, starting and closing rater studies."""

from collections.abc import Iterable
from uuid import UUID

from django.db.models import QuerySet

from patients.models import Action, Rater, ReviewStatus, Session, Stage, Study, StudyWalk, User
from patients.services import audit, patients
from patients.services.changes import changing
from patients.services.errors import Refused

FEWEST_WALKS = 3
#: Each rater then judges 435 pairs.
MOST_WALKS = 30


def create(*, by: User, name: str, raters: Iterable[User]) -> Study:
    with changing():
        study = Study.objects.create(name=name, created_by=by)
        invite(study, by=by, raters=raters)
    return study


def invite(study: Study, *, by: User, raters: Iterable[User]) -> None:
    with changing():
        _expect(study, Stage.DRAFT, Stage.OPEN)
        for user in raters:
            Rater.objects.get_or_create(study=study, user=user)
        _audit(by, "study raters", study)


def walks(study: Study) -> QuerySet[StudyWalk]:
    """Without any whose session has since been marked as entered in error."""
    found = study.walks.exclude(analysis__session__review_status=ReviewStatus.ENTERED_IN_ERROR)
    return found.select_related("analysis__session__patient").order_by("id")


def candidates(study: Study, query: str = "") -> QuerySet[Session]:
    """Scored sessions that are not in the study, the most recently changed first."""
    sessions = (
        Session.objects.filter(current__score__isnull=False)
        .exclude(review_status=ReviewStatus.ENTERED_IN_ERROR)
        .exclude(id__in=study.walks.values("analysis__session"))
    )
    if query:
        sessions = sessions.filter(patient__in=patients.search(query))
    return sessions.select_related("patient", "current").order_by("-updated_at")


def add_walks(study: Study, *, by: User, session_ids: Iterable[UUID]) -> None:
    """Each session's current analysis. A later re-analysis does not change the study."""
    with changing():
        _expect(study, Stage.DRAFT)
        chosen = candidates(study).filter(id__in=session_ids).values_list("current", flat=True)
        StudyWalk.objects.bulk_create(StudyWalk(study=study, analysis_id=pk) for pk in chosen)
        if study.walks.count() > MOST_WALKS:
            raise Refused(f"A study has at most {MOST_WALKS} walks. Choose fewer.")
        _audit(by, "study walks", study)


def remove_walk(study: Study, *, by: User, walk_id: UUID) -> None:
    with changing():
        _expect(study, Stage.DRAFT)
        study.walks.filter(id=walk_id).delete()
        _audit(by, "study walks", study)


def start(study: Study, *, by: User) -> None:
    with changing():
        _expect(study, Stage.DRAFT)
        if walks(study).count() < FEWEST_WALKS:
            raise Refused(f"A study needs at least {FEWEST_WALKS} walks. Add more, then start it.")
        _advance(study, by, Stage.OPEN)


def close(study: Study, *, by: User) -> None:
    with changing():
        _expect(study, Stage.OPEN)
        _advance(study, by, Stage.CLOSED)


def discard(study: Study, *, by: User) -> None:
    with changing():
        _expect(study, Stage.DRAFT)
        audit.record(by, Action.ERASED, "draft study", object_id=study.id)
        study.delete()


def _expect(study: Study, *stages: Stage) -> None:
    study.refresh_from_db()
    if study.stage not in stages:
        stage = study.get_stage_display().lower()
        raise Refused(f"This cannot be done now that the study is {stage}. Open its page again.")


def _advance(study: Study, by: User, stage: Stage) -> None:
    study.stage = stage
    study.save(update_fields=["stage"])
    _audit(by, f"study {stage}", study)


def _audit(by: User, what: str, study: Study) -> None:
    audit.record(by, Action.CHANGED, what, object_id=study.id)
