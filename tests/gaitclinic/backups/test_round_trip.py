import json
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.gaitclinic.clinics import Clinic
from tests.servers import ROOT, output, wait_for

#: Django's groups and permissions are not used, and the rest is not kept in a backup.
MAY_BE_EMPTY = ("auth.", "axes.", "sessions.", "patients.user_", "patients.loosefile")
LATER_MIGRATION = """
from django.db import migrations, models

class Migration(migrations.Migration):
    dependencies = [("patients", {last!r})]
    operations = [
        migrations.RenameField("patient", "sex", "renamed"),
        migrations.AddField("patient", "added", models.IntegerField(default=7)),
    ]
"""
READ_LATER_COLUMNS = """
from django.db import connection
cursor = connection.cursor()
cursor.execute("SELECT DISTINCT renamed, added FROM patients_patient")
print(cursor.fetchall())
"""


def everything(clinic):
    code = "from tests.stored_clinics.answers import print_everything; print_everything()"
    return json.loads(clinic.python(code))


@pytest.fixture(scope="module")
def held(original):
    return everything(original)


def test_the_sample_clinic_has_a_row_of_every_model(held):
    empty = [label for label, rows in held.items() if not rows]
    assert [label for label in empty if not label.startswith(MAY_BE_EMPTY)] == [], (
        "Add to tests/stored_clinics/filling.py."
    )


def test_a_clinic_moves_to_postgresql_and_back_unchanged(
    original, backup, held, postgres, tmp_path
):
    with Clinic(tmp_path / "moved", DATABASE_URL=postgres.new_database()) as moved:
        output(moved.run("migrate"))
        assert "2 patients" in output(moved.run("restore", backup))
        assert everything(moved) == held
        output(moved.run("backup", tmp_path / "again.zip"))
        # New rows take numbers after the old ones, and an old token still opens the door.
        moved.start().assert_analysed_once(moved.upload())
        moved.token = original.facts["token"]
        assert len(moved.get("/api/v1/patients/")["results"]) == 3
    back = Clinic(tmp_path / "back")
    output(back.run("restore", tmp_path / "again.zip"))
    assert everything(back) == held


def test_a_later_version_restores_it_and_then_migrates(backup, set_up, tmp_path):
    later = Clinic(tmp_path, **set_up())
    later.cwd = tmp_path / "code"
    for name in ("analysis", "gaitclinic", "patients", "static"):
        shutil.copytree(ROOT / name, later.cwd / name)
    migrations = later.cwd / "patients" / "migrations"
    last = max(migrations.glob("0*.py")).stem
    (migrations / "9999_later.py").write_text(LATER_MIGRATION.format(last=last))
    output(later.run("migrate"))
    output(later.run("restore", backup))
    assert later.python(READ_LATER_COLUMNS) == "[('female', 7)]"

    output(later.run("backup", tmp_path / "later.zip"))
    assert (
        "later version" in Clinic(tmp_path / "today").run("restore", tmp_path / "later.zip").stderr
    )
    later.cwd = ROOT
    assert "later version" in later.run("migrate").stderr


def test_a_backup_is_consistent_while_uploads_arrive(set_up, tmp_path):
    acknowledged, enough = [], threading.Event()

    def keep_uploading():
        while not enough.is_set():
            acknowledged.append(busy.upload(b"Fails quickly, as it is no recording."))

    with Clinic(tmp_path / "busy", **set_up()) as busy, ThreadPoolExecutor() as pool:
        busy.start()
        uploading = pool.submit(keep_uploading)
        wait_for(lambda: acknowledged or uploading.done(), "an upload")
        before = set(acknowledged)
        finished = busy.run("backup", tmp_path / "live.zip")
        enough.set()
        uploading.result()
    output(finished)
    copy = Clinic(tmp_path / "copy")
    output(copy.run("restore", tmp_path / "live.zip"))
    rows = everything(copy)
    sessions = {json.loads(row)["id"] for row in rows["patients.session"]}
    assert before <= sessions < set(acknowledged)
    for label in ("analysis", "recording", "historicalsession"):
        assert len(rows[f"patients.{label}"]) == len(sessions)
