"""The database, the queue and the store of recordings."""

import hmac
from typing import Any

from gaitclinic.datadir import private_folder
from gaitclinic.settings.base import DATA_DIR
from gaitclinic.settings.environment import env
from gaitclinic.settings.security import SECRET_KEY

_database = env.database("DATABASE_URL") or {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": DATA_DIR / "gaitclinic.sqlite3",
}
if _database["ENGINE"].endswith("sqlite3"):
    # Web and worker share the file: writers queue for it at once, and readers never wait.
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA secure_delete=ON",
    }
else:
    _database["OPTIONS"] = {"connect_timeout": 5} | _database.get("OPTIONS", {})
DATABASES = {"default": _database | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}

MEDIA_ROOT = private_folder(DATA_DIR / "files")
FILE_UPLOAD_TEMP_DIR = private_folder(DATA_DIR / "tmp")
FILE_UPLOAD_PERMISSIONS = 0o600
DATA_UPLOAD_MAX_NUMBER_FILES = 500
# Each file can be given a leg and a trial, and each of its columns three answers.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

S3_BUCKET = env.str("GAITCLINIC_S3_BUCKET")
S3_ENDPOINT = env.str("GAITCLINIC_S3_ENDPOINT")
_store: dict[str, Any] = {"BACKEND": "patients.storage.DurableStorage"}
if S3_BUCKET:
    _store = {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {
            "bucket_name": S3_BUCKET,
            "endpoint_url": S3_ENDPOINT or None,
            # A larger download goes to disk, where it does not count against the memory limit.
            "max_memory_size": 2**26,
        },
    }
STORAGES = {
    "default": _store,
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

TIME_LIMIT_S = env.int("GAITCLINIC_TIME_LIMIT_S", default=600)
MEMORY_LIMIT_MB = env.int("GAITCLINIC_MEMORY_LIMIT_MB", default=6000)
STALE_AFTER_S = env.int("GAITCLINIC_STALE_AFTER_S", default=20)

REDIS_URL = env.str("REDIS_URL")
CELERY_BROKER_URL = REDIS_URL or "filesystem://localhost"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any]
if REDIS_URL:
    # An upload must not wait for a broker that is down: the scheduler delivers it later.
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "socket_connect_timeout": 2,
        "socket_timeout": 3,
        "max_retries": 0,
    }
    CELERY_WORKER_PREFETCH_MULTIPLIER = 1
else:
    CELERY_BROKER_TRANSPORT = "gaitclinic.folder_broker:Transport"
    _queue = str(private_folder(DATA_DIR / "queue"))
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": _queue,
        "data_folder_out": _queue,
        "polling_interval": 0.05,
    }
    # On this transport Celery acknowledges up to 2 s late, and would idle with less in hand.
    CELERY_WORKER_PREFETCH_MULTIPLIER = 8

# Each clinic has a queue of its own, so that several can share a Redis.
_clinic = hmac.new(SECRET_KEY.encode(), f"queue of {_database['NAME']}".encode(), "sha256")
CELERY_TASK_DEFAULT_QUEUE = f"gaitclinic-{_clinic.hexdigest()[:12]}"
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_PUBLISH_RETRY = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
# A last resort: `patients.services.queue.isolation` enforces the limit itself.
CELERY_TASK_TIME_LIMIT = TIME_LIMIT_S + 120
