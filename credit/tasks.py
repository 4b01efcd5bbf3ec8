from credit.services import calls, running
from settlements.jobs.models import Job
from settlements.jobs.plan import compute_shard, sharded_step, step
from settlements.jobs.services import Day, job
from settlements.markets.services.limits import apply_dated_changes

calculate_credit = sharded_step(
    "calculate_credit",
    summary="Calculate each Counter-Party's exposure and available credit.",
    after=["settle_crrs", "pay_creditors", "liquidate", "assign_auction_limits", "close_bids"],
    only_if=running.is_credit_day,
    job_kind=running.PART,
    split=running.split_parties,
    compute=running.compute_results,
    post=running.post_results,
)
make_calls = step(
    "make_calls",
    summary="Follow up collateral calls, and send new warnings and calls.",
    after=["calculate_credit"],
)(calls.make_calls)


@step("apply_party_changes")
def apply_party_changes(day: Day) -> None:
    """Put into force the unsecured limits and terminations that begin on the new day."""
    apply_dated_changes(day.market, day.date)


resume_recalculations = step(
    "resume_recalculations",
    summary="Queue the recalculations of credit that are left, or that new rules call for.",
)(running.finish_close)
calculate_part = compute_shard  # its name in the first release


@job(running.RECALCULATE)
def recalculate(job: Job) -> dict[str, int]:
    return {"counter_parties": len(running.recalculate_pending(job.market))}
