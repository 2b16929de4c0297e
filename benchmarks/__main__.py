"""Runs the benchmarks, and exits with 1 if a target is missed."""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmarks import browser, engine, figures, page, pages, pipeline, workers

BENCHMARKS = {
    "analysis": pipeline.against_parsing,
    "length": pipeline.against_length,
    "engine": engine.against_scikit_fuzzy,
    "upload": browser.from_upload_to_report,
    "workers": workers.two_against_one,
    "clinic": pages.against_a_small_clinic,
}


def main() -> int:
    args = _arguments()
    measured: list[figures.Figure] = []
    with tempfile.TemporaryDirectory(prefix="gaitclinic-benchmarks-") as folder:
        try:
            for name in args.names or BENCHMARKS:
                print(f"Measuring: {name}", file=sys.stderr, flush=True)
                measured.extend(BENCHMARKS[name](Path(folder)))
        finally:
            print(page.hardware(), figures.table(measured), sep="\n\n")
    if args.write:
        page.write(measured)
    return 0 if all(figure.met for figure in measured) else 1


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help=f"of {', '.join(BENCHMARKS)}; all unless given")
    add("--write", action="store_true", help="put the figures into docs/performance.md")
    args = parser.parse_args()
    if unknown := [name for name in args.names if name not in BENCHMARKS]:
        parser.error(f"there is no benchmark {unknown[0]}; choose from {', '.join(BENCHMARKS)}")
    if args.write and args.names:
        parser.error("--write needs all the figures, so name no benchmark")
    return args


if __name__ == "__main__":
    sys.exit(main())
