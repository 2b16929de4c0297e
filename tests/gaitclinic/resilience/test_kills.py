"""An acknowledged upload is analysed once, whichever process is killed."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
import requests

from tests.gaitclinic.clinics import Clinic, wait_until_gone
from tests.servers import wait_for


@pytest.fixture(scope="module")
def clinic(set_up, tmp_path_factory):
    with Clinic(tmp_path_factory.mktemp("kills"), **set_up()) as clinic:
        yield clinic.start()


def kill_the_analysis(clinic):
    (process,) = clinic.analysing()
    process.kill()
    wait_until_gone([process])


def kill_the_worker(clinic):
    family = [clinic.worker(), *clinic.worker().children(recursive=True)]
    family[0].kill()
    wait_until_gone(family)


def kill_everything(clinic):
    family = clinic.processes()
    clinic.kill()
    wait_until_gone(family)
    clinic.restart()


def kill_only_the_parent(clinic):
    family = clinic.processes()
    clinic.process.kill()
    clinic.process.wait()
    wait_until_gone(family)
    clinic.restart()


def press_control_c(clinic):
    family, before = clinic.processes(), clinic.log.read_text()
    os.killpg(clinic.process.pid, signal.SIGINT)
    assert clinic.process.wait() == 0
    wait_until_gone(family)
    assert clinic.log.read_text() == before
    clinic.restart()


@pytest.mark.parametrize(
    "blow",
    [kill_the_analysis, kill_the_worker, kill_everything, kill_only_the_parent, press_control_c],
)
def test_an_analysis_under_way_is_resumed(clinic, blow):
    with clinic.in_mid_task() as session:
        blow(clinic)
    clinic.assert_analysed_once(session)
    assert clinic.attempts(session) == 2


def test_a_slow_analysis_is_not_taken_for_dead(clinic):
    with clinic.in_mid_task() as session:
        time.sleep(1.5 * int(clinic.env["GAITCLINIC_STALE_AFTER_S"]))
    clinic.assert_analysed_once(session)
    assert clinic.attempts(session) == 1


def test_a_kill_in_a_stream_of_uploads_loses_none_and_leaves_no_half_record(clinic):
    acknowledged = []

    def keep_uploading():
        with suppress(requests.RequestException):
            while True:
                acknowledged.append(clinic.upload())

    assert clinic.patient
    with ThreadPoolExecutor() as pool:
        clients = [pool.submit(keep_uploading) for _ in range(3)]
        wait_for(lambda: len(acknowledged) >= 12 or any(c.done() for c in clients), "uploads")
        clinic.kill()
    for client in clients:
        client.result()
    clinic.restart()
    stored = [session["id"] for session in clinic.get("/api/v1/sessions/?page_size=100")["results"]]
    assert len(acknowledged) >= 12
    assert set(acknowledged) <= set(stored)
    clinic.assert_analysed_once(*stored)
