import threading

import pytest

import analysis
from analysis import threads
from analysis.readers.tables import bulk
from analysis.simulator import simulate


@pytest.fixture(autouse=True)
def four_cores(monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 4)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)


@pytest.mark.parametrize(("limit", "count"), [("1", 1), ("2", 2), ("64", 4), ("0", 1), ("2,1", 4)])
def test_the_usual_variable_limits_the_threads(monkeypatch, limit, count):
    monkeypatch.setenv("OMP_NUM_THREADS", limit)
    assert threads.count() == count


def test_items_run_together_and_come_back_in_order():
    together = threading.Barrier(3, timeout=60)
    assert threads.each(lambda n: (together.wait(), n)[1], range(3)) == [0, 1, 2]


def test_the_result_is_the_same_on_one_thread(monkeypatch, tmp_path):
    monkeypatch.setattr(bulk, "_BLOCK_BYTES", 2**16)
    path = tmp_path / "walk.csv"
    path.write_bytes(simulate("crouch", duration_s=12, rate_hz=500, emg=True).to_csv())
    on_four = analysis.analyze(path)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert analysis.analyze(path) == on_four
