"""MATLAB's .fis files, as its Fuzzy Logic Toolbox writes Mamdani systems.

The format has no place for what a clinician reads (ids, sentences, reasons, labels and units),
nor for clamping. MATLAB has no hedges either: “very” is written as fuzzylite has it.
"""

import math
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import replace

from analysis.fuzzy.model import (
    KEYWORDS,
    Condition,
    FuzzySystem,
    Rule,
    RulesError,
    Term,
    Variable,
    at,
)

Section = dict[str, str]

_SHAPES = {
    "trapmf": "trapezoid",
    "trimf": "triangle",
    "gaussmf": "gaussian",
    "smf": "s",
    "zmf": "z",
    "linsmf": "trapezoid",
    "linzmf": "trapezoid",
}
#: A ramp gives two corners of a trapezoid. These are the ones before and after them.
_RAMPS = {"linsmf": ((), (math.inf, math.inf)), "linzmf": ((-math.inf, -math.inf), ())}
_METHODS = {
    "centroid": "centroid",
    "mom": "mean_of_maximum",
    "vertex": "vertex",
    "ranked_vertex": "ranked_vertex",
}
_OPERATORS = {
    "Type": "mamdani",
    "AndMethod": "min",
    "OrMethod": "max",
    "ImpMethod": "min",
    "AggMethod": "max",
}
_TERM = re.compile(r"'(.*)'\s*:\s*'(\w+)'\s*,\s*(\[.*\])")
_RULE = re.compile(r"([-\d.\s]+),([-\d.\s]+)\(([^()]+)\)\s*:\s*([12])")
_HEDGE = 0.2
# MATLAB's editors need finite numbers, so a shoulder is written as ending this far out.
_ENDLESS = 1e9


def from_fis(text: str, name: str = "The .fis file", method: str | None = None) -> FuzzySystem:
    """Read a system. `method` overrides the file's way to defuzzify, which may be a lab's own."""
    with at(name):
        sections, rule_lines = _sections(text)
        system = _section(sections, "System")
        with at("[System]"):
            _check_operators(system)
            method = method or _known(_value(system, "DefuzzMethod"), _METHODS)
            rule_count = _count(system, "NumRules")
        inputs = _variables(sections, "Input", _count(system, "NumInputs"))
        outputs = _variables(sections, "Output", _count(system, "NumOutputs"))
        if len(rule_lines) != rule_count:
            raise RulesError(
                f"it announces {rule_count} rules and holds {len(rule_lines)}. "
                "It may be cut off: save it again."
            )
        return FuzzySystem(
            name=_value(system, "Name"),
            inputs=inputs,
            outputs={key: replace(output, method=method) for key, output in outputs.items()},
            rules=tuple(_rule(line, n, inputs, outputs) for n, line in enumerate(rule_lines, 1)),
        )


def _sections(text: str) -> tuple[dict[str, Section], list[str]]:
    sections: dict[str, Section] = {}
    rule_lines, heading = [], ""
    for line in map(str.strip, text.splitlines()):
        if line.startswith("[") and line.endswith("]"):
            heading = line[1:-1].strip().lower()
        elif not line or line.startswith(("%", "#")):
            continue
        elif heading == "rules":
            rule_lines.append(line)
        else:
            key, _, value = line.partition("=")
            sections.setdefault(heading, {})[key.strip().lower()] = value.strip()
    return sections, rule_lines


def _section(sections: Mapping[str, Section], heading: str) -> Section:
    if heading.lower() not in sections:
        raise RulesError(f"it has no [{heading}] section. It may be cut off: save it again.")
    return sections[heading.lower()]


def _value(section: Section, key: str) -> str:
    if key.lower() not in section:
        raise RulesError(f"{key} is missing.")
    return section[key.lower()].removeprefix("'").removesuffix("'")


def _count(section: Section, key: str) -> int:
    if not re.fullmatch("[0-9]{1,6}", value := _value(section, key)):
        raise RulesError(f"{key} must be a whole number.")
    return int(value)


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return tuple(float(word) for word in re.findall(r"[^\s,\[\]]+", text))
    except ValueError:
        raise RulesError(f"“{text}” should hold numbers only.") from None


def _known(word: str, choices: Mapping[str, str]) -> str:
    if word.lower() not in choices:
        raise RulesError(f"“{word}” is not supported. Use one of {', '.join(choices)}.")
    return choices[word.lower()]


def _check_operators(system: Section) -> None:
    for key, supported in _OPERATORS.items():
        if (value := _value(system, key)).lower() != supported:
            raise RulesError(f"{key} is '{value}', and only '{supported}' is supported.")


def _free_name(title: str, taken: Mapping[str, object]) -> str:
    plain = unicodedata.normalize("NFKD", title.lower().replace("σ", "sd_"))
    name = "_".join(re.findall("[a-z0-9]+", re.sub("[\u0300-\u036f]", "", plain))) or "unnamed"
    while name in taken or name in KEYWORDS:
        name += "_"
    return name


def _variables(sections: Mapping[str, Section], kind: str, count: int) -> dict[str, Variable]:
    variables: dict[str, Variable] = {}
    for number in range(1, count + 1):
        section = _section(sections, f"{kind}{number}")
        with at(f"[{kind}{number}]"):
            title, limits = _value(section, "Name"), _numbers(_value(section, "Range"))
            if len(limits) != 2:
                raise RulesError("Range must be two numbers.")
            name = _free_name(title, variables)
            label = "" if title == name else title
            variables[name] = Variable(_terms(section), (limits[0], limits[1]), label)
    return variables


