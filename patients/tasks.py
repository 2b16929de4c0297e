from celery import shared_task

from patients.services import jobs, running


@shared_task(name=jobs.TASK)
def analyse(analysis_id: str) -> None:
    running.run(analysis_id)
    jobs.feed_background()
