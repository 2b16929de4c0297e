"""The Gait Impairment Score of Rosati et al. (2017).

Departures from the paper, which docs/methods/gis.md explains: the rules and graded terms are ours,
as the paper's are unpublished; a severer rule outranks a milder one; normal ranges come from a
reference that matches the equipment; and a score from part of the inputs is given, as partial.
"""

from analysis.methods.gis.assess import assess
from analysis.methods.gis.check import Problem, check_rules
from analysis.methods.gis.exchange import load_rules
from analysis.methods.gis.normals import OPEN_ABOVE, OPEN_BELOW, PUBLISHED_NORMALS, Normals
from analysis.methods.gis.result import LEVELS, Evidence, Finding, Level, Result, level_of
from analysis.methods.gis.rulebase import RuleBase, Rules, builtin_rules
from analysis.methods.gis.scoring import Scores, scores

__all__ = [
    "LEVELS",
    "OPEN_ABOVE",
    "OPEN_BELOW",
    "PUBLISHED_NORMALS",
    "Evidence",
    "Finding",
    "Level",
    "Normals",
    "Problem",
    "Result",
    "RuleBase",
    "Rules",
    "Scores",
    "assess",
    "builtin_rules",
    "check_rules",
    "level_of",
    "load_rules",
    "scores",
]
