from celery import shared_task

from patients.services import broker, jobs, running


@shared_task(name=broker.TASK)
def analyse(analysis_id: str) -> None:
    running.run(analysis_id, isolated=True)
    jobs.feed_background()
