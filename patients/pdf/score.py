"""The Gait Impairment Score in print: the answer, the change, and the rules beneath it."""

from collections.abc import Iterator
from dataclasses import replace

from analysis.channels import SIDES
from analysis.follow_up.change import CAVEAT
from analysis.methods.gis.result import LEVELS
from analysis.parameters import SYSTEMS
from patients import formatting
from patients.models import Session
from patients.pdf import blocks
from patients.pdf.blocks import Block, Text, styled
from patients.reports.follow_up import comparison, trend
from patients.reports.gis import rules, score
from patients.reports.gis.answer import Answer
from patients.reports.gis.rules import Rule
from patients.reports.gis.score import Part
from patients.reports.stored import Stored


def summary(told: Answer) -> Iterator[Block]:
    total = told.total
    if told.warnings:
        yield blocks.notice("These numbers may be wrong.", told.warnings)
    yield blocks.heading("Gait Impairment Score")
    yield _headline(total)
    if not total.complete:
        yield blocks.notice(_partial(total), total.missing)
    yield blocks.facts([*_worst(told), ("Cycles", told.cycles)])
    if told.diluted and told.worst_system:
        level = told.worst_system.level
        yield blocks.hint(f"Healthier parts pull the total down: the worst system is {level}.")
    yield from blocks.figures([told.scale and replace(told.scale, height_px=180)])
    yield blocks.hint(told.among_controls)
    if told.findings:
        yield blocks.heading("What drives the score", 2)
        yield blocks.listing(
            (f"{f.text} (Rule\u00a0{f.rule})" for f in told.findings), numbered=True
        )
    yield blocks.hint(told.caveat)


def change(session: Session) -> Iterator[Block]:
    course, compared = trend.up_to(session), comparison.latest(session)
    if course is None:
        return
    yield blocks.heading("Change over time")
    if compared:
        since = formatting.day(compared.previous.date)
        yield blocks.paragraph(f"Against the walk of {since}: {compared.summary}")
        for doubtful in compared.doubtful():
            walk = f"The walk of {formatting.day(doubtful.date)}"
            yield blocks.paragraph(f"{walk} has a warning that its numbers may be wrong.")
    else:
        yield blocks.paragraph(course.NO_VERDICT)
    yield from blocks.figures([course.total()])
    yield blocks.hint(f"{course.JOINING} {CAVEAT}" if course.broken else CAVEAT)


def drill_down(stored: Stored, told: Answer) -> Iterator[Block]:
    if told.total.score is None:
        return
    yield blocks.heading("By leg and system")
    head = ["Part", "Score", "Level", "95% interval", *(level.capitalize() for level in LEVELS)]
    yield blocks.table(head, (_row(*row) for row in told.total.rows()), "wrlrrrrr", whole=True)
    yield blocks.hint(
        "The last four columns say how far each level holds, and the score is their weighted mean. "
        "Below are the rules that set them: the strongest that fired at each level."
    )
    for side in SIDES:
        for name in SYSTEMS:
            yield from _rules(score.system(stored, side, name), rules.ranking(stored, side, name))


def _worst(told: Answer) -> Iterator[tuple[str, str]]:
    if leg := told.worst_leg:
        alike = f"Neither: both score {formatting.score(leg.score)} ({_level(leg)})"
        yield "Worst leg", alike if told.legs_alike else _named(leg)
    if told.worst_system:
        yield "Worst system", _named(told.worst_system)


def _headline(total: Part) -> Block:
    if total.interval:
        ends = formatting.interval(total.interval)
        interval = f"95% interval {ends}, for stride-to-stride variation only"
    else:
        interval = "" if total.score is None else "Too few cycles for a 95% interval"
    return {
        "kind": "headline",
        "score": styled(formatting.score(total.score), fill=total.level),
        "complete": total.complete,
        "verdict": total.verdict,
        "interval": interval,
    }


def _partial(total: Part) -> str:
    if total.score is None:
        return "No score."
    return (
        f"Partial score. It rests on {total.measured} of {total.inputs} measurements, "
        "so do not compare it with a complete one."
    )


def _level(part: Part) -> str:
    if part.level is None:
        return "not assessed"
    return part.level if part.complete else f"{part.level}, partial"


def _named(part: Part) -> str:
    name = part.label if part.parts else f"{part.label}, {part.side}"
    return f"{name}: {formatting.score(part.score)} ({_level(part)})"


def _row(depth: int, part: Part) -> list[Text]:
    colour = part.side if part.side and part.parts else "ink"
    return [
        styled(part.label, bold=bool(part.parts), colour=colour, indent=depth),
        styled(formatting.score(part.score), bold=part.complete),
        styled(_level(part).capitalize(), fill=part.level if part.complete else None),
        formatting.interval(part.interval),
        *(formatting.degree(value) for _, value in part.activations),
    ]


def _rules(part: Part, ranking: rules.Ranking) -> Iterator[Block]:
    if part.score is None:
        return
    yield blocks.heading(_named(part), 2, part.side or "ink")
    if ranking.leading:
        yield blocks.table(["Rule", "Level", "Strength"], map(_rule, ranking.leading), "wlr")
    yield blocks.hint(
        f"Of {len(ranking.all)} rules, {len(ranking.fired)} fired, {len(ranking.silent)} did not, "
        f"and {len(ranking.unassessed)} could not be assessed."
    )


def _rule(rule: Rule) -> list[Text]:
    graded = [condition.measure.graded for condition in rule.conditions]
    values = [f"{g['label']} {formatting.quantity(g['value'], g['unit'])}" for g in graded]
    return [
        styled(rule.text, detail=" · ".join([rule.id, *values])),
        styled(rule.level.capitalize(), fill=rule.level),
        formatting.degree(rule.strength),
    ]
