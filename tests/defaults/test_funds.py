import pytest

from settlements.kernel.errors import UserError
from tests.support.defaults import Desk

pytestmark = pytest.mark.django_db


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mutual", "left", "balances"), [(True, 500, {}), (False, 900, {"C": 300, "D": 100})]
)
def test_a_working_capital_fund_uses_the_defaulters_own_contribution_first(mutual, left, balances):
    desk = Desk(fund__kind="working_capital", fund__mutual=mutual)
    desk.load("fund-deposits", "F1,2025-06-02,100,A", "F2,2025-06-02,300,C", "F3,2025-06-02,100,D")
    desk.bill("06-02", A=1000, B=-1000)
    desk.run("06-11")
    assert (desk.case("A")["outstanding"], desk.paid()["B"]) == (900, left - 1000)
    assert [amount for _, amount, _ in desk.schedule()] == [left]
    assert desk.totals("fund", "balance") == balances

    desk.pay("06-12", A=700)
    desk.run("06-12")
    assert desk.totals("fund", "balance") == ({"C": 150, "D": 50} if mutual else balances)


@pytest.mark.slow
def test_a_working_capital_fund_is_called_by_receivables_plus_payables():
    desk = Desk(start="06-23", fund__kind="working_capital", fund__size=1100, payments__assume_paid=True)
    desk.load("fund-deposits", "F1,2025-06-23,100,D")
    desk.bill("06-23", A=300, B=-100)
    desk.bill("06-24", A=-300, C=300)
    desk.run("07-11")
    assert desk.totals("fund", "balance") == {"A": 600, "B": 100, "C": 300, "D": 100}


def test_an_insurance_fund_is_fed_per_mwh_of_ptp_obligations_and_pays_as_far_as_it_reaches():
    desk = Desk(start="06-30", fund__kind="insurance", fund__ptp_charge="0.05", payments__assume_paid=True)
    desk.activity("2025-06", "ptp_obligations", "initial", B=1000, C=3000)
    desk.activity("2025-05", "ptp_obligations", B=777)
    desk.run("07-01")
    desk.activity("2025-06", "ptp_obligations", B=1200)
    desk.declare("A", "07-02", 500)
    desk.run("07-11")
    assert desk.paid(stream="RTM") == {"B": 60, "C": 150}
    assert [amount for _, amount, _ in desk.schedule()] == [290]
    assert desk.case("A")["outstanding"] == 500


def test_a_late_fee_feeds_an_insurance_fund_and_earns_no_fee_itself():
    desk = Desk(fund__kind="insurance", fund__late_fee=10, fund__late_fee_rate="2%", billing__due_days__rtm=1)
    desk.post("06-02", A=5000)
    desk.bill("06-02", A=1000, B=-1000)
    desk.run("06-13")
    assert desk.totals("fund", "balance") == {None: 30}
    assert desk.market.items.filter(source="FUND").count() == 1


def test_a_deposit_needs_a_fund():
    with pytest.raises(UserError, match=r"set fund\.kind first"):
        Desk().load("fund-deposits", "F1,2025-06-02,100")
