"""The result's JSON Schema, made from its types so that the two cannot drift apart."""

from types import NoneType, UnionType
from typing import (
    Any,
    Literal,
    NotRequired,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    is_typeddict,
)

from analysis.result import Result

Schema = dict[str, Any]

_PLAIN = {bool: "boolean", int: "integer", float: "number", str: "string"}


def build() -> Schema:
    # `analysis.result` names these only for the type checker, as they are slow to import.
    from analysis.gait import walk
    from analysis.methods import asymmetry, cyclogram, gis, granular, phases, profile

    names: dict[str, Any] = {"gis": gis}
    for module in (walk, asymmetry, cyclogram, granular, phases, profile):
        names |= vars(module)
    return _schema(Result, names)


def _schema(hint: Any, names: dict[str, Any]) -> Schema:
    origin, arguments = get_origin(hint), get_args(hint)
    if is_typeddict(hint):
        return _object(hint, names)
    if origin is NotRequired:
        return _schema(arguments[0], names)
    if origin in (Union, UnionType):
        (kind,) = set(arguments) - {NoneType}
        return _nullable(_schema(kind, names))
    if origin is Literal:
        return {"type": "string", "enum": list(arguments)}
    if origin is list:
        return {"type": "array", "items": _schema(arguments[0], names)}
    if origin is dict and (keys := get_args(arguments[0])):
        return {"type": "object", "properties": {k: _schema(arguments[1], names) for k in keys}}
    if origin is dict:
        return {"type": "object", "additionalProperties": _schema(arguments[1], names)}
    return {"type": _PLAIN[hint]}


def _object(shape: Any, names: dict[str, Any]) -> Schema:
    known = names if shape.__module__ == Result.__module__ else None
    hints = get_type_hints(shape, localns=known, include_extras=True)
    return {
        "type": "object",
        "properties": {key: _schema(hint, names) for key, hint in hints.items()},
        # Results that were stored before a key was added lack it.
        "required": [key for key, hint in hints.items() if get_origin(hint) is not NotRequired],
    }


def _nullable(schema: Schema) -> Schema:
    choices = {"enum": [*schema["enum"], None]} if "enum" in schema else {}
    return schema | choices | {"nullable": True}
