"""Forecasts, and the credit cost of trial CRRs."""

from datetime import timedelta

from credit.forecast.services.running import forecast
from credit.forecast.services.trades import trade_cost
from settlements.files.sources import SourceFile
from settlements.kernel.rulebook import ERCOT_2026
from tests.bench.harness import benchmark
from tests.bench.reference import DAY, LARGEST
from tests.support.auctions import HOLDINGS

LAST = DAY + timedelta(9)


def figures(days):
    return [(day.date, day.terms, day.call, day.cash_needed, day.estimated) for day in days]


@benchmark("forecast")
def forecasts(bench):
    """Ten days, nine of them on estimates, for the largest Counter-Party and for all."""
    market = bench.market
    party = market.counter_parties.get(code=LARGEST)
    with bench.timed("Ten days for the largest Counter-Party", target=3):
        alone = forecast(market, LAST, party)
    with bench.timed("Ten days for all", target=45):
        everyone = forecast(market, LAST)
    assert len(everyone.days) == 7 * market.counter_parties.count() and alone.days[-1].estimated
    assert figures(alone.days) == figures(day for day in everyone.days if day.counter_party == party)


benchmark("2026-forecast", reference=ERCOT_2026)(forecasts)


@benchmark("trade-cost")
def cost(bench):
    """The largest Counter-Party's credit with and without a file of trial CRRs."""
    market = bench.market
    points = list(market.points.filter(kind="point").order_by("number").values_list("code", flat=True))
    rows = (
        f"T{n},{LARGEST}H,{'OPT' if n % 4 else 'OBL'},{points[n % len(points)]},"
        f"{points[(n + 7) % len(points)]},2025-11-01,2026-03-31,PeakWD,5,0.5"
        for n in range(1000)
    )
    source = SourceFile("trial.csv", "\n".join([HOLDINGS, *rows]).encode())
    with bench.timed("The credit cost of 1,000 trial CRRs", target=1):
        found = trade_cost(market, source)
    assert found.count == 1000 and found.after.terms["fce"] != found.before.terms["fce"]
