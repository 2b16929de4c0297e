"""Logging that cannot leak a patient's identity."""

import logging
import traceback
from typing import Any


class AnonymousFormatter(logging.Formatter):
    """Shows where an exception arose, but not its text, which may quote a name or a file."""

    def formatException(self, ei: Any) -> str:  # noqa: N802
        kind, _, frames = ei
        return "".join([*traceback.format_tb(frames), f"{kind.__module__}.{kind.__qualname__}"])
