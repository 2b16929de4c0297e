import json

import pytest

from tests.gaitclinic.clinics import Clinic
from tests.servers import output


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    """A clinic on SQLite with a row of every model. `.facts` says how to get in."""
    clinic = Clinic(tmp_path_factory.mktemp("original"))
    output(clinic.run("migrate"))
    clinic.facts = json.loads(
        clinic.python("from tests.stored_clinics.filling import fill; fill()")
    )
    return clinic


@pytest.fixture(scope="session")
def backup(original, tmp_path_factory):
    folder = tmp_path_factory.mktemp("backups")
    output(original.run("backup", folder))
    (path,) = folder.iterdir()
    return path
