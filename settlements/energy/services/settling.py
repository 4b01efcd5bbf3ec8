"""The step `settle_energy`, and a resettlement that staff ask for.

A task is one run, or some participants' part of a large one, and a shard is a list of tasks. Shards compute
participants' own charges. The close adds those up, allocates the shared ones and issues the statements.
"""

import logging
from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date

from django.db import transaction

from settlements.billing.models import Statement
from settlements.billing.rules import statement_date
from settlements.billing.services.versions import announce
from settlements.energy.models import EnergyRun
from settlements.energy.rulebook import PART_SIZE
from settlements.energy.rules.engine import Part, compute
from settlements.energy.services.amounts import waiting_for_prices
from settlements.energy.services.determinants import INITIAL
from settlements.energy.services.due import days_to_review
from settlements.energy.services.gaps import run_warnings
from settlements.energy.services.issuing import issue_run
from settlements.energy.services.schedule import Planned, plan_day, revision
from settlements.energy.services.sources import Sources, load_inputs, sizes_by_participant
from settlements.jobs.plan import Shard, Staged
from settlements.jobs.services import Day, Waiting
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, total
from settlements.kernel.sharding import deal
from settlements.markets.models import Market
from settlements.markets.services import lock

logger = logging.getLogger(__name__)


def split_runs(today: Day, days: Sequence[date]) -> list[Shard]:
    part_size, tasks, sizes = today.rules[PART_SIZE], [], []
    for day in days:
        sources = Sources(today, day)
        for order, planned in enumerate(one for one in plan_day(sources) if not one.held_by):
            task = {"day": day.isoformat(), "order": order, "planned": planned}
            if (size := sources.size(planned.stream, planned.read["batches"])) <= part_size:
                tasks.append(task | {"participants": None})
                sizes.append(size)
                continue
            own = sizes_by_participant(planned.stream, planned.read["batches"])
            for group in deal(own, part_size):
                tasks.append(task | {"participants": group})
                sizes.append(sum(own[who] for who in group))
    written = [day.isoformat() for day in days]
    groups = deal(dict(enumerate(sizes)), part_size)
    return [{"days": written, "tasks": [tasks[n] for n in sorted(group)]} for group in groups]


def compute_parts(today: Day, shard: Shard) -> Staged:
    done = []
    for task in shard["tasks"]:
        day, planned = date.fromisoformat(task["day"]), Planned(*task["planned"])
        done.append(task | {"part": _compute(today.market, day, planned, task["participants"]).to_json()})
    return {"days": shard["days"], "tasks": done}


def post_runs(today: Day, staged: Sequence[Staged]) -> None:
    tasks = defaultdict(list)
    for task in (task for shard in staged for task in shard["tasks"]):
        tasks[task["day"], task["order"]].append(task)
    for (written, _), own in sorted(tasks.items()):
        parts = [Part.from_json(task["part"]) for task in own]
        run = _issue(today, date.fromisoformat(written), Planned(*own[0]["planned"]), parts)
        for warning in run.warnings:
            logger.warning("%s: %s", run, warning)
    # A day stays stale while a run is held back, or is still to follow those just made.
    days = map(date.fromisoformat, staged[0]["days"])
    stale = {day: bool(plan_day(Sources(today, day))) for day in days}
    for value in set(stale.values()):
        chosen = today.market.determinant_days.filter(day__in=[day for day in stale if stale[day] == value])
        chosen.exclude(stale=value).update(stale=value)


def require_prices(today: Day) -> None:
    """For the first runs whose date is today. A later run has had its prices, but for a new point."""
    for day in days_to_review(today):
        for planned in plan_day(Sources(today, day)):
            dated = statement_date(planned.stream, INITIAL, day, today.rules, today.calendars)
            if planned.run == INITIAL and dated == today.date:
                _compute(today.market, day, planned)


@transaction.atomic
def resettle_energy(market: Market, day: date, stream: str, reason: str) -> EnergyRun:
    """Resettle now, on what has changed since the latest run, and not on the next scheduled one."""
    today = Day(market, lock(market).business_date)
    sources = Sources(today, day)
    if not reason.strip():
        raise UserError("Give a reason for the resettlement.")
    if not any(run.stream == stream for run in sources.runs):
        raise UserError(f"No {stream} run for {day} has been computed, so there is nothing to resettle.")
    try:
        if not (planned := revision(sources, stream, asked=True)):
            raise UserError(f"Nothing that the {stream} run for {day} reads has changed since it was made.")
        if planned.held_by:
            raise UserError(f"{day} cannot be resettled now: {planned.held_by}.")
        parts = [_compute(market, day, planned)]
    except Waiting as missing:
        raise UserError(f"The resettlement needs {missing}.") from None
    run = _issue(today, day, planned._replace(reason=reason.strip()), parts)
    if not (statements := list(Statement.objects.filter(computed__run=run).select_related("item"))):
        raise UserError(f"What has changed moves no {stream} amount for {day}, so nothing was resettled.")
    moved = total(abs(one.item.amount) for one in statements if one.item)
    needs_approval(
        f"Resettle the {stream} day {day}: {len(statements):,} statements move by {dollars(moved)} in all, "
        f"whatever their signs. Reason: {run.reason}",
        "energy.resettle",
        stream=stream,
        day=day,
        count=len(statements),
        moved=moved,
    )
    announce(market, statements)
    return run


def _issue(today: Day, day: date, planned: Planned, parts: Sequence[Part]) -> EnergyRun:
    parts[0].warnings.update(run_warnings(today.market, day, planned.stream, planned.read))
    return issue_run(today, day, planned, parts)


def _compute(
    market: Market, day: date, planned: Planned, participants: Collection[int] | None = None
) -> Part:
    with waiting_for_prices(day):
        inputs = load_inputs(market, day, planned.stream, planned.read, participants)
        return compute(planned.stream, inputs, participants)
