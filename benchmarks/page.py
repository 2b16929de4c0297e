"""Writes the figures into the performance page, between its markers."""

import os
import platform
import re
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

import psutil

from benchmarks import figures, sizing
from benchmarks.figures import Figure

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"


def write(measured: Sequence[Figure], path: Path = PAGE) -> None:
    parts = {
        "figures": f"{hardware()}\n\n{figures.table(measured)}",
        "sizing": sizing.table(measured),
    }
    text = path.read_text("utf-8")
    for name, part in parts.items():
        start, end = f"<!-- {name} -->", f"<!-- /{name} -->"
        text = f"{text[: text.index(start)]}{start}\n{part}\n{text[text.index(end) :]}"
    path.write_text(text, "utf-8")


def hardware() -> str:
    named = re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text())
    processor = named[1] if named else platform.machine()
    libraries = ", ".join(f"{n} {version(n)}" for n in ("NumPy", "pandas", "scikit-fuzzy"))
    return (
        f"Measured on {len(os.sched_getaffinity(0))} cores ({processor}) with "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB of memory; "
        f"Python {platform.python_version()}, {libraries}."
    )
