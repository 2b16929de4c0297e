"""Redis and PostgreSQL stop and start under a running clinic, or are shared with another."""

import pytest
import requests
from redis import Redis

from tests.gaitclinic.clinics import Clinic
from tests.servers import wait_for


@pytest.fixture(scope="module")
def clinic(postgres, redis, tmp_path_factory):
    variables = {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.url}
    with Clinic(tmp_path_factory.mktemp("outages"), **variables) as clinic:
        clinic.start().assert_analysed_once(clinic.upload())
        yield clinic


def health(clinic):
    response = requests.get(f"{clinic.url}/healthz")
    return response.status_code, response.json()


def test_uploads_are_taken_while_redis_is_down(clinic, redis):
    with redis.down():
        sessions = [clinic.upload() for _ in range(3)]
        wait_for(lambda: health(clinic)[1]["queue"]["age_s"] > 0, "the queue to age")
        status, report = health(clinic)
        assert (status, report["database"], report["broker"]) == (503, "ok", "down")
        assert report["queue"]["waiting"] == 3
        assert "Check REDIS_URL" in clinic.run("check").stderr
    clinic.assert_analysed_once(*sessions)
    assert health(clinic)[0] == 200


def test_redis_restarts_in_mid_task(clinic, redis):
    with clinic.in_mid_task() as session, redis.down():
        pass
    clinic.assert_analysed_once(session, clinic.upload())


def test_the_database_restarts_in_mid_task(clinic, postgres):
    with clinic.in_mid_task() as session, postgres.down():
        pass
    clinic.assert_analysed_once(session, clinic.upload())


def test_a_result_that_finds_the_database_down_is_computed_again(clinic, postgres):
    with clinic.in_mid_task() as session:
        postgres.stop()
    try:
        wait_for(lambda: not clinic.analysing(), "the computation to end")
    finally:
        postgres.start()
    clinic.assert_analysed_once(session)


def test_requests_are_told_that_the_database_is_down(clinic, postgres):
    browser, before = clinic.browser, clinic.stored_files()
    with postgres.down():
        assert health(clinic) == (
            503,
            {"status": "down", "database": "down", "broker": "ok", "queue": None},
        )
        search = clinic.request("GET", "/fhir/Patient?family=Secretfamily")
        page = browser.get(f"{clinic.url}/patients/?q=Secretfamily")
        for response in (clinic.send(), search, page):
            assert response.status_code == 503
            assert "database is not available" in response.text
    assert clinic.stored_files() == before
    clinic.assert_analysed_once(clinic.upload())
    assert "secret" not in clinic.log.read_text().lower()


def test_a_second_clinic_on_the_same_redis_takes_none_of_the_messages(
    clinic, postgres, redis, tmp_path
):
    client = Redis.from_url(redis.url)
    with Clinic(tmp_path, DATABASE_URL=postgres.new_database(), REDIS_URL=redis.url) as other:
        with clinic.paused():
            sessions = [clinic.upload() for _ in range(3)]
            (queue,) = client.keys("gaitclinic-*")
            waiting = set(client.lrange(queue, 0, -1))
            other.start().assert_analysed_once(other.upload())
            assert waiting <= set(client.lrange(queue, 0, -1))
        clinic.assert_analysed_once(*sessions)
