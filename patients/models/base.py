"""What the models share."""

import json
import uuid
from typing import TYPE_CHECKING, Any

from django.db import models

if TYPE_CHECKING:
    _Field = models.Field[Any, Any]
else:
    _Field = models.Field


class DocumentField(_Field):
    """JSON kept as text, so that it reads back in the order written. PostgreSQL's jsonb sorts."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *_: Any) -> Any:
        return self.to_python(value)

    def to_python(self, value: Any) -> Any:
        return json.loads(value) if isinstance(value, str) else value

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else json.dumps(value, allow_nan=False, separators=(",", ":"))

    def value_to_string(self, obj: models.Model) -> str:
        return self.get_prep_value(self.value_from_object(obj)) or "null"


class Identified(models.Model):
    """A record whose id can stand in a URL without giving anything away."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)

    class Meta:
        abstract = True


class Immutable(models.Model):
    """A record that is written once."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError(f"A stored {self._meta.verbose_name} never changes.")
        kwargs["force_insert"] = True
        super().save(*args, **kwargs)


def random_name(instance: models.Model, filename: str) -> str:
    """Where a file is stored. Its own name may identify a patient."""
    name = uuid.uuid4().hex
    return f"{name[:2]}/{name}"
