from decimal import Decimal as D

import pytest

from settlements.defaults import services, signals
from settlements.defaults.services import declarations
from settlements.kernel.errors import UserError
from settlements.notices.models import Notice
from tests.support.defaults import Desk, day

pytestmark = pytest.mark.django_db


def picked(row, *columns):
    return tuple(row[column] for column in columns)


def test_collateral_then_set_off_then_the_cycles_creditors_pro_rata():
    desk = Desk("A1 A2 B C D")
    desk.bill("06-02", A1=1000, A2=-100, B=-900, C=-300, D=300)
    desk.post("06-02", A=150)
    desk.post("06-02", "letter_of_credit", A=50)
    desk.pay("06-10", A1=300, D=300)
    desk.run("06-11")

    assert desk.paid() == {"A1": 600, "A2": -100, "B": -600, "C": -200, "D": 300}
    assert picked(desk.case("A"), "date", "initial", "outstanding", "status") == (
        day("06-10"),
        400,
        400,
        "breach",
    )
    assert desk.totals("short-payments", "short") == {"B": 300, "C": 100}
    timeline = [picked(row, "event", "amount") for row in desk.report("default-timeline")]
    assert timeline == [("collateral_drawn", 200), ("set_off", 100), ("short_paid", 400), ("notice", 0)]
    assert desk.balance("cash") == desk.balance("instruments") == 0
    assert "Unless $400.00 arrives by 2025-06-11" in Notice.objects.get(kind="breach").body


def test_collateral_that_covers_the_invoice_opens_no_case_but_the_payment_was_late():
    desk = Desk()
    desk.bill("06-02", A=100, B=-100)
    desk.post("06-02", A=500)
    desk.run("06-11")
    assert (desk.paid(), desk.report("defaults")) == ({"A": 100, "B": -100}, [])
    [breach] = desk.report("breaches")
    assert picked(breach, "cured_on", "factor") == (day("06-10"), D("1.10"))


def test_a_credit_that_is_not_yet_due_is_set_off_too():
    desk = Desk()
    desk.bill("06-02", A=100, B=-100)
    desk.bill("06-05", A=-70, C=70)
    desk.run("06-10")
    assert desk.case("A")["initial"] == 30


@pytest.mark.slow
def test_the_operator_carries_what_is_beyond_the_creditors_and_is_repaid_last():
    desk = Desk()
    desk.bill("06-02", A=1000, B=-300)
    desk.run("06-11")
    assert desk.totals("short-payments", "short") == {"B": 300, None: 700}
    desk.pay("06-12", A=400)
    desk.run("06-12")
    assert (desk.paid()["B"], desk.balance("operator:carried_shortfall")) == (-300, -600)


@pytest.mark.slow
def test_a_recovery_goes_to_the_earliest_short_paid_invoice_and_its_creditors():
    desk = Desk()
    desk.bill("06-02", A=400, B=-300, C=-100)
    desk.bill("06-03", A=500, D=-500)
    desk.pay("06-16", A=200)
    desk.run("06-16")
    assert desk.paid() == {"A": 200, "B": -150, "C": -50}
    assert picked(desk.case("A"), "initial", "recovered", "outstanding") == (900, 200, 700)

    desk.pay("06-17", A=750)
    desk.run("06-17")
    assert desk.paid() == {"A": 900, "B": -300, "C": -100, "D": -500}
    assert (desk.case("A")["status"], desk.balance("prepaid:A")) == ("cured", -50)
    assert picked(desk.report("defaults", on="06-10")[0], "outstanding", "status") == (400, "breach")


@pytest.mark.slow
@pytest.mark.parametrize(("earliest_first", "creditor"), [(False, "C"), (True, "B")])
def test_a_late_payment_that_names_an_invoice(earliest_first, creditor):
    desk = Desk(recovery__earliest_first=earliest_first)
    desk.bill("06-02", A=100, B=-100)
    desk.bill("06-03", A=100, C=-100)
    desk.run("06-11")
    desk.pay("06-12", desk.invoice("A"), A=60)
    desk.run("06-12")
    assert desk.paid() == {"A": 60, creditor: -60}


@pytest.mark.slow
def test_a_defaulter_is_never_paid_while_it_owes():
    desk = Desk("A1 A2 B C")
    desk.bill("06-02", A1=100, B=-100)
    desk.bill("06-09", A2=-30, C=30)
    desk.pay("06-12", C=30, A2=5)
    desk.post("06-13", A=20)
    desk.run("06-18")
    assert (desk.case("A")["recovered"], desk.paid()["B"]) == (55, -55)
    assert not desk.invoice("A2").applications.filter(source="payout").exists()


@pytest.mark.slow
def test_money_released_to_another_defaulter_goes_on_to_its_creditors():
    desk = Desk()
    desk.bill("06-02", A=100, B=-100)
    desk.bill("06-03", B=100, C=-100)
    desk.pay("06-16", A=100)
    desk.run("06-16")
    assert [row["status"] for row in desk.report("defaults")] == ["cured", "cured"]
    assert (desk.paid(), desk.balance("cash")) == ({"A": 100, "C": -100}, 0)


