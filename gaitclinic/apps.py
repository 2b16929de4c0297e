from django.apps import AppConfig


class ProjectConfig(AppConfig):
    name = "gaitclinic"

    def ready(self) -> None:
        # Not in __init__.py, the usual place: `gaitclinic analyze` must not load Celery or Django.
        from gaitclinic.celery import app

        app.set_default()
