"""Bytes to named channels, one module a format."""

from typing import TYPE_CHECKING

from analysis import lazy
from analysis.readers.recording import Source

__all__ = ["Source", "load_trials"]

if TYPE_CHECKING:
    from analysis.readers.loading import load_trials
else:
    __getattr__ = lazy.exports(__name__, load_trials="loading")
