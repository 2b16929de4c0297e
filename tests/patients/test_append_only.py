import pytest
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction

from patients.models import Action, AuditEntry
from patients.services import audit

TABLE = AuditEntry._meta.db_table
OVERWRITE = {
    "sqlite": f"REPLACE INTO {TABLE} SELECT * FROM {TABLE}",
    "postgresql": f"TRUNCATE {TABLE}",
}


def assert_guarded():
    audit.record(None, Action.VIEWED, "patient")
    changes = [
        f"UPDATE {TABLE} SET what = ''",
        f"DELETE FROM {TABLE}",
        OVERWRITE[connection.vendor],
    ]
    for sql in changes:
        with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
            connection.cursor().execute(sql)
    assert AuditEntry.objects.get().what == "patient"


@pytest.mark.django_db(transaction=True)
def test_the_database_refuses_to_change_an_entry_before_and_after_a_flush():
    assert_guarded()
    call_command("flush", interactive=False, inhibit_post_migrate=True)
    assert_guarded()


@pytest.mark.django_db(transaction=True)
def test_the_guard_outlasts_a_migration_that_rebuilds_the_table():
    with connection.schema_editor() as editor:
        editor.delete_model(AuditEntry)
        editor.create_model(AuditEntry)
    call_command("migrate", verbosity=0)
    assert_guarded()
