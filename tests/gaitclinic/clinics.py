"""A real clinic as a client sees it, and the means to get in its way."""

import os
import sqlite3
from contextlib import closing, contextmanager, suppress
from functools import cached_property

import psutil
import psycopg2
import requests

from tests.patients.records import walk_csv
from tests.servers import Server, output, wait_for

PATIENT = {
    "mrn": "MRN-SECRET",
    "family_name": "Secretfamily",
    "given_name": "Secretgiven",
    "birth_date": "1970-05-17",
    "sex": "female",
}
LOG_IN = """
from django.test import Client
from tests.patients.records import make_user
client = Client()
client.force_login(make_user("therapist"))
print(client.session.session_key)
"""


class Clinic(Server):
    def __init__(self, folder, **variables):
        # Short, so that the tests need not wait for a dead worker as long as a clinic would.
        super().__init__(folder, **{"GAITCLINIC_STALE_AFTER_S": "4"} | variables)
        self.folder.mkdir(exist_ok=True)
        self.data = self.folder / "data"
        self.headers = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process:
            self.kill()

    def restart(self):
        self.start(f"--port={self.url.rpartition(':')[2]}")

    @cached_property
    def token(self):
        return output(self.run("token", "tests", "--role=clinician"))

    @cached_property
    def patient(self):
        response = self.request("POST", "/api/v1/patients/", json=PATIENT)
        assert response.status_code == 201, response.text
        return response.json()["id"]

    @cached_property
    def browser(self):
        """A therapist's cookies, and the header that their forms would stand in for."""
        browser, csrf = requests.Session(), "c" * 32
        browser.cookies.update({"sessionid": self.python(LOG_IN), "csrftoken": csrf})
        browser.headers["X-CSRFToken"] = csrf
        return browser

    def request(self, method, path, **options):
        headers = self.headers | {"Authorization": f"Bearer {self.token}"}
        return requests.request(method, self.url + path, headers=headers, **options)

    def get(self, path):
        response = self.request("GET", path)
        assert response.status_code == 200, response.text
        return response.json()

    def send(self, content=None):
        fields = {"patient": self.patient, "date": "2024-03-01"}
        files = {"files": ("Secretfamily.csv", content or walk_csv())}
        return self.request("POST", "/api/v1/sessions/", data=fields, files=files)

    def upload(self, content=None):
        """Gives the id of the session, once it is acknowledged."""
        response = self.send(content)
        assert response.status_code == 201, response.text
        return response.json()["id"]

    def ended(self, session):
        def state():
            found = self.get(f"/api/v1/sessions/{session}/")
            return found["status"] not in ("queued", "running") and found

        return wait_for(state, f"an analysis to end; see {self.log}")

    def assert_analysed_once(self, *sessions):
        for session in sessions:
            state = self.ended(session)
            assert state["status"] == "done", state
            assert self.get(f"/api/v1/sessions/{session}/result/")["gis"]["complete"]
            assert len(self.analyses(session)) == 1

    def analyses(self, session):
        """The id and number of attempts of each, straight from the database."""
        if url := self.env.get("DATABASE_URL"):
            database = psycopg2.connect(url, password=self.env.get("PGPASSWORD"))
        else:
            database = sqlite3.connect(self.data / "gaitclinic.sqlite3")
        with closing(database):
            cursor, key = database.cursor(), session.replace("-", "")
            cursor.execute(f"SELECT id, attempts FROM patients_analysis WHERE session_id = '{key}'")
            return cursor.fetchall()

    def attempts(self, session):
        ((_, attempts),) = self.analyses(session)
        return attempts

    def stored_files(self):
        return {path for path in (self.data / "files").rglob("*") if not path.is_dir()}

    def processes(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def worker(self):
        def running():
            children = psutil.Process(self.process.pid).children()
            with suppress(psutil.Error):
                return next((child for child in children if "celery" in child.cmdline()), None)

        return wait_for(running, "the worker")

    def analysing(self):
        """The processes that are computing an analysis."""
        return [child for pooled in self.worker().children() for child in pooled.children()]

    @contextmanager
    def paused(self):
        """The worker takes nothing from the queue."""
        worker = self.worker()
        worker.suspend()
        try:
            yield
        finally:
            worker.resume()

    def upload_that_hangs(self):
        """Gives its session and stored file, which is now a pipe on which a reader waits."""
        with self.paused():
            before = self.stored_files()
            session = self.upload()
            (path,) = self.stored_files() - before
            path.unlink()
            os.mkfifo(path)
        return session, path

    @contextmanager
    def in_mid_task(self):
        """Gives a session whose analysis is under way, and cannot end until the block does."""
        session, path = self.upload_that_hangs()
        with being_read(path) as pipe:
            path.unlink()
            path.write_bytes(walk_csv())
            yield session
            with suppress(BrokenPipeError):
                pipe.write(walk_csv())


def being_read(path):
    """The writing end of a pipe, once a process has opened it to read."""

    def opened():
        with suppress(OSError):
            return os.open(path, os.O_WRONLY | os.O_NONBLOCK)

    descriptor = wait_for(opened, "the analysis to open its file")
    os.set_blocking(descriptor, True)
    return os.fdopen(descriptor, "wb", buffering=0)


def wait_until_gone(processes):
    def gone(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_for(lambda: all(map(gone, processes)), "processes to end", timeout_s=30)
