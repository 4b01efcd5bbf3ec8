"""Refunds, write-offs, waivers and repayment plans."""

from decimal import Decimal as D

import pytest

from settlements.defaults.services import collateral_factors, record_missed_call
from settlements.kernel.errors import UserError
from tests.support.corrections import Office, billed
from tests.support.defaults import day

pytestmark = pytest.mark.django_db
BORNE = "operator:written_off:A"


def test_a_refund_pays_back_credit_up_to_what_there_is():
    office = billed()
    office.wire("W1", "A", "06-05", 1100)
    office.wire("W2", "A", "06-05", 50)
    office.correct("refund", "A", 70)
    assert (office.credit(), office.balance("cash")) == ({"A": 80}, 1080)
    assert office.correct("refund", "A", 500).total == 80
    assert (office.credit(), office.balance("cash")) == ({}, 1000)
    with pytest.raises(UserError, match="no credit"):
        office.correct("refund", "A", 1)


@pytest.mark.slow
def test_thirty_seven_cents_are_written_off_and_never_uplifted():
    office = billed()
    office.wire("W1", "A", "06-10", "999.63")
    office.run("06-11")
    assert [amount for _, amount, _ in office.schedule()] == [D("0.37")]
    office.correct("write_off", "M-000001")
    office.run("06-12")
    assert office.paid() == {"A": 1000, "B": -600, "C": -400}
    assert (office.schedule(), office.case("A")["outstanding"], office.balance(BORNE)) == ([], 0, D("0.37"))
    assert "written_off" in [row["event"] for row in office.report("default-timeline")]


@pytest.mark.slow
def test_money_after_a_write_off_pays_the_rest_and_then_the_operator():
    office = billed()
    office.run("06-11")
    with pytest.raises(UserError, match=r"Only \$1,000.00 is unpaid"):
        office.correct("write_off", "M-000001", 1001)
    with pytest.raises(UserError, match="Nothing is owed to the operator"):
        office.correct("write_off", "M-000002")
    office.correct("write_off", "M-000001", 400)
    office.run("06-12")
    assert office.paid() == {"A": 400, "B": -240, "C": -160}
    office.wire("W1", "A", "06-13", 700, "M-000001")
    assert office.balance(BORNE) == 300
    office.wire("W2", "A", "06-13", 350)
    office.run("06-13")
    assert (office.balance(BORNE), office.credit(), office.balance("cash")) == (0, {"A": 50}, 50)
    office.correct("reverse_payment", "W2")
    assert office.balance(BORNE) == 300


@pytest.mark.slow
def test_writing_off_a_debt_that_was_uplifted_refunds_the_uplift():
    office = billed(uplift__wait_days=1)
    office.activity(D=100)
    office.run("06-11")
    office.wire("W1", "D", "06-12", 1000)
    office.run("06-23")
    assert office.paid(stream="UPLIFT") == {"D": 1000}
    office.correct("write_off", "M-000001")
    office.run("07-03")
    assert (office.paid(stream="UPLIFT"), office.balance(BORNE)) == ({}, 1000)


@pytest.mark.slow
def test_a_waiver_takes_a_late_payment_out_of_the_count_and_lowers_the_levels_after_it():
    office = Office("A")
    office.deposit("C1", "A", "06-02", 1000)
    for operating_day in ("06-02", "06-03", "06-09"):
        office.bill(operating_day, A=10)
    office.run("06-11")
    closed, party = office.report("breaches", "06-11"), office.party("A").pk
    assert collateral_factors(office.market, day("06-12"))[party].value == D("1.15")
    office.correct("waive_breach", "M-000001")
    assert collateral_factors(office.market, day("06-12"))[party].value == D("1.10")
    assert office.report("breaches", "06-11") == closed
    office.correct("waive_breach", "M-000002")
    assert collateral_factors(office.market, day("06-12")) == {}
    office.run("06-17")
    assert office.lates() == [("A", 0), ("A", 0), ("A", 1)]
    with pytest.raises(UserError, match="already corrected"):
        office.correct("waive_breach", "A/DAM-2025-06-04")


def test_a_missed_call_is_named_with_its_counter_party_where_several_missed_one():
    office = Office("A B")
    for code in "AB":
        record_missed_call(office.party(code), day("06-02"), "CALL-2025-05-29", D(5))
    with pytest.raises(UserError, match="Name one, as A/CALL-2025-05-29"):
        office.correct("waive_breach", "CALL-2025-05-29")
    office.correct("waive_breach", "B/CALL-2025-05-29")
    assert office.lates() == [("A", 1), ("B", 0)]


@pytest.mark.slow
def test_a_withdrawn_plan_gives_way_to_the_one_that_it_replaced():
    office = billed()
    office.run("06-11")
    office.load("repayment-plans", "P1,A,2025-06-12,2026-06-01,300")
    office.run("06-12")
    office.load("repayment-plans", "P2,A,2025-06-13,2026-06-01,900")
    office.run("06-13")
    left = [[amount for _, amount, _ in office.schedule()]]
    for plan in ("P2", "P1"):
        office.correct("withdraw_plan", plan)
        left.append([amount for _, amount, _ in office.schedule()])
    assert left == [[100], [700], [1000]]
