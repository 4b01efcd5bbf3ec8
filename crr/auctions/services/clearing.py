"""Clearing here: inputs are copied when the bids close, solved on the auctions queue, and posted later."""

import time
from datetime import date
from typing import TYPE_CHECKING, Any

from django.db import transaction
from django.db.models import Exists, OuterRef, Q

from crr.auctions.models import Auction, Bid, ClearingRun
from crr.auctions.rulebook import SOLVE_SECONDS
from settlements.jobs.models import Job
from settlements.jobs.services import Day, Waiting, enqueue, report_progress, wake
from settlements.jobs.services.days import CLOSE_DAY
from settlements.jobs.services.queueing import requeue_all
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import cents
from settlements.markets.services import lock, rulebook_for

if TYPE_CHECKING:
    from crr.auctions.rules.problem import Clearing
    from crr.auctions.rules.snapshot import Snapshot

CLEAR = "auction.clear"
Status = ClearingRun.Status


def close_bids(day: Day) -> None:
    """An auction that has bids here, and no results from elsewhere, is cleared here."""
    closing = day.market.auctions.filter(bids_close=day.date, outside_results=False, cleared_here=False)
    for auction in closing.filter(Exists(Bid.objects.filter(auction=OuterRef("pk"), withdrawn=False))):
        _queue(auction, day.date)


@transaction.atomic
def clear_again(auction: Auction, requested_by: Any = None) -> Job:
    """Clear with today's inputs, in place of any clearing that has not posted."""
    market = lock(auction.market)
    auction.refresh_from_db(fields=["outside_results", "posted_on"])
    if market.business_date <= auction.bids_close:
        raise UserError(f"The bids of {auction} stay open until {auction.bids_close} has closed.")
    if auction.outside_results or auction.posted_on:
        raise UserError(f"{auction} already has its results.")
    if market.business_date > auction.start:
        raise UserError(f"The CRRs of {auction} began on {auction.start}, so it is too late to clear it.")
    auction.runs.update(status=Status.SUPERSEDED)
    wake(market)
    return _queue(auction, market.business_date, requested_by)


def _queue(auction: Auction, day: date, requested_by: Any = None) -> Job:
    from crr.auctions.rules.problem import NotCleared
    from crr.auctions.rules.snapshot import to_bytes
    from crr.auctions.services.inputs import take_snapshot

    try:
        snapshot = take_snapshot(auction, day)
        run = auction.runs.create(date=day, bids=len(snapshot.problem.bids), inputs=to_bytes(snapshot))
    except NotCleared as error:
        run = auction.runs.create(date=day, bids=0, inputs=b"", status=Status.FAILED, message=str(error))
    auction.cleared_here = True
    auction.save(update_fields=["cleared_here"])
    return enqueue(auction.market, CLEAR, job_key(run), {"run": run.pk}, requested_by=requested_by)


def job_key(run: ClearingRun) -> str:
    return f"{run.auction}/{run.pk}"


def solve(run: ClearingRun) -> Waiting | dict[str, Any]:
    """Solve without the market's lock, so that days go on closing meanwhile."""
    auction, market = run.auction, run.auction.market
    if run.status == Status.QUEUED:
        found = _solved(run)
        lock(market)
        ClearingRun.objects.filter(pk=run.pk, status=Status.QUEUED).update(**found)
        run.refresh_from_db(fields=["status", "message", "seconds", "solver_seconds"])
        # The day of the results may be waiting for this, or about to say so.
        requeue_all(market.jobs.filter(kind=CLOSE_DAY, status__in=(Job.Status.WAITING, Job.Status.RUNNING)))
    if run.status == Status.FAILED and market.business_date <= auction.start:
        return Waiting(
            f"results of {auction}, which awarded nothing. {run.message}"
            " Clear it again once that is mended, or import its results"
        )
    return {"status": run.status, "seconds": run.seconds, "solver_seconds": run.solver_seconds}


def _solved(run: ClearingRun) -> dict[str, Any]:
    from threadpoolctl import threadpool_limits

    from crr.auctions.rules.clearing import clear
    from crr.auctions.rules.problem import NotCleared
    from crr.auctions.rules.snapshot import Snapshot, from_bytes, to_bytes
    from crr.auctions.rules.verify import faults

    started = time.monotonic()
    snapshot = from_bytes(Snapshot, run.inputs)
    allowed = float(rulebook_for(run.auction.market, run.date)[SOLVE_SECONDS])
    try:
        # One thread leaves a core to the daily cycle. More only spin, and make sums depend on the machine.
        with threadpool_limits(1):
            result = clear(snapshot.problem, allowed, lambda part, doing: report_progress(0.9 * part, doing))
            report_progress(0.9, "Checking the awards")
            found = list(faults(snapshot.problem, result))
        if found:
            raise NotCleared(f"The solver's answer failed its check: {' '.join(found)}")
    except NotCleared as error:
        return {"status": Status.FAILED, "message": str(error), "seconds": time.monotonic() - started}
    return {
        "status": Status.SOLVED,
        "outcome": to_bytes(result),
        "seconds": time.monotonic() - started,
        "solver_seconds": result.solver_seconds,
        "explanation": _explain(snapshot, result).to_json(),
    }


def _explain(snapshot: "Snapshot", result: "Clearing") -> Figure:
    problem = snapshot.problem
    inputs = {
        "share of capacity": problem.share,
        "constraints": len(snapshot.constraints),
        "CRRs outstanding": len(problem.outstanding),
        "bids and offers": len(snapshot.orders),
        "left out": len(snapshot.left_out),
        "offers of repossessed CRRs": len(snapshot.offer_keys),
        "awarded": int((result.tenths > 0).sum()),
        "binding constraints": int((result.shadow_prices > 0).sum()),
        "binding credit limits": int((result.credit_prices > 0).sum()),
        "most MW held back for rounding": float(result.reserved.max()),
    }
    ends = {*problem.outstanding.source.tolist(), *problem.outstanding.sink.tolist()}
    unknown = sum(point < len(snapshot.known) and not snapshot.known[point] for point in ends)
    note = f"{unknown} points of outstanding CRRs have no shift factors, and count as 0." if unknown else ""
    return Figure(
        "Value", cents(result.value), "awarded bids − awarded offers, at their own prices", inputs, note=note
    )


def post_results(day: Day) -> None:
    """Give effect to the results whose date has come. Only a solve that is still going holds the day up."""
    due = day.market.auctions.filter(Q(outside_results=True) | Q(cleared_here=True), posted_on=None)
    for auction in due.filter(results_date__lte=day.date).order_by("results_date", "name"):
        if not auction.outside_results:
            run = auction.runs.defer("inputs", "outcome").latest("id")
            if run.status == Status.QUEUED:
                _await(run)
            if run.status != Status.SOLVED:
                continue
            from crr.auctions.services.posting import post_clearing

            post_clearing(run, day.date)
        auction.posted_on = day.date
        auction.save(update_fields=["posted_on"])


def _await(run: ClearingRun) -> None:
    job = run.auction.market.jobs.get(kind=CLEAR, key=job_key(run))
    if job.status != Job.Status.FAILED:
        raise Waiting(f"the clearing of {run.auction}")
