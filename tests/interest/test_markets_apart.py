"""A PJM and an ERCOT market in one database, with the same participant codes."""

from datetime import date
from random import Random

import pytest
from django.db import transaction

from config.demo.pjm import build_pjm
from settlements.files.reporting import build
from settlements.jobs.services import run_through
from settlements.markets.checks import check_books
from tests.support.billing import bill, pay
from tests.support.interest import JUNE_2016, Pjm
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db

REPORTS = (
    "invoices",
    "trial-balance",
    "defaults",
    "uplift-schedule",
    "performance",
    "performance-balances",
    "interest",
)


def figures(market):
    return {name: build(name, market).records() for name in REPORTS}


def ercot():
    market = make_market(date(2016, 10, 3), code="ERCOT")
    buyer, seller = (make_participant(market, code) for code in "AD")
    bill(buyer, date(2016, 10, 3), 5000)
    bill(seller, date(2016, 10, 3), -5000)
    pay(buyer, date(2016, 10, 12), 2000)
    run_through(market, date(2016, 10, 14))
    return market


def pjm(code="PJM"):
    books = Pjm("2016-10-07", code=code, performance__holdback="0.1", credit__frequency=None)
    books.load("performance", JUNE_2016)
    books.load(
        "statements", "participant,stream,operating_day,amount\nA,DAM,2016-09-15,70\nD,DAM,2016-09-15,-70"
    )
    books.bill("2016-09", A=0)
    books.issue("2016-10")
    return books.market


def alone(make):
    with transaction.atomic():
        found = figures(make())
        transaction.set_rollback(True)
    return found


@pytest.mark.slow
def test_neither_markets_figures_leak_into_the_others():
    ercot_alone, pjm_alone = alone(ercot), alone(pjm)
    assert ercot_alone["defaults"] and pjm_alone["defaults"] and not ercot_alone["performance"]
    markets = [pjm("OTHER"), ercot(), pjm()]
    assert [figures(market) for market in markets[1:]] == [ercot_alone, pjm_alone]
    assert [check_books(market) for market in markets] == [[], [], []]


@pytest.mark.slow
def test_the_demos_pjm_market_has_elections_a_holdback_a_revision_and_a_defaulter():
    market = build_pjm(Random(1), date(2026, 3, 15))
    assert (market.made_up, market.last_closed) == (True, date(2026, 3, 15))
    kinds = {(row["line_item"], row["kind"]) for row in build("performance", market).records()}
    assert kinds == {
        (line, kind) for line in ("1667", "2667") for kind in ("initial", "interest", "true_up")
    } | {("2667", "default")}
    assert "ALDER" in {row["participant"] for row in build("performance-defaults", market).records()}
    assert check_books(market) == []
