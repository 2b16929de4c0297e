import subprocess
import sys
from pathlib import Path


def test_loading_references_needs_neither_scipy_nor_pandas():
    code = "import sys, analysis.references as r; r.builtin(); print(*sys.modules)"
    root = Path(__file__).parents[3]
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True).split()
    assert not {"scipy", "pandas"} & set(loaded)
