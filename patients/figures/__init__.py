"""Charts. Each is described once, as a `Figure`, and drawn for the page or for print.

In a template, `{% figure f %}` has Plotly draw it, and `{% drawing f %}` puts it in as a still
picture, which needs no script. `svg.render(f)` gives that picture for the PDF.
"""

from patients.figures.model import (
    Axis,
    Band,
    Bars,
    Figure,
    Label,
    Line,
    Mark,
    Points,
    Polygon,
    Rule,
    Span,
    Strips,
)

__all__ = [
    "Axis",
    "Band",
    "Bars",
    "Figure",
    "Label",
    "Line",
    "Mark",
    "Points",
    "Polygon",
    "Rule",
    "Span",
    "Strips",
]
