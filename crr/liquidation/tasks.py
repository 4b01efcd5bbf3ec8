from datetime import date

from crr.liquidation.models import Liquidation
from crr.liquidation.services import lifecycle, own_sales, results
from crr.liquidation.services.sales import AWAIT_RESULTS
from settlements.jobs.models import Job
from settlements.jobs.plan import market_has, step
from settlements.jobs.services import Day, Parts, Waiting, job
from settlements.markets.services import lock

REPOSSESS = "liquidation.repossess"


@step("repossess_earlier", after=["take_declarations", "pass_ownership"], only_if=market_has(Liquidation))
def repossess_first(day: Day) -> Parts | None:
    """Repossess for declarations dated before today, so that today's CRRs do not settle for a defaulter."""
    late = day.market.liquidations.filter(began_on=None, declared_on__lt=day.date)
    return _begin(list(late.order_by("declared_on", "case__reference").values_list("pk", flat=True)))


@step("take_own_sales", after=["repossess_earlier"], only_if=market_has(Liquidation))
def take_own_sales(day: Day) -> None:
    """Take what defaulters had sold themselves off their liquidations."""
    own_sales.take_own_sales(day.market, day.date)


@step("take_liquidation_results", after=["post_auctions"], only_if=market_has(Liquidation))
def take_results(day: Day) -> None:
    """Book what repossessed CRRs fetched at auction."""
    results.take_due_results(day.market, day.date)


@step("liquidate", after=["pass_ownership_again"], only_if=market_has(Liquidation))
def liquidate(day: Day) -> Parts | None:
    """Repossess, offer and void defaulters' CRRs.

    A new liquidation is a job of its own. As a part of the day, it always lands before the credit run.
    """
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
    """Changes nothing: it shows as waiting for as long as the results are missing."""
    lock(job.market, shared=True)
    liquidation = Liquidation.objects.get(pk=job.args["liquidation"])
    for auction, what in results.missing_results(liquidation, date.max):
        if auction.pk == job.args["auction"]:
            return Waiting(what)
    return None
