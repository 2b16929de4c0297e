"""The product's settings, in a folder of the tests' own, with a broker that goes nowhere."""

import atexit
import os
import re
import shutil
import tempfile

for name in list(os.environ):
    if re.fullmatch("DATABASE_URL|REDIS_URL|GAITCLINIC_(?!TEST_).*", name):
        del os.environ[name]
if os.environ.get("GAITCLINIC_TEST_ON") == "postgresql":
    # A running server, on which the tests make a database of their own, and drop it.
    server = os.environ.get("GAITCLINIC_TEST_POSTGRES", "postgres://127.0.0.1/postgres")
    os.environ["DATABASE_URL"] = server
os.environ["GAITCLINIC_DATA_DIR"] = folder = tempfile.mkdtemp(prefix="gaitclinic-tests-")
atexit.register(shutil.rmtree, folder, ignore_errors=True)
# Playwright keeps an event loop running, which Django takes for asynchronous use.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"

from gaitclinic.settings import *  # noqa: E402, F403
from gaitclinic.settings import DATABASES  # noqa: E402

# On disk, so that threads share it as processes do.
test_database = f"test_gaitclinic_{os.getpid()}" if "DATABASE_URL" in os.environ else f"{folder}/db"
DATABASES["default"]["TEST"] = {"NAME": test_database}
DATABASES["default"]["CONN_MAX_AGE"] = 0
CELERY_BROKER_URL = "memory://"
CELERY_BROKER_TRANSPORT = "memory"
CELERY_BROKER_TRANSPORT_OPTIONS = {}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
