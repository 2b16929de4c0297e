"""Where the tests find PostgreSQL. They make databases of their own there, and drop them."""

import os

POSTGRES_URL = os.environ.get("GAITCLINIC_TEST_POSTGRES", "postgres://127.0.0.1/postgres")
