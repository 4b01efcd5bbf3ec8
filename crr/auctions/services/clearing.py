"""Clearing here: inputs are copied when the bids close, solved on the auctions queue, and posted later."""

import time
from datetime import date
from typing import TYPE_CHECKING, Any

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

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
    closing = closing.filter(Exists(Bid.objects.filter(auction=OuterRef("pk"), withdrawn=False)))
    # Where they sell the same months, the first has first call on the network.
    for auction in sorted(closing, key=lambda auction: (auction.results_date, auction.name)):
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
        if auction.closes_late:
            raise NotCleared(auction.lateness)
        earlier = _unposted_clearings(auction)
        snapshot, after = take_snapshot(auction, day, earlier), [run.pk for run in earlier]
        run = auction.runs.create(
            date=day, bids=len(snapshot.problem.bids), inputs=to_bytes(snapshot), after=after
        )
    except NotCleared as error:
        run = auction.runs.create(date=day, bids=0, inputs=b"", status=Status.FAILED, message=str(error))
    auction.cleared_here = True
    auction.save(update_fields=["cleared_here"])
    return enqueue(auction.market, CLEAR, job_key(run), {"run": run.pk}, requested_by=requested_by)


def _unposted_clearings(auction: Auction) -> list[ClearingRun]:
    """Other auctions' clearings for any of its months, whose awards are not in the book yet."""
    runs = ClearingRun.objects.filter(
        auction__market=auction.market,
        auction__start__lte=auction.end,
        auction__end__gte=auction.start,
        status__in=(Status.QUEUED, Status.SOLVED),
    )
    return list(runs.exclude(auction=auction).select_related("auction").defer("outcome").order_by("id"))


def job_key(run: ClearingRun) -> str:
    return f"{run.auction}/{run.pk}"


def work_out(run: ClearingRun) -> Waiting | dict[str, Any]:
    """The fields that the solve gives `run`. It needs no transaction and no lock, so days go on closing."""
    if run.status != Status.QUEUED:
        return {}
    earlier = list(ClearingRun.objects.filter(pk__in=run.after).select_related("auction").order_by("id"))
    for other in earlier:
        if other.status == Status.QUEUED and not _has_stopped(other):
            return Waiting(f"the clearing of {other.auction}, which sells some of the same months")
    stopped = [other.pk for other in earlier if other.status == Status.QUEUED]
    awarded = [other for other in earlier if other.status in (Status.SOLVED, Status.POSTED)]
    return _solved(run, awarded) | {"stopped": stopped}


def solve(run: ClearingRun, found: Waiting | dict[str, Any] | None = None) -> Waiting | dict[str, Any]:
    """Keep what `work_out` has `found`, unless something has replaced the run meanwhile."""
    auction, market = run.auction, run.auction.market
    found = work_out(run) if found is None else found
    if isinstance(found, Waiting):
        return found
    if found:
        lock(market, while_sealed=True)  # a close that needs this answer waits for it
        queued = ClearingRun.objects.filter(status=Status.QUEUED)
        # This answer takes them to award nothing, so a retry of their jobs must not sell the same capacity.
        queued.filter(pk__in=found.pop("stopped")).update(
            status=Status.FAILED, message=f"Its job failed, and {auction} was cleared without it."
        )
        queued.filter(pk=run.pk).update(**found)
        run.refresh_from_db(fields=["status", "message", "seconds", "solver_seconds"])
        # The day of the results, or a later clearing, may be waiting for this, or about to say so.
        later = queued.filter(after__contains=run.pk).select_related("auction").defer("inputs", "outcome")
        waiters = Q(kind=CLOSE_DAY) | Q(kind=CLEAR, key__in=[job_key(other) for other in later])
        requeue_all(market.jobs.filter(waiters, status__in=(Job.Status.WAITING, Job.Status.RUNNING)))
    if run.status == Status.FAILED and market.business_date <= auction.start:
        return Waiting(
            f"results of {auction}, which awarded nothing. {run.message}"
            " Fix the cause and clear it again, or import its results"
        )
    return {"status": run.status, "seconds": run.seconds, "solver_seconds": run.solver_seconds}


