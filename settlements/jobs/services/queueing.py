"""Writing jobs, in the transaction that causes them."""

import logging
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from settlements.jobs.models import Job
from settlements.jobs.registry import JOB_KINDS
from settlements.jobs.services.messages import dispatch_on_commit
from settlements.kernel.errors import UserError
from settlements.kernel.explain import plain
from settlements.markets.models import Market

log = logging.getLogger(__name__)


@transaction.atomic(savepoint=False)
def enqueue(
    market: Market,
    kind: str,
    key: object,
    args: Mapping[str, Any] | None = None,
    *,
    again: bool = False,
    due_at: datetime | None = None,
    **links: Any,
) -> Job:
    """Queue the job (market, kind, key), once. `links` are `counter_party`, `requested_by` and `parent`.

    With `again`, a job that has already run or is running runs once more, so that any number of requests
    made before it starts share one run.
    """
    details = {"args": plain(args or {}), "due_at": due_at or timezone.now(), **links}
    job, created = Job.objects.select_for_update(no_key=True).get_or_create(
        market=market, kind=kind, key=str(key), defaults={"queue": JOB_KINDS[kind].queue, **details}
    )
    if created or again:
        log.info("queued", extra={"fields": {"queued_job_id": job.pk, "queued_kind": kind}})
    if created:
        dispatch_on_commit([job])
    elif again:
        job.args = details["args"]
        _requeue(job)
    return job


@transaction.atomic(savepoint=False)
def requeue_all(jobs: QuerySet[Job]) -> None:
    for job in jobs.order_by("pk").select_for_update(no_key=True):
        _requeue(job)


def wake(market: Market) -> None:
    """Let every job that waits for an input check for it again."""
    requeue_all(market.jobs.filter(status=Job.Status.WAITING))


@transaction.atomic
def retry(job: Job) -> Job:
    job = Job.objects.select_for_update(no_key=True).get(pk=job.pk)
    if job.status not in (Job.Status.FAILED, Job.Status.WAITING):
        raise UserError(f"Job {job} is {job.status}; only a failed or waiting one can be retried.")
    _requeue(job)
    return job


def _requeue(job: Job) -> None:
    if job.status == Job.Status.RUNNING:
        job.rerun = True
        job.save(update_fields=["rerun", "args"])
        return
    if job.status != Job.Status.PENDING:
        job.status, job.due_at, job.attempts, job.sent_at = Job.Status.PENDING, timezone.now(), 0, None
        job.waiting_for, job.error, job.finished = "", "", None
    job.save()
    # Even a pending job: a worker that came while this row was locked has passed it by.
    dispatch_on_commit([job])
