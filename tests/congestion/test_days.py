from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.db.models import Sum

from settlements.jobs.services import Waiting, run_through
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.ledger.models import Entry
from settlements.markets.checks import check_books
from tests.support.congestion import CONSTRAINT, in_hour, oversell
from tests.support.crr import amounts, hold, load, rows_of, set_prices
from tests.support.energy import price, put, set_types
from tests.support.markets import make_market

MON, TUE, WED, THU, FRI = (date(2025, 6, day) for day in range(2, 7))
NOON = 11  # hour ending 12's place in its day
HOLDINGS = "CRR_ID,AccountHolder,HedgeType,Source,Sink,StartDate,EndDate,TimeOfUse,MW"
PAID = {"payments.assume_paid": "true"}


@pytest.fixture
def market(db):
    return make_market(settings=PAID)


def held_in(market, account):
    return -Entry.objects.filter(account__market=market, account__code=account).aggregate(
        net=Sum("amount", default=0)
    )["net"]


def charged(market, *names):
    rows = [row for row in rows_of(market, "charges") if row["charge_type"] in names]
    return [(row["participant"], row["charge_type"], row["amount"], row["billed"]) for row in rows]


def derated(market, source="HB_A", sink="UNIT"):
    """10 MW from $20 to $38, with a deration price of $4."""
    hold(market, "H", MON, MON, source, sink, mw=10)
    set_prices(market, MON, **{source: 20, sink: in_hour(12, 38, 20)})
    oversell(market, MON, 12, "ONE", 50, 0.2, **{source: 0.3, sink: -0.1})
    oversell(market, MON, 12, "TWO", 90, 0.5, **{sink: 0.2})


@pytest.mark.parametrize(
    ("source", "category", "fuel", "amount"),
    [
        ("HB_A", "combined_cycle_large", 3, -140),
        ("HB_A", "combined_cycle_large", 4, -160),
        ("HB_A", "storage", 3, -180),
        ("WIND", "combined_cycle_large", 3, -180),
    ],
)
def test_the_deration_examples(market, source, category, fuel, amount):
    derated(market, source)
    load(market, "node-resources", "point,category", f"UNIT,{category}", "WIND,wind")
    load(market, "fuel-prices", "date,price", f"2025-05-30,{fuel}")  # Friday's lasts the weekend
    run_through(market, MON)
    assert amounts(market) == {"H": amount}
    assert charged(market, "DAOBLAMT") == [("H", "DAOBLAMT", amount, amount)]
    assert [row["amount"] for row in rows_of(market, "crr-detail")] == [amount]
    shown = [
        (row["deration_price"], row["amount"], row["constraints"]) for row in rows_of(market, "crr-deration")
    ]
    assert shown == ([] if amount == -180 else [(4, amount, "ONE: 0.4 × 50 × 0.2")])


def test_new_inputs_resettle_a_day_by_their_difference(market):
    derated(market)
    load(market, "node-resources", "point,category", "UNIT,solar")
    run_through(market, MON)
    assert Figure.from_json(market.crr_settlements.get().explanation).find("Deration").value == "40.00"
    load(market, "deration-factors", f"{CONSTRAINT},DRF", f"{MON},12,ONE,0.1")
    run_through(market, TUE)
    load(market, "node-resources", "point,category,minimum,maximum", "UNIT,rmr,30,37")
    run_through(market, WED)
    set_types(market, UNIT="LZ")  # only a node is derated
    run_through(market, THU)
    assert [row[3] for row in charged(market, "DAOBLAMT")] == [-140, -20, -10, -10]
    assert check_books(market) == []


def test_a_node_with_no_category_is_priced_as_other_and_says_so(market):
    derated(market)
    set_prices(market, MON, UNIT=in_hour(12, 102, 20))
    run_through(market, MON)
    assert amounts(market) == {"H": -800}
    assert '"other"' in Figure.from_json(market.crr_settlements.get().explanation).find("Deration").note


