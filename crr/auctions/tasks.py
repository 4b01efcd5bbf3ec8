from typing import Any

from crr.auctions.models import Auction, ClearingRun
from crr.auctions.services import awards, clearing, limits
from settlements.jobs.models import Job
from settlements.jobs.plan import market_has, step
from settlements.jobs.registry import AUCTIONS
from settlements.jobs.services import Day, job


@step("pass_ownership", after=["book_money"], only_if=market_has(Auction))
def pass_ownership(day: Day) -> None:
    """Give buyers the CRRs that they have paid for."""
    awards.pass_ownership(day.market, day.date)


@step("pass_ownership_again", after=["collect_debts"])
def pass_ownership_again(day: Day) -> None:
    """Give buyers the CRRs that collateral or set-off has paid for today."""
    pass_ownership(day)


@step("post_auctions", after=["settle_crrs"], only_if=market_has(Auction), needs=clearing.require_results)
def post_results(day: Day) -> None:
    """Give effect to auction results, and bill the awards."""
    clearing.post_results(day)
    awards.bill_awards(day)


@step("assign_auction_limits", after=["pay_creditors"], only_if=market_has(Auction))
def assign_limits(day: Day) -> None:
    """Assign the credit limits that were requested for auctions."""
    limits.assign_limits(day.market, day.date)


@step("close_bids", after=["assign_auction_limits", "liquidate"], only_if=market_has(Auction))
def close_bids(day: Day) -> None:
    """Close the bids that end today, and queue their clearing."""
    clearing.close_bids(day)


def _run_of(job: Job) -> ClearingRun:
    return ClearingRun.objects.defer("inputs", "outcome").get(pk=job.args["run"])


@job(clearing.CLEAR, AUCTIONS, prepare=lambda job: clearing.work_out(_run_of(job)))
def clear(job: Job, found: Any = None) -> Any:
    return clearing.solve(_run_of(job), found)
