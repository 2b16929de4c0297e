"""The lab's own minimal detectable changes."""

from collections.abc import Mapping

from django.db import transaction

from analysis.follow_up import change
from patients.models import Action, DetectableChanges, User
from patients.services import audit
from patients.services.errors import StaleEdit


def current() -> DetectableChanges:
    return DetectableChanges.objects.first() or DetectableChanges()


def least_score() -> float:
    return change.least_change(current().sizes, change.SCORE)


def edit(*, by: User, version: int, sizes: Mapping[str, float | None]) -> None:
    """`version` is the one that the editor saw. Raises StaleEdit."""
    given = {name: size for name, size in sizes.items() if size}
    with transaction.atomic():
        DetectableChanges.objects.get_or_create(pk=1)
        if not DetectableChanges.objects.filter(version=version).update(
            sizes=given, version=version + 1
        ):
            raise StaleEdit
        audit.record(by, Action.CHANGED, "minimal detectable change")
