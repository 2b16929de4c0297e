"""Calling the APIs as an integrator would."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client

from patients.services.accounts import tokens
from tests.patients.records import walk_csv

PERSON = {"mrn": "A-1", "family_name": "Ångström", "birth_date": "1970-05-17", "sex": "male"}
#: Foot switches alone, which give a partial score.
SWITCHES = ("heel", "forefoot")


def bearing(secret):
    return Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"})


def caller(role):
    """A client with a new token, which is its `.token`."""
    token, secret = tokens.issue(by=None, name=f"Test {role}", role=role)
    client = bearing(secret)
    client.token, client.secret = token, secret
    return client


def send(client, patient, files=None, headers=None, **fields):
    """`files` is a list of (name, bytes)."""
    parts = [SimpleUploadedFile(*file) for file in files or [("walk.csv", walk_csv())]]
    body = {"patient": patient.id, "date": "2024-03-01", "files": parts} | fields
    return client.post("/api/v1/sessions/", body, headers=headers)


def pages(client, address, direction="next"):
    while address:
        response = client.get(address)
        assert response.status_code == 200, response.content
        yield (page := response.json())
        address = page[direction]


def rows(client, address):
    return [row for page in pages(client, address) for row in page["results"]]


def closing(task):
    """For a thread, which must close its own connection."""

    def run(*arguments):
        try:
            return task(*arguments)
        finally:
            connection.close()

    return run


def together(task, times):
    start = Barrier(times)

    def run(_):
        start.wait()
        return task()

    with ThreadPoolExecutor(times) as pool:
        return list(pool.map(closing(run), range(times)))
