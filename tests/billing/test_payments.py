from datetime import date
from decimal import Decimal

import pytest

from settlements.billing.services import collateral_by_kind, record_payment
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.ledger.services import balances
from settlements.markets.checks import check_books
from tests.support.billing import bill, pay, post_collateral
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db


def june(number):
    return date(2025, 6, number)


def paid(participant):
    return list(participant.invoices.order_by("pk").values_list("paid", flat=True))


def two_invoices(**settings):
    """M-000001 for 100, issued on the 4th and due on the 10th; M-000002 for 200, a day later."""
    market = make_market(settings=settings)
    buyer = make_participant(market, "BUY", unsecured_limit=10**6)
    bill(buyer, june(2), 100)
    bill(buyer, june(3), 200)
    return market, buyer


def test_a_payment_goes_to_the_invoice_that_it_names_or_else_the_oldest():
    market, buyer = two_invoices()
    run_through(market, june(5))
    pay(buyer, june(6), 50, "M-000002")
    assert paid(buyer) == [0, 50]
    pay(buyer, june(6), 120)
    assert paid(buyer) == [100, 70]
    assert check_books(market) == []


def test_a_prepayment_pays_each_next_invoice_and_the_rest_stays_as_credit():
    market, buyer = two_invoices()
    pay(buyer, date(2025, 5, 20), 310)
    assert balances(market) == {}
    run_through(market, june(5))
    assert paid(buyer) == [100, 200]
    assert balances(market)["prepaid:BUY"] == -10
    assert [row.date for row in market.applications.order_by("pk")] == [june(4), june(5)]
    assert check_books(market) == []


def test_a_history_may_name_an_invoice_before_it_is_issued():
    market, buyer = two_invoices()
    pay(buyer, june(5), 200, "M-000002")
    run_through(market, june(5))
    assert paid(buyer) == [0, 200]


def test_a_payment_cannot_name_a_strangers_invoice_or_none_at_all():
    market, buyer = two_invoices()
    run_through(market, june(5))
    with pytest.raises(UserError, match="is not OTHER's"):
        pay(make_participant(market, "OTHER"), june(6), 1, "M-000001")
    with pytest.raises(UserError, match="no invoice 17"):
        pay(buyer, june(9), 1, "17")
    assert not market.payments.exists()


def test_a_payment_sent_twice_is_booked_once():
    market, buyer = two_invoices()
    assert [record_payment(buyer, "R", june(2), Decimal(5))[1] for _ in range(2)] == [True, False]
    with pytest.raises(UserError, match="date 2025-06-02, not 2025-06-03"):
        record_payment(buyer, "R", june(3), Decimal(5))
    assert balances(market)["cash"] == 5


def test_creditors_are_paid_the_day_after_the_due_date():
    market, buyer = two_invoices()
    seller = make_participant(market, "SELL")
    bill(seller, june(2), -90)
    pay(buyer, june(10), 300)
    run_through(market, june(10))
    assert paid(seller) == [0]
    run_through(market, june(11))
    assert paid(seller) == [-90]
    assert balances(market)["operator:congestion_rent"] == -210
    assert check_books(market) == []


def test_assume_paid_covers_every_invoice_but_one_that_a_payment_names():
    market, buyer = two_invoices(**{"payments.assume_paid": "true"})
    run_through(market, june(5))
    pay(buyer, june(11), 0, "M-000002")
    run_through(market, june(9))
    assert paid(buyer) == [0, 0]
    run_through(market, june(12))
    assert paid(buyer) == [100, 0]


def test_more_collateral_than_is_held_cannot_be_withdrawn_now_or_later():
    market = make_market()
    party = make_participant(market, "BUY").counter_party
    post_collateral(party, june(2), 100, "letter_of_credit")
    with pytest.raises(UserError, match=r"has only \$0.00"):
        post_collateral(party, june(2), -1)
    post_collateral(party, june(3), -40, "letter_of_credit")
    late = post_collateral(party, june(4), -61, "letter_of_credit")
    run_through(market, june(4))
    late.refresh_from_db()
    assert "has only $60.00" in late.refusal
    assert collateral_by_kind(market) == {"BUY": {"letter_of_credit": 60}}
    assert check_books(market) == []


def test_money_recorded_ahead_is_booked_when_its_day_opens():
    market, buyer = two_invoices()
    pay(buyer, june(6), 40)
    pay(buyer, june(7), 5)
    post_collateral(buyer.counter_party, june(6), 700)
    run_through(market, june(5))
    assert paid(buyer) == [40, 0]
    assert collateral_by_kind(market) == {"BUY": {"cash": 700}}
    latest = market.credit_results.latest("id")
    assert (latest.date, latest.closing, latest.collateral) == (june(6), False, 700)
    assert check_books(market) == []
