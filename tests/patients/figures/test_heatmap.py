from pathlib import Path

import pytest
from django.contrib.staticfiles import finders

from patients.figures.heatmap import DIFFERENCE, FILLS, SIMILARITY, Cell, Column, Heatmap, Row
from patients.figures.palette import channels
from patients.templatetags.figures import heatmap


def luminance(colour):
    """As WCAG 2 defines it."""
    shares = [value / 255 for value in channels(colour)]
    linear = [s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@pytest.mark.parametrize("shade", FILLS)
def test_page_and_print_share_a_legible_shade(shade):
    cell = Cell(shade=shade)
    css = Path(finders.find("css/heatmap.css")).read_text()
    assert f".shade-{shade} {{ background: {cell.fill}; color: {cell.ink};" in css
    dark, light = sorted(map(luminance, (cell.fill, cell.ink)))
    assert (light + 0.05) / (dark + 0.05) >= 4.5


def test_less_similar_is_darker_so_that_it_reads_without_colour():
    lightness = [luminance(SIMILARITY.cell(step / 20).fill) for step in range(21)]
    assert lightness == sorted(lightness)
    assert len(set(lightness)) == len(SIMILARITY.shades)


def test_a_difference_is_signed_and_shaded_alike_either_way():
    assert [DIFFERENCE.cell(v).text for v in (0.2, -0.2, -0.001)] == ["+0.20", "−0.20", "0.00"]
    for hundredths in range(101):
        up, down = (DIFFERENCE.cell(sign * hundredths / 100).shade for sign in (1, -1))
        assert DIFFERENCE.shades.index(up) + DIFFERENCE.shades.index(down) == 6


def test_states_are_said_in_words_and_text_stays_text():
    cells = [
        SIMILARITY.cell(0.31, marked=True, url="/knee/"),
        SIMILARITY.cell(0.1, at_rest=True),
        SIMILARITY.cell(None),
    ]
    columns = [Column(name) for name in "abc"]
    html = heatmap(Heatmap(title="T", corner="Visit", columns=columns, rows=[Row("<b>", cells)]))
    assert '<a href="/knee/">0.31<span class="unseen">, outside the controls' in html
    assert '0.10<span class="unseen">, at rest' in html
    assert "–" in html
    assert "&lt;b&gt;" in html
    assert "style=" not in html
