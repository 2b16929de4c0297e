"""Excel and OpenDocument workbooks. Each sheet becomes text, and is read as any text is."""

import re
import zipfile
from collections.abc import Iterator
from datetime import timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum

from analysis.errors import AnalysisError
from analysis.readers import limits, refusals
from analysis.readers.recording import Source
from analysis.readers.tables.decoding import Text

#: The signature of .xls files, and of any Office file that has a password.
OLE = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^>/]*>')
_BREAKS = str.maketrans("\t\r\n", "   ")


def is_workbook(archive: zipfile.ZipFile) -> bool:
    names = set(archive.namelist())
    if {"mimetype", "content.xml"} <= names:
        with archive.open("mimetype") as mimetype:
            return b"spreadsheet" in mimetype.read(100)
    return bool({"xl/workbook.xml", "xl/workbook.bin"} & names)


def check_extent(name: str, archive: zipfile.ZipFile) -> None:
    """Calamine fills the rectangle round a sheet's cells, so one far-off cell can fill memory."""
    for member in archive.namelist():
        if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", member):
            continue
        rows = columns = 0
        with archive.open(member) as sheet:
            while chunk := sheet.read(2**22):
                if found := _FILLED_CELL.findall(chunk + sheet.readline(2**8)):
                    letters, numbers = map(set, zip(*found, strict=True))
                    rows = max(rows, *map(int, numbers))
                    columns = max(columns, *map(_column_number, letters))
                    limits.check_sheet(name, rows * columns)


def sheets(source: Source) -> Iterator[tuple[str, Text]]:
    """The title and text of each sheet that has anything on it."""
    try:
        with source.path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            titles = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
            limits.check_files(source.name, len(titles))
            for title in titles:
                sheet = book.get_sheet_by_name(title)
                if sheet.end is None:
                    continue
                limits.check_sheet(source.name, (sheet.end[0] + 1) * (sheet.end[1] + 1))
                rows = sheet.to_python(skip_empty_area=False)
                lines = "".join("\t".join(map(_cell, row)) + "\n" for row in rows)
                yield title, Text(source.name, lines.encode(errors="replace"))
    except BaseException as error:
        # A panic in calamine's Rust arrives as a BaseException that cannot be imported.
        panic = type(error).__name__ == "PanicException"
        if isinstance(error, AnalysisError) or not (panic or isinstance(error, Exception)):
            raise
        raise refusals.damaged(
            source.name,
            "it cannot be opened as a workbook",
            "Save it again from Excel, without a password, or as CSV.",
        ) from None


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1]))


def _cell(value: object) -> str:
    if isinstance(value, str):
        return value.translate(_BREAKS)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return str(value)