def _solved(run: ClearingRun, earlier: list[ClearingRun]) -> dict[str, Any]:
    from threadpoolctl import threadpool_limits

    from crr.auctions.rules.clearing import clear_with_buyers
    from crr.auctions.rules.problem import Clearing, NotCleared
    from crr.auctions.rules.snapshot import Periods, Snapshot, from_bytes, to_bytes
    from crr.auctions.rules.verify import faults

    started = time.monotonic()
    snapshot = from_bytes(Snapshot, run.inputs)
    for other in earlier:
        awards = from_bytes(Snapshot, other.inputs).net_awards(from_bytes(Clearing, other.outcome).tenths)
        snapshot = snapshot.with_outstanding(Periods(run.auction.start, run.auction.end), awards)
    allowed = float(rulebook_for(run.auction.market, run.date)[SOLVE_SECONDS])
    try:
        # One thread leaves a core to the daily cycle. More only spin, and make sums depend on the machine.
        with threadpool_limits(1):
            problem, result = clear_with_buyers(
                snapshot.problem, allowed, lambda part, doing: report_progress(0.9 * part, doing)
            )
            report_progress(0.9, "Checking the awards")
            found = list(faults(problem, result))
        if found:
            raise NotCleared(f"The solver's answer failed its check: {' '.join(found)}")
    except NotCleared as error:
        return {"status": Status.FAILED, "message": str(error), "seconds": time.monotonic() - started}
    return {
        "status": Status.SOLVED,
        "outcome": to_bytes(result),
        "seconds": time.monotonic() - started,
        "solver_seconds": result.solver_seconds,
        "explanation": _explain(snapshot, result, earlier).to_json(),
    }


def _explain(snapshot: "Snapshot", result: "Clearing", earlier: list[ClearingRun]) -> Figure:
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
    if len(branches := problem.network.branches):
        from crr.auctions.rules.powerflow import outages

        inputs |= {
            "outages studied": len(outages(branches)),
            "outage constraints priced": len(result.outages),
        }
    ends = {*problem.outstanding.source.tolist(), *problem.outstanding.sink.tolist()}
    unknown = sum(point < len(snapshot.known) and not snapshot.known[point] for point in ends)
    note = f"{unknown} points of outstanding CRRs have no shift factors, and count as 0." if unknown else ""
    if earlier:
        names = ", ".join(str(other.auction) for other in earlier)
        note = f"The awards of {names} had yet to post, and count as outstanding. {note}".strip()
    return Figure(
        "Value", cents(result.value), "awarded bids − awarded offers, at their own prices", inputs, note=note
    )


def require_results(day: Day) -> None:
    """Only a solve that is still going holds the day up."""
    for auction in _results_due(day).filter(outside_results=False):
        run = auction.runs.defer("inputs", "outcome").latest("id")
        if run.status == Status.QUEUED and not _has_stopped(run):
            raise Waiting(f"the clearing of {auction}")


def _results_due(day: Day) -> QuerySet[Auction]:
    due = day.market.auctions.filter(Q(outside_results=True) | Q(cleared_here=True), posted_on=None)
    return due.filter(results_date__lte=day.date).order_by("results_date", "name")


def post_results(day: Day) -> None:
    """Give effect to the results whose date has come."""
    if due := list(_results_due(day)):
        require_results(day)
    for auction in due:
        if not auction.outside_results:
            run = auction.runs.defer("inputs", "outcome").latest("id")
            if run.status != Status.SOLVED:
                continue
            from crr.auctions.services.posting import post_clearing

            post_clearing(run, day.date)
        auction.posted_on = day.date
        auction.save(update_fields=["posted_on"])


def _has_stopped(run: ClearingRun) -> bool:
    return run.auction.market.jobs.get(kind=CLEAR, key=job_key(run)).status == Job.Status.FAILED
