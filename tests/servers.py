"""A real `gaitclinic serve`, in processes and a folder of the test's own."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).parents[1]
GAITCLINIC = [sys.executable, "-m", "gaitclinic"]


def wait_for(condition, what, timeout_s=180):
    """The condition's first true value. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.1)
    return value


class Server:
    def __init__(self, folder, **variables):
        self.folder = Path(folder)
        ours = ("DJANGO_", "GAITCLINIC_", "DATABASE_URL", "REDIS_URL")
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        self.env = inherited | {"GAITCLINIC_DATA_DIR": str(self.folder / "data")} | variables
        self.log = self.folder / "serve.log"
        self.process = None

    def start(self, *flags):
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [*GAITCLINIC, "serve", "--port=0", *flags],
                cwd=ROOT,
                env=self.env,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.url = wait_for(lambda: self._printed(r"is at (http://[^/\s]+)"), "the address")
        self.username = self._printed(r"Username: (\S+)")
        self.password = self._printed(r"Password: (\S+)")
        return self

    def run(self, *arguments):
        """Another `gaitclinic` command on the same clinic."""
        command = [*GAITCLINIC, *map(str, arguments)]
        return subprocess.run(command, cwd=ROOT, env=self.env, capture_output=True, text=True)

    def kill(self):
        """As a power cut would: every process at once."""
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def _printed(self, pattern):
        text = self.log.read_text()
        assert self.process.poll() is None, text
        match = re.search(pattern, text)
        return match and match[1]
