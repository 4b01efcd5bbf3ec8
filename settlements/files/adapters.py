"""An upload ends when its job gives up, and a report run is removed when it expires."""

from django.utils import timezone

from settlements.files.models import ImportLog, ReportRun
from settlements.jobs.models import Job


def clean_up_after(job: Job) -> None:
    if job.kind == "import":
        ImportLog.objects.filter(job=job, status=ImportLog.Status.QUEUED).update(
            status=ImportLog.Status.FAILED, error=ImportLog.JOB_FAILED, finished=timezone.now()
        )


def remove_expired() -> None:
    ReportRun.objects.remove_expired()
