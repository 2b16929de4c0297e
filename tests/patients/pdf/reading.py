"""Reading a PDF back, with a library that had no part in making it."""

from io import BytesIO

from pypdf import PdfReader


def pages(content):
    """Each page's text, with single spaces for all line breaks."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(content)).pages]


def text(content):
    return " ".join(pages(content))
