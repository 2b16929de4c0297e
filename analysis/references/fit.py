"""Where a reference does not fit a session, in words for the report."""

from collections.abc import Iterator
from typing import Literal

from analysis.errors import Notice
from analysis.references.model import ADULT_AGE, Cohort, Equipment, Reference

Kind = Literal["contact", "angles", "force"]

_EFFECTS: dict[Kind, tuple[str, str]] = {
    "contact": ("Foot contact", "Each times the phases differently, which can move the score."),
    "angles": ("Joint motion", "The two can differ by several degrees in the same walk."),
    "force": ("Force", "Their curves differ in shape, which lowers even a healthy similarity."),
}
SOURCES = {
    "switches": "foot switches",
    "insoles": "pressure insoles",
    "markers": "foot markers",
    "force": "vertical force",
    "events": "stored events",
    "angles": "the knee angle",
    "normalised": "a normalised table",
    "goniometer": "goniometers",
    "mocap": "motion capture",
    "plates": "force plates",
}


def who(cohort: Cohort) -> str:
    """Such as “37 healthy adults (17 female, 20 male), aged 51 to 79”."""
    sexes = ", ".join(f"{count} {sex}" for sex, count in cohort.sexes.items())
    text = f"{cohort.count} healthy {'adults' if cohort.adults else 'people'}"
    text += f" ({sexes})" if sexes else ""
    return text + (f", aged {cohort.ages[0]} to {cohort.ages[1]}" if cohort.ages else "")


def equipment(kind: Kind, own: Equipment, reference: Reference) -> Iterator[Notice]:
    mine, theirs = getattr(own, kind), getattr(reference.equipment, kind)
    if mine and theirs and mine != theirs:
        what, effect = _EFFECTS[kind]
        yield Notice(
            f"reference_{kind}",
            f"{what} comes from {SOURCES[mine]} here, but from {SOURCES[theirs]} in the "
            f"reference {reference.name}. {effect}",
        )


def age(reference: Reference, years: float | None) -> Iterator[Notice]:
    cohort = reference.cohort
    if years is None:
        return
    if years < ADULT_AGE and cohort.adults:
        yield Notice(
            "reference_not_for_children",
            "The patient is a child, and is compared with adults. Children walk differently, so "
            "a healthy child can score as impaired. Use a reference built from children.",
            serious=True,
        )
    elif cohort.ages and not cohort.ages[0] <= int(years) <= cohort.ages[1]:
        yield Notice(
            "reference_age",
            f"The patient is {'younger' if years < cohort.ages[0] else 'older'} than the controls "
            f"of {reference.name}: {who(cohort)}. Some differences may come from age alone.",
            serious=years < ADULT_AGE or cohort.ages[1] < ADULT_AGE,
        )
