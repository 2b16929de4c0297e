"""One walk's score, with all that explains it."""

import math
from collections.abc import Mapping
from typing import cast

from analysis.channels import SIDES, Side
from analysis.fuzzy import Engine, Inference
from analysis.fuzzy.describe import logic
from analysis.fuzzy.shapes import Floats
from analysis.methods.gis.evidence import rounded, system_evidence
from analysis.methods.gis.findings import findings, worst
from analysis.methods.gis.normals import Normals
from analysis.methods.gis.result import (
    LEVELS,
    Evidence,
    LegResult,
    Level,
    Result,
    RuleResult,
    Score,
    SystemEvidence,
    SystemResult,
    level_of,
)
from analysis.methods.gis.rulebase import OUTPUT, Rules, with_builtin
from analysis.methods.gis.scoring import combine, score_of
from analysis.parameters import System


def assess(
    parameters: Mapping[Side, Mapping[str, float | None]],
    normals: Normals,
    rules: Rules | None = None,
) -> tuple[Result, Evidence]:
    """Score both legs from whatever parameters they have."""
    rules = with_builtin(rules)
    engines = {system: base.engine(normals) for system, base in rules.items()}
    legs, evidence, activations = {}, {}, []
    for side in SIDES:
        legs[side], evidence[side], active = _leg(parameters.get(side, {}), normals, engines)
        activations.append(active)
    complete = all(leg["complete"] for leg in legs.values())
    result: Result = {**_score(combine(activations), complete), "legs": legs}
    return result, {
        "legs": evidence,
        "worst": worst(result),
        "findings": findings(result, evidence),
        "versions": {system: base.version for system, base in rules.items()},
        "caveat": _caveat(rules),
    }


def _leg(
    parameters: Mapping[str, float | None], normals: Normals, engines: Mapping[System, Engine]
) -> tuple[LegResult, dict[System, SystemEvidence], Floats]:
    values = {k: v for k, v in parameters.items() if v is not None and math.isfinite(v)}
    systems: dict[System, SystemResult] = {}
    evidence, activations = {}, []
    for system, engine in engines.items():
        inference = engine.run(values)
        evidence[system] = system_evidence(engine, inference, values, normals)
        activations.append(inference.activations[OUTPUT])
        score = _score(activations[-1], complete=not evidence[system]["missing"])
        systems[system] = {**score, "rules": _ranked_rules(engine, inference)}
    active = combine(activations)
    complete = all(system["complete"] for system in systems.values())
    return {**_score(active, complete), "systems": systems}, evidence, active


def _score(activations: Floats, complete: bool) -> Score:
    score = rounded(score_of(activations)[0])
    if score is None:
        return {"score": None, "level": None, "complete": False, "activations": None}
    return {
        "score": score,
        "level": level_of(score),
        "complete": complete,
        "activations": dict(zip(LEVELS, activations[:, 0].round(6).tolist(), strict=True)),
    }


def _ranked_rules(engine: Engine, inference: Inference) -> list[RuleResult]:
    rules: list[RuleResult] = [
        {
            "id": rule.id,
            "text": rule.text or logic(engine.system, rule),
            "level": cast(Level, rule.conclusions[OUTPUT]),
            "strength": rounded(strength),
        }
        for rule, strength in zip(engine.system.rules, inference.strengths[:, 0], strict=True)
    ]
    return sorted(rules, key=_rank)


def _rank(rule: RuleResult) -> tuple[float, int]:
    return (1 if rule["strength"] is None else -rule["strength"], -LEVELS.index(rule["level"]))


def _caveat(rules: Rules) -> str:
    ours = [base.builtin for base in rules.values()]
    if not any(ours):
        return "The rules are this lab's own, and Gait Clinic has not validated them."
    reconstruction = "a model-written reconstruction of Rosati et al. (2017)"
    if all(ours):
        return f"The rules are {reconstruction}, and are not clinically validated."
    return (
        f"One rule base is this lab's own; the other is {reconstruction}, not clinically validated."
    )