def test_the_day_waits_for_what_deration_lacks(market):
    derated(market)
    load(market, "node-resources", "point,category", "UNIT,diesel")
    with pytest.raises((Waiting, UserError), match="fuel index price of 2025-06-02"):
        run_through(market, MON)
    load(market, "fuel-prices", "date,price", f"{MON},1")
    oversell(market, MON, 12, "THREE", 10, 1)
    with pytest.raises((Waiting, UserError), match="shift factors of THREE"):
        run_through(market, MON)
    oversell(market, MON, 12, "THREE", 10, 1, HB_A=0.1)
    run_through(market, MON)
    assert amounts(market) == {"H": -130}


def test_a_crr_with_refund_settles_on_what_is_used_and_is_not_derated(market):
    load(market, "crr-holdings", HOLDINGS, f"7,H,OPT,HB_A,UNIT,{MON},{MON},PeakWD,20")
    load(market, "pre-assigned-crrs", "crr_id,with_refund", "7,Y")
    load(market, "node-resources", "point,category", "UNIT,wind")
    set_prices(market, MON, HB_A=20, UNIT=in_hour(12, 30, 20))
    oversell(market, MON, 12, "ONE", 50, 0.2, HB_A=0.4)
    run_through(market, MON)
    assert "No actual use" in str(market.crr_settlements.get().explanation)
    put(market, MON, "H", "OPTRACT", 12, "HB_A", "UNIT")
    run_through(market, TUE)
    assert charged(market, "DAOPTRAMT")[-1] == ("H", "DAOPTRAMT", -120, -120)


def short_hour(market, winning=True):
    """Rent of $1,100. A is owed $900 and B $450, and B owes $100 on another path."""
    hold(market, "A", MON, MON, "NODE", "LZ_A", mw=90)
    hold(market, "B", MON, MON, "LZ_A", "NODE", mw=10)
    if winning:
        hold(market, "B", MON, MON, "NODE", "LZ_A", mw=45)
    price(market, MON, "DASPP", NODE=30, LZ_A=in_hour(12, 40, 30))
    for name in ("RTSPP", "RTSPPEW"):
        price(market, MON, name, NODE=0, LZ_A=0)


def awards(market):
    put(market, MON, "G", "DAES", {NOON: 100}, "NODE")
    put(market, MON, "L", "DAEP", {NOON: 100}, "LZ_A")
    put(market, MON, "T", "RTOBL", {NOON: 10}, "NODE", "LZ_A")


def test_a_shortfall_is_charged_by_credits_and_resettled_when_rent_changes(market):
    short_hour(market)
    awards(market)
    run_through(market, WED)
    assert charged(market, "DACRRSAMT") == [("A", "DACRRSAMT", 100, 100), ("B", "DACRRSAMT", 50, 50)]
    assert dict(
        market.invoices.filter(participant__code__in="AB").values_list("participant__code", "amount")
    ) == {"A": -800, "B": -300}
    hour = rows_of(market, "congestion-rent")[NOON]
    assert [hour[name] for name in ("rent", "credits", "charges", "shortfall")] == [1100, -1350, 100, 150]
    assert [row["shortfall_charge"] for row in rows_of(market, "crr-hours", MON) if row["credits"]] == [
        100,
        50,
    ]
    assert held_in(market, "operator:congestion_rent") == 0

    put(market, MON, "T", "RTOBL", {NOON: 30}, "NODE", "LZ_A", version=2)
    run_through(market, FRI)
    assert [row for row in charged(market, "DACRRSAMT") if not row[2]] == [
        ("A", "DACRRSAMT", 0, -100),
        ("B", "DACRRSAMT", 0, -50),
    ]
    assert held_in(market, "operator:crr_balancing") == 50
    assert held_in(market, "operator:congestion_rent") == 0
    assert check_books(market) == []


def test_determinants_that_come_late_bank_the_surplus_and_a_new_crr_takes_it_back(market):
    short_hour(market, winning=False)
    run_through(market, MON)
    assert not market.rent_days.exists()
    awards(market)
    run_through(market, TUE)
    assert held_in(market, "operator:crr_balancing") == 300
    hold(market, "B", MON, MON, "NODE", "LZ_A", mw=45)
    run_through(market, WED)
    assert held_in(market, "operator:crr_balancing") == 0
    assert [row[2] for row in charged(market, "DACRRSAMT")] == [100, 50]
    assert check_books(market) == []


