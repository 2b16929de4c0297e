from django.apps import AppConfig
from django.core import checks


class ProjectConfig(AppConfig):
    name = "gaitclinic"

    def ready(self) -> None:
        # Not in __init__.py, the usual place: `gaitclinic analyze` must not load Celery or Django.
        from gaitclinic.celery import app
        from gaitclinic.settings_checks import TAG, check_settings

        app.set_default()
        checks.register(check_settings, TAG)
