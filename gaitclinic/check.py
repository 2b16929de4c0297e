"""The `check` command: can this machine reach all that the clinic needs?"""

import argparse
import uuid

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from gaitclinic.errors import CommandFailed
from gaitclinic.processes.migrate import require_migrated
from patients.services.queue import broker


def run(args: argparse.Namespace) -> int:
    require_migrated()
    if broker.length() is None:
        raise CommandFailed("The broker cannot be reached. Check REDIS_URL, and that Redis runs.")
    _try_store()
    print("The settings, the database, the broker and the file store are in order.")
    return 0


def _try_store() -> None:
    try:
        default_storage.delete(default_storage.save(f"check-{uuid.uuid4()}", ContentFile(b"ok")))
    except Exception as error:
        where = "GAITCLINIC_S3_* and AWS_*" if settings.S3_BUCKET else "GAITCLINIC_DATA_DIR"
        raise CommandFailed(f"No file can be stored ({error}). Check {where}.") from error
