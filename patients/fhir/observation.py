"""What an Observation says of a result: the score, and its parts as components."""

from collections.abc import Iterator

from analysis.follow_up.digest import Digest, Figure
from analysis.parameters import PARAMETERS
from patients.fhir.codes import UCUM, UCUM_CODES, Json, code, concept, score_code

ABSENT = "http://terminology.hl7.org/CodeSystem/data-absent-reason"


def findings(digest: Digest, condition: str) -> Json:
    notes = [warning["message"] for warning in digest["warnings"]]
    notes += [f"Condition: {condition}"] if condition else []
    return _score(digest) | {
        "note": [{"text": text} for text in notes],
        "method": {"text": _method(digest)},
        "component": list(_components(digest)),
    }


def nothing(*, complete: bool, withdrawn: bool) -> Json:
    """No figures, so that a receiver that overlooks the status shows none."""
    why = ("error", "Entered in error") if withdrawn else ("temp-unknown", "Not yet scored")
    return {"code": concept(score_code(complete=complete))} | _absent(*why)


def references(digest: Digest) -> list[str]:
    return [f"{used['name']}, version {used['version']}" for used in digest["references"]]


def _components(digest: Digest) -> Iterator[Json]:
    for side, leg in digest["legs"].items():
        yield _score(leg, side)
        yield from (_score(figure, side, system) for system, figure in leg["systems"].items())
    yield _interval(digest)
    yield {"code": concept("basis"), "valueString": digest["basis"]}
    yield from ({"code": concept("reference"), "valueString": text} for text in references(digest))
    yield _measure("gps", digest["gps"], "°")
    for side, leg in digest["legs"].items():
        for name, value in leg["parameters"].items():
            yield _measure(code(side, name), value, PARAMETERS[name].unit)


def _method(digest: Digest) -> str:
    versions = ", ".join(f"{system} {version}" for system, version in digest["rules"].items())
    return f"Fuzzy inference after Rosati et al. (2017). Rule bases: {versions}"


def _score(figure: Figure, *parts: str) -> Json:
    measure = _measure(score_code(*parts, complete=figure["complete"]), figure["score"], "score")
    level = figure["level"]
    return measure | ({"interpretation": [concept(code("level", level))]} if level else {})


def _interval(figure: Figure) -> Json:
    named = {"code": concept("gis-interval")}
    if figure["interval"] is None:
        return named | _absent("unknown", "Too few cycles")
    low, high = (_quantity(end, "score") for end in figure["interval"])
    return named | {"valueRange": {"low": low, "high": high}}


def _measure(name: str, value: float | None, unit: str) -> Json:
    if value is None:
        return {"code": concept(name)} | _absent("unknown", "Could not be measured")
    return {"code": concept(name), "valueQuantity": _quantity(value, unit)}


def _quantity(value: float, unit: str) -> Json:
    return {"value": value, "unit": unit, "system": UCUM, "code": UCUM_CODES[unit]}


def _absent(reason: str, text: str) -> Json:
    return {"dataAbsentReason": {"coding": [{"system": ABSENT, "code": reason}], "text": text}}
