"""Spreads long array work over the cores. NumPy, SciPy and pandas free the interpreter for it."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Value = TypeVar("Value")

_MOST = 4


def count() -> int:
    """Within OMP_NUM_THREADS, which a server sets to 1 because it spreads work by processes."""
    limit = os.environ.get("OMP_NUM_THREADS", "")
    return max(1, min(_MOST, os.cpu_count() or 1, int(limit) if limit.isdecimal() else _MOST))


def each(function: Callable[[Item], Value], items: Iterable[Item]) -> list[Value]:
    """As `map`: the values are in order, and the first item's error is the one raised."""
    if count() == 1:
        return list(map(function, items))
    with ThreadPoolExecutor(count()) as pool:
        return list(pool.map(function, items))
