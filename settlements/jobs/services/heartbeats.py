"""Which workers and beats are alive, as they themselves record it."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import timedelta

from django.db import Error, connection
from django.db.models import QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from settlements.jobs.limits import duration, time_limit
from settlements.jobs.models import Heartbeat, Job

MISSED_BEATS = 4
KEPT = timedelta(days=1)


def record_heartbeat(name: str, role: str, queues: Iterable[str] = ()) -> None:
    if not Heartbeat.objects.filter(name=name).update(queues=[*queues], seen=Now()):
        Heartbeat.objects.filter(seen__lt=Now() - KEPT).delete()
        Heartbeat.objects.get_or_create(
            name=name, defaults={"role": role, "queues": [*queues], "seen": Now()}
        )


def delete_heartbeat(name: str) -> None:
    """Called as a process stops. If the database is down, the heartbeat expires by itself."""
    with suppress(Error):
        Heartbeat.objects.filter(name=name).delete()
    connection.close()


def alive(role: str) -> QuerySet[Heartbeat]:
    return Heartbeat.objects.filter(role=role, seen__gt=Now() - MISSED_BEATS * duration("HEARTBEAT_SECONDS"))


def served_queues() -> set[str]:
    workers = alive(Heartbeat.Role.WORKER)
    return {queue for queues in workers.values_list("queues", flat=True) for queue in queues}


def overdue_jobs() -> list[Job]:
    """Running jobs that have outlasted their time limit, counted from their start or their lease's end."""
    now = timezone.now()
    return [
        job
        for job in Job.objects.filter(status=Job.Status.RUNNING).defer("args", "result")
        if now - min(job.started or job.due_at, job.due_at) > time_limit(job.kind, job.queue)
    ]


def stalled_queues() -> set[str]:
    """Queues with a job past its time limit, or with one long due while none runs or has lately ended."""
    since = Now() - duration("JOB_STALL_SECONDS")
    due = Job.objects.filter(status=Job.Status.PENDING, due_at__lt=since)
    return {job.queue for job in overdue_jobs()} | {
        queue
        for queue in set(due.values_list("queue", flat=True))
        if not Job.objects.filter(queue=queue, status=Job.Status.RUNNING).exists()
        and not Job.objects.filter(queue=queue, finished__gt=since).exists()
    }


# Names from 0.1.0.
forget = delete_heartbeat
