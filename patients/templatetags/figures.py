"""Putting a figure on a page. Nothing is drawn for None."""

from django import template
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import mark_safe

from patients.figures import Figure, plotly, svg
from patients.figures.heatmap import Heatmap

register = template.Library()


@register.simple_tag
def figure(figure: Figure | None) -> str:
    if not figure:
        return ""
    context = {"figure": figure, "described": plotly.describe(figure)}
    return render_to_string("parts/figure.html", context)


@register.simple_tag
def drawing(figure: Figure | None, width_px: int = 640) -> str:
    if not figure:
        return ""
    caption = figure.title and format_html("<figcaption>{}</figcaption>", figure.title)
    picture = mark_safe(svg.render(figure, width_px))  # It escapes all its text.
    return format_html('<figure class="figure">{}{}</figure>', caption, picture)


@register.simple_tag
def heatmap(heatmap: Heatmap | None, key: bool = True) -> str:
    if not heatmap:
        return ""
    context = {"map": heatmap, "columns": [*heatmap.columns, *heatmap.totals], "key": key}
    return render_to_string("parts/heatmap.html", context)
