"""The seven phases, as every heatmap heads its columns."""

from itertools import pairwise

from analysis.methods.curves import PHASE_NAMES
from analysis.methods.granular import EDGES
from patients.figures.heatmap import Column

PHASE_COLUMNS = [
    Column(name, f"{start}–{end}%")
    for name, (start, end) in zip(PHASE_NAMES, pairwise(EDGES), strict=True)
]
SHORT_NAMES = ("LR", "MSt", "TSt", "PSw", "ISw", "MSw", "TSw")
SHORT_COLUMNS = [
    Column(short, stands_for=name) for short, name in zip(SHORT_NAMES, PHASE_NAMES, strict=True)
]
