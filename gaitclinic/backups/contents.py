from gaitclinic.backups.archive import Manifest


def described(manifest: Manifest) -> str:
    """Such as “3 patients, 1 session and 4 files”."""
    patients, sessions = (manifest.tables[f"patients.{name}"] for name in ("patient", "session"))
    return (
        f"{_count(patients.rows, 'patient')}, {_count(sessions.rows, 'session')} "
        f"and {_count(len(manifest.files), 'file')}"
    )


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
