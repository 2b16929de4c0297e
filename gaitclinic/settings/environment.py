"""Reads settings from the environment, and says what is wrong with a bad one."""

import builtins
import os
import zoneinfo
from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured

_SWITCHES = dict.fromkeys(["1", "true", "yes", "on"], True)
_SWITCHES |= dict.fromkeys(["0", "false", "no", "off"], False)


class Environment:
    """An empty variable counts as unset, since that is how Compose passes an unset one on."""

    def __init__(self) -> None:
        #: Every name that was asked for, so that a misspelt one can be pointed out.
        self.known: set[builtins.str] = set()

    def str(self, name: builtins.str, default: builtins.str = "") -> builtins.str:
        self.known.add(name)
        return os.environ.get(name, "").strip() or default

    def int(self, name: builtins.str, default: builtins.int) -> builtins.int:
        text = self.str(name, str(default))
        if not text.isdecimal() or int(text) < 1:
            raise ImproperlyConfigured(f"{name} is “{text}”. Set it to a whole number above 0.")
        return int(text)

    def bool(self, name: builtins.str, default: builtins.bool) -> builtins.bool:
        text = self.str(name, str(default))
        if text.lower() not in _SWITCHES:
            raise ImproperlyConfigured(f"{name} is “{text}”. Set it to true or false.")
        return _SWITCHES[text.lower()]

    def zone(self, name: builtins.str, default: builtins.str) -> builtins.str:
        text = self.str(name, default)
        try:
            return zoneinfo.ZoneInfo(text).key
        except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
            message = f"{name} is “{text}”, which is no time zone. Give one like Europe/London."
            raise ImproperlyConfigured(message) from None

    def database(self, name: builtins.str) -> dict[builtins.str, Any] | None:
        if not (url := self.str(name)):
            return None
        # The message never quotes the value, which holds a password.
        problem = ImproperlyConfigured(
            f"{name} must be like postgres://USER:PASSWORD@HOST:PORT/NAME, with any of @ : / ? # "
            "in the password percent-encoded. Unset it to use SQLite."
        )
        if not url.startswith(("postgres://", "postgresql://", "sqlite://")):
            raise problem
        try:
            database: dict[builtins.str, Any] = environ.Env.db_url_config(url)
        except ValueError:
            raise problem from None
        if database["NAME"] in ("", ":memory:"):
            raise problem
        return database


env = Environment()
