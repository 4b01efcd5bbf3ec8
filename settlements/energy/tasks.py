"""Most closes have no determinants to settle, so the engine and numpy load only when one has."""

from collections.abc import Sequence

from settlements.energy.services.due import days_to_review
from settlements.jobs.plan import Shard, Staged, sharded_step
from settlements.jobs.services import Day


def _needs(day: Day) -> None:
    from settlements.energy.services import settling

    settling.require_prices(day)


def _split(day: Day) -> list[Shard]:
    if not (days := days_to_review(day)):
        return []
    from settlements.energy.services import settling

    return settling.split_runs(day, days)


def _compute(day: Day, shard: Shard) -> Staged:
    from settlements.energy.services import settling

    return settling.compute_parts(day, shard)


def _post(day: Day, staged: Sequence[Staged]) -> None:
    from settlements.energy.services import settling

    settling.post_runs(day, staged)


settle_energy = sharded_step(
    "settle_energy",
    summary="Compute the energy statements that are due, and those whose inputs have changed.",
    after=["post_statements"],
    needs=_needs,
    job_kind="energy-part",
    split=_split,
    compute=_compute,
    post=_post,
)
