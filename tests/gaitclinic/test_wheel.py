"""The product as others install it: built from what Docker is given, and run from elsewhere."""

import json
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.gaitclinic.clinics import Clinic
from tests.patients.records import walk_csv
from tests.servers import ROOT, output

IGNORED = shutil.ignore_patterns("__pycache__")


def run(*command):
    return output(subprocess.run([sys.executable, *command], capture_output=True, text=True))


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in re.findall(r"^!(.+)$", (ROOT / ".dockerignore").read_text(), re.MULTILINE):
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=IGNORED)
        else:
            shutil.copy(ROOT / name, folder)
    return folder


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    # By way of the source distribution, so that it is tested too.
    run("-m", "build", "--no-isolation", f"--outdir={folder}", source)
    (path,) = folder.glob("*.whl")
    return path


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run("-m", "pip", "install", "--no-deps", "--no-index", f"--target={folder}", wheel)
    return folder


@pytest.fixture
def clinic(installed, tmp_path):
    with Clinic(tmp_path, PYTHONPATH=str(installed)) as clinic:
        clinic.command, clinic.cwd = [installed / "bin" / "gaitclinic"], tmp_path
        yield clinic


def test_it_holds_every_module_template_static_file_rule_file_and_reference(source, wheel):
    files = [
        path.relative_to(source).as_posix() for path in source.glob("*/**/*") if path.is_file()
    ]
    expected = {re.sub("^(?=templates/|static/)", "gaitclinic/", name) for name in files}
    assert {"html", "css", "js", "toml", "json"} <= {name.split(".")[-1] for name in expected}
    assert {name for name in zipfile.ZipFile(wheel).namelist() if "-info/" not in name} == expected


def test_analyze_needs_no_checkout_and_makes_no_clinic(clinic, tmp_path):
    (tmp_path / "walk.csv").write_bytes(walk_csv())
    assert json.loads(output(clinic.run("analyze", "walk.csv", "--json")))["gis"]["complete"]
    assert not clinic.data.exists()


def test_serve_needs_no_checkout(clinic, installed):
    session = clinic.start().upload()
    clinic.assert_analysed_once(session)
    page = clinic.browser.get(f"{clinic.url}/sessions/{session}/?follow=1")
    assert "Gait Impairment Score" in page.text
    assets = re.findall(r'"(/static/[^"]+)"', page.text)
    assert {clinic.browser.get(clinic.url + asset).status_code for asset in assets} == {200}
    pdf = clinic.request("GET", f"/api/v1/sessions/{session}/pdf/")
    assert pdf.content.startswith(b"%PDF")
    assert set(clinic.worker().environ()["PYTHONPATH"].split(":")) == {str(installed)}
