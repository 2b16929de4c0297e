"""Bounds well above real use, checked before the work that they guard."""

from analysis.errors import AnalysisError

MAX_FILE_BYTES = 2**30
MAX_UNPACKED_BYTES = 2 * MAX_FILE_BYTES
#: In one zip, or sheets in one workbook.
MAX_FILES = 500
#: A full-body Nexus export has over a thousand columns.
MAX_CHANNELS = 4096
MAX_DURATION_S = 12 * 3600
#: Samples times channels: 2 GB in memory.
MAX_VALUES = 250_000_000
#: A sheet's cells are held as Python objects, which take far more room than an array.
MAX_SHEET_CELLS = 20_000_000


def check_size(name: str, size_bytes: int) -> None:
    if size_bytes > MAX_FILE_BYTES:
        raise _beyond(name, "is larger than 1 GB", "Export a shorter stretch or fewer channels.")


def check_unpacked(name: str, size_bytes: int) -> None:
    if size_bytes > MAX_UNPACKED_BYTES:
        raise _beyond(name, "unpacks to more than 2 GB", "Upload the recordings one by one.")


def check_files(name: str, count: int) -> None:
    if count > MAX_FILES:
        raise _beyond(name, f"holds more than {MAX_FILES} files", "Upload one session at a time.")


def check_channels(name: str, count: int) -> None:
    if count > MAX_CHANNELS:
        remedy = "Export only the channels of the walk, one to a column."
        raise _beyond(name, f"has more than {MAX_CHANNELS} channels", remedy)


def check_duration(name: str, duration_s: float) -> None:
    if duration_s > MAX_DURATION_S:
        remedy = "Check the unit of its times, or export only the walk."
        raise _beyond(name, f"lasts more than {MAX_DURATION_S // 3600} hours", remedy)


def check_values(name: str, count: float) -> None:
    if count > MAX_VALUES:
        remedy = "Export a shorter stretch or fewer channels."
        raise _beyond(name, f"holds more than {MAX_VALUES // 10**6} million values", remedy)


def check_sheet(name: str, cells: int) -> None:
    if cells > MAX_SHEET_CELLS:
        remedy = "Save the sheet as CSV."
        raise _beyond(name, f"spans more than {MAX_SHEET_CELLS // 10**6} million cells", remedy)


def _beyond(name: str, excess: str, remedy: str) -> AnalysisError:
    return AnalysisError("too_large", f"{name} {excess}, which is the limit. {remedy}")
