"""A poller misses nothing, in either API."""

from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event
from urllib.parse import quote

import pytest
from django.utils import timezone

from patients.models import Session
from patients.services import filing, patients, sessions, signing
from patients.services.changes import changing
from tests.patients.calling import bearing, caller, closing, rows
from tests.patients.fhir.reading import found
from tests.patients.records import analysed, copies, make_patient, make_user, work


class Poller:
    """As docs/api.md describes: it asks again from the latest time that it has seen."""

    def __init__(self, client, query=""):
        self.client, self.query, self.since, self.copy = client, query, "", {}

    def poll(self):
        address = f"/api/v1/scores/?page_size=2&updated_since={quote(self.since)}&{self.query}"
        for row in rows(self.client, address):
            self.copy[row["session"]], self.since = row, row["updated_at"]
        return self.copy


class FhirPoller:
    def __init__(self, client):
        self.client, self.since, self.copy = client, "2000", {}

    def poll(self):
        for resource in found(self.client, f"/fhir/Observation?_lastUpdated=gt{self.since}"):
            self.copy[resource["id"]], self.since = resource, resource["meta"]["lastUpdated"]
        return self.copy


@pytest.fixture
def doctor(db):
    return make_user("clinician")


def test_every_kind_of_change_comes_round_again(reader, session, doctor):
    rest, fhir, other = Poller(reader), FhirPoller(reader), make_patient()
    (bystander,) = copies(session, 1)

    def seen():
        # A later change, so that the session is found only if its own time has moved on.
        sessions.edit(bystander, by=doctor, version=Session.objects.get(pk=bystander.pk).version)
        session.refresh_from_db()
        return rest.poll()[str(session.id)], fhir.poll()[str(session.id)]

    first, _ = seen()
    sessions.reanalyse(session, by=doctor)
    work(session)
    row, observation = seen()
    assert row["analysis"] == str(session.current_id) != first["analysis"]

    filing.move(session, by=doctor, to=other)
    row, observation = seen()
    assert (row["mrn"], row["score"]) == (other.mrn, None)
    assert observation["subject"]["reference"] == f"Patient/{other.id}"
    assert (observation["status"], "valueQuantity" in observation) == ("registered", False)
    work(session)
    row, observation = seen()
    assert row["score"] == observation["valueQuantity"]["value"] == session.current.score

    patients.edit(other, by=doctor, version=1, mrn="Corrected")
    row, observation = seen()
    assert row["mrn"] == observation["subject"]["identifier"]["value"] == "Corrected"

    for status in ("final", "amended"):
        signing.sign(session.current, by=doctor, interpretation=f"Now {status}.")
        row, observation = seen()
        assert row["review_status"] == observation["status"] == status
        session = Session.objects.get(pk=session.pk)

    filing.withdraw(session, by=doctor, reason="A test walk.")
    row, observation = seen()
    assert row["review_status"] == observation["status"] == "entered-in-error"
    assert (row["score"], row["legs"]) == (None, None)
    assert not {"valueQuantity", "component"} & set(observation)


@pytest.mark.parametrize("signed", [False, True])
def test_a_poller_of_one_patient_hears_that_a_session_was_not_theirs(
    reader, session, doctor, signed
):
    mrn, other = session.patient.mrn, make_patient()
    if signed:
        signing.sign(session.current, by=doctor, interpretation="Stiff knee.")
    poller = Poller(reader, f"mrn={mrn}")
    poller.poll()
    moved = work(filing.move(session, by=doctor, to=other))
    (row,) = poller.poll().values()
    assert (row["mrn"], row["review_status"], row["score"]) == (mrn, "entered-in-error", None)
    (theirs,) = rows(reader, f"/api/v1/scores/?mrn={other.mrn}")
    assert (theirs["session"], theirs["score"]) == (str(moved.id), moved.current.score)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    "address", ["/api/v1/scores/?updated_since=2000-01-01", "/fhir/Observation?_lastUpdated=gt2000"]
)
def test_a_late_commit_is_not_left_behind_the_pollers_own_clock(address):
    session, secret = analysed(make_patient()), caller("integration").secret
    assert "Late" not in bearing(secret).get(address).text
    stamped, commit = Event(), Event()

    def change_slowly():
        with changing() as now:
            Session.objects.update(condition="Late", updated_at=now)
            stamped.set()
            commit.wait()

    with ThreadPoolExecutor(2) as pool:
        change = pool.submit(closing(change_slowly))
        stamped.wait()
        next_since = timezone.now()
        poll = pool.submit(closing(lambda: bearing(secret).get(address)))
        # Time enough for a poll that does not wait to answer wrongly. A right one needs none.
        wait([poll], timeout=1)
        commit.set()
    change.result()
    session.refresh_from_db()
    assert session.updated_at < next_since, "The next poll will not see it, so this one must."
    assert "Late" in poll.result().text


@pytest.mark.django_db(transaction=True)
def test_a_poller_beside_several_writers_ends_with_the_truth():
    session, doctor = analysed(make_patient()), make_user("clinician")
    poller = Poller(caller("integration"))

    def edit(each):
        for version in range(1, 6):
            sessions.edit(each, by=doctor, version=version, condition=f"Edit {version}")

    with ThreadPoolExecutor(3) as pool:
        edits = [pool.submit(closing(edit), each) for each in copies(session, 9)]
        while not all(each.done() for each in edits):
            poller.poll()
    assert [each.result() for each in edits] == [None] * 9
    copy = {key: row["condition"] for key, row in poller.poll().items()}
    assert copy == {str(each.id): each.condition for each in Session.objects.all()}
