"""Dated limits, termination and mergers."""

from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from settlements.billing.services.collateral import collateral_held
from settlements.billing.services.corrections import record_correction
from settlements.billing.services.intake import record_collateral
from settlements.files.problems import BadFile
from settlements.kernel.errors import UserError
from settlements.markets.services import departures
from tests.support import auctions
from tests.support.access import Api, approve
from tests.support.credit import CreditDesk
from tests.support.crr import load
from tests.support.defaults import day
from tests.support.markets import make_market

pytestmark = [pytest.mark.django_db, pytest.mark.slow]
LIMITS = "counter_party,effective,amount"


def term(desk, name, on=None, party="A"):
    return next(row[name] for row in desk.report("credit", on) if row["counter_party"] == party)


def held(desk):
    return desk.totals("collateral", "total", by="counter_party")


def leaving(rulebook="ercot-2026", kind="cash"):
    """A has $220,000 posted and no exposure of its own, and is terminated from Wednesday 4 June."""
    desk = CreditDesk("A B", rulebook)
    desk.post("06-02", kind, A=220_000)
    desk.post("06-02", B=1_000_000)
    desk.load("counter-parties", "A,2025-06-04", header="code,terminated")
    return desk


def test_each_day_has_the_limit_of_its_date():
    desk = CreditDesk()
    desk.load("unsecured-limits", "A,2025-06-05,100", "A,2025-06-03,700", header=LIMITS)
    desk.run("06-05")
    assert [term(desk, "acl", f"06-0{n}") for n in (2, 3, 4, 5)] == [0, 700, 700, 100]
    again = desk.load("unsecured-limits", "A,2025-06-03,700", header=LIMITS)
    assert again.counts == {"already on file": 1}
    with pytest.raises(BadFile, match="2025-06-04 is closed"):
        desk.load("unsecured-limits", "A,2025-06-04,5", header=LIMITS)
    call_command("party", "limit", "A", "40")
    assert term(desk, "acl", "06-06") == 40
    assert [row["amount"] for row in desk.report("unsecured-limits")] == [0, 700, 100, 40]


@pytest.mark.parametrize("setting", ["true", "false"])
def test_only_a_raise_needs_a_second_person_and_only_if_the_setting_says_so(setting):
    desk, analyst = CreditDesk(approvals__limits=setting), Api("credit-analyst")
    party = desk.party("A")
    for amount, raised in (
        (500, lambda: analyst.post("unsecured-limits", counter_party="A", amount="500")),
        (900, lambda: analyst.post(f"counter-parties/{party.pk}/edit", unsecured_limit="900")),
    ):
        answer = raised()
        if setting == "true":
            assert desk.party("A").unsecured_limit < amount
            approve(answer)
        assert desk.party("A").unsecured_limit == amount
    assert analyst.post("unsecured-limits", counter_party="A", amount="100").status_code == 201
    assert desk.party("A").unsecured_limit == 100


@pytest.mark.parametrize("rulebook", ["ercot-2026", "ercot-classic"])
def test_a_party_that_leaves_gets_all_but_5000_and_then_the_rest(rulebook):
    desk = leaving(rulebook)
    desk.run("06-04")
    if rulebook == "ercot-2026":
        assert [term(desk, "ia", on) for on in ("06-03", "06-04")] == [200_000, 0]
    with pytest.raises(BadFile, match=r"at most \$215,000.00: \$5,000.00 is kept"):
        desk.post("06-05", A="-215000.01")
    desk.post("06-05", A=-215_000)
    assert held(desk)["A"] == 5_000
    call_command("party", "release", "A")
    desk.run("06-09")
    assert held(desk) == {"B": 1_000_000}
    assert desk.balance("cash") == 1_000_000
    assert desk.report("collateral-calls") == []
    with pytest.raises(CommandError, match="has left"):
        call_command("party", "reinstate", "A")


def test_exposure_above_5000_is_kept_without_the_margin():
    desk = leaving()
    desk.load("credit-inputs", "2025-06-02,MCE,30000,A", header="date,term,value,counter_party")
    desk.run("06-04")
    assert desk.figure("Kept after termination", "06-04")["value"] == "30000.00"
    with pytest.raises(BadFile, match=r"at most \$190,000.00"):
        desk.post("06-05", A="-190000.01")
    desk.post("06-05", A=-190_000)


def test_cash_must_replace_an_instrument():
    desk = leaving(kind="letter_of_credit")
    desk.post("06-02", "surety_bond", A=10_000)
    desk.run("06-04")
    with pytest.raises(BadFile, match="Cash must replace the instrument"):
        desk.post("06-05", "letter_of_credit", A=-220_000)
    desk.post("06-05", A=5_000)
    desk.post("06-05", "letter_of_credit", A=-220_000)
    assert held(desk)["A"] == 15_000


def test_the_last_release_waits_until_nothing_can_fall_due_and_needs_a_second_person():
    desk = leaving()
    with pytest.raises(UserError, match="not terminated on 2025-06-02"):
        departures.release(desk.party("A"))
    desk.bill("06-02", A=700)
    desk.run("06-03")
    with pytest.raises(UserError, match=r"\$700.00 that is still to be invoiced"):
        departures.release(desk.party("A"))
    desk.run("06-04")
    with pytest.raises(UserError, match="the unpaid invoice M-000001"):
        departures.release(desk.party("A"))
    desk.pay("06-05", A=700)
    asked = Api("credit-analyst").post(f"counter-parties/{desk.party('A').pk}/release")
    assert held(desk)["A"] == 220_000
    approve(asked)
    desk.run("06-06")
    assert "A" not in held(desk)
    assert desk.report("collateral-calls") == []  # though its DALE has yet to age out


