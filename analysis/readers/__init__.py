"""Bytes to named channels, one module a format."""

from analysis.readers.loading import load_trials, preview
from analysis.readers.recording import Source

__all__ = ["Source", "load_trials", "preview"]
