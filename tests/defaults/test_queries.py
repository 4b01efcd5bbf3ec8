"""The queries that let a day skip default work must never say no when there is some."""

import pytest

from settlements.billing.models import Cycle
from settlements.defaults.models import Breach
from settlements.defaults.services import queries
from tests.support.defaults import Desk, day

pytestmark = pytest.mark.django_db


@pytest.mark.slow
def test_a_debt_shows_from_the_close_of_its_due_date_until_it_is_repaid():
    desk = Desk()
    market = desk.market

    def seen():
        invoices = set(market.invoices.values_list("pk", flat=True))
        return (
            list(queries.debtors(market).values()),
            queries.any_debt_on(invoices),
            queries.any_open_case(market),
        )

    desk.bill("06-02", A=100, B=-100)
    desk.run("06-09")
    assert seen() == ([], False, False)
    desk.run("06-10")
    assert seen() == (["A"], True, True)
    assert not queries.any_debt_on([market.invoices.get(participant__code="B").pk])
    desk.pay("06-11", A=100)
    desk.run("06-12")
    assert seen() == ([], False, False)


def test_a_debt_that_is_on_no_invoice_makes_a_debtor():
    desk = Desk()
    desk.declare("A", "06-02", 100)
    desk.run("06-02")
    assert queries.debtors(desk.market) == {desk.party("A").pk: "A"}


@pytest.mark.parametrize(
    ("until_ended", "ended_on", "expected"),
    [
        (False, None, [True, False, False]),
        (True, None, [True, True, True]),
        (True, day("06-12"), [True, True, False]),
    ],
)
def test_a_level_holds_through_its_period_or_until_staff_end_it(until_ended, ended_on, expected):
    desk = Desk()
    assert not queries.any_on_ladder(desk.market, day("06-10"))
    Breach.objects.create(
        market=desk.market,
        counter_party=desk.party("A"),
        kind=Breach.Kind.PAYMENT,
        reference="1",
        date=day("06-02"),
        amount=1,
        cure_by=day("06-03"),
        count=1,
        factor=1,
        factor_until=day("06-10"),
        terminate=False,
        until_ended=until_ended,
        ended_on=ended_on,
    )
    assert [queries.any_on_ladder(desk.market, day(on)) for on in ("06-10", "06-11", "06-12")] == expected


def test_only_the_cycle_that_bills_a_late_fee_has_a_fund_line():
    desk = Desk(fund__kind="insurance", fund__late_fee=10)
    desk.post("06-02", A=5000)
    desk.bill("06-02", A=1000, B=-1000)
    desk.run("06-13")
    fee = desk.market.items.get(source="FUND")
    cycles = Cycle.objects.filter(market=desk.market)
    assert len(cycles) > 1
    assert [cycle for cycle in cycles if queries.any_fund_line(cycle)] == [fee.invoice.cycle]
