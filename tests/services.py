"""PostgreSQL, Redis and S3 for the tests. Whatever they stop or empty, they have started."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import uuid
from contextlib import closing, contextmanager
from pathlib import Path

import psycopg2

from tests.conftest import unavailable
from tests.servers import end_with_parent, wait_for


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def program(name):
    # Debian keeps PostgreSQL's server programs off the PATH.
    folders = [*sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin"))), os.environ["PATH"]]
    if path := shutil.which(name, path=os.pathsep.join(folders)):
        return path
    return unavailable(f"No {name} on PATH; install it.")


class Service:
    """A server in a process of the test's own, on a free port."""

    user = None

    def __init__(self, *options):
        self.options, self.port, self.process = options, free_port(), None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        quiet = dict.fromkeys(["stdout", "stderr"], subprocess.DEVNULL)
        self.process = subprocess.Popen(
            self.command(), user=self.user, cwd="/", preexec_fn=end_with_parent, **quiet
        )
        wait_for(lambda: self.process.poll() is not None or self.ready(), "a service to start")
        assert self.process.poll() is None, self.command()

    def ready(self):
        return listens(self.port)

    def stop(self):
        self.process.kill()
        self.process.wait()

    @contextmanager
    def down(self):
        self.stop()
        try:
            yield
        finally:
            self.start()


class Redis(Service):
    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def command(self):
        place = ["--bind", "127.0.0.1", "--port", str(self.port)]
        return [program("redis-server"), *(self.options or ["--save", ""]), *place]


class S3(Service):
    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def command(self):
        return [sys.executable, "-m", "moto.server", "--host=127.0.0.1", f"--port={self.port}"]


class Postgres(Service):
    """A new cluster, which asks for a password if it is given one."""

    # It refuses to run as root.
    user = "postgres" if os.geteuid() == 0 else None

    def __init__(self, *options, owner="tester", password=""):
        super().__init__(*options)
        self.owner, self.password = owner, password

    def __enter__(self):
        initdb = program("initdb")
        self.folder = Path(tempfile.mkdtemp(prefix="gaitclinic-postgres-"))
        (self.folder / "password").write_text(self.password or "unused")
        if self.user:
            shutil.chown(self.folder, self.user)
        method = "scram-sha-256" if self.password else "trust"
        login = [f"--username={self.owner}", "--pwfile=password", f"--auth={method}"]
        command = [initdb, "--no-sync", "--encoding=UTF8", "--locale=C.UTF-8", *login, "data"]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, capture_output=True)
        return super().__enter__()

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def command(self):
        place = ["-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        return [program("postgres"), "-D", self.folder / "data", *place, *self.options]

    def ready(self):
        try:
            self._execute("SELECT 1")
        except psycopg2.OperationalError:
            return False
        return True

    def stop(self):
        """Without a checkpoint, so that the next start has to recover as after a crash."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def new_database(self, name=None):
        """Gives its URL."""
        name = name or f"clinic_{uuid.uuid4().hex}"
        self._execute(f"CREATE DATABASE {name}")
        return self._url(name)

    def _url(self, name):
        return f"postgres://{self.owner}@127.0.0.1:{self.port}/{name}"

    def _execute(self, statement):
        with closing(psycopg2.connect(self._url("postgres"), password=self.password)) as database:
            database.autocommit = True
            database.cursor().execute(statement)
