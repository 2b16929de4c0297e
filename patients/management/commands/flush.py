from typing import Any

from django.core.management.commands import flush

from patients import append_only


class Command(flush.Command):
    """Django's own, which empties every table, let past the audit trail's triggers."""

    def handle(self, *args: Any, **options: Any) -> None:
        with append_only.lifted():
            super().handle(*args, **options)
