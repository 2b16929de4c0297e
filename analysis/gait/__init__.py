"""Channels to foot contact, cycles, parameters and mean curves."""

from typing import TYPE_CHECKING

from analysis import lazy

__all__ = ["measure", "resampled_parameters"]

if TYPE_CHECKING:
    from analysis.gait.measurement import measure
    from analysis.gait.parameters import resampled_parameters
else:
    __getattr__ = lazy.exports(__name__, measure="measurement", resampled_parameters="parameters")
