from celery import shared_task

from patients.services.lab import bulk
from patients.services.queue import broker, jobs, running


@shared_task(name=broker.TASK)
def analyse(analysis_id: str) -> None:
    running.run(analysis_id, isolated=True)
    bulk.advance()
    jobs.feed_background()
