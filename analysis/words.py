"""Lists and counts, as messages write them."""

from collections.abc import Sequence

from analysis.channels import Side

_MOST_LISTED = 12


def in_words(items: Sequence[str]) -> str:
    """As “a, b and c”."""
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def listed(names: Sequence[str]) -> str:
    """Names that may be very many or none: “a, b and 20 more”."""
    more = len(names) - _MOST_LISTED
    return ", ".join(names[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "") or "none"


def counted(number: int, noun: str) -> str:
    """As “1 cycle” or “1,200 files”."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def which_legs(sides: Sequence[Side]) -> str:
    return "both legs" if len(sides) > 1 else f"the {sides[0]} leg"
