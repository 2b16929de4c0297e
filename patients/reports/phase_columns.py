"""The seven phases, as every heatmap heads its columns."""

from itertools import pairwise

from analysis.methods.curves import PHASE_NAMES
from analysis.methods.granular import EDGES
from patients.figures.heatmap import Column

PHASE_COLUMNS = [
    Column(name, f"{start}–{end}%")
    for name, (start, end) in zip(PHASE_NAMES, pairwise(EDGES), strict=True)
]
