"""Controls' legs, pooled by what they measured, each remembering whose it is."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.channels import Side
from analysis.references.control import Control, owners
from analysis.trial import Floats


@dataclass(frozen=True, eq=False)
class Sample:
    """One parameter or signal, a leg a row."""

    values: Floats
    owners: tuple[Hashable, ...]

    @property
    def people(self) -> int:
        return len(set(self.owners))

    def without(self, person: Hashable) -> Floats:
        return self.values[[owner != person for owner in self.owners]]


def parameters(controls: Sequence[Control], least_people: int) -> dict[str, Sample]:
    return _pooled((c.parameters for c in controls), owners(controls), least_people)


def curves(controls: Sequence[Control], least_people: int) -> dict[str, Sample]:
    return _pooled((c.curves for c in controls), owners(controls), least_people)


def _pooled(
    sessions: Iterable[Mapping[Side, Mapping[str, ArrayLike]]],
    people: Sequence[Hashable],
    least_people: int,
) -> dict[str, Sample]:
    rows: dict[str, list[tuple[ArrayLike, Hashable]]] = defaultdict(list)
    for legs, person in zip(sessions, people, strict=True):
        for leg in legs.values():
            for name, value in leg.items():
                rows[name].append((value, person))
    samples = {
        name: Sample(np.array([v for v, _ in found], dtype=float), tuple(p for _, p in found))
        for name, found in rows.items()
    }
    return {name: sample for name, sample in samples.items() if sample.people >= least_people}
