"""Outside code that was connected to a released signal still hears it, and can still refuse."""

from decimal import Decimal as D

import pytest
from django.dispatch import Signal

from crr.auctions import signals as auctions
from settlements.billing import signals as billing
from settlements.defaults import signals as defaults
from settlements.kernel.errors import UserError
from settlements.markets import signals as markets
from settlements.markets.services import save_participant
from tests.support.defaults import Desk, day

pytestmark = pytest.mark.django_db


@pytest.fixture
def connect():
    made = []

    def connect(signal, receiver):
        signal.connect(receiver, weak=False)
        made.append((signal, receiver))

    yield connect
    for signal, receiver in made:
        signal.disconnect(receiver)


def refuse(**_):
    raise UserError("Compliance says no.")


def test_a_default_is_announced_with_the_released_arguments(connect):
    expected = {
        billing.invoices_issued: {"books", "cycle", "invoices"},
        billing.payments_booked: {"books", "payments"},
        billing.invoices_paid: {"books", "applications"},
        billing.cycle_due: {"books", "cycle", "unpaid"},
        defaults.default_declared: {"case", "day"},
    }
    heard = {}
    for each in expected:
        connect(each, lambda signal, sender, **sent: heard.update({signal: set(sent)}))
    desk = Desk()
    desk.bill("06-02", A=100, B=-100)
    desk.pay("06-10", A=40)
    desk.declare("C", "06-02", 5)
    desk.run("06-10")
    assert heard == expected


def test_an_outside_receiver_holds_back_a_payout(connect):
    desk = Desk(payments__assume_paid=True)
    connect(billing.paying_out, lambda **_: {desk.party("B").pk})
    desk.bill("06-02", A=100, B=-60, C=-40)
    desk.run("06-12")
    assert desk.paid() == {"A": 100, "C": -40}


def test_an_outside_receiver_refuses_a_move(connect):
    desk = Desk()
    connect(markets.participant_moving, refuse)
    role = desk.market.participants.get(code="A").role
    with pytest.raises(UserError, match="Compliance says no"):
        save_participant(desk.market, "A", role, desk.party("B"))
    assert desk.market.participants.get(code="A").counter_party == desk.party("A")


def test_an_outside_receiver_refuses_a_withdrawal(connect):
    desk = Desk()
    desk.post("06-02", A=1_000_000)
    connect(billing.withdrawing, refuse)
    with pytest.raises(UserError, match="Compliance says no"):
        desk.post("06-02", A=-1)


def test_ask_gives_the_credit_for_auctions_and_the_answer_to_a_signal_of_ones_own(connect):
    desk, own = Desk(), Signal()
    party = desk.party("A").pk
    asked = {"market": desk.market, "day": day("06-02"), "counter_party_ids": [party]}
    usable = D("0.9") * desk.party("A").unsecured_limit  # it has no exposure
    assert auctions.ask(auctions.credit_for_auctions, **asked)[party].value == usable
    with pytest.raises(UserError, match="No credit rules"):
        auctions.ask(own)
    connect(own, lambda amount, **_: 2 * amount)
    assert auctions.ask(own, amount=D(4)) == 8
