import logging
import os
import warnings
from typing import Any

from celery import Celery, signals
from celery.exceptions import SecurityWarning

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gaitclinic.settings")
# The commands have checked the settings. Django's other checks would load every view into a worker.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

app = Celery("gaitclinic")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()

# Celery warns of running as root, which is for whoever starts us to decide.
warnings.filterwarnings("ignore", category=SecurityWarning)


@signals.setup_logging.connect
def keep_logging(**_: Any) -> None:
    """Merely by being connected, this stops Celery from replacing Django's logging."""


@signals.worker_init.connect
def warm_up(**_: Any) -> None:
    from patients.services.queue import running

    try:
        running.warm_up()
    except OSError:
        logging.getLogger(__name__).exception("The worker starts without warming up.")
