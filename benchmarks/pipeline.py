"""The whole analysis against merely parsing its file, and against a tenth of the length."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from benchmarks import recording
from benchmarks.figures import Figure, medians, seconds
from tests.servers import ROOT

PANDAS = "pandas.read_csv"
PARSE = "import pandas; pandas.read_csv(sys.argv[1])"
ANALYZE = "from gaitclinic.cli import main; assert main(['analyze', '--json', sys.argv[1]]) == 0"
# Not `ru_maxrss`, which starts from the parent's size.
PRINT_PEAK_KIB = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
LONGER = 10


class Cost(NamedTuple):
    time_s: float
    memory_mb: float


def against_parsing(folder: Path) -> Iterator[Figure]:
    path = recording.usual(folder)
    ours_s, pandas_s = medians(
        lambda: seconds(lambda: recording.analyse(path)),
        lambda: seconds(lambda: pd.read_csv(path)),
        rounds=9,
    )
    yield Figure("Whole analysis", "s", ours_s, pandas_s, PANDAS, most_ratio=4)
    _, *rounds = ([_fresh(code, path) for code in (ANALYZE, PARSE)] for _ in range(6))
    ours, pandas = (_median(costs) for costs in zip(*rounds, strict=True))
    what = "`gaitclinic analyze`"
    yield Figure(f"{what}, start to exit", "s", ours.time_s, pandas.time_s, PANDAS, most_ratio=4)
    yield Figure(f"{what}, peak memory", "MB", ours.memory_mb, pandas.memory_mb, PANDAS, under=500)


def against_length(folder: Path) -> Iterator[Figure]:
    long, usual = recording.repeated(folder, LONGER), recording.usual(folder)
    long_s, usual_s = medians(
        lambda: seconds(lambda: recording.analyse(long)),
        lambda: seconds(lambda: recording.analyse(usual)),
        rounds=3,
    )
    what, against = f"{LONGER} times as long", "the usual length"
    yield Figure(f"{what}, time", "s", long_s, usual_s, against, most_ratio=12)
    long_mb, usual_mb = (_fresh(ANALYZE, path).memory_mb for path in (long, usual))
    yield Figure(f"{what}, peak memory", "MB", long_mb, usual_mb, against, most_ratio=12)


def _fresh(code: str, path: Path) -> Cost:
    """In a new Python, which keeps its bytecode as an installed one does."""
    command = [sys.executable, "-c", f"import sys; {code}; {PRINT_PEAK_KIB}", str(path)]
    bytecode = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(path.parent / "bytecode")}
    start = time.perf_counter()
    printed = subprocess.check_output(command, cwd=ROOT, env=os.environ | bytecode)
    return Cost(time.perf_counter() - start, int(printed.split()[-1]) * 1024 / 1e6)


def _median(costs: tuple[Cost, ...]) -> Cost:
    return Cost(*map(statistics.median, zip(*costs, strict=True)))
