"""PJM's two published examples, from files to reports, with every day closed and every payment imported."""

from decimal import Decimal as D

import pytest

from tests.support.interest import JUNE_2016, Pjm

pytestmark = pytest.mark.django_db

CHARGES = {"A": "11111.11", "B": "6666.67", "C": "2777.78"}
CREDITS = {
    "B": "-833.33",
    "D": "-7777.78",
    "E": "-3888.89",
    "F": "-1666.67",
    "G": "-3000.00",
    "H": "-3388.89",
}
BILLS = {
    "A": 180000,
    "B": 70000,
    "C": -40000,
    "D": -105000,
    "E": -45000,
    "F": 10000,
    "G": -22000,
    "H": -48000,
}
CUTS = {
    "A": {"B": "450.45", "D": "4204.20", "E": "2102.10", "F": "900.90", "G": "1621.62", "H": "1831.83"},
    "B": {"B": "270.27", "D": "2522.52", "E": "1261.26", "F": "540.54", "G": "972.97", "H": "1099.10"},
}


def september(defaulter):
    pjm = Pjm("2016-10-07", payments__assume_paid=None, credit__frequency=None)
    pjm.load("performance", JUNE_2016)
    energy = {code: bill - D(CHARGES.get(code, 0)) - D(CREDITS.get(code, 0)) for code, bill in BILLS.items()}
    statements = "".join(f"{code},DAM,2016-09-15,{amount}\n" for code, amount in energy.items())
    pjm.load("statements", f"participant,stream,operating_day,amount\n{statements}")
    for code in {"A", "B", "F"} - {defaulter}:
        pjm.pay(code, "2016-10-13", BILLS[code])
    pjm.run("2016-10-14")
    return pjm


@pytest.mark.parametrize(
    ("defaulter", "ordinary", "own_cut", "total"),
    [("A", "168888.89", "0.00", "180000.00"), ("B", "63333.33", "270.27", "70270.27")],
)
@pytest.mark.slow
def test_bonus_credits_shrink_pro_rata_when_a_charge_goes_unpaid(defaulter, ordinary, own_cut, total):
    pjm = september(defaulter)
    assert pjm.amounts("2016-09", 1667, "initial") == CHARGES
    assert pjm.amounts("2016-09", 2667, "initial") == CREDITS
    invoices = pjm.report("invoices")
    assert {row["participant"]: row["amount"] for row in invoices} == BILLS
    assert {(row["stream"], str(row["issued"]), str(row["due"])) for row in invoices} == {
        ("MONTHLY", "2016-10-07", "2016-10-13")
    }

    # Only the rest of the bill is an ordinary default. The operator carries the charge.
    assert [(row["counter_party"], row["initial"]) for row in pjm.report("defaults")] == [
        (defaulter, D(ordinary))
    ]
    short_paid = sum(row["paid"] - row["amount"] for row in invoices if row["amount"] < 0)
    assert abs(short_paid - D(ordinary)) <= D("0.02")
    split = [ordinary, CHARGES[defaulter], own_cut, total]
    columns = ("ordinary", "non_performance", "own_cut", "total")
    assert [[str(row[name]) for name in columns] for row in pjm.report("performance-defaults")] == [split]
    foreseen = pjm.report("performance-next-bill")

    pjm.run("2016-11-07")
    assert pjm.amounts("2016-10", 1667, "initial") == CHARGES
    assert pjm.amounts("2016-10", 2667, "initial") == CREDITS
    assert pjm.amounts("2016-10", 2667, "default", "2016-09") == CUTS[defaulter]
    assert pjm.amounts("2016-10", 2667, "default", "2016-10") == CUTS[defaulter]
    assert [[str(row[name]) for name in columns] for row in pjm.report("performance-defaults")] == [split]
    assert sorted(map(str, foreseen)) == sorted(map(str, pjm.report("performance", month="2016-10")))
    assert pjm.balance("operator:performance:rounding") == D("0.02")
    assert pjm.problems() == []