@pytest.mark.slow
def test_a_cent_does_not_go_round_for_ever_between_debtors_who_owe_each_other():
    desk = Desk(billing__due_days__dam=1)
    desk.bill("06-02", A=1_000_000, B=-1_000_000)
    desk.bill("06-04", B=1_000_000, A=-1_000_000)
    desk.run("06-09", check=False)
    desk.pay("06-10", A="0.01")
    desk.run("06-10")
    assert (desk.balance("cash"), desk.case("B")["status"]) == (D("0.01"), "breach")
    desk.pay("06-11", A=1_000_000)
    desk.run("06-11")
    assert [row["outstanding"] for row in desk.report("defaults")] == [0, 0]


@pytest.mark.slow
def test_a_row_of_zero_records_a_missed_payment_in_shadow_books():
    desk = Desk(payments__assume_paid=True)
    desk.bill("06-02", A=100, B=50, C=-150)
    desk.run("06-04")
    desk.pay("06-10", desk.invoice("A"), A=0)
    desk.run("06-11")
    assert desk.paid() == {"B": 50, "C": -50}


@pytest.mark.slow
def test_per_line_cuts_leave_the_odd_cent_to_the_rounding_account_until_all_is_repaid():
    desk = Desk(allocation__rounding="per_line")
    desk.bill("06-02", A=300, B=-100, C=-100, D=-100)
    desk.pay("06-10", A=200)
    desk.run("06-11")
    assert set(desk.totals("short-payments", "short").values()) == {D("33.33")}
    assert desk.balance("operator:default_rounding") == D("-0.01")
    desk.pay("06-12", A=100)
    desk.run("06-12")
    assert (desk.paid()["B"], desk.balance("operator:default_rounding"), desk.balance("cash")) == (-100, 0, 0)


@pytest.mark.slow
def test_a_default_may_be_declared_only_once_the_cure_period_is_over():
    desk, declared = Desk(), []

    def listen(case, day, **_):
        declared.append((case.reference, day))

    declarations.default_declared.connect(listen)
    desk.bill("06-02", A=100, B=-100)
    desk.run("06-10")
    with pytest.raises(UserError, match="until the close of 2025-06-11"):
        services.declare_breach(desk.party("A"), "D1")
    with pytest.raises(UserError, match="no uncured breach"):
        services.declare_breach(desk.party("B"), "D1")
    desk.run("06-11")
    assert declared == []
    services.declare_breach(desk.party("A"), "D1")
    desk.run("06-13")
    assert declared == [("D1", day("06-12"))]
    assert picked(desk.case("A"), "default", "date", "declared") == ("D1", day("06-10"), day("06-12"))
    assert services.in_breach(desk.market, day("06-13")) == {desk.party("A").pk}


def test_an_opening_debt_keeps_its_date_and_is_repaid_by_an_ordinary_payment():
    desk = Desk()
    desk.declare("A", "2025-03-03", 500)
    desk.post("06-02", A=99)
    desk.pay("06-02", A=100)
    desk.pay("06-04", A=50)
    desk.run("06-04")
    assert picked(desk.case("A"), "date", "initial", "recovered", "outstanding") == (
        day("03-03"),
        500,
        150,
        350,
    )
    assert desk.schedule() == [("2025-09-02", 350, "planned")]


def test_a_default_declared_over_no_debt_stays_open_until_a_person_closes_it():
    desk = Desk()
    desk.declare("A", "06-02")
    desk.declare("B", "06-02", 1)
    desk.run("06-03")
    first, second = desk.market.default_cases.order_by("reference")
    with pytest.raises(UserError, match="money is owed"):
        services.close_case(second, "Reinstated.")
    assert desk.case("A")["status"] == "declared"
    services.close_case(first, "Reinstated.")
    assert desk.case("A")["status"] == "closed"


@pytest.mark.slow
def test_late_payments_and_missed_calls_climb_one_ladder():
    desk = Desk()
    party = desk.party("A")
    desk.post("06-02", A=1000)
    for operating_day in ("06-02", "06-03", "06-04"):
        desk.bill(operating_day, A=10)
    desk.run("06-12")
    for _ in range(2):
        services.record_missed_call(party, day("06-13"), "7", D(5))

    ladder = [picked(row, "factor", "terminate") for row in desk.report("breaches")]
    assert ladder == [(D("1.1"), False), (D("1.15"), False), (D("1.2"), False), (D("1.2"), True)]
    factors = [
        services.collateral_factors(desk.market, day(on)) for on in ("06-09", "06-10", "09-11", "09-12")
    ]
    assert [found[party.pk].value if found else 1 for found in factors] == [1, D("1.1"), D("1.2"), 1]
    assert services.in_breach(desk.market, day("06-13")) == {party.pk}
    services.cure_missed_call(party, day("06-16"), "7")
    assert (services.in_breach(desk.market, day("06-16")), desk.report("defaults")) == (set(), [])


def test_what_another_app_sets_apart_is_no_ordinary_debt():
    def a_tenth(unpaid, **_):
        return {invoice.pk: amount / 10 for invoice, amount in unpaid.items()}

    signals.setting_apart.connect(a_tenth)
    desk = Desk()
    desk.bill("06-02", A=1000, B=-1000)
    desk.pay("06-12", A=500)
    desk.run("06-12")
    assert picked(desk.case("A"), "initial", "recovered") == (900, 450)
    assert desk.paid()["B"] == -550
