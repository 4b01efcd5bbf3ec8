"""Closing business dates, one job each, in order."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import date

from django.db import transaction
from django.db.models import Q, QuerySet

from settlements.jobs.models import DayClose, Job
from settlements.jobs.registry import JOB_KINDS, Day, Waiting
from settlements.jobs.services import inbox
from settlements.jobs.services.closing import THE_CLOSE, take_steps, unseal
from settlements.jobs.services.queueing import enqueue, requeue_all
from settlements.kernel.errors import UserError
from settlements.kernel.unlikely import unlikely
from settlements.markets.models import Market
from settlements.markets.services import lock, today
from settlements.markets.services.locks import closing, lock_to_close, not_waiting_for_a_close
from settlements.markets.services.markets import LAST_YEAR

CLOSE_DAY = "day"
USUAL_RUN_DAYS = 31
UNFINISHED = (Job.Status.PENDING, Job.Status.RUNNING, Job.Status.FAILED)


def may_close(market: Market) -> bool:
    """Whether the open day has been asked to close, or has ended in a live market."""
    if market.close_through and market.business_date <= market.close_through:
        return True
    return market.live and market.business_date < today(market)


@transaction.atomic
def ask_to_close(market: Market, through: date) -> Job | None:
    """Queue the closing of every day up to `through`. Returns the open day's job, unless all are closed."""
    lock(market, while_sealed=True)
    if through < market.start:
        raise UserError(f"{market} starts on {market.start}, so there is nothing to close through {through}.")
    if through.year > LAST_YEAR:
        raise UserError(f"Days can be closed up to the year {LAST_YEAR}, not through {through}.")
    if market.live and through > today(market):
        raise UserError(f"{market} is live, and {through} has not come yet.")
    if (days := (through - market.business_date).days + 1) > USUAL_RUN_DAYS:
        unlikely(
            "long run", f"This closes {days:,} days, through {through}. A closed day cannot be reopened."
        )
    market.close_through = through
    market.save(update_fields=["close_through"])
    if through < market.business_date:
        return None
    job = enqueue(market, CLOSE_DAY, market.business_date, again=True)
    requeue_all(blockers(job).filter(status__in=(Job.Status.FAILED, Job.Status.WAITING)))
    return job


def blockers(day_job: Job) -> QuerySet[Job]:
    """The unfinished jobs that a day is held up by: its parts, and those that must land before it."""
    return _holders(day_job.market) | day_job.parts.exclude(status=Job.Status.DONE)


def close_day(job: Job) -> Waiting | None:
    """Take the day's remaining steps. If one lacks an input, all since the last split are undone."""
    market = lock_to_close(job.market)
    day = Day(market, date.fromisoformat(job.key))
    if day.date != market.business_date:
        return None
    record = market.day_closes.filter(date=day.date).first() or DayClose(market=market, date=day.date)
    if not record.pk and not may_close(market):
        return None
    # A job that one of the day's own steps queued lands before the next day, whether or not this one splits.
    held = job.parts.exclude(status=Job.Status.DONE) if record.pk else _holders(market)
    if blocker := held.first():
        return Waiting(f"job {blocker}")
    try:
        with transaction.atomic():
            waiting = take_steps(job, day, record)
    except Waiting as missing:
        # The lock outlasts the savepoint, so whoever brings the input finds the job waiting, and wakes it.
        if inbox.has_pending(lock(market)):
            requeue_all(Job.objects.filter(pk=job.pk))  # the input may be among them
        unseal(market)
        return missing
    if not waiting and may_close(market):
        enqueue(market, CLOSE_DAY, market.business_date, again=True)
    return waiting


@contextmanager
def lock_rules_for(job: Job) -> Iterator[None]:
    """A day's job and its parts write to sealed books. Any other job gives way to them at once."""
    with ExitStack() as stack:
        stack.enter_context(not_waiting_for_a_close())
        if job.kind == CLOSE_DAY or job.parent_id:
            stack.enter_context(closing(job.market))
        yield


def reopen_if_stalled(market: Market) -> None:
    """A close that cannot go on by itself must not keep out the write that would let it."""
    if not market.sealed:
        requeue_all(market.jobs.filter(status=Job.Status.WAITING, waiting_for=THE_CLOSE))
        inbox.queue_drain(market)
    elif _stalled(market):
        with transaction.atomic(), closing(market):
            if lock(market).sealed and _stalled(market):
                unseal(market)


def _stalled(market: Market) -> bool:
    day = {"kind": CLOSE_DAY, "key": market.business_date}
    part = Q(**{f"parent__{name}": value for name, value in day.items()})
    stopped = Q(part, status__in=(Job.Status.FAILED, Job.Status.WAITING)) | Q(status=Job.Status.FAILED, **day)
    return market.jobs.filter(stopped).exists()


def resume_day(finished: Job) -> None:
    """Let the day go on if `finished` was the last job that it waited for."""
    if JOB_KINDS[finished.kind].holds_day:
        days = finished.market.jobs.filter(kind=CLOSE_DAY)
        requeue_all(days.filter(status__in=(Job.Status.WAITING, Job.Status.RUNNING)))
    if finished.parent_id is None:
        return
    # Parts that end together take turns on this row, so the last one sees all the others done.
    parent = Job.objects.select_for_update(no_key=True).get(pk=finished.parent_id)
    if not parent.parts.exclude(status=Job.Status.DONE).exists():
        requeue_all(Job.objects.filter(pk=parent.pk))


def _holders(market: Market) -> QuerySet[Job]:
    kinds = [name for name, kind in JOB_KINDS.items() if kind.holds_day]
    return Job.objects.filter(market=market, kind__in=kinds, status__in=UNFINISHED)
