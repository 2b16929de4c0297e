import pytest
from django.test import Client

from tests.patients.calling import caller
from tests.patients.records import analysed, make_patient, make_user


@pytest.fixture
def client_as(db):
    """Gives a client that is logged in with these roles; its user is `.user`."""

    def log_in(*roles):
        client = Client()
        client.user = make_user(*roles)
        client.force_login(client.user)
        return client

    return log_in


@pytest.fixture
def therapist(client_as):
    return client_as("therapist")


@pytest.fixture
def clinician(client_as):
    return client_as("clinician")


@pytest.fixture
def administrator(client_as):
    return client_as("administrator")


@pytest.fixture
def patient(db):
    return make_patient()


@pytest.fixture
def session(patient):
    """An analysed session of a simulated stiff-knee walk."""
    return analysed(patient)


@pytest.fixture
def reader(db):
    """A client with a read-only token."""
    return caller("integration")


@pytest.fixture
def writer(db):
    """A client with a token that can upload."""
    return caller("therapist")
