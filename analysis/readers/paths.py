"""Paths, as a person types them, to the sources that the pipeline takes."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from analysis.errors import AnalysisError
from analysis.readers.recording import Source


def sources(paths: Iterable[str | os.PathLike[str]]) -> list[Source]:
    """Each file once, under its own name, or its whole path where two share a name."""
    files = list({path.resolve(): path for path in map(_readable, paths)}.values())
    if not files:
        raise AnalysisError("no_files", "No files were given. Name at least one recording.")
    names = Counter(path.name for path in files)
    return [Source(path, path.name if names[path.name] == 1 else str(path)) for path in files]


def by_name(said: Mapping[str, str], paths: Iterable[str | os.PathLike[str]]) -> dict[str, str]:
    """What was said of some of these files, under either name that `sources` may give them."""
    given = [Path(path) for path in paths]
    for file in said:
        # It may be a sheet, which is named after its workbook, or any member of a zip.
        if not any(path.name in file or path.suffix.lower() == ".zip" for path in given):
            message = f"{file} is given a trial, but is not among the files. Check its name."
            raise AnalysisError("bad_answer", message)
    return {key: text for file, text in said.items() for key in (Path(file).name, str(Path(file)))}


def _readable(given: str | os.PathLike[str]) -> Path:
    path = Path(given)
    try:
        if path.is_dir():
            raise AnalysisError(
                "not_a_file", f"{path} is a folder. Name the recordings in it, as in {path / '*'}."
            )
        if path.exists() and not path.is_file():
            raise AnalysisError("not_a_file", f"{path} is not a file. Save it to one first.")
        path.open("rb").close()
    except FileNotFoundError:
        raise AnalysisError("not_found", f"{path} does not exist. Check the path.") from None
    except OSError as error:
        raise AnalysisError("unreadable", f"{path} cannot be opened: {error.strerror}.") from None
    return path
