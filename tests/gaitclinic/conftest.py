import pytest

from tests.services import Postgres, Redis


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture(scope="session")
def redis():
    with Redis() as server:
        yield server


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def set_up(request):
    """Gives the variables for a new clinic: SQLite and a folder, or PostgreSQL and Redis."""
    if request.param == "sqlite":
        return dict
    postgres, redis = map(request.getfixturevalue, ["postgres", "redis"])
    return lambda: {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.url}
