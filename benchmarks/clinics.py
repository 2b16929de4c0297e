"""A real `gaitclinic serve` in either set-up, with services and a folder of its own."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Literal

import psycopg2
import requests
from psycopg2.extensions import cursor

from tests.servers import Server, output
from tests.services import Postgres, Redis

SetUp = Literal["SQLite", "PostgreSQL"]
SET_UPS: list[SetUp] = ["SQLite", "PostgreSQL"]


@contextmanager
def serving(folder: Path, set_up: SetUp, *flags: str) -> Iterator[Server]:
    with ExitStack() as stack:
        variables = {}
        if set_up == "PostgreSQL":
            variables["DATABASE_URL"] = stack.enter_context(Postgres()).new_database()
            variables["REDIS_URL"] = stack.enter_context(Redis()).url
        server = Server(stack.enter_context(tempfile.TemporaryDirectory(dir=folder)), **variables)
        stack.callback(server.kill)
        yield server.start(*flags)


@contextmanager
def database(server: Server) -> Iterator[cursor]:
    with closing(psycopg2.connect(server.env["DATABASE_URL"])) as connection:
        connection.autocommit = True
        yield connection.cursor()


def with_token(server: Server) -> requests.Session:
    token = output(server.run("token", "benchmarks", "--role=clinician"))
    client = _client()
    client.headers["Authorization"] = f"Bearer {token}"
    return client


def logged_in(server: Server) -> requests.Session:
    """As the demo's user."""
    client = _client()
    login = {"username": server.username, "password": server.password}
    form = client.get(server.url).url
    client.post(form, data=login | {"csrfmiddlewaretoken": client.cookies["csrftoken"]})
    client.headers["X-CSRFToken"] = client.cookies["csrftoken"]
    return client


def _client() -> requests.Session:
    client = requests.Session()
    client.hooks["response"].append(lambda response, **_: response.raise_for_status())
    return client
