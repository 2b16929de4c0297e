"""Reading a sequence of detected phases: its runs, and which of them are out of order."""

from collections.abc import Sequence
from itertools import groupby
from typing import TypedDict


class Run(TypedDict):
    #: 0 to 6.
    phase: int
    #: Its first and last point, in % of the cycle.
    start: int
    end: int


def length(run: Run) -> int:
    return run["end"] - run["start"] + 1


def runs_of(phases: Sequence[int]) -> list[Run]:
    runs = []
    for phase, group in groupby(range(len(phases)), key=phases.__getitem__):
        points = list(group)
        runs.append(Run(phase=phase, start=points[0], end=points[-1]))
    return runs


def in_order(runs: Sequence[Run]) -> list[Run]:
    """The runs that cover most of the cycle while never going back to an earlier phase.

    A stray run is thus the one out of order, and not everything that follows it.
    """
    chains: list[list[Run]] = [[]]
    for run in runs:
        open_chains = [c for c in chains if not c or c[-1]["phase"] <= run["phase"]]
        chains.append([*max(open_chains, key=_coverage), run])
    return max(chains, key=_coverage)


def _coverage(chain: list[Run]) -> int:
    return sum(map(length, chain))
