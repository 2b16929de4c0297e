"""Where a reference does not fit a session, in words for the report."""

from collections.abc import Iterator

from analysis.errors import Notice
from analysis.references.model import ADULT_AGE, Cohort, Equipment, Reference

_SOURCES = {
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
    """Such as “37 healthy adults (17 female, 20 male), aged 53 to 86”."""
    sexes = ", ".join(f"{count} {sex}" for sex, count in cohort.sexes.items())
    text = f"{cohort.count} healthy {'adults' if cohort.adults else 'people'}"
    text += f" ({sexes})" if sexes else ""
    return text + (f", aged {cohort.ages[0]} to {cohort.ages[1]}" if cohort.ages else "")


def contact(reference: Reference, own: Equipment) -> Iterator[Notice]:
    effect = "Each method times the phases differently, which can raise a healthy walker's score."
    return _unlike(
        "contact", "Foot contact", own.contact, reference.equipment.contact, reference, effect
    )


def angles(reference: Reference, own: Equipment) -> Iterator[Notice]:
    effect = "The two can differ by several degrees in the same walk."
    return _unlike(
        "angles", "Joint motion", own.angles, reference.equipment.angles, reference, effect
    )


def force(reference: Reference, own: Equipment) -> Iterator[Notice]:
    effect = "Their curves differ in shape, which lowers the similarity even in healthy walking."
    return _unlike("force", "Force", own.force, reference.equipment.force, reference, effect)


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


def _unlike(
    code: str, what: str, own: str | None, theirs: str | None, reference: Reference, effect: str
) -> Iterator[Notice]:
    if own and theirs and own != theirs:
        yield Notice(
            f"reference_{code}",
            f"{what} comes from {_SOURCES[own]} here, but from {_SOURCES[theirs]} in the "
            f"reference {reference.name}. {effect}",
        )
