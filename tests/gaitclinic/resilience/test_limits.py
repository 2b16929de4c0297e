"""A file that kills, hangs or swamps its analysis fails alone."""

import pytest

from patients.services.queue.jobs import MAX_ATTEMPTS
from tests.gaitclinic.clinics import Clinic, being_read
from tests.servers import wait_for


@pytest.fixture(scope="module")
def clinic(set_up, tmp_path_factory):
    with Clinic(
        tmp_path_factory.mktemp("limits"), **set_up(), GAITCLINIC_MEMORY_LIMIT_MB="400"
    ) as clinic:
        yield clinic.start()


def assert_failed_alone(clinic, session, saying):
    state = clinic.ended(session)
    assert state["status"] == "failed"
    assert saying in str(state["error"])
    clinic.assert_analysed_once(clinic.upload())


def test_a_file_that_hangs(set_up, tmp_path):
    # A clinic of its own: on a busy machine, the other tests' files would meet this limit first.
    with Clinic(tmp_path, **set_up(), GAITCLINIC_TIME_LIMIT_S="15") as clinic:
        session, path = clinic.start().upload_that_hangs()
        with being_read(path):
            clinic.assert_analysed_once(clinic.upload())
            assert_failed_alone(clinic, session, "took too long")
        assert clinic.attempts(session) == 1


def test_a_file_that_needs_too_much_memory(clinic):
    # 40 million numbers, of 8 bytes each once they are read.
    table = b"left_heel,right_heel,left_knee,right_knee\n" + b"0,1,2,3\n" * 10_000_000
    assert_failed_alone(clinic, clinic.upload(table), "too much memory")


def test_a_file_that_crashes_every_time(clinic):
    session, path = clinic.upload_that_hangs()
    killed = set()
    with being_read(path):
        for _ in range(MAX_ATTEMPTS):
            (process,) = wait_for(lambda: set(clinic.analysing()) - killed, "the next attempt")
            process.kill()
            killed.add(process)
    assert_failed_alone(clinic, session, f"interrupted {MAX_ATTEMPTS} times")


def test_a_question_comes_back_from_the_isolated_process(clinic):
    table = b"time,unheard of\n" + b"".join(b"%.2f,%d\n" % (i / 100, i % 90) for i in range(900))
    assert clinic.ended(clinic.upload(table))["status"] == "needs_input"


def test_analyses_start_from_a_warm_process_with_one_thread(clinic):
    # What an analysis imports ends with its own process, so only warming up can have loaded this.
    for pooled in wait_for(clinic.worker().children, "the pool"):
        assert any("/scipy/signal/" in mapped.path for mapped in pooled.memory_maps())
        assert pooled.num_threads() == 1
