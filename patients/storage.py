"""The store of recordings on a local disk."""

import os
from pathlib import Path
from typing import Any

from django.core.files.storage import FileSystemStorage


class DurableStorage(FileSystemStorage):
    """A file is on the disk, not just in its cache, before the database is told of it."""

    def _save(self, name: str, content: Any) -> str:
        name = str(super()._save(name, content))  # type: ignore[misc]
        path = Path(self.path(name))
        for entry in (path, path.parent, Path(self.location)):
            flush_to_disk(entry)
        return name


def flush_to_disk(path: Path) -> None:
    """A new file outlasts a power cut only once its folder is flushed too."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
