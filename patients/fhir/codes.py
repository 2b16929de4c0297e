"""Our own code system. A code that has been published keeps its meaning for good."""

from typing import Any

from analysis.channels import SIDES
from analysis.methods.gis.result import LEVELS
from analysis.parameters import PARAMETERS, SYSTEMS

Json = dict[str, Any]

#: The same in every installation, so that a hospital maps each code once.
SYSTEM = "urn:uuid:7d1c5a0e-3b9f-4c62-9a57-6e0f2b8d41c3"
ID = "gait"
PUBLISHED = "2026-12-21"

UCUM = "http://unitsofmeasure.org"
UCUM_CODES = {
    "score": "1",
    "°": "deg",
    "cycles/min": "/min",
    "% of cycle": "%",
    "% of cycles": "%",
    "% of atypical cycles": "%",
}

REPORT = "gait-report"


def code(*parts: str) -> str:
    return "-".join(parts).replace("_", "-")


def score_code(*parts: str, complete: bool) -> str:
    """A partial score has its own code, so that no receiver trends it with complete ones."""
    return code("gis", *parts) if complete else code("gis", *parts, "partial")


def _scores() -> dict[str, str]:
    names: dict[tuple[str, ...], str] = {(): "Gait Impairment Score"}
    for side in SIDES:
        names[(side,)] = leg = f"Gait Impairment Score, {side} leg"
        names |= {(side, system): f"{leg}, {label.lower()}" for system, label in SYSTEMS.items()}
    return {
        score_code(*parts, complete=complete): name if complete else f"{name} (partial)"
        for parts, name in names.items()
        for complete in (True, False)
    }


DISPLAYS = {
    REPORT: "Gait analysis report",
    **_scores(),
    "gis-interval": "95% interval of the score, from stride to stride",
    "gps": "Gait Profile Score",
    "basis": "What the score rests on",
    "reference": "Healthy reference that was scored against",
    **{code("level", level): f"Gait impairment: {level}" for level in LEVELS},
    **{
        code(side, name): f"{parameter.label}, {side}"
        for side in SIDES
        for name, parameter in PARAMETERS.items()
    },
}


def concept(name: str) -> Json:
    display = DISPLAYS[name]
    return {"coding": [{"system": SYSTEM, "code": name, "display": display}], "text": display}


def code_system() -> Json:
    return {
        "resourceType": "CodeSystem",
        "id": ID,
        "url": SYSTEM,
        "version": "1",
        "name": "GaitClinic",
        "title": "Gait Clinic scores and parameters",
        "status": "active",
        "experimental": False,
        "date": PUBLISHED,
        "description": (
            "Scores run from 0 (no impairment) to 1 (severe). A partial score lacks a leg, a "
            "system or an input, and is not comparable with a complete one."
        ),
        "caseSensitive": True,
        "content": "complete",
        "count": len(DISPLAYS),
        "concept": [{"code": name, "display": display} for name, display in DISPLAYS.items()],
    }
