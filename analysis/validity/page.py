"""Putting tables into a page, each between two comments that name it."""

import re
from collections.abc import Mapping

from analysis.errors import AnalysisError


def with_tables(page: str, tables: Mapping[str, str]) -> str:
    for name, table in tables.items():
        begin, end = f"<!-- table: {name} -->", "<!-- end -->"
        # It stops at the next comment, so that a lost end never swallows the text after it.
        place = re.search(f"{begin}((?:(?!<!--).)*){end}", page, re.DOTALL)
        if place is None:
            message = f"The page has no place for a table. Add the lines {begin} and {end}."
            raise AnalysisError("no_place_for_table", message)
        page = f"{page[: place.start(1)]}\n\n{table}\n\n{page[place.end(1) :]}"
    return page