def test_a_termination_can_be_taken_back():
    desk = leaving()
    desk.run("06-04")
    approve(Api("credit-analyst").post(f"counter-parties/{desk.party('A').pk}/reinstate"))
    desk.run("06-05")
    assert [term(desk, "ia", on) for on in ("06-04", "06-05")] == [0, 200_000]


def test_a_terminated_party_buys_nothing_at_auction():
    market = auctions.market_with("2025-06-17", "XY", limit=10**7)
    auctions.calendar(market, "JUL,monthly,2025-07-01,2025-07-31,2025-06-17,2025-06-18,2025-06-19")
    auctions.one_line(market, 100)
    load(
        market,
        "auction-limits",
        "auction,counter_party,date,amount",
        *(f"JUL,{p},2025-06-10,1000000" for p in "XY"),
    )
    load(market, "auction-bids", auctions.BIDS, *(f"JUL,1,{p},BUY,OBL,A,B,PeakWD,10,2" for p in "XY"))
    call_command("party", "terminate", "X")
    with pytest.raises(BadFile, match="X is terminated"):
        load(market, "auction-bids", auctions.BIDS, "JUL,2,X,BUY,OBL,A,B,PeakWD,10,2")
    call_command("run", "--through", "2025-06-19")
    assert auctions.table(market, "crr-positions", "participant") == ["Y"]


@pytest.mark.parametrize("rulebook", ["ercot-2026", "ercot-classic"])
def test_after_a_merger_credit_is_that_of_one_party_all_along(rulebook):
    def books(code, owner_of_b):
        market = make_market(day("06-02"), rulebook, code)
        load(market, "counter-parties", "code", "A", "B")
        load(market, "participants", "code,role,counter_party", "A,QSE,A", f"B,QSE,{owner_of_b}")
        posted = ["1,A,2025-06-02,4000000,cash", f"2,{owner_of_b},2025-06-02,3000000,letter_of_credit"]
        load(market, "collateral", "reference,counter_party,date,amount,kind", *posted)
        rows = (
            f"{who},{stream},2025-05-{n},{amount + n}"
            for who, amount in (("A", 900), ("B", 400))
            for stream in ("DAM", "RTM")
            for n in range(20, 32)
        )
        load(market, "statements", "participant,stream,operating_day,amount", *rows)
        paid = (f"P{who},{who},2025-06-02,99999" for who in "AB")
        load(market, "payments", "reference,participant,date,amount", *paid)
        load(
            market, "credit-estimates", "reference,counter_party,date,amount", f"E,{owner_of_b},2025-06-02,77"
        )
        given = ["2025-06-02,ILE,5,A", "2025-06-02,ILE,6,B"] if owner_of_b == "B" else ["2025-06-02,ILE,11,A"]
        load(market, "credit-inputs", "date,term,value,counter_party", *given)
        call_command("run", "--through", "2025-06-03", "--market", code)
        return market

    merged, single = books("MERGED", "B"), books("SINGLE", "A")
    before = auctions.table(merged, "credit", "counter_party", "tpe", "collateral")
    call_command("party", "merge", "B", "--into", "A", "--market", "MERGED")
    results = []
    for market in (merged, single):
        call_command("run", "--through", "2025-06-05", "--market", market.code)
        call_command("check", "--market", market.code)
        results.append(auctions.table(market, "credit", "eal", "tpe", "collateral", "acl"))
    assert results[0][0] == results[1][0]
    assert results[0][1] == "0.00,0.00,0.00,0.00"
    assert auctions.table(merged, "credit", "counter_party", "tpe", "collateral", date="2025-06-03") == before
    with pytest.raises(BadFile, match="B was merged into A on 2025-06-04"):
        load(merged, "collateral", "reference,counter_party,date,amount", "3,B,2025-06-06,1")


def test_late_payments_follow_their_party_through_two_mergers():
    desk = CreditDesk("A B C")
    desk.post("06-02", A=10**6, B=10**6, C=10**6)
    desk.bill("06-02", C=100)
    desk.bill("06-09", A=100)
    desk.run("06-10")
    departures.merge(desk.party("C"), desk.party("B"))
    approve(Api("credit-analyst").post(f"counter-parties/{desk.party('B').pk}/merge", into="A"))
    desk.run("06-11")
    assert Decimal(desk.figure("Late-payment factor")["value"]) == Decimal("1.1")
    desk.run("06-17")
    assert [(row["counter_party"], row["count"]) for row in desk.report("breaches")] == [("C", 1), ("A", 2)]
    assert held(desk) == {"A": 3 * 10**6 - 200}


def test_a_merger_that_cannot_be_changes_nothing():
    desk = CreditDesk("A AH A1H A2H BH C")
    desk.post("06-02", A=10**6, B=10**6)
    desk.bill("06-02", C=100)
    desk.run("06-10")
    for party, into, cause in (
        ("B", "A", "at most 3 CRRAHs"),
        ("C", "A", "the open default case"),
        ("B", "C", "default case .* is open"),
        ("A", "A", "only into another"),
    ):
        with pytest.raises(UserError, match=cause):
            departures.merge(desk.party(party), desk.party(into))
    assert held(desk) == {"A": 10**6, "B": 10**6}
    assert desk.party("B").participants.count() == 1


def test_a_deposit_that_crosses_a_merger_goes_to_the_party_that_remains():
    desk = CreditDesk("A B")
    as_the_sender_saw_it = desk.party("B")
    departures.merge(desk.party("B"), desk.party("A"))
    record_collateral(as_the_sender_saw_it, "D1", day("06-02"), Decimal(500))
    assert collateral_held(desk.market) == {"A": 500, "B": 0}
    record_correction(desk.market, "C1", "reverse_collateral", "D1", "The wire was returned")
    assert collateral_held(desk.market) == {"A": 0, "B": 0}
    desk.run("06-02")
