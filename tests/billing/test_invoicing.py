"""Dates are read off the 2025 calendar: 2 June is a Monday, 19 June closes the banks, 4 July everyone."""

from datetime import date
from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction

from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.ledger.services import balances
from settlements.markets.checks import check_books
from tests.support.billing import bill
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db
PAID = {"payments.assume_paid": "true"}


def day(month, number):
    return date(2025, month, number)


def issued(market):
    return list(market.invoices.order_by("pk").values_list("stream", "issued", "due", "amount"))


def test_a_weekend_of_dam_days_shares_an_invoice_whose_due_date_skips_a_bank_holiday():
    market = make_market(day(6, 13), settings=PAID)
    buyer = make_participant(market, "BUY")
    for number in (13, 14, 15, 16):
        bill(buyer, day(6, number), 100)
    run_through(market, day(6, 18))
    assert issued(market) == [("DAM", day(6, 17), day(6, 24), 300), ("DAM", day(6, 18), day(6, 25), 100)]
    assert [invoice.number for invoice in market.invoices.order_by("pk")] == ["M-000001", "M-000002"]


def test_thanksgiving_moves_the_rtm_invoice_to_monday_but_not_its_cut_off():
    market = make_market(day(11, 24), settings=PAID)
    buyer = make_participant(market, "BUY")
    bill(buyer, day(11, 17), 1, "RTM")  # dated Thursday the 27th
    bill(buyer, day(11, 18), 20, "RTM")
    run_through(market, day(12, 4))
    assert issued(market) == [("RTM", day(12, 1), day(12, 8), 1), ("RTM", day(12, 4), day(12, 11), 20)]


def test_a_due_date_on_which_only_the_banks_are_open_moves_on():
    market = make_market(day(11, 19), settings=PAID)
    bill(make_participant(market, "BUY"), day(11, 19), 5)
    run_through(market, day(11, 21))
    assert issued(market) == [("DAM", day(11, 21), day(12, 1), 5)]  # the 4th bank day is Friday the 28th


@pytest.mark.slow
def test_later_runs_bill_the_difference():
    market = make_market(day(1, 16), settings=PAID)
    buyer = make_participant(market, "BUY")
    for run, amount in (("true_up", "90.01"), ("initial", 100), ("final", 130)):
        bill(buyer, day(1, 6), amount, "RTM", run)
    run_through(market, day(7, 18))
    assert [(when, amount) for _, when, _, amount in issued(market)] == [
        (day(1, 16), 100),
        (day(3, 6), 30),
        (day(7, 10), Decimal("-39.99")),
    ]
    assert balances(market) == {
        "cash": Decimal("90.01"),
        "operator:real_time_imbalance": Decimal("-90.01"),
        "participant:BUY": 0,
    }
    assert check_books(market) == []


def test_an_initial_statement_that_comes_after_the_final_adds_nothing():
    market = make_market(settings=PAID)
    buyer = make_participant(market, "BUY")
    bill(buyer, day(3, 3), 130, "RTM", "final")
    run_through(market, day(6, 5))
    bill(buyer, day(3, 3), 100, "RTM")
    run_through(market, day(6, 12))
    assert [amount for *_, amount in issued(market)] == [130, 0]
    assert check_books(market) == []


def test_ercot_2026_nets_both_markets_on_one_daily_invoice():
    market = make_market(rulebook="ercot-2026", settings=PAID)
    buyer = make_participant(market, "BUY")
    bill(buyer, day(6, 2), 100)
    bill(buyer, day(5, 30), -30, "RTM")
    run_through(market, day(6, 5))
    assert issued(market) == [("SETTLEMENT", day(6, 4), day(6, 6), 70)]


def test_pjm_bills_a_month_on_the_fifth_business_day_after_it():
    market = make_market(day(6, 29), "pjm", settings=PAID)
    member = make_participant(market, "A", "MEMBER")
    bill(member, day(6, 1), 100)
    bill(member, day(6, 30), 20, "RTM")
    bill(member, day(7, 1), 3)
    run_through(market, day(7, 9))
    assert issued(market) == [("MONTHLY", day(7, 8), day(7, 11), 120)]


def test_a_statement_may_be_repeated_but_not_contradicted():
    buyer = make_participant(make_market(), "BUY")
    assert bill(buyer, day(6, 2), 100) == bill(buyer, day(6, 2), 100)
    with pytest.raises(UserError, match=r"amount 100.00, not 101.00"):
        bill(buyer, day(6, 2), 101)


def test_postgresql_keeps_an_issued_invoice_as_it_is():
    market = make_market()
    bill(make_participant(market, "BUY"), day(6, 2), 100)
    run_through(market, day(6, 4))
    for change in (
        lambda: market.invoices.update(amount=99),
        lambda: market.invoices.update(paid=101),
        lambda: market.items.update(amount=99),
        lambda: market.items.update(invoice=None),
        lambda: market.statements.all().delete(),
    ):
        with pytest.raises(DatabaseError), transaction.atomic():
            change()
