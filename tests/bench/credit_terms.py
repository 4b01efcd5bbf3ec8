"""Today's credit terms, on three weeks of determinants the size of ERCOT's."""

from datetime import timedelta

from credit.services import Moment, assess, running
from settlements.jobs.services import Day
from settlements.kernel.months import each_day
from tests.bench._energy_day import DAY, Shape, open_market, put_determinants, put_prices
from tests.bench.harness import benchmark


@benchmark("credit-terms", reference=None)
def credit_terms(bench):
    """MCE, RTL and unbilled DAM for 400 Counter-Parties, from 500,000 values a day."""
    market, shape = open_market(bench.size, "TERMS", rulebook="ercot-2026"), Shape.of(bench.size)
    for day in each_day(DAY - timedelta(18), DAY + timedelta(1)):
        put_prices(market, shape, day)
        put_determinants(market, shape, day)
    today = Day(market, DAY)
    with bench.timed("Sum 20 days, with none kept", target=20):
        running.keep_sums(Moment.of(today, closing=True))
    put_determinants(market, shape, DAY, version=2)
    with bench.timed("Calculate every Counter-Party, with one day to sum again", target=10):
        running.calculate_market(today)
    party = market.counter_parties.order_by("code").first()
    with bench.timed("Assess one Counter-Party", target=0.5):
        [credit] = assess(Moment.of(today, closing=True), [party])
    assert credit.terms["tpe"] == party.credit_results.get().tpe
    assert market.credit_results.exclude(terms__mce="0.00").exists()
