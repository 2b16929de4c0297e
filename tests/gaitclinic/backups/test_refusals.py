import json
import shutil
import stat
import zipfile

import pytest

from gaitclinic.backups import archive
from gaitclinic.errors import CommandFailed
from tests.gaitclinic.clinics import Clinic
from tests.servers import output


def refusal(finished):
    assert finished.returncode == 1
    assert "Traceback" not in finished.stderr
    return finished.stderr


def repacked(backup, path, change):
    """A sound zip with other contents, so that only the manifest's hashes can tell."""
    with zipfile.ZipFile(backup) as source, zipfile.ZipFile(path, "w") as target:
        members = {name: source.read(name) for name in source.namelist()}
        change(members, next(name for name in members if name.startswith("files/")))
        for name, content in members.items():
            target.writestr(name, content)
    return path


def with_manifest(**fields):
    def change(members, _):
        members["manifest.json"] = json.dumps(json.loads(members["manifest.json"]) | fields)

    return change


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda members, file: members.update({file: b"other"}), "does not match its hash"),
        (lambda members, file: members.pop(file), "is missing"),
        (lambda members, _: members.update({"tables/patients.patient.jsonl": b""}), "its hash"),
        (lambda members, _: members.pop("manifest.json"), "no manifest"),
        (lambda members, _: members.update({"manifest.json": b"{"}), "altered"),
        (with_manifest(sha256={}), "its hash"),
        (with_manifest(tables=[]), "altered"),
        (with_manifest(format=2), "later version"),
    ],
)
def test_altered_contents_are_found(backup, tmp_path, change, cause):
    path = repacked(backup, tmp_path / "altered.zip", change)
    with pytest.raises(CommandFailed, match=cause), archive.verified(path):
        pass


@pytest.mark.parametrize("share", [0, 0.1, 0.3, 0.5, 0.7, 0.9])
def test_a_cut_off_or_overwritten_backup_is_found(backup, tmp_path, share):
    whole, path = backup.read_bytes(), tmp_path / "damaged.zip"
    place = int(share * len(whole))
    for content in (whole[:place], whole[:place] + bytes(200) + whole[place + 200 :]):
        path.write_bytes(content)
        with pytest.raises(CommandFailed, match="damaged"), archive.verified(path):
            pass


def test_a_damaged_backup_changes_nothing(backup, tmp_path):
    path = repacked(backup, tmp_path / "damaged.zip", lambda members, file: members.pop(file))
    clinic = Clinic(tmp_path)
    assert "Nothing was changed" in refusal(clinic.run("restore", path))
    assert "is sound" in output(clinic.run("restore", "--check", backup))
    assert clinic.stored_files() == set()
    assert "no clinic to back up" in refusal(clinic.run("backup", tmp_path / "empty.zip"))


def test_a_clinic_with_records_is_not_overwritten(original, backup):
    assert "not empty" in refusal(original.run("restore", backup))


def test_a_backup_is_private_and_is_not_overwritten(original, backup):
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    assert "exists already" in refusal(original.run("backup", backup))
    assert "No backup was written" in refusal(
        original.run("backup", backup.parent / "no" / "b.zip")
    )


def test_lost_and_altered_files_are_named_and_the_rest_is_saved(original, tmp_path):
    clinic = Clinic(tmp_path)
    shutil.copytree(original.data, clinic.data)
    lost, altered, *_ = clinic.stored_files()
    lost.unlink()
    altered.write_bytes(b"other")
    message = refusal(clinic.run("backup", tmp_path / "backup.zip"))
    assert lost.name in message
    assert altered.name in message
    with archive.verified(tmp_path / "backup.zip") as (_, manifest):
        assert len(manifest.files) == len(original.stored_files()) - 1
