from django.apps import AppConfig
from django.contrib.auth import signals
from django.db.models.signals import post_migrate


class PatientsConfig(AppConfig):
    name = "patients"

    def ready(self) -> None:
        from patients import append_only
        from patients.services.accounts import logins

        post_migrate.connect(append_only.install, sender=self)
        signals.user_logged_in.connect(logins.note_login)
        signals.user_logged_out.connect(logins.note_logout)
        signals.user_login_failed.connect(logins.note_failure)
