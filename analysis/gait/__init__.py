"""Channels to foot contact, cycles, parameters and mean curves."""

from analysis.gait.measurement import measure
from analysis.gait.parameters import resampled_parameters
from analysis.gait.traces import overview

__all__ = ["measure", "overview", "resampled_parameters"]
