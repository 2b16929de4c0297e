"""The examples of docs/api.md and docs/fhir.md, as typed, against a real server."""

import json
import re
import shlex
import shutil
import subprocess

import pytest

from tests.conftest import unavailable
from tests.patients.records import walk_csv
from tests.servers import GAITCLINIC, ROOT, Server


@pytest.fixture
def server(tmp_path):
    if not (shutil.which("curl") and shutil.which("jq")):
        unavailable("The examples need curl and jq.")
    with Server(tmp_path).serving() as server:
        yield server


def run_examples(page, server):
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    script = "\n".join([f'gaitclinic() {{ {shlex.join(GAITCLINIC)} "$@"; }}', *blocks])
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script.replace("http://127.0.0.1:8000", server.url)],
        cwd=server.folder,
        env=server.env | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_examples_lead_from_a_token_to_a_score(server):
    folder = server.folder
    (folder / "walk.csv").write_bytes(walk_csv())
    (folder / "rig.csv").write_bytes(walk_csv().replace(b"left_knee", b"knee", 1))

    printed = run_examples("api.md", server)
    score = json.loads((folder / "result.json").read_text())["gis"]["score"]
    first, _ = json.JSONDecoder().raw_decode(printed)
    assert (first["score"], first["complete"]) == (score, True)
    assert json.loads((folder / "scores.jsonl").read_text())["score"] == score
    assert (folder / "report.pdf").read_bytes().startswith(b"%PDF")
    assert "Is it the left or the right?" in printed
    assert re.search(r"therapist +active .* Lab import\nRevoked Lab import", printed)

    newest = json.loads(run_examples("fhir.md", server))
    assert newest == {"status": "preliminary", "effectiveDateTime": "2025-06-01", "score": score}
