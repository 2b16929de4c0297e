"""Two sessions of one patient, side by side."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.urls import reverse

from analysis import channels
from analysis.channels import SIDES, Side
from analysis.follow_up import change
from analysis.follow_up.change import Change, Difference, RuleChange
from analysis.follow_up.comparability import Documents
from analysis.parameters import PARAMETERS, SYSTEMS
from patients import formatting
from patients.figures import Figure, overlay
from patients.figures.heatmap import DIFFERENCE, Column, Heatmap, Row
from patients.models import Outcome, Progress, Session
from patients.reports.methods.phase_columns import PHASE_COLUMNS
from patients.reports.methods.similarity import place
from patients.services.follow_up import detectable, visits

_STATUS: dict[change.Status, str] = {
    "within_variation": "Within variation",
    "too_few_cycles": "Too few cycles",
    "not_comparable": "Not comparable",
    "not_measured": "Not measured",
}


class Line(NamedTuple):
    """A row of a table of differences."""

    label: str
    unit: str
    before: str
    after: str
    #: Of both values; empty where one has none.
    intervals: list[str]
    difference: str
    judgement: str
    changed: bool


def latest(session: Session) -> Comparison | None:
    """Against the previous comparable session, if there is one."""
    return latest_of([session]).get(session)


def latest_of(sessions: Sequence[Session]) -> dict[Session, Comparison]:
    found = Progress.objects.filter(session__in=sessions).select_related("previous")
    previous = {progress.session_id: progress.previous for progress in found}
    pairs = [(previous[each.id], each) for each in sessions if each.id in previous]
    return {each.session: each for each in _compared(pairs)} if pairs else {}


def compare(one: Session, other: Session) -> Comparison:
    """In either order. Both must have a result."""
    return next(_compared([(one, other)]))


def _compared(pairs: Sequence[tuple[Session, Session]]) -> Iterator[Comparison]:
    ids = [session.current_id for pair in pairs for session in pair]
    outcomes = Outcome.objects.defer("provenance").in_bulk(ids)
    sizes = detectable.current().sizes
    for pair in pairs:
        previous, session = sorted(pair, key=visits.order)
        before, after = (
            (outcomes[each.current_id].result, outcomes[each.current_id].evidence)
            for each in (previous, session)
        )
        found = change.compare(before, after, sizes)
        yield Comparison(previous, session, before, after, found, lab_sizes=bool(sizes))


@dataclass(frozen=True)
class Comparison:
    previous: Session
    session: Session
    before: Documents
    after: Documents
    change: Change
    #: Whether the lab has entered minimal detectable changes.
    lab_sizes: bool

    @property
    def summary(self) -> str:
        return self.change["summary"]

    @property
    def other_condition(self) -> bool:
        return visits.condition(self.previous) != visits.condition(self.session)

    @property
    def mendable(self) -> bool:
        """Whether re-analysing would help: other equipment has its own reference in any case."""
        found = self.change["mismatches"]
        lost = {mismatch["system"] for mismatch in found if mismatch["kind"] == "equipment"}
        return any(m["kind"] in ("reference", "rules") and m["system"] not in lost for m in found)

    def doubtful(self) -> list[Session]:
        """Those with a warning that their numbers may be wrong."""
        pairs = ((self.previous, self.before), (self.session, self.after))
        return [each for each, (r, _) in pairs if any(w["serious"] for w in r["warnings"])]

    def scores(self) -> list[tuple[int, Line]]:
        """Each with its depth beneath the total."""
        gis = [stored[0]["gis"] for stored in (self.before, self.after)]
        rows = [(0, "Total", self.change["score"], [each["complete"] for each in gis])]
        for side, leg in self.change["legs"].items():
            legs = [each["legs"][side] for each in gis]
            rows.append(
                (1, f"{side.capitalize()} leg", leg["score"], [g["complete"] for g in legs])
            )
            rows += [
                (2, SYSTEMS[name], part, [each["systems"][name]["complete"] for each in legs])
                for name, part in leg["systems"].items()
            ]
        return [(depth, _score_line(label, part, whole)) for depth, label, part, whole in rows]

    def parameters(self) -> Iterator[tuple[Side, list[Line]]]:
        for side, leg in self.change["legs"].items():
            lines = [
                _line(PARAMETERS[name].label, PARAMETERS[name].unit, part, 1, ("Rose", "Fell"))
                for name, part in leg["parameters"].items()
                if part["before"] is not None or part["after"] is not None
            ]
            if lines:
                yield side, lines

    def rules(self) -> list[tuple[str, list[tuple[RuleChange, str]]]]:
        """Each links to the report in which it fires."""
        return [
            (title, [(rule, _rule_url(session, rule)) for rule in rules])
            for title, session, rules in (
                ("Began to fire", self.session, self.change["began_firing"]),
                ("Stopped firing", self.previous, self.change["stopped_firing"]),
            )
        ]

    def heatmaps(self) -> list[Heatmap]:
        return [
            Heatmap(
                title=f"{side.capitalize()} leg",
                corner="Signal",
                columns=PHASE_COLUMNS,
                rows=[
                    Row(
                        channels.label(signal),
                        [DIFFERENCE.cell(value) for value in moved["by_phase"]],
                        totals=[DIFFERENCE.cell(moved["overall"]).text],
                    )
                    for signal, moved in sorted(
                        leg["similarity"].items(), key=lambda s: place(s[0])
                    )
                ],
                scale=DIFFERENCE,
                totals=[Column("Overall")],
                side=side,
            )
            for side, leg in self.change["legs"].items()
            if leg["similarity"]
        ]

    def curves(self) -> list[Figure]:
        """Of the signals that both have: the left leg, then the right."""
        legs = self.change["legs"]
        signals = dict.fromkeys(signal for leg in legs.values() for signal in leg["signals"])
        earlier, later = (formatting.day(each.date) for each in (self.previous, self.session))
        names = (earlier, later) if earlier != later else ("Earlier", "Later")
        return [
            overlay.figure(self.before[1], self.after[1], side, signal, names)
            for signal in sorted(signals, key=place)
            for side in SIDES
            if signal in legs[side]["signals"]
        ]


def _score_line(label: str, part: Difference, complete: list[bool]) -> Line:
    line = _line(label, "", part, 2, ("Worse", "Better"))
    before, after = (
        text if whole or text == formatting.MISSING else f"{text}, partial"
        for text, whole in zip((line.before, line.after), complete, strict=True)
    )
    return line._replace(before=before, after=after)


def _line(label: str, unit: str, part: Difference, decimals: int, ways: tuple[str, str]) -> Line:
    moved = part["difference"]
    rose = moved is not None and round(moved, decimals) > 0
    return Line(
        label,
        unit,
        before=formatting.number(part["before"], decimals),
        after=formatting.number(part["after"], decimals),
        intervals=[formatting.interval(e, decimals) if e else "" for e in part["intervals"]],
        difference="+" * rose + formatting.number(moved, decimals),
        judgement=_STATUS.get(part["status"]) or ways[not rose],
        changed=part["status"] == "changed",
    )


def _rule_url(session: Session, rule: RuleChange) -> str:
    return reverse(
        "report-rule", args=[session.current_id, rule["side"], rule["system"], rule["id"]]
    )
