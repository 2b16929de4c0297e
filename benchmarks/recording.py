"""The usual recording: 3 minutes of 16 channels at 2 kHz, as CSV."""

from functools import cache
from pathlib import Path

import analysis
from analysis.simulator import simulate

DURATION_S = 180
RATE_HZ = 2000
#: Of each leg. They let every method run, and raw EMG is the dearest kind of channel.
SIGNALS = [
    *["heel", "forefoot", "hip", "knee"],
    *["emg_soleus", "emg_tibialis_anterior", "emg_gastrocnemius_lateralis", "emg_vastus_lateralis"],
]


@cache
def usual(folder: Path) -> Path:
    path = folder / "usual.csv"
    walk = simulate("stiff_knee", duration_s=DURATION_S, rate_hz=RATE_HZ, signals=SIGNALS)
    path.write_bytes(walk.to_csv())
    return path


def repeated(folder: Path, times: int) -> Path:
    """The usual recording over and over, on a clock that runs on."""
    heading, *lines = usual(folder).read_text().splitlines(keepends=True)
    rows = [line.partition(",")[2] for line in lines]
    path = folder / "repeated.csv"
    with path.open("w") as file:
        file.write(heading)
        for first in range(0, times * len(rows), len(rows)):
            file.writelines(f"{n / RATE_HZ:.10g},{row}" for n, row in enumerate(rows, first))
    return path


def analyse(path: Path) -> None:
    """A run that skipped a method would be quick and prove nothing."""
    result = analysis.analyze(path)
    leg = result["legs"]["left"]
    parts = [result["gis"]["complete"], result["intervals"]["score"], leg["phases"]]
    if not (all(parts) and leg["cyclogram"] and "emg_soleus" in leg["similarity"]):
        raise RuntimeError(f"Not every method ran on {path.name}.")
