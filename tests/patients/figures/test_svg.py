import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
import typst

from patients.figures import Axis, Figure, Label, Line, Points, svg
from patients.figures.palette import PALETTE
from tests.patients.figures.samples import ALL, BARS, LOOP, MARKUP, ROWS, TREND


def found(figure, tag, **attributes):
    root = ElementTree.fromstring(svg.render(figure))
    elements = root.iter(f"{{http://www.w3.org/2000/svg}}{tag}")
    return [each for each in elements if attributes.items() <= each.attrib.items()]


def corners(element):
    return [tuple(map(float, pair.split(","))) for pair in element.get("points").split()]


def words(figure):
    return {each.text: each for each in found(figure, "text")}


@pytest.mark.parametrize("figure", ALL, ids=lambda figure: figure.alt)
def test_typst_prints_it(figure):
    source = b"#image(bytes(sys.inputs.picture))"
    assert typst.compile(source, sys_inputs={"picture": svg.render(figure)}).startswith(b"%PDF")


def test_a_point_lies_at_the_ticks_of_its_value():
    marks = [Line([0, 100], [-20, 60]), Points([40], [20])]
    figure = Figure(alt="", x=Axis(), y=Axis(ticks={20: "twenty"}), marks=marks)
    (point,) = found(figure, "circle")
    assert float(point.get("cx")) == pytest.approx(float(words(figure)["40"].get("x")))
    assert float(point.get("cy")) == pytest.approx(float(words(figure)["twenty"].get("y")), abs=5)


def test_a_gap_breaks_the_line_and_a_missing_bar_is_not_drawn():
    assert [len(corners(run)) for run in found(LOOP, "polyline", stroke=PALETTE["left"])] == [2, 2]
    assert len(found(replace(BARS, legend=False), "polygon", fill=PALETTE["right"])) == 1


def test_equal_scales_keep_a_square_square():
    (x0, y0), (x1, _), (_, y1), _ = corners(found(LOOP, "polygon", fill=PALETTE["band"])[0])
    assert x1 - x0 == pytest.approx(y0 - y1, abs=0.2)


def test_dates_get_ticks_and_strips_only_the_labels_that_fit():
    assert "Jul 2023" in words(TREND)
    assert "Long" in words(ROWS)
    assert "Short" not in words(ROWS)


def test_text_stays_text():
    assert MARKUP in words(TREND)
    assert "a b" in words(replace(LOOP, marks=[Label(1, 1, "a\x0bb")]))


def test_the_colours_are_those_of_the_pages():
    css = (Path(__file__).parents[3] / "static/css/base.css").read_text()
    shared = {k: v for k, v in re.findall(r"--(\w+): (#\w{6});", css) if k in PALETTE}
    assert {"left", "right", "band", "severe"} <= shared.keys()
    assert shared.items() <= PALETTE.items()
