"""Back up a newly filled clinic, and note what it answers, under this version's number."""

import json
import sys
import tempfile
import tomllib

from tests.servers import ROOT, Server, output
from tests.stored_clinics import FOLDER

version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
backup = FOLDER / f"{version}.zip"
if backup.exists():
    sys.exit(f"{backup} exists, and a stored clinic is never made again. Raise the version first.")
with tempfile.TemporaryDirectory() as folder:
    server = Server(folder)
    output(server.run("migrate"))
    facts = json.loads(server.python("from tests.stored_clinics.filling import fill; fill()"))
    print(output(server.run("backup", backup)))
backup.chmod(0o644)
backup.with_suffix(".json").write_text(json.dumps(facts, indent=2) + "\n")
