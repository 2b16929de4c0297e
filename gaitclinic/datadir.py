"""The folder that holds one installation's state."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

_OURS = ["files", "gaitclinic.sqlite3", "migrate.lock", "queue", "tmp"]


def locate(chosen: str) -> Path:
    folder = Path(chosen).expanduser().resolve()
    try:
        # Its contents too: a command that was run with sudo leaves files that are root's.
        places = [private_folder(folder), *(folder / name for name in _OURS)]
        barred = [path for path in places if path.exists() and not os.access(path, os.W_OK)]
        if not barred:
            return folder
        cause = f"no permission to write to {barred[0].name}"
    except OSError as error:
        cause = str(error.strerror).lower()
    raise ImproperlyConfigured(
        f"{folder} cannot hold the clinic's data ({cause}). "
        "Set GAITCLINIC_DATA_DIR to a folder that this user owns, with all that is in it."
    )


def private_folder(path: Path) -> Path:
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    return path


def secret_key(folder: Path) -> str:
    """This installation's own key, made on first use."""
    path = folder / "secret_key"
    if not path.exists():
        # Linked into place, so that processes starting together all read the same, whole key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            os.link(draft.name, path)
    return path.read_text().strip()
