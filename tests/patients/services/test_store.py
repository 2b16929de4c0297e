import os
import time
from pathlib import Path

import pytest
from django import db
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone

from patients.models import LooseFile
from patients.services import store
from patients.services.outages import DISK_FULL, NO_DATABASE, outage_of
from tests.patients.records import upload

LONG_AGO = timezone.now() - 2 * store.ABANDONED_AFTER


def stored():
    return default_storage.save("aa/file", ContentFile(b"data"))


def test_an_upload_is_on_the_disk_before_it_is_acknowledged(patient, monkeypatch):
    flushed = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: flushed.append(os.fstat(descriptor).st_ino))
    path = Path(upload(patient).recordings.get().file.path)
    assert flushed == [entry.stat().st_ino for entry in (path, *path.parents[:2])]
    assert not LooseFile.objects.exists()


def test_a_failed_block_leaves_no_file(db):
    with pytest.raises(ZeroDivisionError), store.keeping([ContentFile(b"data")]) as (name,):
        assert default_storage.exists(name) / 0
    assert not default_storage.exists(name)


def test_only_abandoned_files_that_no_record_owns_are_cleared(patient):
    owned = upload(patient).recordings.get().file.name
    abandoned, arriving, unknown = stored(), stored(), stored()
    LooseFile.objects.create(name=arriving)
    for name in (owned, abandoned):
        LooseFile.objects.create(name=name, since=LONG_AGO)
    store.clear_loose_files()
    names = [owned, abandoned, arriving, unknown]
    assert list(filter(default_storage.exists, names)) == [owned, arriving, unknown]
    assert LooseFile.objects.get().name == arriving


def test_a_discarded_file_goes_only_at_the_commit(db, django_capture_on_commit_callbacks):
    name = stored()
    with django_capture_on_commit_callbacks(execute=True):
        store.discard([name])
        assert default_storage.exists(name)
    assert not default_storage.exists(name)


def test_only_old_temporary_files_are_cleared(settings, tmp_path):
    settings.FILE_UPLOAD_TEMP_DIR = tmp_path
    (tmp_path / "folder").mkdir()
    for name in ("folder/copy", "old", "new"):
        (tmp_path / name).touch()
    for name in ("folder", "old"):
        os.utime(tmp_path / name, (time.time(), LONG_AGO.timestamp()))
    store.clear_scratch()
    assert [path.name for path in tmp_path.iterdir()] == ["new"]


@pytest.mark.parametrize(("code", "outage"), [("53100", DISK_FULL), ("57P01", NO_DATABASE)])
def test_postgresql_says_by_its_code_whether_its_disk_is_full(code, outage):
    error = db.OperationalError()
    error.__cause__ = type("DriverError", (Exception,), {"pgcode": code})()
    assert outage_of(error) == outage
