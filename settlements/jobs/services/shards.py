"""A step's shards as jobs, each of which stages its result for the close to post."""

import json
from collections.abc import Sequence

from settlements.jobs.models import DayClose, Job
from settlements.jobs.plan import Shard, ShardedStep, Staged
from settlements.jobs.services.queueing import enqueue


def hand_out(day_job: Job, record: DayClose, step: ShardedStep, shards: Sequence[Shard]) -> None:
    """Queue a job for each shard. Under a new seal they run again, since the books may have changed."""
    record.shards[step.id] = {"seal": record.seals, "count": len(shards)}
    for number, shard in enumerate(shards, 1):
        args = {"date": record.date, "seal": record.seals, "step": step.id, "number": number, "shard": shard}
        key = f"{record.date}/{step.id}/{number}"
        enqueue(day_job.market, step.job_kind, key, args, again=True, parent=day_job)


def is_handed_out(record: DayClose, step: ShardedStep) -> bool:
    return bool(record.shards.get(step.id, {}).get("seal") == record.seals)


def take_staged(record: DayClose, step: ShardedStep) -> list[Staged]:
    """The shards' results, in order. Their settings and times go on the close's record."""
    rows = list(record.staged.filter(step=step.id, seal=record.seals).order_by("number"))
    handed_out = record.shards[step.id]
    if len(rows) != handed_out["count"]:
        raise RuntimeError(f"{step.id} has {len(rows)} of its {handed_out['count']} shards")
    handed_out["seconds"] = [row.seconds for row in rows]
    for row in rows:
        record.settings |= row.settings
    return [json.loads(row.result) for row in rows]