def test_check_finds_an_hour_that_does_not_add_up(market):
    short_hour(market)
    awards(market)
    run_through(market, MON)
    with connection.cursor() as cursor:
        cursor.execute(
            "UPDATE congestion_rentday SET hours = jsonb_set(hours, '{11,shortfall}', '\"120\"'), surplus = 5"
        )
    found = " ".join(one.message for one in check_books(market))
    assert "Hour ending 12 of 2025-06-02: rent, CRR amounts and shortfall charges come to -$30.00" in found
    assert "A was charged $100.00 for the shortfall of 2025-06-02, not $80.00" in found
    assert "the balancing account was given $0.00" in found


def test_a_participants_own_book_takes_the_markets_totals(db):
    market = make_market(settings={"market.scope": "own"})
    hold(market, "A", MON, MON, "NODE", "LZ_A", mw=90)
    price(market, MON, "DASPP", NODE=30, LZ_A=in_hour(12, 40, 30))
    run_through(market, MON)
    head = "name,operating_day,hour_ending,value"
    load(market, "market-totals", head, f"DACRRSAMTTOT,{MON},12,150", f"DACRRCRTOT,{MON},12,-1350")
    run_through(market, TUE)
    assert charged(market, "DACRRSAMT") == [("A", "DACRRSAMT", 100, 100)]
    assert "23 hours lack" in market.rent_days.get().note
    assert check_books(market) == []


@pytest.mark.parametrize("late", [False, True])
def test_with_no_dam_load_funds_crrs_on_the_real_time_statement(db, late):
    market = make_market(rulebook="ercot-2026", settings=PAID)
    hold(market, "OPT", MON, MON, "NODE", "LZ_A", hedge="OPT")
    hold(market, "OBL", MON, MON, "NODE", "LZ_A")
    load(market, "dam-outages", "date", str(MON))
    zone = [0] * 44 + [20, 12, -4, 8] + [0] * 48
    price(market, MON, "RTSPP", NODE=0, LZ_A=zone)
    price(market, MON, "RTSPPEW", LZ_A=0)
    if late:
        run_through(market, MON)
    put(market, MON, "L", "RTAML", 1, "LZ_A")
    run_through(market, date(2025, 6, 10))
    assert amounts(market) == {"OPT": -10, "OBL": -9}
    by_source = dict(market.items.filter(kind="crr").values_list("source").annotate(Sum("amount")))
    assert (by_source["RTM"], by_source.get("DAM", 0)) == (-19, 0)
    assert [row[:3] for row in charged(market, "LARTRNAMT", "NDRTOPTAMT")] == [
        ("L", "LARTRNAMT", 19),
        ("OPT", "NDRTOPTAMT", -10),
    ]
    assert (
        held_in(market, "operator:real_time_imbalance")
        == held_in(market, "operator:congestion_rent")
        == Decimal(0)
    )
    assert check_books(market) == []


@pytest.mark.parametrize(
    ("kind", "lines", "cause"),
    [
        ("node-resources", ("point,category", "UNIT,rmr"), "needs both"),
        ("node-resources", ("point,category", "UNIT,peat"), "is not one of"),
        ("deration-factors", (f"{CONSTRAINT},DRF", f"{MON},1,ONE,0.1", f"{MON},1,ONE,0.2"), "conflicts"),
        ("deration-factors", (f"{CONSTRAINT},DRF", f"{MON},1,ONE,-0.1"), "between 0"),
        ("pre-assigned-crrs", ("crr_id", "99"), "there is no CRR 99"),
        ("crr-pools", ("month,name,value", "2025-06,CRRZREV,5"), "needs a zone"),
        ("crr-pools", ("month,name,value", "2025-06,CRRRAMTTOT,5"), "worked out here"),
        ("fuel-prices", ("date,price,withdrawn", f"{MON},3,Y"), "no such row"),
    ],
)
def test_bad_rows_are_refused(market, kind, lines, cause):
    with pytest.raises(UserError, match=cause):
        load(market, kind, *lines)
