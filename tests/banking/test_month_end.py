from datetime import date
from decimal import Decimal
from io import StringIO
from types import SimpleNamespace

import pytest
from django.core.management import call_command

from settlements.banking.rules.month_end import band, mapping_for
from settlements.files.reporting import build
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from tests.support.billing import bill, pay
from tests.support.crr import load, rows_of
from tests.support.energy import price, put
from tests.support.markets import make_market, make_participant


def june(day):
    return date(2025, 6, day)


def month(close=True):
    """On Monday 30 June, Thursday's DAM day is invoiced and Friday's is not. RTM is stated to the 28th."""
    market = make_market(june(26))
    debtor, gen = (make_participant(market, code) for code in ("LOAD", "GEN"))
    for day, amount in ((26, 100), (27, 200), (30, 5)):
        bill(debtor, june(day), amount)
        bill(gen, june(day), -amount + 1)
    bill(debtor, date(2025, 7, 1), 999)
    bill(debtor, june(26), 10, "RTM")
    bill(debtor, june(26), 30, "RTM", "final")
    bill(debtor, june(28), 70, "RTM")
    if close:
        run_through(market, june(30))
    return market, debtor, gen


def accrued(market, **params):
    rows = rows_of(market, "accruals", month="2025-06", participant="LOAD", **params)
    return [(row["operating_day"].day, row["source"], str(row["amount"]), row["basis"]) for row in rows]


def journal(market, **params):
    result = build("month-end-journal", market, params={"month": "2025-06", **params})
    return [
        (row["date"].day, row["number"], row["account"], (row["debit"] or 0) - (row["credit"] or 0))
        for row in result.records()
    ], result.warnings


def test_accruals_are_marked_and_stay_as_taken_until_taken_again(db):
    market, debtor, _ = month()
    taken = [
        (26, "RTM", "30.00", "statement"),
        (27, "DAM", "200.00", "to_bill"),
        (28, "RTM", "70.00", "statement"),
        (29, "RTM", "33.33", "average"),  # 100 over the three days from the 26th
        (30, "DAM", "5.00", "to_bill"),
        (30, "RTM", "33.33", "average"),
    ]
    assert accrued(market) == taken
    before = journal(market)
    bill(debtor, june(29), 1, "RTM")
    bill(debtor, june(30), 2, "RTM")
    run_through(market, date(2025, 7, 2))
    assert (accrued(market), journal(market)) == (taken, before)

    call_command("accrue", "--month", "2025-06", "--reason", "Statements came", stdout=(out := StringIO()))
    assert out.getvalue() == "Month-end 2025-06, revision 2 accrues $105.00.\n"  # 308 less GEN's 203
    assert accrued(market)[3::2] == [(29, "RTM", "1.00", "statement"), (30, "RTM", "2.00", "statement")]
    assert accrued(market, revision=1) == taken
    assert check_books(market) == []


def test_determinants_are_used_where_the_meters_and_prices_are_in(db):
    market = make_market(june(26))
    debtor = make_participant(market, "LOAD")
    bill(debtor, june(26), 10, "RTM")
    for day in (27, 28):  # the 28th lacks its prices, and the 29th its meters
        put(market, june(day), "LOAD", "RTAML", 1, "LZ_A")
    put(market, june(29), "LOAD", "DAEP", 4, "LZ_A")
    for day in (27, 29):
        for name in ("DASPP", "RTSPP", "RTSPPEW"):
            price(market, june(day), name, LZ_A=20)
    make_participant(market, "GEN")
    put(market, june(27), "GEN", "RTAML", 3, "LZ_B")
    for name in ("RTSPP", "RTSPPEW"):
        price(market, june(27), name, LZ_B=0)
    with pytest.raises(UserError, match="has not ended"):
        accrued(market)
    run_through(market, june(30))
    assert [row for row in accrued(market) if row[1] == "RTM"] == [
        (26, "RTM", "10.00", "statement"),
        (27, "RTM", "1440.00", "determinants"),  # 96 MWh at $20, less its quarter of that as neutrality
        *((day, "RTM", "10.00", "average") for day in (28, 29, 30)),
    ]


def test_the_journal_is_mapped_and_reverses_from_either_side(db):
    market, _, gen = month()
    rows = ["accrued:receivable,1200,", "accrued:payable,2100,", "operator:congestion_rent,4000,"]
    load(market, "account-map", "account,number,participant", *rows, "accrued,77,GEN", "revenue:DAM,88,GEN")
    lines, warnings = journal(market)
    accrual = [
        ("2100", "accrued:payable:GEN", -203),
        ("1200", "accrued:receivable:LOAD", 305),
        ("1200", "accrued:receivable:LOAD", Decimal("66.66")),
        ("4000", "operator:congestion_rent", -2),
        (None, "operator:real_time_imbalance", -100),
        (None, "operator:real_time_imbalance", Decimal("-66.66")),
    ]
    assert lines == [(30, *line) for line in accrual] + [(1, *line[:2], -line[2]) for line in accrual]
    assert warnings == ["These accounts have no number in the account map: operator:real_time_imbalance."]
    own = [(30, "77", "accrued:receivable", 203), (30, "88", "revenue:DAM", -203)]
    assert journal(market, participant="GEN")[0][:2] == own
    asked = {"counter_party": gen.counter_party}
    assert [row[2] for row in build("month-end-journal", market, **asked).rows] == ["77", "88", "77", "88"]
    with pytest.raises(UserError, match="no participant LOAD"):
        build("month-end-journal", market, params={"participant": "LOAD"}, **asked)


def test_a_later_change_of_the_map_leaves_a_past_month_alone():
    rows = [("accrued", 7), ("accrued", 7), ("accrued", 8), ("accrued:payable", 9), ("accrued:pay", 1)]
    mappings = [SimpleNamespace(account=account, effective=date(2025, at, 1)) for account, at in rows]
    found = [mapping_for("accrued:payable:GEN", date(2025, at, 1), mappings) for at in (6, 7, 8, 9)]
    assert found == [1, 1, 2, 3]
    assert mapping_for("cash", june(1), mappings) is None


def test_the_bands_edges():
    assert [band(days) for days in (-1, 0, 1, 30, 31, 90, 91)] == [
        *("not_due", "not_due", "days_1_30", "days_1_30", "days_31_60", "days_61_90", "over_90")
    ]


def test_ageing_of_a_past_day_is_not_changed_by_a_payment_keyed_late(db):
    market = make_market(settings={"billing.due_days.dam": "1"})
    debtor = make_participant(market, "LOAD")
    bill(debtor, june(2), 100)
    run_through(market, june(7))
    pay(debtor, june(6), 40)
    aged = [rows_of(market, "ageing", june(day)) for day in (3, 5, 7, 8)]
    assert [[(row["days_overdue"], row["open"]) for row in rows] for rows in aged] == [
        *([], [(0, 100)], [(2, 100)], [(3, 60)])
    ]
    [row] = rows_of(market, "ageing-summary")
    assert (row["side"], row["not_due"], row["days_1_30"], row["total"]) == ("receivable", 0, 60, 60)
