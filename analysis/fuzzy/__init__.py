"""One Mamdani engine for every rule system, and the files that hold such systems."""

from analysis.fuzzy.engine import Engine, Inference
from analysis.fuzzy.model import Condition, FuzzySystem, Rule, RulesError, Term, Variable
from analysis.fuzzy.toml import dumps, loads

__all__ = [
    "Condition",
    "Engine",
    "FuzzySystem",
    "Inference",
    "Rule",
    "RulesError",
    "Term",
    "Variable",
    "dumps",
    "loads",
]
