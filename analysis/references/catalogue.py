"""The references that come with the product."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from types import MappingProxyType

from analysis.errors import AnalysisError
from analysis.methods.gis import PUBLISHED_NORMALS
from analysis.references.files import MOST_BYTES, from_json
from analysis.references.model import Cohort, Equipment, Reference

PUBLISHED = "rosati-2017"
INSOLES = "insoles-older-adults"
MOCAP = "mocap-adults"
EMG = "emg-adults"

FOLDER = Path(__file__).parent / "data"

_TABLE_II = Reference(
    name=PUBLISHED,
    description="The published normal ranges, from foot switches and knee goniometers.",
    credit="Rosati et al. (2017), Table II: 30 healthy people aged 34 ± 17 years.",
    equipment=Equipment(contact="switches", angles="goniometer"),
    cohort=Cohort(count=30, adults=True),
    normals=PUBLISHED_NORMALS,
)


@cache
def builtin() -> Mapping[str, Reference]:
    """By name."""
    derived = {name: _read(FOLDER / f"{name}.json") for name in (INSOLES, MOCAP, EMG)}
    return MappingProxyType({PUBLISHED: _TABLE_II, **derived})


def load(name_or_path: str | Path) -> Reference:
    """A built-in reference by its name, or an exported one from its file."""
    if isinstance(name_or_path, str) and name_or_path in builtin():
        return builtin()[name_or_path]
    try:
        return _read(Path(name_or_path))
    except (OSError, ValueError):
        raise AnalysisError(
            "unknown_reference",
            f"“{name_or_path}” is neither a built-in reference nor a file that can be read. "
            f"Give one of {', '.join(builtin())}, or the path of an exported reference.",
        ) from None


def _read(path: Path) -> Reference:
    with path.open("rb") as file:
        return from_json(file.read(MOST_BYTES + 1), path.name)
