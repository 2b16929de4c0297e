"""Score the public cohorts, and write the tables in docs/validity.md."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from analysis.errors import AnalysisError
from analysis.validity.page import with_tables
from analysis.validity.scoring import score_cohorts
from analysis.validity.tables import tables

PAGE = Path(__file__).parents[2] / "docs" / "validity.md"


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m analysis.validity", description=__doc__)
    parser.add_argument("data_dir", type=Path, help="the folder of public recordings")
    parser.add_argument("--page", type=Path, default=PAGE, help="default: the checkout's own")
    options = parser.parse_args(argv)
    if not options.page.is_file():
        sys.exit(f"There is no {options.page}. Give a copy of docs/validity.md with --page.")
    try:
        measured = tables(score_cohorts(options.data_dir))
        page = with_tables(options.page.read_text("utf-8"), measured)
        options.page.write_text(page, encoding="utf-8", newline="\n")
    except (AnalysisError, OSError) as error:
        sys.exit(str(error))
    print(*measured.values(), f"Written to {options.page}.", sep="\n\n")


if __name__ == "__main__":
    main()
