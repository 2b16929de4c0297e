"""Putting a figure on a page. Nothing is drawn for None."""

from django import template
from django.template.loader import render_to_string

from patients.figures import Figure, plotly

register = template.Library()


@register.simple_tag
def figure(figure: Figure | None) -> str:
    if not figure:
        return ""
    context = {"figure": figure, "described": plotly.describe(figure)}
    return render_to_string("parts/figure.html", context)
