"""Two workers on one piece of work, each with a connection of its own."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction

from settlements.billing.services.cycles import close_cycles
from settlements.defaults.models import Charge, Cut, Debt
from settlements.defaults.services.uplift import issue_due_set
from settlements.jobs.services import Day, run_through
from settlements.markets.models import Market
from settlements.markets.services import lock
from tests.support.defaults import Desk, day

pytestmark = pytest.mark.django_db(transaction=True)


def race(work):
    start = threading.Barrier(2)

    def worker():
        try:
            market = Market.objects.get()
            start.wait(10)
            return work(market)
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        return [future.result() for future in [pool.submit(worker), pool.submit(worker)]]


def step_alone(step):
    """Past the job table, which would let only one of them in."""
    return transaction.atomic(lambda market: step(Day(lock(market), market.business_date)))


def whole_day(market):
    run_through(market, day("06-10"))


@pytest.mark.slow
@pytest.mark.parametrize("steps", [(whole_day,), (step_alone(issue_due_set), step_alone(close_cycles))])
def test_a_due_date_and_an_uplift_set_happen_once(steps):
    desk = Desk(uplift__wait_days=8)
    desk.activity(B=1, C=3)
    desk.declare("D", "06-02", 4_000_000)
    desk.bill("06-02", A=100, B=-100)
    desk.run("06-09", check=False)
    for work in steps:
        race(work)
    desk.run("06-10")

    assert desk.schedule()[:2] == [("2025-06-10", 2_500_000, "issued"), ("2025-07-10", 1_500_100, "planned")]
    assert desk.totals("invoices", "amount", stream="UPLIFT") == {"B": 625_000, "C": 1_875_000}
    assert (Charge.objects.count(), Debt.objects.count(), Cut.objects.get().short) == (2, 2, 100)
