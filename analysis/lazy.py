"""Names that a package imports on first use.

Importing any module runs its package's `__init__`. Without this, a web process that wants one type
or one small function would load SciPy and pandas.
"""

from collections.abc import Callable
from importlib import import_module


def exports(package: str, **modules: str) -> Callable[[str], object]:
    """A `__getattr__` for `package`, given the module that holds each name."""

    def find(name: str) -> object:
        if name not in modules:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(f"{package}.{modules[name]}"), name)

    return find
