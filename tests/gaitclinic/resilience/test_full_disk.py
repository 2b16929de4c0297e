"""A disk that really is full: a small tmpfs, which only the server's own processes see."""

import subprocess
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pytest

from tests.conftest import unavailable
from tests.gaitclinic.clinics import Clinic
from tests.patients.records import walk_csv
from tests.servers import wait_for
from tests.services import program

MOUNT = 'mount -t tmpfs -o size=24m none "$0" && cp -a "$0-prepared/." "$0" && exec "$@"'


@pytest.fixture(scope="module")
def clinic(set_up, tmp_path_factory):
    with Clinic(tmp_path_factory.mktemp("full"), **set_up()) as clinic:
        assert clinic.token
        assert clinic.browser
        clinic.data.rename(f"{clinic.data}-prepared")
        clinic.data.mkdir()
        on_small_disk = [program("unshare"), "--map-root-user", "--mount", "sh", "-c", MOUNT]
        if subprocess.run([*on_small_disk, clinic.data, "true"]).returncode:
            unavailable("This machine lets no process mount a tmpfs of its own.")
        clinic.command = [*on_small_disk, clinic.data, *clinic.command]
        clinic.start()
        clinic.data = Path(f"/proc/{clinic.process.pid}/root{clinic.data}")
        assert clinic.ended(clinic.upload())["status"] == "done"
        yield clinic


@contextmanager
def filled(clinic, leaving_bytes):
    filler = clinic.data / "filler"
    with filler.open("wb", buffering=0) as stream:
        with suppress(OSError):
            while stream.write(bytes(2**16)):
                pass
        stream.truncate(stream.tell() - leaving_bytes)
    try:
        yield
    finally:
        filler.unlink()


def through_the_api(clinic, content):
    response = clinic.send(content)
    return response.status_code, response.json()["message"]


def through_the_form(clinic, content, accept="text/html"):
    response = clinic.browser.post(
        f"{clinic.url}/patients/{clinic.patient}/upload/",
        data={"date": "2024-03-01"},
        files={"files": ("walk.csv", content)},
        headers={"Accept": accept},
    )
    assert response.headers["Content-Type"].startswith(accept)
    return response.status_code, response.text


def through_the_script(clinic, content):
    return through_the_form(clinic, content, accept="application/json")


@pytest.mark.parametrize("send", [through_the_api, through_the_form, through_the_script])
@pytest.mark.parametrize(
    ("size", "room"),
    [(30_000_000, 2_000_000), (2_000_000, 500_000), (1000, 0)],
    ids=["while receiving", "while storing", "with no room at all"],
)
def test_an_upload_is_refused_whole(clinic, send, size, room):
    sessions, files = clinic.get("/api/v1/sessions/")["results"], clinic.stored_files()
    with filled(clinic, leaving_bytes=room):
        status, text = send(clinic, walk_csv()[:size].ljust(size))
    assert status == 507
    assert "disk is full" in text
    assert clinic.get("/api/v1/sessions/")["results"] == sessions
    assert clinic.stored_files() == files
    assert list((clinic.data / "tmp").iterdir()) == []


def test_an_analysis_that_meets_a_full_disk_ends_once_there_is_room(clinic):
    with ExitStack() as later:
        with clinic.in_mid_task() as session:
            later.enter_context(filled(clinic, leaving_bytes=0))
        wait_for(lambda: not clinic.analysing(), "the computation to end")
    assert clinic.ended(session)["status"] == "done"
    assert clinic.ended(clinic.upload())["status"] == "done"
