"""One Mamdani engine for every rule system, and the files that hold such systems."""

from analysis.fuzzy.anchor import Trapezoid, anchor
from analysis.fuzzy.describe import Description, describe
from analysis.fuzzy.engine import Engine, Inference
from analysis.fuzzy.files import read_system
from analysis.fuzzy.fis import to_fis
from analysis.fuzzy.model import Condition, FuzzySystem, Rule, RulesError, Term, Variable
from analysis.fuzzy.toml import dumps, loads

__all__ = [
    "Condition",
    "Description",
    "Engine",
    "FuzzySystem",
    "Inference",
    "Rule",
    "RulesError",
    "Term",
    "Trapezoid",
    "Variable",
    "anchor",
    "describe",
    "dumps",
    "loads",
    "read_system",
    "to_fis",
]
