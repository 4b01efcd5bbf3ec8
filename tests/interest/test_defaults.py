"""Unpaid non-performance charges, beside the ordinary waterfall."""

import random
from decimal import Decimal as D

import pytest

from tests.support.interest import Pjm

pytestmark = pytest.mark.django_db

# Three bills from March 2023, each of 600 from A and 400 from B, for X and Y in the ratio 3 to 1.
EVENT = """
    event,date,participant,charge,bonus
    E,2022-12-23,A,1800,
    E,2022-12-23,B,1200,
    E,2022-12-23,X,,2250
    E,2022-12-23,Y,,750
"""


def market(energy=0, **settings):
    """In March, B also buys `energy` from S."""
    pjm = Pjm("2023-04-01", "ABSXY", **settings)
    pjm.load("performance", EVENT)
    if energy:
        rows = f"B,DAM,2023-03-15,{energy}\nS,DAM,2023-03-15,{-energy}"
        pjm.load("statements", f"participant,stream,operating_day,amount\n{rows}")
    return pjm


def cuts(pjm, billing_month, for_month):
    return pjm.amounts(billing_month, 2667, "default", for_month)


@pytest.mark.slow
def test_the_operator_carries_an_unpaid_charge_until_the_next_bill_and_no_case_is_opened():
    pjm = market()
    pjm.bill("2023-03", B=0)
    assert pjm.invoice("X")["paid"] == -750
    assert (pjm.balance("cash"), pjm.report("defaults")) == (-400, [])
    pjm.bill("2023-04", B=0)
    assert pjm.balance("cash") == 0
    pjm.bill("2023-05", B=0)
    pjm.bill("2023-06")
    assert sum(row["amount"] for row in pjm.report("performance", participant="X")) == -1350
    assert (pjm.balance("cash"), pjm.report("uplift")) == (0, [])
    assert pjm.problems() == []


def test_a_bill_paid_in_part_is_short_on_its_charge_in_the_same_proportion():
    pjm = market(energy=1600)
    pjm.bill("2023-03", B=1500)
    assert [row["initial"] for row in pjm.report("defaults")] == [400]
    pjm.issue("2023-04")
    assert cuts(pjm, "2023-04", "2023-03") == {"X": "75.00", "Y": "25.00"}
    assert cuts(pjm, "2023-04", "2023-04") == {"X": "300.00", "Y": "100.00"}


@pytest.mark.parametrize(
    ("order", "ordinary", "cut"), [("charge_first", 1600, 100), ("charge_last", 1300, 400)]
)
def test_a_market_may_put_a_part_payment_to_the_charge_first_or_last(order, ordinary, cut):
    pjm = market(energy=1600, performance__part_payment=order)
    pjm.bill("2023-03", B=300)
    assert [row["initial"] for row in pjm.report("defaults")] == [ordinary]
    pjm.issue("2023-04")
    assert sum(map(D, cuts(pjm, "2023-04", "2023-03").values())) == cut


def test_a_charge_is_never_short_by_more_than_the_bill():
    pjm = market(energy=-300)
    pjm.bill("2023-03", B=0)
    pjm.issue("2023-04")
    assert cuts(pjm, "2023-04", "2023-03") == {"X": "75.00", "Y": "25.00"}
    assert pjm.report("defaults") == []


def test_collateral_is_drawn_before_the_bill_is_split():
    pjm = market(energy=1600)
    pjm.load("collateral", "reference,counter_party,date,amount\nC,B,2023-04-01,1000")
    pjm.bill("2023-03", B=0)
    (row,) = pjm.report("performance-defaults")
    assert (row["unpaid"], row["ordinary"], row["non_performance"]) == (1000, 800, 200)


def test_several_defaulters_make_one_cut():
    pjm = market()
    pjm.bill("2023-03", A=300, B=0)
    pjm.issue("2023-04")
    assert cuts(pjm, "2023-04", "2023-03") == {"X": "525.00", "Y": "175.00"}
    assert cuts(pjm, "2023-04", "2023-04") == {"X": "750.00", "Y": "250.00"}


def test_a_charge_paid_late_but_before_the_next_bill_cuts_nothing():
    pjm = market()
    pjm.bill("2023-03", B=0)
    pjm.pay("B", "2023-05-05", 400)
    pjm.bill("2023-04")
    assert {row["kind"] for row in pjm.report("performance")} == {"initial"}


