"""The report as a PDF for the medical record, from the presenters that the pages use."""

from patients.pdf.document import draft, signed
from patients.pdf.typesetting import unprintable

__all__ = ["draft", "signed", "unprintable"]
