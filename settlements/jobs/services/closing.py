"""Taking one day through the plan: seal, compute, post and advance.

A close is one transaction until a step splits into jobs. What it has done by then is committed, and the
books stay sealed against other writers until the date has advanced.
"""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.utils import timezone

from settlements.jobs.models import DayClose, Job
from settlements.jobs.numbered_steps import with_numbered_steps
from settlements.jobs.plan import DayPlan, ShardedStep, Stage, Step, checked_plan
from settlements.jobs.registry import Day, Waiting
from settlements.jobs.services import inbox, shards
from settlements.jobs.services.progress import report_progress
from settlements.jobs.services.queueing import enqueue, requeue_all
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import Market
from settlements.markets.services.locks import set_sealed
from settlements.store import fetch

THE_CLOSE = "the day's close"  # what a job waits for if it has found the books sealed
_HOLIDAYS = """
    SELECT calendar, date, is_open FROM markets_holiday
    WHERE market_id = %(market)s AND date >= %(day)s ORDER BY date, calendar
"""


def take_steps(job: Job, day: Day, record: DayClose) -> Waiting | None:
    """Take the steps that remain, up to the next split or the end of the day."""
    plan = checked_plan()
    stages = with_numbered_steps(plan.stages)
    if not day.market.sealed:
        _record_inputs(plan, day, record)
    for number, stage in enumerate(stages):
        if not (remaining := [step for step in stage if step.id not in record.steps]):
            continue
        report_progress(number / len(stages), remaining[0].summary)
        if waiting := _take_stage(job, day, record, remaining):
            _seal(day, record, stages[number:])
            return waiting
    _advance(plan, day, record)
    return None


def unseal(market: Market) -> None:
    """Let other writers in again, those in the inbox first. The caller has locked the market."""
    if market.sealed:
        set_sealed(market, False)
        requeue_all(market.jobs.filter(status=Job.Status.WAITING, waiting_for=THE_CLOSE))
    inbox.drain(market)


def _record_inputs(plan: DayPlan, day: Day, record: DayClose) -> None:
    record.seals += 1
    record.inputs = {
        "inbox": inbox.last_applied(day.market),
        "rulebook": {"preset": day.rules.name, "overrides": day.rules.overrides},
        "holidays": fetch(_HOLIDAYS, market=day.market.pk, day=day.date),
        **{name: version(day) for name, version in plan.versions.items()},
    }


def _take_stage(job: Job, day: Day, record: DayClose, stage: Stage) -> Waiting | None:
    if isinstance(stage[0], Step):
        return _take_serial(job, day, record, stage[0])
    return _take_sharded(job, day, record, [step for step in stage if isinstance(step, ShardedStep)])


def _take_serial(job: Job, day: Day, record: DayClose, step: Step) -> Waiting | None:
    with _timed(record, step.id):
        parts = step(day)
    if not (parts and parts.args):
        return None
    for number, args in enumerate(parts.args, 1):
        enqueue(
            day.market, parts.kind, f"{job.key}/{step.id}/{number}", {"date": job.key, **args}, parent=job
        )
    return Waiting(f"the {len(parts.args)} parts of {step.id}")


def _take_sharded(job: Job, day: Day, record: DayClose, steps: Sequence[ShardedStep]) -> Waiting | None:
    began = time.perf_counter()
    fresh = [step for step in steps if not shards.is_handed_out(record, step)]
    splits = {step: step.split(day) if step.only_if(day) else [] for step in fresh}
    splitting = (time.perf_counter() - began) / len(steps)
    if any(len(split) > 1 for split in splits.values()):
        for step, split in splits.items():
            shards.hand_out(job, record, step, split)
            record.shards[step.id]["split_seconds"] = round(splitting, 4)
        count = sum(map(len, splits.values()))
        return Waiting(f"the {count} parts of {' and '.join(step.id for step in steps)}")
    # Every step computes before any posts, as they do on workers.
    results = {}
    for step, split in splits.items():
        with _timed(record, step.id, splitting):
            results[step] = [step.compute(day, shard) for shard in split]
    for step in steps:
        with _timed(record, step.id):
            if staged := results[step] if step in results else shards.take_staged(record, step):
                step.post(day, staged)
    return None


def _seal(day: Day, record: DayClose, stages: Sequence[Stage]) -> None:
    """What is done so far will be kept, so first make sure that the rest of the day has its inputs."""
    if not day.market.sealed:
        for step in (step for stage in stages for step in stage):
            if step.id not in record.steps and step.only_if(day):
                step.needs(day)
        set_sealed(day.market, True)
    _save(record, day)


def _advance(plan: DayPlan, day: Day, record: DayClose) -> None:
    market = day.market
    record.closed = timezone.now()
    _save(record, day)
    if record.shards:
        record.staged.all().delete()
    market.business_date += ONE_DAY
    market.save(update_fields=["business_date"])
    opened = Day(market, market.business_date)
    for step in plan.opening:
        step(opened)
    unseal(market)


def _save(record: DayClose, day: Day) -> None:
    record.settings |= day.rules.used
    record.save()


@contextmanager
def _timed(record: DayClose, step_id: str, already: float = 0) -> Iterator[None]:
    began = time.perf_counter()
    yield
    record.steps[step_id] = round(record.steps.get(step_id, 0) + already + time.perf_counter() - began, 4)
