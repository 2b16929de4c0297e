from analysis.words import counted
from gaitclinic.backups.archive import Manifest


def described(manifest: Manifest) -> str:
    """Such as “3 patients, 1 session and 4 files”."""
    patients, sessions = (manifest.tables[f"patients.{name}"] for name in ("patient", "session"))
    return (
        f"{counted(patients.rows, 'patient')}, {counted(sessions.rows, 'session')} "
        f"and {counted(len(manifest.files), 'file')}"
    )
