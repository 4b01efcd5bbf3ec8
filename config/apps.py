from django.apps import AppConfig
from django.db.backends.signals import connection_created


class ProjectConfig(AppConfig):
    name = "config"
    verbose_name = "gridsettle"

    def ready(self) -> None:
        from config import celery, system_checks, wiring  # noqa: F401
        from config.runtime import database
        from config.runtime.monitoring import logs
        from settlements.jobs.services import around_jobs

        wiring.bind_ports()
        connection_created.connect(database.configure_session)
        around_jobs(logs.identify_job)
