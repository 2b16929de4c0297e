"""The broker, which carries analyses' ids to the workers. Its failure never fails a request."""

from uuid import UUID

from celery import current_app

TASK = "patients.analyse"


def publish(analysis_id: UUID) -> bool:
    try:
        current_app.send_task(TASK, args=[str(analysis_id)], ignore_result=True)
    except Exception:
        return False
    return True


def length() -> int | None:
    """How many messages it holds for this clinic, or None if it cannot be reached."""
    try:
        with current_app.connection_for_write() as connection:
            queue = connection.default_channel.queue_declare(current_app.conf.task_default_queue)
    except Exception:
        return None
    return int(queue.message_count)
