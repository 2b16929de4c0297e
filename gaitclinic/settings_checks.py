"""System checks of the settings. Every `gaitclinic` command that uses them runs these first."""

import difflib
import os
from collections.abc import Iterator
from importlib.util import find_spec
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.checks import CheckMessage, Error, Warning

from gaitclinic.settings.environment import env

TAG = "gaitclinic"
MIN_KEY_LENGTH = 50


def check_settings(**_: Any) -> list[CheckMessage]:
    return [*_address(), *_secrets(), *_broker(), *_store(), *_misspelt()]


def _address() -> Iterator[CheckMessage]:
    url = settings.PUBLIC_URL
    if url and (not _is_url(url, "http", "https") or urlsplit(url).path or "?" in url):
        yield Error(
            f"GAITCLINIC_URL is “{url}”.",
            hint="Set it to the address that users type, with no path: https://gait.example.org.",
            id="gaitclinic.E001",
        )
    if url and settings.DEBUG:
        yield Error(
            "GAITCLINIC_DEBUG would show patients' data to anyone who meets an error.",
            hint="Unset it wherever GAITCLINIC_URL is set.",
            id="gaitclinic.E002",
        )


def _secrets() -> Iterator[CheckMessage]:
    hint = "Make one with `openssl rand -hex 32`, and give it to all of the clinic's processes."
    if len(settings.SECRET_KEY) < MIN_KEY_LENGTH:
        message = f"GAITCLINIC_SECRET_KEY has fewer than {MIN_KEY_LENGTH} characters."
        yield Error(message, hint=hint, id="gaitclinic.E003")
    if settings.S3_BUCKET and not env.str("GAITCLINIC_SECRET_KEY"):
        message = "With S3, GAITCLINIC_SECRET_KEY must be set, or each machine makes up its own."
        yield Error(message, hint=hint, id="gaitclinic.E004")


def _broker() -> Iterator[CheckMessage]:
    url = settings.REDIS_URL
    if url and not (_is_url(url, "redis", "rediss") or url.startswith("redis+socket://")):
        yield Error(
            "REDIS_URL is not the address of a Redis server.",
            hint="Set it like redis://HOST:6379/0, or unset it to queue on this machine's disk.",
            id="gaitclinic.E005",
        )


def _store() -> Iterator[CheckMessage]:
    if settings.S3_BUCKET and not (find_spec("storages") and find_spec("boto3")):
        yield Error(
            "GAITCLINIC_S3_BUCKET is set, but the S3 libraries are not installed.",
            hint="Install Gait Clinic with its s3 extra: pip install '.[s3]'.",
            id="gaitclinic.E006",
        )
    endpoint = settings.S3_ENDPOINT
    if endpoint and not (settings.S3_BUCKET and _is_url(endpoint, "http", "https")):
        yield Error(
            "GAITCLINIC_S3_ENDPOINT cannot be used.",
            hint="Set it like https://s3.example.org, together with GAITCLINIC_S3_BUCKET.",
            id="gaitclinic.E007",
        )


def _misspelt() -> Iterator[CheckMessage]:
    for name in sorted(os.environ.keys() - env.known):
        if name.startswith("GAITCLINIC_") and not name.startswith("GAITCLINIC_TEST_"):
            (nearest,) = difflib.get_close_matches(name, env.known, n=1, cutoff=0)
            yield Warning(
                f"{name} is not a setting, and is ignored.",
                hint=f"The nearest is {nearest}.",
                id="gaitclinic.W001",
            )


def _is_url(text: str, *schemes: str) -> bool:
    try:
        url = urlsplit(text)
        return url.scheme in schemes and bool(url.hostname) and url.port != 0
    except ValueError:
        return False
