"""The reference market after 90 closes by the real pipeline, with the other work that gives it pages."""

from datetime import timedelta
from decimal import Decimal

import numpy as np
from django.db import connection, transaction
from django.db.models import F

from config import demo
from credit.drill.services import request_drill
from credit.forecast.services.requests import base_case, keep_base_case
from credit.risk.services.requests import request_backtest, request_risk
from settlements.defaults.services import record_declaration
from settlements.files.services import run_import
from settlements.jobs.services import run_due, run_through
from settlements.kernel.months import ONE_DAY, each_day
from settlements.markets.checks import check_books
from settlements.markets.models import Market
from settlements.markets.services import change_setting
from tests.bench import energy, screening
from tests.bench.reference import DAY, START, Shape
from tests.bench.reference.market import add_prices, add_statements
from tests.support.bank_files import bai2, take

CLOSED_DAYS = 90
OPEN_DAY = START + timedelta(CLOSED_DAYS)


def build(size):
    market, shape = Market.objects.get(), Shape.of(size)
    add_prices(market, shape, DAY + ONE_DAY, OPEN_DAY)
    add_statements(market, DAY + ONE_DAY, OPEN_DAY)
    _declare_a_default(market)
    for day in each_day(DAY, OPEN_DAY - ONE_DAY):
        _pay_by_wire(market, day)
        run_through(market, day)
        if day.weekday() == 6:
            connection.cursor().execute("ANALYZE")  # as autovacuum would
    assert market.day_closes.count() == CLOSED_DAYS and check_books(market) == []
    _study(market)
    bids = screening.priced_file(market, round(screening.IN_BULK * size), np.random.default_rng(17))
    run_import(market, "dam-submissions", [bids])
    energy.settle(energy.market_of(size, "SETTLED"))
    demo.build()  # for the kinds of record that the reference market lacks


@transaction.atomic
def _declare_a_default(market):
    """Large enough for a set of uplift invoices in each of the three months."""
    change_setting(market, "uplift.wait_days", "0")
    record_declaration(market.counter_parties.latest("code"), "OCTOBER", DAY + ONE_DAY, Decimal(50_000_000))


def _pay_by_wire(market, day):
    """The bank's statement has a wire for each invoice due, and one that goes to suspense."""
    due = market.invoices.filter(due=day, amount__gt=F("paid")).order_by("number")
    if wires := [(one.outstanding, f"FED-{one.number}", f"INVOICE {one.number}") for one in due]:
        take(market, bai2(day, *wires, (1, f"FED-{day}", "NO DETAILS GIVEN")), f"{day}.txt")


def _study(market):
    """A forecast, a risk run, a backtest and a drill, each of the whole market."""
    last = OPEN_DAY - ONE_DAY
    keep_base_case(market, base_case(market))
    request_risk(market, START, last, 30)
    request_backtest(market, DAY, DAY)
    request_drill(market, list(market.counter_parties.order_by("code")[:3]), last - timedelta(29), last)
    run_due(market)
    assert not list(market.jobs.exclude(status="done").values_list("kind", "error"))
