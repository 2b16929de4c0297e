"""Triggers by which the database itself refuses to change or remove an audit entry.

They are put back after every `migrate`, and are no migration of their own, because SQLite drops a
table's triggers whenever a migration rebuilds that table.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection, transaction

from patients.models import AuditEntry

_TABLE = AuditEntry._meta.db_table
_MESSAGE = "The audit trail is append-only."
_ABORT = f"BEGIN SELECT RAISE(ABORT, '{_MESSAGE}'); END"
_RAISE = "EXECUTE FUNCTION audit_refuse()"
_FUNCTION = (
    "CREATE OR REPLACE FUNCTION audit_refuse() RETURNS trigger LANGUAGE plpgsql AS "
    f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{_MESSAGE}'; END $$"
)
_TRIGGERS = {
    "sqlite": {
        "audit_no_update": f"BEFORE UPDATE ON {_TABLE} {_ABORT}",
        "audit_no_delete": f"BEFORE DELETE ON {_TABLE} {_ABORT}",
        # REPLACE removes the old row without firing a delete trigger.
        "audit_no_replace": (
            f"BEFORE INSERT ON {_TABLE} WHEN NEW.id IN (SELECT id FROM {_TABLE}) {_ABORT}"
        ),
    },
    "postgresql": {
        "audit_no_change": f"BEFORE UPDATE OR DELETE ON {_TABLE} FOR EACH ROW {_RAISE}",
        "audit_no_truncate": f"BEFORE TRUNCATE ON {_TABLE} {_RAISE}",
    },
}
_INSTALLED = {
    "sqlite": "SELECT name FROM sqlite_master WHERE type = 'trigger'",
    "postgresql": f"SELECT tgname FROM pg_trigger WHERE tgrelid = '{_TABLE}'::regclass",
}


def install(**_: Any) -> None:
    if _TABLE not in connection.introspection.table_names():
        return
    triggers = _TRIGGERS[connection.vendor]
    with connection.cursor() as cursor:
        cursor.execute(_INSTALLED[connection.vendor])
        for name in triggers.keys() - {name for (name,) in cursor.fetchall()}:
            if connection.vendor == "postgresql":
                cursor.execute(_FUNCTION)
            cursor.execute(f"CREATE TRIGGER {name} {triggers[name]}")


@contextmanager
def lifted() -> Iterator[None]:
    """For emptying a whole database. In one transaction, so no other connection finds them gone."""
    table = f" ON {_TABLE}" if connection.vendor == "postgresql" else ""
    with transaction.atomic(), connection.cursor() as cursor:
        for name in _TRIGGERS[connection.vendor]:
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}{table}")
        yield
        install()
