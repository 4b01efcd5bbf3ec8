from typing import Any

from crr.auctions.models import Auction, ClearingRun
from crr.auctions.services import awards, clearing, limits
from settlements.jobs.models import Job
from settlements.jobs.registry import AUCTIONS
from settlements.jobs.services import Day, day_step, job, only_with

_UNPAID = "id IN (SELECT auction_id FROM auctions_awardbill WHERE status = 'unpaid')"
_UNPOSTED = """results_date <= %(day)s AND (
    posted_on IS NULL AND (outside_results OR cleared_here)
    OR id IN (SELECT auction_id FROM auctions_posting WHERE posted_on IS NULL)
)"""
_REQUESTED = """results_date >= %(day)s
    AND id IN (SELECT auction_id FROM auctions_limitrequest WHERE date <= %(day)s)"""


# Payments come in before the day's CRRs settle; collateral is drawn, and money set off, after.
@day_step("pass ownership", 205)
@day_step("pass ownership after the cycles", 565)
@only_with(Auction, _UNPAID)
def pass_ownership(day: Day) -> None:
    awards.pass_ownership(day.market, day.date)


@day_step("post auction results", 280)
@only_with(Auction, _UNPOSTED)
def post_results(day: Day) -> None:
    clearing.post_results(day)
    awards.bill_awards(day)


@day_step("assign auction limits", 595)
@only_with(Auction, _REQUESTED)
def assign_limits(day: Day) -> None:
    limits.assign_limits(day.market, day.date)


@day_step("close auction bids", 597)
@only_with(Auction, "bids_close = %(day)s")
def close_bids(day: Day) -> None:
    clearing.close_bids(day)


@job(clearing.CLEAR, AUCTIONS)
def clear(job: Job) -> Any:
    return clearing.solve(ClearingRun.objects.defer("inputs", "outcome").get(pk=job.args["run"]))
