"""Make the built-in references again from the public recordings."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from analysis.errors import AnalysisError
from analysis.references.catalogue import FOLDER
from analysis.references.cohorts import RECIPES
from analysis.references.files import to_json
from analysis.references.fit import who


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m analysis.references", description=__doc__)
    parser.add_argument("data_dir", type=Path, help="the folder of public recordings")
    parser.add_argument("--output", type=Path, default=FOLDER, help="default: the package's own")
    options = parser.parse_args(argv)
    try:
        # All are built before any is written, so a failure leaves the old set whole.
        built = [recipe.build(recipe.controls(options.data_dir)) for recipe in RECIPES.values()]
        options.output.mkdir(parents=True, exist_ok=True)
        for reference in built:
            path = options.output / f"{reference.name}.json"
            path.write_text(to_json(reference), encoding="utf-8", newline="\n")
            print(f"{path}: {who(reference.cohort)}")
    except (AnalysisError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
