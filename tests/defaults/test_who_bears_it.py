"""Where a recovery goes, and who is shown to bear a default."""

from decimal import Decimal as D

import pytest

from settlements.billing.models import Item
from settlements.billing.services import add_items
from settlements.defaults import services, tasks
from settlements.web.display import admin_url
from tests.support.access import browser_for
from tests.support.defaults import Desk, day

pytestmark = pytest.mark.django_db


def bearers(desk, party):
    case = desk.party(party).default_cases.get()
    rows = browser_for("viewer").get(admin_url(type(case), case.pk)).context["bearers"]["rows"]
    return {one.name: (one.short, one.charged, one.share) for one in rows if not one.is_total}


@pytest.mark.parametrize("rulebook", ["ercot-classic", "ercot-2026"])
@pytest.mark.parametrize(("payer", "traded"), [("A1", "06-03"), ("A2", "06-03"), ("A1", "06-09")])
def test_ercot_sends_a_recovery_to_the_earliest_invoice_whichever_is_named(rulebook, payer, traded):
    desk = Desk("A1 A2 B C", rulebook)
    desk.bill("06-02", A1=100, B=-100)
    desk.bill(traded, **{payer: 100}, C=-100)
    desk.run("06-11")
    desk.pay("06-12", desk.market.invoices.filter(participant__code=payer).latest("issued"), **{payer: 60})
    desk.run("06-12")
    assert desk.paid() == {"A1": 60, "B": -60}


def test_a_payment_for_a_new_invoice_stays_there_if_the_debt_is_paid_with_it():
    desk = Desk("A1 A2 B C")
    desk.bill("06-02", A1=100, B=-100)
    desk.bill("06-03", A2=70, C=-70)
    desk.run("06-10")
    rows = [f"1,A2,2025-06-11,70,{desk.invoice('A2')}", f"2,A1,2025-06-11,100,{desk.invoice('A1')}"]
    desk.load("payments", *rows)
    desk.run("06-11")
    assert (len(desk.report("breaches")), desk.paid()) == (1, {"A1": 100, "A2": 70, "B": -100})


def unpaid_auction(rulebook, **settings):
    """A buys for 1,000 and has 300 of collateral, B sells for 400, and C buys for 200 and pays."""
    desk = Desk(rulebook=rulebook, uplift__wait_days=1, **settings)
    desk.activity(B=1, C=1)
    desk.post("06-02", A=300)
    desk.pay("06-02", C=200)
    owners = {one.code: one for one in desk.market.participants.all()}
    awards = {"source": "AUCTION", "kind": "auction", "operating_day": day("06-02")}
    nets = {"A": 1000, "B": -400, "C": 200}
    add_items(
        desk.market, [Item(participant=owners[code], amount=D(net), **awards) for code, net in nets.items()]
    )
    desk.run("06-10")
    return desk


@pytest.mark.slow
def test_auction_revenue_carries_an_unpaid_auction_invoice_under_the_current_protocols():
    desk = unpaid_auction("ercot-2026")
    assert desk.paid() == {"A": 300, "B": -400, "C": 200}
    assert (desk.case("A")["outstanding"], desk.schedule()) == (700, [])
    assert services.expected_uplift(desk.market, day("06-10")) == {}
    assert {row["max_activity"] for row in desk.report("uplift-comparison")} == {0}
    assert (desk.balance("operator:auction_revenue"), desk.balance("cash")) == (-100, 100)
    desk.pay("06-11", A=200)
    desk.run("06-11")
    assert (desk.balance("operator:auction_revenue"), desk.balance("cash")) == (-300, 300)
    # Forfeiture cancels the rest, which revenue has already done without.
    services.credit_note(
        desk.invoice("A", "AUCTION"), day("06-12"), D(500), "operator:auction_revenue", "Void"
    )
    desk.run("06-12")
    assert (desk.balance("operator:auction_revenue"), desk.case("A")["outstanding"]) == (-300, 0)


def test_the_classic_rules_cut_sellers_and_uplift_an_unpaid_auction_invoice():
    desk = unpaid_auction("ercot-classic")
    assert (desk.totals("short-payments", "cut"), desk.uplift()) == (
        {"B": 400, None: 300},
        {"B": 350, "C": 350},
    )


def test_issued_sets_are_not_shared_out_again_after_a_second_declaration():
    desk = Desk(uplift__wait_days=1, uplift__cap=600)
    desk.activity(B=1, C=1, D=1)
    desk.activity(category="generation", B=3)
    desk.declare("A", "06-02", 1000)
    desk.declare("D", "06-04")
    desk.run("06-04")
    # The first 600 went 3:1:1. Without D, the other 400 goes 3:1 by activity, or equally by load.
    assert bearers(desk, "A") == {"B": (0, 360, 660), "C": (0, 120, 220), "D": (0, 120, 120)}
    rows = desk.report("uplift-comparison", default="D-A")
    assert {row["participant"]: row["load_ratio"] for row in rows} == {"A": 0, "B": 560, "C": 320, "D": 120}
    assert {row["amount"] for row in rows} == {1000}


@pytest.mark.slow
def test_still_short_paid_holds_only_the_cases_own_money():
    desk = Desk()
    desk.bill("06-02", A=300, D=700, B=-600, C=-400)
    desk.run("06-10")
    assert {code: row[0] for code, row in bearers(desk, "A").items() if row[0]} == {"B": 180, "C": 120}
    desk.pay("06-11", D=200)
    desk.run("06-11")
    assert services.still_short(desk.party("A").default_cases.get()) == {"B": 180, "C": 120}
    assert services.still_short(desk.party("D").default_cases.get()) == {"B": 300, "C": 200}


@pytest.mark.slow
def test_collection_that_runs_out_of_passes_says_so_and_goes_on_at_the_next_close(monkeypatch, caplog):
    monkeypatch.setattr(tasks, "PASSES", 3)
    desk = Desk("A B C", uplift__wait_days=1)
    desk.bill("06-02", A=1000, B=-400, C=-600)
    desk.activity(B=1, C=9)
    desk.pay("06-18", B=100)  # C leaves its uplift unpaid, so its 60% of each pass comes round again
    desk.run("06-18")
    [held] = [row for row in desk.report("default-timeline") if row["event"] == "held"]
    assert (held["counter_party"], held["date"]) == ("C", day("06-18"))
    assert "still moving after 3 passes" in held["memo"]
    assert held["memo"] in caplog.text
    monkeypatch.setattr(tasks, "PASSES", 200)
    desk.run("06-20")
    assert desk.paid(stream="DAM")["B"] == -100
