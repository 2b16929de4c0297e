"""Keeps the file store in step with the database, wherever a process is killed."""

from __future__ import annotations

import shutil
import tempfile
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import Any

from django import db
from django.apps import apps
from django.conf import settings
from django.core.files import File
from django.core.files.storage import FileSystemStorage, default_storage
from django.db import models, transaction
from django.utils import timezone

from patients.models import LooseFile
from patients.models.base import random_name
from patients.services.outages import StoreFailed

#: Far longer than any upload or analysis takes.
ABANDONED_AFTER = timedelta(hours=6)
_BATCH = 500


@contextmanager
def keeping(files: Sequence[File[Any]]) -> Iterator[list[str]]:
    """Store the files and give their names. Those that the block leaves no record of are deleted.

    Enter it before `changing()`, not within.
    """
    loose = [LooseFile(name=random_name(LooseFile(), "")) for _ in files]
    names = [entry.name for entry in LooseFile.objects.bulk_create(loose)]
    try:
        for name, file in zip(names, files, strict=True):
            with failures():
                default_storage.save(name, file)
        yield names
    except BaseException:
        # The database decides, as a commit can succeed though its answer is lost.
        with suppress(db.Error, StoreFailed):
            _delete_unowned(names)
        raise
    with suppress(db.Error):
        LooseFile.objects.filter(name__in=names).delete()


def discard(names: Collection[str]) -> None:
    """Delete files once the transaction that deletes their records commits."""
    LooseFile.objects.bulk_create([LooseFile(name=name) for name in names], ignore_conflicts=True)
    transaction.on_commit(partial(_delete_unowned, names), robust=True)


def local_path(name: str, folder: Path) -> Path:
    """Where a stored file can be read on this machine: in place, or copied to the folder."""
    if isinstance(default_storage, FileSystemStorage):
        return Path(default_storage.path(name))
    path = folder / Path(name).name
    with failures(), default_storage.open(name) as stored, path.open("wb") as copy:
        shutil.copyfileobj(stored, copy)
    return path


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(dir=settings.FILE_UPLOAD_TEMP_DIR) as folder:
        yield Path(folder)


@contextmanager
def failures() -> Iterator[None]:
    """Each kind of store has exceptions of its own: this turns them into StoreFailed."""
    try:
        yield
    except FileNotFoundError:
        raise
    except Exception as error:
        raise StoreFailed from error


def clear_loose_files() -> None:
    abandoned = LooseFile.objects.filter(since__lt=timezone.now() - ABANDONED_AFTER)
    if names := list(abandoned.values_list("name", flat=True)[:_BATCH]):
        _delete_unowned(names)


def clear_scratch() -> None:
    """Delete the temporary files of this machine's killed processes."""
    for path in Path(settings.FILE_UPLOAD_TEMP_DIR).iterdir():
        with suppress(FileNotFoundError):
            if time.time() - path.stat().st_mtime > ABANDONED_AFTER.total_seconds():
                (shutil.rmtree if path.is_dir() else Path.unlink)(path)


def file_fields(model: type[models.Model]) -> list[str]:
    return [field.name for field in model._meta.fields if isinstance(field, models.FileField)]


def _delete_unowned(names: Collection[str]) -> None:
    unowned = set(names)
    for model in apps.get_models():
        for field in file_fields(model):
            owners = model._base_manager.filter(**{f"{field}__in": names})
            unowned -= set(owners.values_list(field, flat=True))
    with failures():
        for name in unowned:
            default_storage.delete(name)
    LooseFile.objects.filter(name__in=names).delete()
