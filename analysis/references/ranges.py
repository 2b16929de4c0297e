"""Normal trapezoids by the recipe of Rosati et al. (2017): minimum, quartiles and maximum.

Departures: slopes have a least width, and the two shares of cycles are not taken from controls.
"""

import numpy as np

from analysis.fuzzy import Trapezoid
from analysis.methods.gis import OPEN_ABOVE, OPEN_BELOW, PUBLISHED_NORMALS
from analysis.trial import Floats

#: These keep the published ranges. In a short walk they jump between 0 and 100% with one cycle.
CYCLE_SHARES = frozenset({"atypical_cycles", "forefoot_cycles"})

#: Of the published slope on that side. The rules grade by slopes, so a few controls who happen
#: to agree must not make a trifling difference severe.
LEAST_SLOPE_SHARE = 0.5


def trapezoid(name: str, values: Floats) -> Trapezoid:
    least, b, c, most = np.percentile(values, [0, 25, 75, 100]).tolist()
    rise, _, fall = LEAST_SLOPE_SHARE * np.diff(PUBLISHED_NORMALS[name])
    a, d = min(least, b - float(rise)), max(most, c + float(fall))
    if name in OPEN_BELOW:
        return 0.0, 0.0, c, d
    if name in OPEN_ABOVE:
        return a, b, most, most
    return a, b, c, d
