"""Telling workers of jobs. A message that is not sent is no error: the tick sends it again."""

import logging
from collections.abc import Iterable, Sequence

from celery import current_app
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from settlements.jobs.limits import duration, time_limit
from settlements.jobs.models import Job
from settlements.jobs.services.heartbeats import served_queues

log = logging.getLogger(__name__)


def send(job_id: int, queue: str) -> None:
    kind = Job.objects.filter(pk=job_id).values_list("kind", flat=True).first() or ""
    # The tick takes an overdue job's locks away. A little later Celery kills its process, to free the slot.
    kill_after = time_limit(kind, queue) + 2 * duration("TICK_SECONDS")
    current_app.send_task(
        "jobs.run",
        args=[job_id],
        queue=queue,
        retry=False,
        ignore_result=True,
        time_limit=kill_after.total_seconds(),
    )


def dispatch(jobs: Sequence[Job]) -> None:
    served = served_queues()
    wanted = [job for job in jobs if job.queue in served]
    if not wanted:
        return
    with transaction.atomic():
        # Stamped first, so that a worker which answers at once finds the row free.
        free = Job.objects.filter(pk__in=[job.pk for job in wanted]).select_for_update(
            skip_locked=True, no_key=True
        )
        Job.objects.filter(pk__in=free.values("pk")).update(sent_at=timezone.now())
    try:
        for job in wanted:
            send(job.pk, job.queue)
    except Exception as error:
        log.warning("The broker did not accept the message; the tick will send it again: %s", error)


def dispatch_due(jobs: QuerySet[Job]) -> None:
    """Send a message for each due job that has none yet, or whose message may be lost.

    An unanswered message is most likely still in line while the broker holds any for its queue. Then only
    the oldest such job is sent again, so that a lost one still gets its turn and a backlog does not multiply.
    """
    now = timezone.now()
    due = jobs.filter(queue__in=served_queues(), due_at__lte=now).order_by("pk").only("queue")
    unanswered = Q(sent_at__lte=now - duration("JOB_RESEND_SECONDS"))
    pending, lease_ended = Q(status=Job.Status.PENDING), Q(status=Job.Status.RUNNING)
    wanted = list(due.filter((pending | lease_ended) & Q(sent_at=None) | lease_ended & unanswered))
    in_line = due.filter(pending & unanswered)
    for queue, length in queue_lengths(in_line.order_by().values_list("queue", flat=True).distinct()).items():
        wanted += in_line.filter(queue=queue)[: 1 if length else None]
    if wanted:
        dispatch(wanted)


def queue_lengths(queues: Iterable[str]) -> dict[str, int]:
    """How many messages the broker holds for each queue. One that does not answer is taken to hold none."""
    lengths = dict.fromkeys(queues, 0)
    if lengths:
        try:
            with current_app.connection_for_write() as broker, broker.channel() as channel:
                for queue in lengths:
                    # Not passively: Redis has no key for an empty queue, and that would be an error.
                    lengths[queue] = channel.queue_declare(queue).message_count
        except Exception as error:
            log.warning("The broker did not say how long its queues are: %s", error)
    return lengths


def dispatch_on_commit(jobs: Sequence[Job]) -> None:
    def after_commit() -> None:
        dispatch(jobs)

    if jobs:
        transaction.on_commit(after_commit, robust=True)


# Names from 0.1.0.
nudge = dispatch
nudge_on_commit = dispatch_on_commit
