"""Any model's rows as JSON that means the same on SQLite and PostgreSQL.

Django's dumpdata would not do: it drops microseconds, and knows only today's models.
"""

import base64
import datetime
import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

#: Logins in progress, and notes of uploads in progress, belong to the server they were made on.
LEFT_OUT = {"sessions.session", "patients.loosefile"}
_BATCH = 200


def models_at(migrations: Iterable[tuple[str, str]]) -> dict[str, type[Model]]:
    """The models as they were once these migrations had run, by label."""
    loader = MigrationLoader(None)
    nodes = [node for node in migrations if node in loader.graph.nodes]
    models = loader.project_state(nodes).apps.get_models(include_auto_created=True)
    return {m._meta.label_lower: m for m in models if m._meta.managed and not m._meta.proxy}


def columns_of(model: type[Model]) -> list[str]:
    fields = model._meta.local_fields
    return [field.attname for field in fields if field.concrete and not field.generated]


def dump(model: type[Model], columns: Sequence[str]) -> Iterator[bytes]:
    fields = _fields(model, columns)
    for row in model._base_manager.order_by("pk").values_list(*columns).iterator(_BATCH):
        values = [field.get_prep_value(value) for field, value in zip(fields, row, strict=True)]
        yield json.dumps(values, default=_as_text, separators=(",", ":")).encode() + b"\n"


def load(model: type[Model], columns: Sequence[str], lines: Iterator[bytes]) -> None:
    """By SQL, since saving would stamp new times on the rows and write their history again."""
    fields, quote = _fields(model, columns), connection.ops.quote_name
    names = ", ".join(quote(field.column) for field in fields)
    insert = f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES "
    places = f"({', '.join(['%s'] * len(fields))})"
    with connection.cursor() as cursor:
        while batch := list(islice(lines, _BATCH)):
            values = [
                field.get_db_prep_save(field.to_python(value), connection)
                for line in batch
                for field, value in zip(fields, json.loads(line), strict=True)
            ]
            cursor.execute(insert + ", ".join([places] * len(batch)), values)


def _fields(model: type[Model], columns: Sequence[str]) -> list[Any]:
    return [model._meta.get_field(column) for column in columns]


def _as_text(value: object) -> str:
    """In the form that the field's `to_python` reads."""
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return str(value)
