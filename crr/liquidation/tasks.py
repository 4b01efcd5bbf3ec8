from datetime import date

from crr.liquidation.models import Liquidation
from crr.liquidation.services import lifecycle, own_sales, results
from crr.liquidation.services.sales import AWAIT_RESULTS
from settlements.jobs.models import Job
from settlements.jobs.services import Day, Parts, Waiting, day_step, job, only_with
from settlements.markets.services import lock

REPOSSESS = "liquidation.repossess"
_HOLDER_HAS_SOLD = """case_id IN (
    SELECT c.id FROM defaults_case c JOIN markets_participant p ON p.counter_party_id = c.counter_party_id
    WHERE EXISTS (SELECT FROM crr_reduction r WHERE r.owner_id = p.id AND r.reason = 'sold')
)"""
_RESULTS_ARE_DUE = """EXISTS (
    SELECT FROM auctions_auction a WHERE a.market_id = %(market)s AND a.results_date <= %(day)s AND (
        a.id IN (SELECT auction_id FROM liquidation_outsideresult WHERE status = 'pending')
        OR a.id IN (
            SELECT auction_id FROM liquidation_parcel
            WHERE replaced_on IS NULL AND disposition IN ('offer', 'held')
        )
    )
)"""


@day_step("repossess for earlier declarations", 207)
@only_with(Liquidation, "began_on IS NULL")
def repossess_first(day: Day) -> Parts | None:
    """A declaration dated earlier covers today's CRRs, so they must not settle for the defaulter."""
    late = day.market.liquidations.filter(began_on=None, declared_on__lt=day.date)
    return _begin(list(late.order_by("declared_on", "case__reference").values_list("pk", flat=True)))


@day_step("take defaulters' own sales", 208)  # before the day's CRRs settle
@only_with(Liquidation, _HOLDER_HAS_SOLD)
def take_own_sales(day: Day) -> None:
    own_sales.take_own_sales(day.market, day.date)


@day_step("take liquidation results", 285)
@only_with(Liquidation, _RESULTS_ARE_DUE)
def take_results(day: Day) -> None:
    results.take_due_results(day.market, day.date)


@day_step("liquidate", 570)
@only_with(Liquidation)
def liquidate(day: Day) -> Parts | None:
    """A new liquidation is a job of its own. As a part of the day, it always lands before the credit run."""
    new = []
    for liquidation in lifecycle.due_liquidations(day.market, day.date):
        if liquidation.began_on:
            lifecycle.advance(liquidation, day.date)
        else:
            new.append(liquidation.pk)
    return _begin(new)


def _begin(liquidations: list[int]) -> Parts | None:
    return Parts(REPOSSESS, [{"liquidations": liquidations}]) if liquidations else None


@job(REPOSSESS)
def repossess(job: Job) -> None:
    market, day = lock(job.market), date.fromisoformat(job.args["date"])
    for pk in job.args["liquidations"]:
        lifecycle.advance(market.liquidations.get(pk=pk), day)
    results.take_due_results(market, day)  # a declaration may be dated before auctions that are over


@job(AWAIT_RESULTS)
def await_results(job: Job) -> Waiting | None:
    """Changes nothing: it waits in plain view for as long as the results are missing."""
    lock(job.market, shared=True)
    liquidation = Liquidation.objects.get(pk=job.args["liquidation"])
    for auction, what in results.missing_results(liquidation, date.max):
        if auction.pk == job.args["auction"]:
            return Waiting(what)
    return None
