from celery.platforms import set_pdeathsig


def post_fork(arbiter: object, worker: object) -> None:
    """Otherwise, the workers of a killed server would keep its port from the next one."""
    set_pdeathsig("SIGKILL")
