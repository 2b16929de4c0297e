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
    bare = re.sub(r"\(.*\)|minus|phase|cycles", "", name.lower())
    return re.sub("[^a-z0-9]", "", re.sub("σ|sigma|std", "sd", bare))


def _in_our_terms(definition: FuzzySystem) -> FuzzySystem:
    if [len(output.terms) for output in definition.outputs.values()] != [len(LEVELS)]:
        raise RulesError(f"it needs one output with four terms: {', '.join(LEVELS)}.")
    [output] = definition.outputs.values()
    by_peak = sorted(output.terms, key=lambda term: output.terms[term].points[1])
    levels = dict(zip(by_peak, LEVELS, strict=True))
    known = {_spelling(name): name for name in PARAMETERS}
    names = {
        name: known.get(_spelling(variable.label or name), name)
        for name, variable in definition.inputs.items()
    }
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
    terms = {key: _endless(term, variable.range) for key, term in variable.terms.items()}
    if parameter := PARAMETERS.get(name):
        return replace(variable, terms=terms, label=parameter.label, unit=parameter.unit)
    return variable


def _endless(term: Term, limits: tuple[float, float]) -> Term:
    """A trapezoid that is full at an end of the range stays full beyond it.

    The paper's knee angles start at 0°, and a knee that hyperextends must not fall off the terms.
    """
    if term.shape != "trapezoid" or math.isinf(term.points[0]) or math.isinf(term.points[3]):
        return term
    a, b, c, d = term.points
    lower = (-math.inf, -math.inf) if b <= limits[0] <= c else (a, b)
    upper = (math.inf, math.inf) if b <= limits[1] <= c else (c, d)
    return Term("trapezoid", (*lower, *upper))
