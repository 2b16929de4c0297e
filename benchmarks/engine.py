"""The fuzzy engine against scikit-fuzzy, on the score's own rule bases."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from analysis.fuzzy import Engine
from analysis.methods import gis
from analysis.parameters import SYSTEMS
from benchmarks.figures import Figure, medians, seconds
from tests.analysis.fuzzy import oracle

#: By the number of cases in a call.
LEAST_RATIOS = {1: 200, 10_000: 50}


def against_scikit_fuzzy(_: Path) -> Iterator[Figure]:
    for system, rule_base in gis.builtin_rules().items():
        engine = rule_base.engine(gis.PUBLISHED_NORMALS)
        for cases, least in LEAST_RATIOS.items():
            ours, theirs = (cases / time_s for time_s in _times_s(engine, cases))
            what = f"Engine, {SYSTEMS[system].lower()}, {cases:,} at a time"
            yield Figure(what, "cases/s", ours, theirs, "scikit-fuzzy", least_ratio=least)


def _times_s(engine: Engine, cases: int) -> tuple[float, float]:
    """Of one call to each, with its system already built."""
    rng, size = np.random.default_rng(0), cases if cases > 1 else None
    inputs = {name: rng.uniform(*v.range, size) for name, v in engine.system.inputs.items()}
    simulation, _ = oracle.simulation(engine.system)

    def compute() -> None:
        simulation.inputs(inputs)
        simulation.compute()

    (ours_s,) = medians(lambda: seconds(lambda: engine.run(inputs)), rounds=50)
    if cases > 1:
        return ours_s, seconds(compute)
    return ours_s, medians(lambda: seconds(compute), rounds=5)[0]
