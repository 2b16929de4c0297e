"""Messages that are lost, repeated, stale or broken do no harm."""

import time

import pytest
from redis import Redis

from tests.gaitclinic.clinics import Clinic

PUBLISH = """
import uuid
from patients.services.queue import broker
for analysis_id in [{analysis!r}] * 10 + [uuid.uuid4(), "no id at all"]:
    assert broker.publish(analysis_id)
"""


@pytest.fixture(scope="module")
def clinic(set_up, tmp_path_factory):
    with Clinic(tmp_path_factory.mktemp("messages"), **set_up()) as clinic:
        clinic.start().assert_analysed_once(clinic.upload())
        yield clinic


def messages(clinic):
    if url := clinic.env.get("REDIS_URL"):
        redis = Redis.from_url(url)
        return sum(redis.llen(queue) for queue in redis.keys("gaitclinic-*"))
    return len(list((clinic.data / "queue").iterdir()))


def lose_the_queue(clinic):
    if url := clinic.env.get("REDIS_URL"):
        Redis.from_url(url).flushall()
    for message in (clinic.data / "queue").glob("*"):
        # As a power cut leaves a file that was not yet flushed.
        message.write_bytes(b"")


def test_a_lost_queue_is_filled_again(clinic):
    with clinic.paused():
        sessions = [clinic.upload() for _ in range(5)]
        assert messages(clinic) >= 4
        lose_the_queue(clinic)
    clinic.assert_analysed_once(*sessions)


def test_a_waiting_queue_is_not_flooded_with_repeats(clinic):
    with clinic.paused():
        before = messages(clinic)
        sessions = [clinic.upload() for _ in range(8)]
        time.sleep(int(clinic.env["GAITCLINIC_STALE_AFTER_S"]))
        assert messages(clinic) - before <= len(sessions)
    clinic.assert_analysed_once(*sessions)


def test_repeated_and_stale_messages_give_one_result(clinic):
    with clinic.paused():
        session = clinic.upload()
        ((analysis, _),) = clinic.analyses(session)
        clinic.python(PUBLISH.format(analysis=analysis))
    clinic.assert_analysed_once(session, clinic.upload())
    assert clinic.attempts(session) == 1
