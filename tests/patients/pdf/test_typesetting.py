import datetime
from io import BytesIO

import pytest
from pypdf import PdfReader

from patients.figures import Axis, Figure, Line
from patients.pdf import blocks
from patients.pdf.typesetting import typeset, unprintable
from tests.patients.pdf.reading import pages, text

NAMES = [
    "Dvořák Łukasiewicz Þórðardóttir Őry Țăranu Şığın Ħili Ŋuolja Ķēniņš Weiß Nguyễn",
    "Παπαδοπούλου Ἀθηνᾶ Ϊώ",
    "Щербакова Їжакевич Ґудзь Ђорђевић Ќосев Ўладзімір Әлиев",
    "ნინო ჭავჭავაძე",
    "Արամ Խաչատրյան",
]


def printed(name="Name", *body):
    document = dict.fromkeys(["clinic", "identity", "walk", "disclaimer", "identifier"], "-")
    document |= {"patient": name, "flags": [], "blocks": list(body)}
    return typeset(document, datetime.datetime(2024, 3, 1, tzinfo=datetime.UTC))


@pytest.mark.parametrize("name", NAMES)
def test_european_names_print_in_bold_and_plain_type(name):
    found = text(printed(name, blocks.paragraph(name)))
    assert found.count(name) == 2
    assert "Unicode" not in found


def test_every_letter_of_the_european_alphabets_is_in_the_fonts():
    ranges = [(0xC0, 0x17F), (0x218, 0x21B), (0x391, 0x3A1), (0x3A3, 0x3CE), (0x400, 0x45F)]
    ranges += [(0x531, 0x556), (0x561, 0x586), (0x10D0, 0x10F0)]
    assert unprintable("".join(chr(c) for low, high in ranges for c in range(low, high + 1))) == []


def test_georgian_capitals_print_as_the_ordinary_letters():
    assert "ნინო" in text(printed("ნინო".upper()))


@pytest.mark.parametrize(("letter", "spelt"), [("王", "[U+738B]"), ("\ue000", "[U+E000]")])
def test_a_letter_that_no_font_has_is_spelt_out_and_pointed_out(letter, spelt):
    found = text(printed(f"A{letter}"))
    assert f"A{spelt}" in found
    assert "written as its Unicode number" in found


def test_so_is_one_in_a_figure():
    figure = Figure(alt="A line.", x=Axis(), y=Axis(), marks=[Line([0, 1], [0, 1], name="<王>")])
    assert "<[U+738B]>" in text(printed("Name", *blocks.figures([figure])))


def test_text_is_never_markup():
    typed = '#panic("x") *bold* _a_ $x^2$ <b> @ref // c \\ `raw` = -- "q" ]'
    body = [blocks.interpretation(typed, [typed]), blocks.table([typed], [[typed]], "w")]
    assert text(printed(typed, *body)).count(typed) == 5


def test_control_characters_become_spaces():
    assert "a b c d" in text(printed("a\x07b\u202ec\td"))


def test_a_word_longer_than_a_line_wraps():
    page = PdfReader(BytesIO(printed("Name", blocks.paragraph("W" * 300)))).pages[0]
    lines = [line for line in page.extract_text().splitlines() if "W" in line]
    assert sum(line.count("W") for line in lines) == 300
    assert max(line.count("W") for line in lines) < 60


def test_a_long_interpretation_is_whole_and_ends_with_its_signature():
    words = [f"word{n}" for n in range(1200)]
    found = pages(printed("Name", blocks.interpretation(" ".join(words), ["Signed by X"])))
    assert len(found) > 1
    assert [w for page in found for w in page.split() if w.startswith("word")] == words
    assert "Signed by X" in found[-1]
