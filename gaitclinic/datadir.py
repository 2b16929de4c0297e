"""The folder that holds one installation's state."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path


def locate() -> Path:
    chosen = os.environ.get("GAITCLINIC_DATA_DIR") or "~/.local/share/gaitclinic"
    return private_folder(Path(chosen).expanduser().resolve())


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
            os.link(draft.name, path)
    return path.read_text().strip()
