"""Our file format for fuzzy systems, which docs/rules.md describes."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from analysis.fuzzy.model import Condition, FuzzySystem, Rule, RulesError, Term, Variable, at

T = TypeVar("T")
Table = Mapping[str, Any]

_KINDS = {str: "text in quotes", bool: "true or false", list: "a list", dict: "a table"}
_CLAUSE = re.compile(r"(\w+) is (not )?(very )?(\w+)")


def loads(text: str, name: str = "The rule file") -> FuzzySystem:
    """Read a system. `name` is what to call the file in a refusal."""
    with at(name):
        try:
            table = tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            raise RulesError(f"it is not valid TOML: {error}.") from None
        _only(table, "name", "description", "inputs", "outputs", "rules")
        return FuzzySystem(
            name=_get(table, "name", str),
            description=_get(table, "description", str, ""),
            inputs=_variables(_get(table, "inputs", dict), "input", "clamp"),
            outputs=_variables(_get(table, "outputs", dict), "output", "method"),
            rules=tuple(_rule(rule, n) for n, rule in enumerate(_get(table, "rules", list), 1)),
        )


def _only(table: object, *keys: str) -> None:
    if not isinstance(table, dict):
        raise RulesError(f"it must be a table of {', '.join(keys)}.")
    for key in table:
        if key not in keys:
            raise RulesError(f"“{key}” is not known here. Use {', '.join(keys)}.")


def _get(table: Table, key: str, kind: type[T], default: T | None = None) -> T:
    value = table.get(key, default)
    if value is None:
        raise RulesError(f"“{key}” is missing.")
    if not isinstance(value, kind):
        raise RulesError(f"“{key}” must be {_KINDS[kind]}.")
    return value


def _number(value: object) -> float:
    if isinstance(value, float) or (type(value) is int and abs(value) < 1e100):
        return float(value)
    raise RulesError(f"{value!r} is not a usable number.")


def _variables(tables: Table, kind: str, option: str) -> dict[str, Variable]:
    variables = {}
    for name, table in tables.items():
        with at(f"{kind} {name}"):
            _only(table, "label", "unit", "range", "terms", option)
            limits: Any = tuple(map(_number, _get(table, "range", list)))
            variables[name] = Variable(
                terms={key: _term(key, term) for key, term in _get(table, "terms", dict).items()},
                range=limits,
                label=_get(table, "label", str, ""),
                unit=_get(table, "unit", str, ""),
                clamp=_get(table, "clamp", bool, False),
                method=_get(table, "method", str, "centroid"),
            )
    return variables


def _term(name: str, table: object) -> Term:
    with at(f"term {name}"):
        if not isinstance(table, dict) or len(table) != 1:
            raise RulesError("write one shape with its numbers, such as { triangle = [0, 1, 2] }.")
        [shape] = table
        return Term(shape, tuple(map(_number, _get(table, shape, list))))


def _rule(table: Table, number: int) -> Rule:
    with at(f"rule number {number}"):
        _only(table, "id", "if", "then", "weight", "text", "reason")
        rule_id = _get(table, "id", str)
    with at(f"rule {rule_id}"):
        conditions, any_of = _clauses(_get(table, "if", str))
        conclusions, either = _clauses(_get(table, "then", str))
        concluded = {c.variable: c.term for c in conclusions if c.phrase == c.term}
        if either or len(concluded) < len(conclusions):
            raise RulesError("“then” takes one term for each output, with no or, not or very.")
        return Rule(
            id=rule_id,
            conditions=conditions,
            conclusions=concluded,
            any=any_of,
            weight=_number(table.get("weight", 1.0)),
            text=_get(table, "text", str, ""),
            reason=_get(table, "reason", str, ""),
        )


def _clauses(text: str) -> tuple[tuple[Condition, ...], bool]:
    """The clauses of a sentence, and whether “or” joins them."""
    parts = re.split(" (and|or) ", " ".join(text.lower().split()))
    joins = set(parts[1::2])
    if len(joins) > 1:
        raise RulesError("it mixes “and” with “or”. Write one rule for each alternative.")
    clauses = []
    for part in parts[::2]:
        if not (match := _CLAUSE.fullmatch(part)):
            raise RulesError(f"“{part}” should read: NAME is [not] [very] TERM.")
        clauses.append(Condition(match[1], match[4], bool(match[2]), bool(match[3])))
    return tuple(clauses), "or" in joins


def dumps(system: FuzzySystem) -> str:
    """Write a system so that `loads` gives it back exactly."""
    lines = [f"name = {_quoted(system.name)}", *_texts(description=system.description)]
    for name, variable in system.inputs.items():
        options = ["clamp = true"] if variable.clamp else []
        lines += _variable_lines(f"inputs.{name}", variable, options)
    for name, variable in system.outputs.items():
        lines += _variable_lines(f"outputs.{name}", variable, [f'method = "{variable.method}"'])
    for rule in system.rules:
        lines += _rule_lines(rule)
    return "\n".join(lines) + "\n"


def _quoted(text: str) -> str:
    # A JSON string is a TOML string, but for the delete character.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _texts(**texts: str) -> list[str]:
    return [f"{key} = {_quoted(text)}" for key, text in texts.items() if text]


def _list(numbers: tuple[float, ...]) -> str:
    return f"[{', '.join(repr(float(number)).removesuffix('.0') for number in numbers)}]"


def _variable_lines(heading: str, variable: Variable, options: list[str]) -> Iterator[str]:
    yield f"\n[{heading}]"
    yield from _texts(label=variable.label, unit=variable.unit)
    yield f"range = {_list(variable.range)}"
    yield from options
    for name, term in variable.terms.items():
        yield f"terms.{name} = {{ {term.shape} = {_list(term.points)} }}"


def _rule_lines(rule: Rule) -> Iterator[str]:
    join = " or " if rule.any else " and "
    conditions = join.join(f"{c.variable} is {c.phrase}" for c in rule.conditions)
    conclusions = " and ".join(f"{name} is {term}" for name, term in rule.conclusions.items())
    yield f'\n[[rules]]\nid = "{rule.id}"\nif = "{conditions}"\nthen = "{conclusions}"'
    if rule.weight != 1:
        yield f"weight = {rule.weight!r}"
    yield from _texts(text=rule.text, reason=rule.reason)
