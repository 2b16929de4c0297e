"""A measured figure beside its baseline and its target, and a table of them."""

import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

Row = Sequence[str]


@dataclass(frozen=True)
class Figure:
    what: str
    unit: str
    value: float
    baseline: float
    #: What the baseline is.
    against: str
    #: Targets: for the value itself, and for the value over the baseline.
    under: float | None = None
    most_ratio: float | None = None
    least_ratio: float | None = None

    @property
    def ratio(self) -> float:
        return self.value / self.baseline

    @property
    def targets(self) -> dict[str, bool]:
        """Each in words, and whether it is met."""
        found = {}
        if self.under is not None:
            found[f"under {number(self.under)} {self.unit}"] = self.value < self.under
        if self.most_ratio is not None:
            found[f"at most {self.most_ratio:g}×"] = self.ratio <= self.most_ratio
        if self.least_ratio is not None:
            found[f"at least {self.least_ratio:g}×"] = self.ratio >= self.least_ratio
        return found

    @property
    def met(self) -> bool:
        return all(self.targets.values())

    @property
    def verdict(self) -> str:
        if not self.targets:
            return ""
        return "met" if self.met else "**missed**"


def table(figures: Iterable[Figure]) -> str:
    rows = (
        [
            figure.what,
            f"{number(figure.value)} {figure.unit}",
            f"{number(figure.baseline)}, {figure.against}",
            f"{number(figure.ratio)}×",
            ", ".join(figure.targets),
            figure.verdict,
        ]
        for figure in figures
    )
    return markdown(["What", "Measured", "Baseline", "Ratio", "Target", "Verdict"], rows)


def markdown(heading: Row, body: Iterable[Row]) -> str:
    """Padded, so that it reads in a terminal too."""
    rows = [heading, *body]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)


def number(value: float) -> str:
    """To three digits."""
    return f"{float(f'{value:.3g}'):,.10g}"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(*measures: Callable[[], float], rounds: int) -> list[float]:
    """Taken in turn, so that a busy moment slows all alike. A first round only warms up."""
    taken = [[measure() for measure in measures] for _ in range(1 + rounds)]
    return [statistics.median(values) for values in zip(*taken[1:], strict=True)]