def _terms(section: Section) -> dict[str, Term]:
    terms: dict[str, Term] = {}
    for number in range(1, _count(section, "NumMFs") + 1):
        match = _TERM.fullmatch("'" + _value(section, f"MF{number}"))
        with at(f"MF{number}"):
            if not match:
                raise RulesError("it should read like 'low':'trimf',[0 1 2].")
            shape, points = _known(match[2], _SHAPES), _numbers(match[3])
            points = tuple(p * math.inf if abs(p) == _ENDLESS else p for p in points)
            before, after = _RAMPS.get(match[2].lower(), ((), ()))
            points = (*before, *_swapped(shape, points), *after)
            terms[_free_name(match[1], terms)] = Term(shape, points)
    return terms


def _swapped(shape: str, points: tuple[float, ...]) -> tuple[float, ...]:
    """MATLAB gives a Gaussian's σ before its mean."""
    return points[::-1] if shape == "gaussian" else points


def _rule(
    line: str, number: int, inputs: Mapping[str, Variable], outputs: Mapping[str, Variable]
) -> Rule:
    with at(f"rule {number}"):
        match = _RULE.fullmatch(line)
        if not match or len(weights := _numbers(match[3])) != 1:
            raise RulesError(f"“{line[:80]}” should read like 1 0, 2 (1) : 1.")
        conclusions = list(_clauses(match[2], outputs))
        if any(clause.phrase != clause.term for clause in conclusions):
            raise RulesError("a conclusion cannot be negated or hedged.")
        return Rule(
            id=f"R{number}",
            conditions=tuple(_clauses(match[1], inputs)),
            conclusions={clause.variable: clause.term for clause in conclusions},
            any=match[4] == "2",
            weight=weights[0],
        )


def _clauses(text: str, variables: Mapping[str, Variable]) -> Iterator[Condition]:
    codes = _numbers(text)
    if len(codes) != len(variables):
        raise RulesError(f"it has {len(codes)} entries for {len(variables)} variables.")
    for code, (name, variable) in zip(codes, variables.items(), strict=True):
        if code == 0:
            continue
        index, hedge = divmod(abs(code), 1)
        if not 1 <= index <= len(variable.terms) or round(hedge, 3) not in (0, _HEDGE):
            raise RulesError(f"{name} has no term number {code:g}.")
        yield Condition(name, list(variable.terms)[int(index) - 1], code < 0, hedge > 0)


def to_fis(system: FuzzySystem) -> str:
    """Write a system whose terms are all fixed."""
    methods = {output.method for output in system.outputs.values()}
    if len(methods) > 1:
        raise RulesError("A .fis file has one way to defuzzify for all its outputs.")
    lines = [
        "[System]",
        f"Name='{_free_name(system.name, {})}'",
        "Type='mamdani'",
        "Version=2.0",
        f"NumInputs={len(system.inputs)}",
        f"NumOutputs={len(system.outputs)}",
        f"NumRules={len(system.rules)}",
        *(f"{key}='{value}'" for key, value in _OPERATORS.items() if key != "Type"),
        f"DefuzzMethod='{_key(_METHODS, methods.pop())}'",
    ]
    for kind, variables in (("Input", system.inputs), ("Output", system.outputs)):
        for number, (name, variable) in enumerate(variables.items(), 1):
            lines += ["", f"[{kind}{number}]", *_variable_lines(name, variable)]
    lines += ["", "[Rules]", *(_rule_line(system, rule) for rule in system.rules)]
    return "\n".join(lines) + "\n"


def _key(table: Mapping[str, str], value: str) -> str:
    return next(key for key in table if table[key] == value)


def _vector(numbers: tuple[float, ...]) -> str:
    finite = (float(min(max(number, -_ENDLESS), _ENDLESS)) for number in numbers)
    return f"[{' '.join(repr(number).removesuffix('.0') for number in finite)}]"


def _variable_lines(name: str, variable: Variable) -> Iterator[str]:
    yield from (f"Name='{name}'", f"Range={_vector(variable.range)}")
    yield f"NumMFs={len(variable.terms)}"
    for number, (key, term) in enumerate(variable.terms.items(), 1):
        if term.relative:
            raise RulesError("A .fis file has fixed terms only. Choose a reference to place them.")
        points = _vector(_swapped(term.shape, term.points))
        yield f"MF{number}='{key}':'{_key(_SHAPES, term.shape)}',{points}"


def _rule_line(system: FuzzySystem, rule: Rule) -> str:
    if len({condition.variable for condition in rule.conditions}) < len(rule.conditions):
        raise RulesError(f"Rule {rule.id} names one input twice, which a .fis file cannot hold.")
    conclusions = tuple(Condition(*pair) for pair in rule.conclusions.items())
    return (
        f"{_codes(rule.conditions, system.inputs)}, {_codes(conclusions, system.outputs)} "
        f"({_vector((rule.weight,))[1:-1]}) : {1 + rule.any}"
    )


def _codes(clauses: tuple[Condition, ...], variables: Mapping[str, Variable]) -> str:
    codes = dict.fromkeys(variables, "0")
    for clause in clauses:
        code = list(variables[clause.variable].terms).index(clause.term) + 1 + _HEDGE * clause.very
        codes[clause.variable] = f"{-code if clause.negated else code:g}"
    return " ".join(codes.values())
