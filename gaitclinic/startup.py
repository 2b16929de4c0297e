"""Starts Django for a command, and refuses bad settings before any work is done."""

import os
import sys

import django
from django.core import checks
from django.core.exceptions import ImproperlyConfigured

from gaitclinic.errors import CommandFailed

_THREAD_COUNTS = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"]


def start() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "gaitclinic.settings"
    # SQLite would let every user of this machine read its file, if the folder lets them in.
    os.umask(0o077)
    # Before NumPy loads. Work is spread by processes, whose pools of threads would only compete.
    for name in _THREAD_COUNTS:
        os.environ.setdefault(name, "1")
    try:
        django.setup()
    except ImproperlyConfigured as error:
        raise CommandFailed(str(error)) from error
    _check_settings()


def _check_settings() -> None:
    from gaitclinic.settings_checks import TAG

    found = checks.run_checks(tags=[TAG])
    if errors := [f"{each.msg} {each.hint}" for each in found if each.is_serious()]:
        raise CommandFailed("\n".join(errors))
    for warning in found:
        print(warning.msg, warning.hint, file=sys.stderr)
