import numpy as np
import pytest

from analysis.readers.tables import bulk, grid
from tests.analysis.readers.samples import FORCE, KNEE, read, refusal, table

LINES = table().splitlines()


@pytest.fixture(params=[1, 500], ids=["a line a block", "several"])
def small_blocks(request, monkeypatch):
    monkeypatch.setattr(bulk, "_BLOCK_BYTES", request.param)


def with_line(line):
    return "\n".join([*LINES[:350], line, *LINES[351:], ""])


def test_blocks_are_joined_in_order(small_blocks, monkeypatch):
    monkeypatch.delattr(grid, "_parse_carefully")
    knee, force = read(table()).columns
    np.testing.assert_allclose([knee.values, force.values], [KNEE, FORCE])


@pytest.mark.parametrize("line", ["3.49,1,2,3", "3.49,1", "3.49,1,x", '3.49,"1,2', "3.49,1_0,2"])
def test_an_odd_line_is_named_wherever_a_block_starts(small_blocks, line):
    assert "line 351" in refusal(with_line(line)).message


def test_a_late_remark_does_not_slow_the_table(monkeypatch):
    monkeypatch.delattr(grid, "_parse_carefully")
    text = table("time,left_knee,note", "{t:.2f},{k},").replace(",\n3.50", ",turn\n3.50")
    np.testing.assert_allclose(read(text).columns[0].values, KNEE)
