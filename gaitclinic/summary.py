"""A result as text for a terminal: the answer first, then the figures behind it."""

import textwrap
from collections.abc import Iterable, Iterator

from analysis.channels import SIDES, label
from analysis.parameters import PARAMETERS, SYSTEMS
from analysis.pipeline import Outcome
from analysis.references.model import Scope
from analysis.result import Interval, Result

WIDTH = 100
_LABEL_WIDTH, _COLUMN_WIDTH = 46, 28
_NOT_MEASURED = "not measured"
_SCOPES: dict[Scope, str] = {
    "total": "in total",
    "gait_phases": "on gait phases",
    "joint_kinematics": "on knee kinematics",
}


def summary(outcome: Outcome) -> str:
    result, trace = outcome.result, outcome.evidence["gis"]
    warnings = (("Check: " if w["serious"] else "") + w["message"] for w in result["warnings"])
    sections = [
        _headline(outcome),
        _listed("Main findings", (finding["text"] for finding in trace["findings"])),
        _listed("Warnings", warnings),
        _table("Scores (95% interval)", _scores(result)),
        _table("Parameters (95% interval)", _parameters(result)),
        _table("Similarity to the reference (0 to 1)", _similarity(result)),
        _table("Other methods", _others(result)),
        _listed("Not available", (entry["message"] for entry in result["unavailable"])),
        textwrap.wrap(trace["caveat"], WIDTH),
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def _headline(outcome: Outcome) -> list[str]:
    result, worst = outcome.result, outcome.evidence["gis"]["worst"]
    gis, healthy = result["gis"], outcome.evidence["reference"]["gis"]
    references = (f"{used['name']} (version {used['version']})" for used in result["references"])
    if gis["score"] is None:
        return ["Gait Impairment Score: none, as the recording holds nothing that it takes."]
    score = _figure(gis["score"], 2, result["intervals"]["score"])
    partial = "" if gis["complete"] else ", PARTIAL"
    lines = [
        f"Gait Impairment Score: {score}, impairment {gis['level']}{partial}",
        f"Based on {result['basis']['text']}.",
        f"Compared with {', '.join(references)}.",
    ]
    lines += [
        f"Nine in ten healthy controls score {spread['p5']:.2f} to {spread['p95']:.2f} {where}."
        for scope, where in _SCOPES.items()
        # The total of a single system would only repeat that system's line.
        if (spread := healthy.get(scope)) and (scope != "total" or len(healthy) == len(_SCOPES))
    ]
    if worst:
        system = SYSTEMS[worst["system"]].lower()
        lines.append(f"Highest part: {worst['side']} {system}, {worst['score']:.2f}.")
    return lines


#: A label, and the text for each leg; None where it has none.
Row = tuple[str, list[str | None]]


def _scores(result: Result) -> Iterator[Row]:
    legs, intervals = result["gis"]["legs"], result["intervals"]["legs"]
    parts = {"Leg": [(legs[side], intervals[side]["score"]) for side in SIDES]} | {
        name: [(legs[side]["systems"][key], intervals[side]["systems"][key]) for side in SIDES]
        for key, name in SYSTEMS.items()
    }
    for name, both in parts.items():
        figures = [(_figure(part["score"], 2, span), part["complete"]) for part, span in both]
        yield name, [text and text + ("" if whole else " partial") for text, whole in figures]


def _parameters(result: Result) -> Iterator[Row]:
    counts = [result["legs"][side]["cycles"] for side in SIDES]
    yield "Cycles", [f"{count['used']} used, {count['excluded']} left out" for count in counts]
    for name, parameter in PARAMETERS.items():
        figures = [
            _figure(
                leg["parameters"][name], 1, result["intervals"]["legs"][side]["parameters"][name]
            )
            for side, leg in result["legs"].items()
        ]
        yield f"{parameter.label}, {parameter.unit}", figures


def _similarity(result: Result) -> Iterator[Row]:
    legs = [result["legs"][side]["similarity"] for side in SIDES]
    for signal in legs[0] | legs[1]:
        yield (
            label(signal),
            [f"{leg[signal]['overall']:.2f}" if signal in leg else None for leg in legs],
        )


def _others(result: Result) -> Iterator[Row]:
    phases = [result["legs"][side]["phases"] for side in SIDES]
    loops = [result["legs"][side]["cyclogram"] for side in SIDES]
    yield "Gait Profile Score, °", [_figure(result["gps"][side], 1) for side in SIDES]
    yield "Cycle in its normal phase", [f"{p['agreement']:.0%}" if p else None for p in phases]
    yield "Cyclogram area, deg²", [_figure(c["area"], 0) if c else None for c in loops]
    yield "Cyclogram inclination, °", [_figure(c["inclination"], 1) if c else None for c in loops]


def _figure(value: float | None, decimals: int, interval: Interval = None) -> str | None:
    if value is None:
        return None
    span = " to ".join(f"{end:z.{decimals}f}" for end in interval or ())
    return f"{value:z.{decimals}f}" + (f" ({span})" if span else "")


def _table(title: str, rows: Iterable[Row]) -> list[str]:
    lines = [_line(f"  {name}", cells) for name, cells in rows if any(cells)]
    return [_line(title, [side.capitalize() for side in SIDES]), *lines] if lines else []


def _line(name: str, cells: Iterable[str | None]) -> str:
    columns = "".join(f" {cell or _NOT_MEASURED:<{_COLUMN_WIDTH}}" for cell in cells)
    return f"{name:<{_LABEL_WIDTH}}{columns}".rstrip()


def _listed(title: str, items: Iterable[str]) -> list[str]:
    wrapper = textwrap.TextWrapper(WIDTH, "  - ", "    ", break_on_hyphens=False)
    lines = [wrapper.fill(item) for item in items]
    return [title, *lines] if lines else []
