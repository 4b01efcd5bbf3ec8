"""Where defaults and credit depend on each other."""

from decimal import Decimal as D

import pytest

from credit.drill.services import request_drill
from credit.models import Result
from settlements.billing.models import Item
from settlements.billing.services import add_items
from settlements.jobs.services import run_due
from tests.support.defaults import Desk, day

pytestmark = pytest.mark.django_db


def test_a_draw_is_late_only_if_it_is_more_than_the_cash_held_above_tpe():
    # A, B and C trade alike. Their invoices of 1,000 are issued on the 4th and due on the 6th.
    desk = Desk(rulebook="ercot-2026", credit__frequency="business_days", credit__calls=False)
    desk.bill("06-02", A=1000, B=1000, C=1000, D=-3000)
    desk.run("06-05")
    [tpe] = {row.tpe for row in Result.objects.filter(date=day("06-05"), counter_party__code__in=list("ABC"))}
    assert tpe > 1000
    desk.post("06-06", A=tpe + 1000, B=tpe + D("999.99"))
    desk.post("06-06", "letter_of_credit", C=tpe + 5000)
    desk.run("06-09")
    assert desk.paid() == {"A": 1000, "B": 1000, "C": 1000, "D": -3000}
    assert [row["counter_party"] for row in desk.report("breaches")] == ["B", "C"]
    assert desk.party("A").notices.filter(kind="collateral-drawn").count() == 1
    assert desk.market.events.get(type="collateral.drawn").data["invoices"] == ["M-000001"]


def test_an_own_books_pul_is_its_share_of_the_markets_total():
    desk = Desk("A B", credit__frequency="business_days", market__scope="own")
    desk.activity(B=400)
    desk.declare("A", "06-02", 1_000_000)
    desk.run("06-02")
    assert desk.totals("credit", "pul", by="counter_party") == {}
    assert "left out of PUL: there is no complete MMATOT" in desk.warnings("credit")
    desk.load("market-totals", "MMATOT,2025-05-01,40000", header="name,operating_day,value")
    desk.run("06-03")
    assert (desk.totals("credit", "pul", by="counter_party"), desk.warnings("credit")) == ({"B": 10_000}, "")


def test_a_drill_shares_nothing_of_an_auction_invoice_that_auction_revenue_carries():
    desk = Desk("A B", "ercot-2026")
    desk.activity(B=1)
    desk.bill("06-02", A=100, B=-100)
    buyer = desk.market.participants.get(code="A")
    award = Item(
        participant=buyer, source="AUCTION", kind="auction", operating_day=day("06-02"), amount=D(900)
    )
    add_items(desk.market, [award])
    drill = request_drill(desk.market, [desk.party("A")])
    run_due(desk.market)
    assert drill.defaulters.get().loss == 1000
    assert drill.shares.get(method="max_activity").amount == 100
