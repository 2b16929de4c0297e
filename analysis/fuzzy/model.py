"""What a fuzzy system is made of. Each part checks itself, whichever file it came from."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.errors import AnalysisError
from analysis.fuzzy.shapes import FUNCTIONS, Floats

#: How many numbers each shape takes. The last three are placed by a reference: see `anchor`.
SHAPES = {
    "trapezoid": 4,
    "triangle": 3,
    "gaussian": 2,
    "s": 2,
    "z": 2,
    "normal": 0,
    "below_normal": 2,
    "above_normal": 2,
}
METHODS = ("centroid", "mean_of_maximum", "vertex", "ranked_vertex")
KEYWORDS = ("is", "not", "very", "and", "or")
MAX_RULES = 2000
MAX_TERMS = 50
MAX_VARIABLES = 50


class RulesError(AnalysisError):
    """A fuzzy system that cannot be used."""

    def __init__(self, message: str) -> None:
        super().__init__("bad_rules", message)

    def __reduce__(self) -> tuple[type["RulesError"], tuple[str]]:
        return RulesError, (self.message,)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place in front of any complaint, so that nested places read as a path."""
    try:
        yield
    except RulesError as error:
        raise RulesError(f"{place}: {error}") from None


@dataclass(frozen=True)
class Term:
    shape: str
    points: tuple[float, ...]

    def __post_init__(self) -> None:
        if self.shape not in SHAPES:
            raise RulesError(f"“{self.shape}” is not a shape. Use one of {', '.join(SHAPES)}.")
        if len(self.points) != SHAPES[self.shape]:
            raise RulesError(f"{self.shape} takes {SHAPES[self.shape]} numbers.")
        if not all(abs(point) < 1e100 for point in self._finite_points()):
            raise RulesError(
                "its numbers must be finite, except in a shoulder: a trapezoid or triangle may "
                "begin with -inf, -inf or end with inf, inf."
            )
        if self.shape == "gaussian":
            if self.points[1] <= 0:
                raise RulesError("gaussian takes a mean and then a σ above 0.")
        elif list(self.points) != sorted(self.points):
            raise RulesError("its numbers must be in rising order.")

    def _finite_points(self) -> tuple[float, ...]:
        points = self.points
        if self.shape in ("trapezoid", "triangle"):
            if points[:2] == (-math.inf, -math.inf):
                points = points[2:]
            if points[-2:] == (math.inf, math.inf):
                points = points[:-2]
        return points

    @property
    def relative(self) -> bool:
        """Whether it has no place of its own until a reference gives it one."""
        return self.shape not in FUNCTIONS

    def degree(self, values: ArrayLike) -> Floats:
        """The membership of each value."""
        return FUNCTIONS[self.shape](np.atleast_1d(np.asarray(values, float)), *self.points)


@dataclass(frozen=True)
class Variable:
    terms: Mapping[str, Term]
    range: tuple[float, float]
    label: str = ""
    unit: str = ""
    #: For an input: whether a value outside the range counts as the nearest end of it.
    clamp: bool = False
    #: For an output: one of METHODS.
    method: str = "centroid"

    def __post_init__(self) -> None:
        if len(self.range) != 2 or not -1e100 < self.range[0] < self.range[1] < 1e100:
            raise RulesError("its range must be two finite numbers, the lower first.")
        if not 0 < len(self.terms) <= MAX_TERMS:
            raise RulesError(f"it needs between 1 and {MAX_TERMS} terms.")
        if self.method not in METHODS:
            raise RulesError(f"“{self.method}” is not a method. Use one of {', '.join(METHODS)}.")
        for name in self.terms:
            _check_name(name)


@dataclass(frozen=True)
class Condition:
    variable: str
    term: str
    negated: bool = False
    #: The hedge squares the degree, before any negation.
    very: bool = False

    @property
    def phrase(self) -> str:
        """What follows “is”."""
        return "not " * self.negated + "very " * self.very + self.term


@dataclass(frozen=True)
class Rule:
    id: str
    conditions: tuple[Condition, ...]
    #: The term concluded, by output.
    conclusions: Mapping[str, str]
    #: True joins the conditions by OR (maximum), False by AND (minimum).
    any: bool = False
    weight: float = 1.0
    text: str = ""
    reason: str = ""

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}", self.id):
            raise RulesError("its id must be up to 64 letters, digits, dots, - or _.")
        if not 0 < len(self.conditions) <= MAX_VARIABLES or not self.conclusions:
            raise RulesError(f"it needs 1 to {MAX_VARIABLES} conditions, and a conclusion.")
        if not 0 <= self.weight <= 1:
            raise RulesError("its weight must lie between 0 and 1.")


@dataclass(frozen=True)
class FuzzySystem:
    name: str
    inputs: Mapping[str, Variable]
    outputs: Mapping[str, Variable]
    rules: tuple[Rule, ...]
    description: str = ""

    def __post_init__(self) -> None:
        for kind, variables in (("inputs", self.inputs), ("outputs", self.outputs)):
            if not 0 < len(variables) <= MAX_VARIABLES:
                raise RulesError(f"it needs between 1 and {MAX_VARIABLES} {kind}.")
            for name in variables:
                _check_name(name)
        for name, output in self.outputs.items():
            with at(f"output {name}"):
                _check_output(output)
        self._check_rules()

    def _check_rules(self) -> None:
        if not 0 < len(self.rules) <= MAX_RULES:
            raise RulesError(f"it needs between 1 and {MAX_RULES} rules.")
        [(commonest, count)] = Counter(rule.id for rule in self.rules).most_common(1)
        if count > 1:
            raise RulesError(f"{count} rules have the id {commonest}. Give each its own.")
        for rule in self.rules:
            with at(f"rule {rule.id}"):
                for condition in rule.conditions:
                    _check_use(condition.variable, condition.term, self.inputs, "input")
                for output, term in rule.conclusions.items():
                    _check_use(output, term, self.outputs, "output")


def _check_name(name: str) -> None:
    if not re.fullmatch(r"[a-z0-9_]+", name) or name in KEYWORDS:
        raise RulesError(
            f"“{name}” cannot be a name. Use lower-case letters, digits and _, "
            f"and none of the words {', '.join(KEYWORDS)}."
        )


def _check_output(output: Variable) -> None:
    for name, term in output.terms.items():
        if term.relative:
            raise RulesError(f"{name} is placed by a reference, which only an input's term can be.")
        if output.method.endswith("vertex") and (
            term.shape != "triangle" or not math.isfinite(term.points[1])
        ):
            raise RulesError(f"{name} must be a triangle, for the method {output.method}.")


def _check_use(name: str, term: str, variables: Mapping[str, Variable], kind: str) -> None:
    if name not in variables:
        raise RulesError(f"there is no {kind} “{name}”. There are {', '.join(variables)}.")
    if term not in (terms := variables[name].terms):
        raise RulesError(f"{name} has no term “{term}”. It has {', '.join(terms)}.")
