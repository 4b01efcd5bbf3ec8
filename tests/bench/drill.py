"""The default drill."""

from datetime import timedelta

from credit.drill.services import request_drill
from settlements.jobs.services import run_due
from tests.bench.harness import benchmark
from tests.bench.reference import DAY
from tests.support.billing import bill


def defaulters_of(market):
    defaulters = list(market.counter_parties.order_by("code")[:3])
    for party in defaulters:
        bill(party.participants.get(code=f"{party.code}H"), DAY, 200_000_000)
    run_due(market)
    return defaulters


@benchmark("drill")
def drill(bench):
    """Three defaulters with more unbilled than their collateral covers, and 30 days of prices replayed."""
    market = bench.market
    defaulters = defaulters_of(market)
    with bench.timed("A drill, from request to stored results", target=30):
        asked = request_drill(market, defaulters, DAY - timedelta(30), DAY - timedelta(1))
        run_due(market)
    asked.refresh_from_db()
    assert asked.loss > 0, asked.job.error
    assert asked.shares.values("method").distinct().count() == 5, asked.notes
