"""A bad setting stops a command with one message, which names it."""

import os
import re
import socket

import pytest
from django.core.exceptions import ImproperlyConfigured

from gaitclinic import datadir
from gaitclinic.settings.environment import env
from tests.gaitclinic.clinics import Clinic
from tests.servers import ROOT, Server, output
from tests.services import free_port, listens

BAD = [
    ({"GAITCLINIC_TIME_LIMIT_S": "ten"}, "whole number"),
    ({"GAITCLINIC_DEBUG": "perhaps"}, "true or false"),
    ({"GAITCLINIC_TIME_ZONE": "Europe"}, "no time zone"),
    ({"GAITCLINIC_DATA_DIR": f"{__file__}/data"}, "not a directory"),
    ({"DATABASE_URL": "mysql://user:hunter2@127.0.0.1/gait"}, "postgres://"),
    ({"DATABASE_URL": "postgres://user:hunter2/x@127.0.0.1/gait"}, "percent-encoded"),
    ({"REDIS_URL": "127.0.0.1:1"}, "redis://"),
    ({"GAITCLINIC_URL": "gait.example.org"}, "https://"),
    ({"GAITCLINIC_URL": "https://example.org/gait"}, "no path"),
    ({"GAITCLINIC_DEBUG": "1", "GAITCLINIC_URL": "https://gait.example.org"}, "Unset it"),
    ({"GAITCLINIC_SECRET_KEY": "hunter2"}, "openssl"),
    ({"GAITCLINIC_S3_ENDPOINT": "http://127.0.0.1:1"}, "GAITCLINIC_S3_BUCKET"),
]


def refusal(finished):
    assert finished.returncode == 1
    assert "Traceback" not in finished.stderr
    return finished.stderr


@pytest.mark.parametrize(("variables", "remedy"), BAD, ids=[remedy for _, remedy in BAD])
def test_a_bad_setting_is_named(tmp_path, variables, remedy):
    message = refusal(Server(tmp_path, **variables).run("migrate"))
    assert next(iter(variables)) in message
    assert remedy in message
    assert "hunter2" not in message


def test_an_absent_database_is_named(tmp_path):
    url = f"postgres://user:hunter2@127.0.0.1:{free_port()}/gait"
    message = refusal(Server(tmp_path, DATABASE_URL=url).run("serve", "--port=0"))
    assert "Check DATABASE_URL" in message
    assert "hunter2" not in message


def test_a_taken_port_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        finished = Server(tmp_path).run("serve", f"--port={taken.getsockname()[1]}")
    assert "Choose another --port" in refusal(finished)


def test_an_address_at_which_every_request_would_be_refused_is_named(tmp_path):
    finished = Server(tmp_path).run("serve", "--port=0", "--host=127.0.0.2")
    assert "set GAITCLINIC_URL" in refusal(finished)


def test_serve_says_where_it_listens_and_that_redis_is_absent(tmp_path):
    variables = {"GAITCLINIC_URL": "http://gait", "REDIS_URL": f"redis://127.0.0.1:{free_port()}"}
    with Clinic(tmp_path, **variables) as clinic:
        said = clinic.start().log.read_text()
        assert listens(int(re.search(r"listens on 127.0.0.1, port (\d+)", said)[1]))
    assert "Check REDIS_URL" in said


def test_no_other_user_can_read_the_data_in_a_folder_that_lets_them_in(tmp_path):
    (folder := tmp_path / "data").mkdir(mode=0o755)
    output(Server(tmp_path).run("migrate"))
    assert (folder / "gaitclinic.sqlite3").exists()
    assert [path.name for path in folder.iterdir() if path.stat().st_mode & 0o077] == []


def test_a_file_that_another_user_left_in_the_data_folder_is_named(tmp_path, monkeypatch):
    (theirs := tmp_path / "migrate.lock").touch()
    # Permissions would not stop root, as which the tests may run.
    monkeypatch.setattr(os, "access", lambda path, _: path != theirs)
    with pytest.raises(ImproperlyConfigured, match="no permission to write to migrate"):
        datadir.locate(str(tmp_path))


def test_empty_settings_are_unset_and_a_misspelt_one_is_pointed_out(tmp_path):
    server = Server(
        tmp_path, DATABASE_URL="", GAITCLINIC_TIME_LIMIT_S="", GAITCLINIC_TIMEZONE="UTC"
    )
    assert "Run `gaitclinic migrate`" in refusal(server.run("check"))
    assert "The nearest is GAITCLINIC_TIME_ZONE" in server.run("migrate").stderr
    assert "in order" in output(server.run("check"))


def test_the_manual_lists_exactly_the_settings_there_are():
    page = (ROOT / "docs" / "deployment.md").read_text()
    assert set(re.findall(r"^\| `([A-Z_0-9]+)` \|", page, re.MULTILINE)) == env.known
