import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

DATA = Path(os.environ.get("GAITCLINIC_TEST_DATA") or Path(__file__).parents[2] / "shared" / "data")


def unavailable(reason):
    """Skip a test that needs something this machine lacks, except in CI, where all must run."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def data():
    """The folder of public recordings."""
    if not DATA.is_dir():
        unavailable(f"No public recordings in {DATA}; set GAITCLINIC_TEST_DATA to their folder.")
    return DATA
