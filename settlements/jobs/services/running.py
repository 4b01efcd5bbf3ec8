"""What keeps jobs moving: beat's tick, and a command that sees them through."""

import time
from collections.abc import Callable
from datetime import date

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from settlements.jobs.limits import span
from settlements.jobs.models import Job
from settlements.jobs.services.days import CLOSE_DAY, ask_to_close, blockers, may_close
from settlements.jobs.services.messages import nudge
from settlements.jobs.services.performing import perform
from settlements.jobs.services.presence import served_queues
from settlements.jobs.services.queueing import enqueue, wake
from settlements.kernel.errors import UserError
from settlements.markets.models import Market

Status = Job.Status
POLL_SECONDS = 0.2  # each look is several queries, taken from the cores that the workers need


def tick() -> None:
    """Queue the days that have ended, and tell workers of whatever is due or has an expired lease."""
    for market in Market.objects.all():
        # Looked for first, so that the tick never queues behind a transaction that holds the job's row.
        queued = market.jobs.filter(kind=CLOSE_DAY, key=market.business_date).exclude(status=Status.DONE)
        if may_close(market) and not queued.exists():
            enqueue(market, CLOSE_DAY, market.business_date, again=True)
    with transaction.atomic():
        stale = Job.objects.filter(status=Status.WAITING, due_at__lte=timezone.now())
        free = stale.select_for_update(skip_locked=True, no_key=True).values("pk")
        Job.objects.filter(pk__in=free).update(status=Status.PENDING)
    nudge(list(_due(Job.objects.all()).filter(_unannounced()).only("queue")))


def run_due(market: Market) -> None:
    """See the market's due jobs through, on workers where there are any. Closes no day."""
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
    active = jobs.filter(Q(status=Status.RUNNING) | Q(status=Status.PENDING, due_at__lte=now))
    found = list(active.order_by("pk").only("market", "kind", "queue"))
    if not found:
        return False
    served = served_queues()
    if served:
        nudge(list(_due(jobs).filter(_unannounced())))
    own = [job for job in found if job.queue not in served]
    # What a day has caused comes before the next day.
    tried = [perform(job.pk) for job in own if job.kind != CLOSE_DAY]
    if not any(tried) and not any(perform(job.pk) for job in own if job.kind == CLOSE_DAY):
        time.sleep(POLL_SECONDS)
    return True


def _raise_if_stuck(market: Market) -> None:
    day = market.business_date
    if not may_close(market):
        raise UserError(f"{market} was told meanwhile to stop before {day}.")
    day_job = enqueue(market, CLOSE_DAY, day)
    # One query, so that a worker cannot finish a part between two looks.
    jobs = list(blockers(day_job) | Job.objects.filter(pk=day_job.pk))
    if any(job.status in (Status.PENDING, Status.RUNNING) for job in jobs):
        return
    cause = next((job for job in jobs if job.pk != day_job.pk), jobs[0])
    if cause.status == Status.FAILED:
        raise UserError(f"{day} cannot close: job {cause.pk} ({cause}) failed. {cause.error}")
    if cause.status == Status.WAITING:
        raise UserError(f"{day} is waiting for {cause.waiting_for.rstrip('.')}.")
    enqueue(market, CLOSE_DAY, day, again=True)


def _due(jobs: QuerySet[Job]) -> QuerySet[Job]:
    return jobs.filter(status__in=(Status.PENDING, Status.RUNNING), due_at__lte=timezone.now()).order_by("pk")


def _unannounced() -> Q:
    return Q(sent_at=None) | Q(sent_at__lte=timezone.now() - span("JOB_RESEND_SECONDS"))
