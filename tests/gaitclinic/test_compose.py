"""The compose file's own commands, run as processes, since no container engine is at hand.

Only places are translated: host names and ports to local ones, and volumes to folders.
"""

import re
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from graphlib import TopologicalSorter

import pytest
import requests
import yaml

from tests.gaitclinic.clinics import Clinic
from tests.servers import GAITCLINIC, ROOT, end_with_parent, output, wait_for
from tests.services import Postgres, Redis, free_port, listens, program

TEXT = (ROOT / "docker-compose.yml").read_text()
DOT_ENV = {
    "GAITCLINIC_URL": "https://gait.example.org",
    "GAITCLINIC_SECRET_KEY": "0123456789abcdef" * 4,
    "POSTGRES_PASSWORD": "any@character/will#do",
}
THROUGH_PROXY = {"Host": "gait.example.org", "X-Forwarded-Proto": "https"}
VARIABLE = re.compile(r"\$\{(\w+):([-?])([^}]*)\}")


def interpolated(value):
    if isinstance(value, dict):
        return {key: interpolated(inner) for key, inner in value.items()}
    if isinstance(value, str):
        return VARIABLE.sub(lambda found: found[3] if found[2] == "-" else DOT_ENV[found[1]], value)
    return value


SERVICES = interpolated(yaml.safe_load(TEXT))["services"]


class Stack(Clinic):
    def __init__(self, folder, postgres, redis):
        self.ports = {"5432": postgres.port, "6379": redis.port, "8000": free_port()}
        self.volume = folder / "data"
        variables = SERVICES["web"]["environment"]
        super().__init__(folder, **{name: self.here(text) for name, text in variables.items()})
        self.url, self.headers = f"http://127.0.0.1:{self.ports['8000']}", THROUGH_PROXY
        self.running = {}

    def here(self, text):
        text = re.sub(r"(database|redis|0\.0\.0\.0):(?=\d)", "127.0.0.1:", text)
        text = re.sub(r"\b(5432|6379|8000)\b", lambda port: str(self.ports[port[0]]), text)
        return str(self.volume) if text == "/data" else text

    def local(self, command):
        name, *arguments = map(self.here, command)
        start = {"gaitclinic": GAITCLINIC, "python": [sys.executable]}.get(name) or [program(name)]
        return [*start, *arguments]

    def healthy(self, name):
        kind, *test = SERVICES[name]["healthcheck"]["test"]
        assert kind == "CMD"
        return self._run(*self.local(test)).returncode == 0

    def bring_up(self, name, later):
        service = SERVICES[name]
        for needed, wanted in service.get("depends_on", {}).items():
            if wanted["condition"] == "service_healthy":
                assert self.healthy(needed)
            else:
                assert self.running[needed][0].wait() == 0, self.log.read_text()
        if "build" in service:
            assert service["environment"] == SERVICES["web"]["environment"]
            count = int(service.get("deploy", {}).get("replicas", 1))
            self.running[name] = [later.enter_context(self._spawned(service)) for _ in range(count)]

    @contextmanager
    def _spawned(self, service):
        command = self.local(service["command"])
        # Not from the checkout, as in the image.
        env = self.env | {"PYTHONPATH": str(ROOT)}
        with self.log.open("a") as log:
            process = subprocess.Popen(
                command, cwd=self.folder, env=env, stderr=log, preexec_fn=end_with_parent
            )
        try:
            yield process
        finally:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    database, redis = SERVICES["database"], SERVICES["redis"]
    owner, password = (database["environment"][f"POSTGRES_{name}"] for name in ("USER", "PASSWORD"))
    with ExitStack() as later:
        postgres = Postgres(*database["command"][1:], owner=owner, password=password)
        later.enter_context(postgres).new_database(owner)
        broker = later.enter_context(Redis(*redis["command"][1:]))
        stack = Stack(tmp_path_factory.mktemp("compose"), postgres, broker)
        needs = {name: service.get("depends_on", {}) for name, service in SERVICES.items()}
        for name in TopologicalSorter(needs).static_order():
            stack.bring_up(name, later)
        wait_for(lambda: listens(stack.ports["8000"]), f"the web server; see {stack.log}")
        assert stack.healthy("web")
        yield stack


def test_uploads_are_analysed_and_nothing_is_logged(stack):
    stack.assert_analysed_once(*[stack.upload() for _ in range(4)])
    assert stack.healthy("worker")
    assert stack.log.read_text() == ""


def test_the_health_check_ignores_an_outgoing_proxy(stack, monkeypatch):
    nowhere = {"http_proxy": f"http://127.0.0.1:{free_port()}", "no_proxy": ""}
    monkeypatch.setattr(stack, "env", stack.env | nowhere)
    assert stack.healthy("web")


def test_django_finds_nothing_wrong_with_the_deployment(stack):
    assert "no issues" in output(stack.manage("check", "--deploy", "--fail-level=WARNING"))


def test_only_the_public_name_over_tls_is_served(stack):
    def visit(headers):
        return requests.get(f"{stack.url}/static/icon.svg", headers=headers, allow_redirects=False)

    assert "max-age" in visit(THROUGH_PROXY).headers["Strict-Transport-Security"]
    plain = visit({"Host": "gait.example.org"})
    assert plain.headers["Location"] == "https://gait.example.org/static/icon.svg"
    assert visit({"Host": "other.example.org"}).status_code == 400


@pytest.mark.parametrize("path", ["/fhir/Patient/_search", "/api/v1/patients/"])
def test_a_body_in_chunks_is_refused_rather_than_read_as_empty(stack, monkeypatch, path):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    monkeypatch.setattr(stack, "headers", stack.headers | form)
    response = stack.request("POST", path, data=iter([b"family=Nobody"]))
    assert response.status_code == 411
    assert "Content-Length" in response.text


def test_one_worker_takes_over_when_the_other_is_stopped(stack):
    first, _ = stack.running["worker"]
    first.send_signal(signal.SIGTERM)
    assert first.wait() == 0
    stack.assert_analysed_once(stack.upload(), stack.upload())


def test_no_secret_has_a_default():
    assert {name for name, kind, _ in VARIABLE.findall(TEXT) if kind == "?"} == set(DOT_ENV)
    assert {name for name, kind, _ in VARIABLE.findall(TEXT) if kind == "-"} == {"WORKERS"}


def test_only_the_web_server_has_a_port_and_only_for_this_machine():
    ports = {name: service["ports"] for name, service in SERVICES.items() if "ports" in service}
    assert ports == {"web": ["127.0.0.1:8000:8000"]}


def test_the_image_does_not_run_as_root():
    users = re.findall(r"^USER (\d+)$", (ROOT / "Dockerfile").read_text(), re.MULTILINE)
    assert int(users[-1]) > 0
