"""Closing business dates, one job each, in order."""

import time
from datetime import date

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from settlements.jobs.models import DayClose, Job
from settlements.jobs.registry import JOB_KINDS, STEPS, Day, Parts, Waiting
from settlements.jobs.services.progress import report_progress
from settlements.jobs.services.queueing import enqueue, requeue_all
from settlements.kernel.errors import UserError
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import Market
from settlements.markets.services import lock, today
from settlements.markets.services.markets import LAST_YEAR

CLOSE_DAY = "day"
UNFINISHED = (Job.Status.PENDING, Job.Status.RUNNING, Job.Status.FAILED)


def may_close(market: Market) -> bool:
    """Whether the open day has been asked to close, or has ended in a live market."""
    if market.close_through and market.business_date <= market.close_through:
        return True
    return market.live and market.business_date < today(market)


@transaction.atomic
def ask_to_close(market: Market, through: date) -> Job | None:
    """Queue the closing of every day up to `through`. Returns the open day's job, unless all are closed."""
    lock(market)
    if through < market.start:
        raise UserError(f"{market} starts on {market.start}, so there is nothing to close through {through}.")
    if through.year > LAST_YEAR:
        raise UserError(f"Days can be closed up to the year {LAST_YEAR}, not through {through}.")
    if market.live and through > today(market):
        raise UserError(f"{market} is live, and {through} has not come yet.")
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
    market = lock(job.market)
    day = Day(market, date.fromisoformat(job.key))
    if day.date != market.business_date:
        return None
    record = market.day_closes.filter(date=day.date).first() or DayClose(market=market, date=day.date)
    if not record.steps and not may_close(market):
        return None
    # A job that one of the day's own steps queued lands before the next day, whether or not this one splits.
    held = job.parts.exclude(status=Job.Status.DONE) if record.steps else _holders(market)
    if blocker := held.first():
        return Waiting(f"job {blocker}")
    try:
        with transaction.atomic():
            return _take_steps(job, day, record)
    except Waiting as missing:
        # The lock outlasts the savepoint, so whoever brings the input finds the job waiting, and wakes it.
        return missing


def _take_steps(job: Job, day: Day, record: DayClose) -> Waiting | None:
    market = day.market
    steps = sorted(STEPS.values(), key=lambda step: (step.order, step.name))
    for number, step in enumerate(steps):
        if step.name in record.steps:
            continue
        report_progress(number / len(steps), step.name)
        began = time.perf_counter()
        parts = step.run(day)
        record.steps[step.name] = round(time.perf_counter() - began, 4)
        if parts and parts.args:
            _save(record, day)
            return _split(job, step.name, parts)

    record.closed = timezone.now()
    _save(record, day)
    market.business_date += ONE_DAY
    market.save(update_fields=["business_date"])
    if may_close(market):
        enqueue(market, CLOSE_DAY, market.business_date, again=True)
    return None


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


def _split(job: Job, step: str, parts: Parts) -> Waiting:
    for number, args in enumerate(parts.args, 1):
        enqueue(job.market, parts.kind, f"{job.key}/{step}/{number}", {"date": job.key, **args}, parent=job)
    return Waiting(f"the {len(parts.args)} parts of {step}")


def _save(record: DayClose, day: Day) -> None:
    record.settings |= day.rules.used
    record.save()