@pytest.mark.slow
def test_a_recovery_restores_the_credits_and_repays_the_ordinary_debt():
    pjm = market(energy=1600, performance__holdback="0.25")
    pjm.bill("2023-03", "2023-04", B=0)
    assert cuts(pjm, "2023-04", "2023-03") == {"X": "112.50", "Y": "37.50"}
    pjm.pay("B", pjm.market.business_date, 2400)
    pjm.bill("2023-05", "2023-06")
    for month in ("2023-03", "2023-04"):
        assert cuts(pjm, "2023-05", month) == {"X": "-112.50", "Y": "-37.50"}
        assert pjm.amounts("2023-05", 2667, "true_up", month) == {"X": "-187.50", "Y": "-62.50"}
    assert sum(row["amount"] for row in pjm.report("performance", participant="X")) == -2250
    assert [(row["recovered"], row["outstanding"]) for row in pjm.report("defaults")] == [(1600, 0)]
    assert pjm.problems() == []


def test_only_the_ordinary_part_is_uplifted_after_30_days_a_tenth_equally_and_the_rest_by_gross_dollars():
    pjm = market(energy=4_000_000)
    pjm.bill("2023-03", B=0)
    pjm.issue("2023-04")
    pjm.run("2023-05-12")
    shares = {row["participant"]: row["amount"] for row in pjm.report("uplift")}
    assert {str(row["issue_date"]) for row in pjm.report("uplift")} == {"2023-05-12"}
    assert shares == {"A": 100_000, "S": 3_700_000, "X": 100_000, "Y": 100_000}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_over_an_events_life_every_cent_collected_is_paid_held_or_set_aside(seed):
    rng = random.Random(seed)
    pjm = Pjm("2023-04-01", "ABCDEF", performance__holdback=rng.choice(["0.1", "0.25"]))
    charges = {code: D(rng.randint(10**7, 10**9)) / 100 for code in "ABC"}
    rows = [f"E,2022-12-23,{code},{charge},,{rng.choice([3, 4, 5])},6.31" for code, charge in charges.items()]
    rows += [f"E,2022-12-23,{code},,{D(rng.randint(10**5, 7 * 10**6)) / 100},," for code in "CDEF"]
    pjm.load("performance", "event,date,participant,charge,bonus,instalments,annual_rate\n" + "\n".join(rows))

    def books(month):
        """What was collected; what was paid, held or set aside; and the defaulters' charges on this bill."""
        lines = pjm.report("performance")
        unpaid = [row for row in pjm.report("performance-defaults") if row["still_unpaid"]]
        charged = [row for row in lines if row["line_item"] == "1667"]
        defaulters = {row["participant"] for row in unpaid}
        kept = sum(
            pjm.balance(f"operator:performance:{name}") for name in ("holdback", "undistributed", "rounding")
        )
        return (
            sum(row["amount"] for row in charged) - sum(row["still_unpaid"] for row in unpaid),
            -sum(row["amount"] for row in lines if row["line_item"] == "2667") - kept,
            sum(
                r["amount"] for r in charged if r["billing_month"] == month and r["participant"] in defaulters
            ),
        )

    for month in ("2023-03", "2023-04", "2023-05", "2023-06", "2023-07", "2023-08"):
        pjm.issue(month)
        collected, used, expected_unpaid = books(month)
        assert collected - expected_unpaid == used
        for code in "ABC":
            bill = pjm.invoice(code)
            if bill["due"] == pjm.due and bill["amount"] > 0 and month < "2023-08" and rng.random() < 0.4:
                pjm.pay(code, pjm.due, round(bill["amount"] * rng.randint(0, 2) / 3, 2), bill["invoice"])
            if rng.random() < 0.3:
                pjm.pay(code, pjm.due, D(rng.randint(0, 10**7)) / 100)
        pjm.skip_to(pjm.due)
        pjm.run(pjm.pay_on)

    collected, used, _ = books("2023-08")
    assert pjm.report("performance-defaults")
    assert collected >= used
    for code, charge in charges.items():
        own = pjm.report("performance", participant=code)
        assert (
            sum(row["amount"] for row in own if (row["line_item"], row["kind"]) == ("1667", "initial"))
            == charge
        )
    pjm.issue("2023-09")
    collected, used, _ = books("2023-09")
    assert collected == used
    assert pjm.problems() == []
