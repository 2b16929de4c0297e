"""A lab's own rule bases: from our format or MATLAB's, and into our terms."""

import math
import re
from dataclasses import replace

from analysis import fuzzy
from analysis.fuzzy import FuzzySystem, Rule, RulesError, Term, Variable
from analysis.fuzzy.files import is_fis, read_text
from analysis.fuzzy.fis import from_fis
from analysis.fuzzy.model import at
from analysis.methods.gis.result import LEVELS
from analysis.methods.gis.rulebase import OUTPUT, RuleBase, builtin_rules
from analysis.parameters import PARAMETERS

_STRAIGHT = ("trapezoid", "triangle")


def load_rules(data: bytes, name: str) -> RuleBase:
    """Read a rule base in our format or as a .fis file, or refuse with the place and the cause."""
    text = read_text(data, name)
    if is_fis(text):
        ranked = re.search(r"DefuzzMethod\s*=\s*'ranked_vertex'", text, re.IGNORECASE)
        definition = from_fis(text, name, "ranked_vertex" if ranked else "vertex")
        with at(name):
            text = fuzzy.dumps(_in_our_terms(definition))
    return RuleBase.parse(text, name)


def _spelling(name: str) -> str:
    """The same for the paper's names and ours: “K2-K1”, “H-phase (% GC)”, “sigmaK5”, “tK5”."""
    bare = re.sub(r"\(.*\)|\[.*\]|minus|phase|cycles", "", name.lower())
    return re.sub(r"[-−–_.%°\s]", "", re.sub("σ|sigma|std", "sd", bare))


def _parameter(title: str) -> str:
    """No sign is passed over: a “σK1” that was saved as “?K1” must not be taken for K1."""
    for name in PARAMETERS:
        if _spelling(name) == _spelling(title):
            return name
    raise RulesError(
        f"the input “{title}” is not a gait parameter. Name it one of {', '.join(PARAMETERS)}."
    )


def _in_our_terms(definition: FuzzySystem) -> FuzzySystem:
    if [len(output.terms) for output in definition.outputs.values()] != [len(LEVELS)]:
        raise RulesError(f"it needs one output with four terms: {', '.join(LEVELS)}.")
    [output] = definition.outputs.values()
    by_peak = sorted(output.terms, key=lambda term: output.terms[term].points[1])
    levels = dict(zip(by_peak, LEVELS, strict=True))
    names = {name: _parameter(v.label or name) for name, v in definition.inputs.items()}
    if len(set(names.values())) < len(names):
        raise RulesError("two of its inputs name the same gait parameter.")

    def renamed(rule: Rule) -> Rule:
        [term] = rule.conclusions.values()
        conditions = tuple(replace(c, variable=names[c.variable]) for c in rule.conditions)
        return _with_our_words(
            replace(rule, conditions=conditions, conclusions={OUTPUT: levels[term]})
        )

    terms: dict[str, Term] = {level: output.terms[term] for term, level in levels.items()}
    return FuzzySystem(
        name=definition.name,
        inputs={names[name]: _input(names[name], v) for name, v in definition.inputs.items()},
        outputs={OUTPUT: replace(output, terms=terms, label="Impairment")},
        rules=tuple(map(renamed, definition.rules)),
    )


def _with_our_words(rule: Rule) -> Rule:
    """Give a rule that is still one of ours the words that the file could not carry."""
    for base in builtin_rules().values():
        for ours in base.definition.rules:
            same = set(ours.conditions) == set(rule.conditions) and ours.any == rule.any
            if same and (ours.conclusions, ours.weight) == (rule.conclusions, rule.weight):
                return replace(rule, text=ours.text, reason=ours.reason)
    return rule


def _input(name: str, variable: Variable) -> Variable:
    """Its range widens to show every term: the paper gives tK5 the range 0 to 20."""
    terms = {key: _endless(term, variable) for key, term in variable.terms.items()}
    corners = (p for term in terms.values() if term.shape in _STRAIGHT for p in term.points)
    shown = [*variable.range, *filter(math.isfinite, corners)]
    return replace(
        variable,
        terms=terms,
        range=(min(shown), max(shown)),
        label=PARAMETERS[name].label,
        unit=PARAMETERS[name].unit,
    )


def _endless(term: Term, variable: Variable) -> Term:
    """An outermost trapezoid whose top reaches an end of the range stays full beyond it.

    The paper's knee angles start at 0°, and a knee that hyperextends must not fall off the terms.
    Its normal K3 is full at 0° too, but has a term below it, and so must end.
    """
    if term.shape != "trapezoid" or math.isinf(term.points[0]) or math.isinf(term.points[3]):
        return term
    (a, b, c, d), (low, high) = term.points, variable.range
    straight = [other.points for other in variable.terms.values() if other.shape in _STRAIGHT]
    lowest = b <= low and not any(points[-2] < b for points in straight)
    highest = c >= high and not any(points[1] > c for points in straight)
    lower = (-math.inf, -math.inf) if lowest else (a, b)
    upper = (math.inf, math.inf) if highest else (c, d)
    return Term("trapezoid", (*lower, *upper))
