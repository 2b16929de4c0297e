"""A real `gaitclinic serve`, in processes and a folder of the test's own."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from celery.platforms import set_pdeathsig

ROOT = Path(__file__).parents[1]
GAITCLINIC = [sys.executable, "-m", "gaitclinic"]


def wait_for(condition, what, timeout_s=180):
    """The condition's first true value. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.1)
    return value


def end_with_parent():
    """So that a test run that is killed leaves no server behind."""
    set_pdeathsig("SIGKILL")


def output(finished):
    """What a command that must succeed has printed."""
    assert finished.returncode == 0, finished.stderr
    return finished.stdout.strip()


class Server:
    def __init__(self, folder, **variables):
        self.folder = Path(folder)
        ours = ("DJANGO_", "GAITCLINIC_", "DATABASE_URL", "REDIS_URL", "AWS_")
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        self.env = inherited | {"GAITCLINIC_DATA_DIR": str(self.folder / "data")} | variables
        self.log = self.folder / "serve.log"
        self.process = None
        self.command, self.cwd = GAITCLINIC, ROOT

    def start(self, *flags):
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [*self.command, "serve", "--port=0", *flags],
                cwd=self.cwd,
                env=self.env,
                stdout=log,
                stderr=log,
                start_new_session=True,
                preexec_fn=end_with_parent,
            )
        self.url = wait_for(lambda: self._printed(r"is at (http://[^/\s]+)"), "the address")
        self.username = self._printed(r"Username: (\S+)")
        self.password = self._printed(r"Password: (\S+)")
        return self

    @contextmanager
    def serving(self, *flags):
        try:
            yield self.start(*flags)
        finally:
            self.kill()

    def run(self, *arguments):
        """Another `gaitclinic` command on the same clinic."""
        return self._run(*self.command, *arguments)

    def manage(self, *arguments):
        return self._run(sys.executable, ROOT / "manage.py", *arguments)

    def python(self, code):
        """Run code with this clinic's settings and models, and give what it prints."""
        return output(self.manage("shell", "--verbosity=0", "--command", code))

    def kill(self):
        """As a power cut would: every process at once."""
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def _run(self, *command):
        return subprocess.run(
            list(map(str, command)), cwd=self.cwd, env=self.env, capture_output=True, text=True
        )

    def _printed(self, pattern):
        text = self.log.read_text()
        assert self.process.poll() is None, text
        match = re.search(pattern, text)
        return match and match[1]
