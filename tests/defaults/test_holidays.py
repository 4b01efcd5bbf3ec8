"""A holiday that is added after a date was printed."""

import pytest

from settlements.defaults import services
from settlements.kernel.errors import UserError
from tests.support.access import browser_for
from tests.support.defaults import Desk, day

pytestmark = pytest.mark.django_db


def close(desk, *days, calendar="bank"):
    desk.load("holidays", *(f"{calendar},{day(one)}" for one in days), header="calendar,date")


@pytest.mark.slow
@pytest.mark.parametrize("calendar", ["bank", "business"])
def test_nobody_is_late_drawn_on_or_paid_until_money_can_move(calendar):
    desk = Desk()
    desk.post("06-02", A=500, B=500)
    desk.bill("06-02", A=100, B=200, C=-300)
    desk.run("06-09")
    close(desk, "06-10", calendar=calendar)
    desk.run("06-10")
    assert (desk.paid(), desk.report("breaches"), desk.invoice("A").due) == ({}, [], day("06-10"))
    money = browser_for("viewer").get("/admin/").context["money"]
    assert (money["due_in"], money["overdue"], money["due_out"]) == (300, 0, 0)
    desk.pay("06-11", A=100)
    desk.run("06-11")
    assert [(row["counter_party"], row["date"]) for row in desk.report("breaches")] == [("B", day("06-11"))]
    assert desk.paid() == {"A": 100, "B": 200}
    desk.run("06-12")
    assert desk.paid()["C"] == -300


def test_a_cure_date_that_becomes_a_holiday_runs_to_the_next_bank_day():
    desk = Desk()
    desk.bill("06-02", A=100, B=-100)
    desk.run("06-10")
    close(desk, "06-11", "06-12")
    desk.run("06-12")
    with pytest.raises(UserError, match="until the close of 2025-06-13"):
        services.declare_breach(desk.party("A"), "D1")
    desk.run("06-13")
    assert services.declare_breach(desk.party("A"), "D1").date == day("06-14")


def test_an_instalment_due_on_a_new_holiday_has_until_the_next_open_day():
    desk = Desk()
    desk.declare("A", "06-02", 100)
    desk.load("repayment-plans", "R,A,2025-06-02,2025-06-04,50", "R,A,2025-06-02,2025-06-06,50")
    desk.run("06-03")
    close(desk, "06-04", "06-06")
    desk.pay("06-05", A=50)
    desk.run("06-08")
    assert desk.market.repayment_plans.get().status == "kept"
    desk.run("06-09")
    assert desk.market.repayment_plans.get().status == "broken"
