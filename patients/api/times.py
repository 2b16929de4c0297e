"""Reading a time from an address."""

import datetime
import re

from django.utils import timezone

_LOST_PLUS = re.compile(r"(?<=:\d\d)(\.\d+)? (?=\d\d(:?\d\d)?$)")


def instant(text: str) -> datetime.datetime:
    """ISO 8601, in the clinic's time zone unless it gives one. Raises ValueError."""
    # People rarely escape the plus of an offset, and it then arrives as a space.
    moment = datetime.datetime.fromisoformat(_LOST_PLUS.sub(r"\1+", text))
    try:
        aware = moment if moment.tzinfo else timezone.make_aware(moment)
        return aware.astimezone(datetime.UTC)
    except OverflowError as error:
        raise ValueError(text) from error
