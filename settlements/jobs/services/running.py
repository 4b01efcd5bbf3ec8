"""What keeps jobs moving: beat's tick, and a command that runs them to the end."""

import time
from collections.abc import Callable
from contextlib import suppress
from datetime import date

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from settlements.jobs.models import Job
from settlements.jobs.ports import CLEANERS, SCHEDULES
from settlements.jobs.registry import JOB_KINDS
from settlements.jobs.services.days import CLOSE_DAY, ask_to_close, blockers, may_close, reopen_if_stalled
from settlements.jobs.services.execution import perform, stop_overdue
from settlements.jobs.services.heartbeats import served_queues
from settlements.jobs.services.inbox import queue_drain
from settlements.jobs.services.messages import dispatch_due
from settlements.jobs.services.queueing import enqueue, wake
from settlements.kernel.errors import Busy, UserError
from settlements.markets.models import Market
from settlements.markets.services.locks import BRIEFLY, lock_wait

Status = Job.Status
POLL_SECONDS = 0.2  # each poll is several queries, taken from the cores that the workers need


def tick() -> None:
    """Queue the days that have ended, and tell workers of whatever is due or has an expired lease."""
    stop_overdue()
    for market in Market.objects.all():
        with suppress(Busy), lock_wait(BRIEFLY):  # the next tick will do
            reopen_if_stalled(market)
        # Looked for first, so that the tick never queues behind a transaction that holds the job's row.
        queued = market.jobs.filter(kind=CLOSE_DAY, key=market.business_date).exclude(status=Status.DONE)
        if may_close(market) and not queued.exists():
            enqueue(market, CLOSE_DAY, market.business_date, again=True)
        for schedule in SCHEDULES.get() if market.live else ():
            schedule.queue_if_due(market)
    with transaction.atomic():
        stale = Job.objects.filter(status=Status.WAITING, due_at__lte=timezone.now())
        free = stale.select_for_update(skip_locked=True, no_key=True).values("pk")
        Job.objects.filter(pk__in=free).update(status=Status.PENDING)
    dispatch_due(Job.objects.all())
    for cleaner in CLEANERS.get():
        cleaner.remove_expired()


def run_due(market: Market) -> None:
    """Run the market's due jobs to the end, on workers where there are any. Closes no day."""
    queue_drain(market)
    while _advance(market.jobs.exclude(kind=CLOSE_DAY)):
        pass


def run_through(market: Market, through: date, on_closed: Callable[[date], None] | None = None) -> None:
    """Close each day up to `through`, with the jobs that this causes. A day that cannot close is an error."""
    ask_to_close(market, through)
    wake(market)
    jobs = market.jobs.exclude(kind=CLOSE_DAY, key__gt=through.isoformat())
    seen = market.last_closed
    while True:
        busy = _advance(jobs)
        market.refresh_from_db(fields=["business_date", "close_through"])
        if on_closed and market.last_closed and market.last_closed != seen:
            on_closed(seen := market.last_closed)
        if busy:
            continue
        if market.business_date > through:
            return
        _raise_if_stuck(market)
        time.sleep(POLL_SECONDS)


def _advance(jobs: QuerySet[Job]) -> bool:
    """Do, or hand over, what is due. Says whether anything was due or running."""
    now = timezone.now()
    jobs = jobs.exclude(kind__in=[name for name, kind in JOB_KINDS.items() if not kind.awaited])
    active = jobs.filter(Q(status=Status.RUNNING) | Q(status=Status.PENDING, due_at__lte=now))
    found = list(active.order_by("pk").only("market", "kind", "queue", "status"))
    if not found:
        return False
    if any(job.status == Status.RUNNING for job in found):
        stop_overdue()
    served = served_queues()
    if served:
        dispatch_due(jobs)
    own = [job for job in found if job.queue not in served]
    # What a day has caused comes before the next day.
    tried = [perform(job.pk) for job in own if job.kind != CLOSE_DAY]
    if not any(tried) and not any(perform(job.pk) for job in own if job.kind == CLOSE_DAY):
        time.sleep(POLL_SECONDS)
    return True


def _raise_if_stuck(market: Market) -> None:
    day = market.business_date
    if not may_close(market):
        raise UserError(f"{market} has since been told to stop before {day}.")
    day_job = enqueue(market, CLOSE_DAY, day)
    # One query, so that a worker cannot finish a part between two queries.
    jobs = list(blockers(day_job) | Job.objects.filter(pk=day_job.pk))
    if any(job.status in (Status.PENDING, Status.RUNNING) for job in jobs):
        return
    cause = next((job for job in jobs if job.pk != day_job.pk), jobs[0])
    market.refresh_from_db(fields=["sealed"])
    reopen_if_stalled(market)
    if cause.status == Status.FAILED:
        raise UserError(f"{day} cannot close: job {cause.pk} ({cause}) failed. {cause.error}")
    if cause.status == Status.WAITING:
        raise UserError(f"{day} is waiting for {cause.waiting_for.rstrip('.')}.")
    enqueue(market, CLOSE_DAY, day, again=True)
