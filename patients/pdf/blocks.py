"""What a PDF is built from. report.typ draws each kind; all text is plain."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal

from patients.figures import Figure, svg
from patients.figures.heatmap import FILLS, Heatmap
from patients.figures.palette import rgb, text_on
from patients.pdf.typesetting import FONT

Block = dict[str, Any]
#: Plain text, or `styled` text.
Text = str | Block

#: The width of the page's text, in the figures' pixels.
_WIDTH_PX = 700


def styled(
    text: str,
    *,
    bold: bool = False,
    code: bool = False,
    colour: str = "ink",
    fill: str | None = None,
    indent: int = 0,
    detail: str = "",
) -> Block:
    """The detail is a smaller line beneath."""
    ink = text_on(fill) if fill else rgb(colour)
    look = {"bold": bold, "code": code, "ink": ink, "fill": fill and rgb(fill), "indent": indent}
    return {"text": text, "detail": detail, **look}


def heading(text: str, level: int = 1, colour: str = "ink") -> Block:
    return {"kind": "heading", "text": text, "level": level, "ink": rgb(colour)}


def paragraph(text: str) -> Block:
    return {"kind": "paragraph", "text": text}


def hint(text: str) -> Block:
    return {"kind": "hint", "text": text}


def listing(items: Iterable[str], *, numbered: bool = False) -> Block:
    return {"kind": "listing", "items": list(items), "numbered": numbered}


def notice(title: str, items: Iterable[str]) -> Block:
    return {"kind": "notice", "title": title, "items": list(items)}


def facts(pairs: Iterable[tuple[str, Text]]) -> Block:
    """Those with nothing to say are left out."""
    return {"kind": "facts", "pairs": [pair for pair in pairs if pair[1]]}


def table(
    head: Sequence[Text], rows: Iterable[Sequence[Text]], columns: str, *, whole: bool = False
) -> Block:
    """A letter a column: w takes the spare width, l and r fit their text and align it so."""
    return {"kind": "table", "head": head, "rows": list(rows), "columns": columns, "whole": whole}


def figures(shown: Iterable[Figure | None], across: Literal[1, 2, 3] = 1) -> Iterator[Block]:
    found = [
        {"title": each.title, "alt": each.alt, "svg": svg.render(each, _WIDTH_PX // across, FONT)}
        for each in shown
        if each
    ]
    for start in range(0, len(found), across):
        yield {"kind": "figures", "figures": found[start : start + across], "across": across}


def heatmap(shown: Heatmap) -> Block:
    rows = [
        {
            "label": row.label,
            "cells": [[cell.text, cell.fill, cell.ink, cell.marked] for cell in row.cells],
            "totals": row.totals,
        }
        for row in shown.rows
    ]
    key = [
        *(["Grey: at rest."] if shown.has_rest else []),
        *([f"Bold with a dot: {shown.mark_means}."] if shown.has_marks else []),
    ]
    return {
        "kind": "heatmap",
        "title": styled(shown.title, bold=True, colour=shown.side or "ink"),
        "corner": shown.corner,
        "columns": [[column.label, column.detail] for column in (*shown.columns, *shown.totals)],
        "rows": rows,
        "ramp": [shown.scale.low, [FILLS[shade] for shade in shown.scale.shades], shown.scale.high],
        "key": " ".join(key),
    }


def interpretation(text: str, signature: Sequence[str]) -> Block:
    return {"kind": "interpretation", "text": text, "signature": signature}
