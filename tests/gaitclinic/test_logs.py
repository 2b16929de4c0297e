import logging
import socket
import sys

import pytest

from gaitclinic.logs import AnonymousFormatter
from tests.gaitclinic.clinics import Clinic

NAME = "Secretfamily"


def formatted(logger, message, *args, exc_info=None):
    record = logging.LogRecord(logger, logging.ERROR, "", 0, message, args, exc_info)
    return AnonymousFormatter().format(record)


@pytest.mark.parametrize(
    ("logger", "message", "args", "shown"),
    [
        ("gunicorn.error", "Error handling %s %s", ("GET", f"/?q={NAME}"), "Error handling … …"),
        ("gunicorn.error", "Worker (pid:%s) was killed", (12,), "Worker (pid:12) was killed"),
        ("celery.app.trace", "Task raised %(exc)s", ({"exc": NAME},), "Task raised …"),
        ("django.security.File", f"Bad name: {NAME}.csv", (), "Bad name"),
        ("patients.services", "Analysis %s failed.", ("a1",), "Analysis a1 failed."),
    ],
)
def test_what_a_library_quotes_is_left_out(logger, message, args, shown):
    assert formatted(logger, message, *args) == shown


def test_an_exception_shows_its_kind_place_and_cause_but_not_its_text():
    try:
        try:
            int(NAME)
        except ValueError as error:
            raise KeyError(NAME) from error
    except KeyError:
        text = formatted("patients", "Failed.", exc_info=sys.exc_info())
    assert text.index("int(NAME)") < text.index("ValueError") < text.index("KeyError")
    assert NAME not in text


def test_a_real_server_logs_bad_requests_without_what_they_held(tmp_path):
    requests = [
        f"GET /fhir/Patient?family={NAME} de Vries HTTP/1.1\r\nHost: 127.0.0.1",
        f"GET /fhir/Patient/{NAME}?family={NAME} HTTP/1.1\r\nHost: {NAME}.example.org",
        f"GET /fhir/Patient HTTP/1.1\r\nHost: 127.0.0.1\r\n{NAME} broken header",
    ]
    with Clinic(tmp_path) as clinic:
        port = int(clinic.start().url.rpartition(":")[2])
        for request in requests:
            with socket.create_connection(("127.0.0.1", port)) as connection:
                connection.sendall(f"{request}\r\n\r\n".encode())
                assert b" 400 " in connection.recv(100)
        assert clinic.ended(clinic.upload(NAME.encode()))["status"] == "failed"
    logged = clinic.log.read_text().splitlines()
    assert len([line for line in logged if " WARNING " in line or " ERROR " in line]) == 3
    assert NAME.lower() not in clinic.log.read_text().lower()
