from decimal import Decimal as D

import pytest

from settlements.collateral.rules import interest_on
from settlements.kernel.months import each_day
from settlements.markets.checks import check_books
from settlements.markets.services import departures
from tests.support.collateral import Vault
from tests.support.defaults import day

pytestmark = pytest.mark.django_db


def credited(vault):
    return [(row["counter_party"], row["amount"]) for row in vault.report("collateral-interest")]


def test_ten_days_at_a_million_and_twenty_at_more():
    june = each_day(day("06-01"), day("06-30"))
    earned = interest_on([(one, D(1_000_000 if one.day <= 10 else 1_600_000), D(4)) for one in june])
    assert (earned.value, earned.inputs["mean daily balance"]) == (D("4602.74"), 1_400_000)


@pytest.mark.slow
def test_junes_interest_is_credited_on_julys_15th_bank_business_day():
    vault = Vault("A", start="06-01")
    vault.earn("06-01", 4)
    vault.post("06-01", A=1_000_000)
    vault.post("06-11", A=600_000)
    vault.letter("L", 500)
    vault.run("07-20")
    assert credited(vault) == []
    vault.run("07-21")  # with 4 July a holiday, the 15th is the 22nd, which has now opened
    assert (credited(vault), vault.collateral("cash")) == ([("A", D("4602.74"))], {"A": D("1604602.74")})


def test_a_late_yield_a_corrected_one_and_a_reversed_deposit_are_put_right():
    vault = Vault("A", start="06-29", collateral__interest_day=1)
    vault.deposit("RIGHT", "A", "06-29", 365_000)
    vault.deposit("WRONG", "A", "06-30", 365_000)
    vault.run("07-01")
    assert credited(vault) == []
    vault.earn("06-01", 1)  # $10 a day on each deposit
    vault.earn("06-30", 2)
    vault.correct("reverse_collateral", "WRONG")
    vault.earn("06-30", 2)
    assert credited(vault) == [("A", 30), ("A", 20), ("A", -20)]
    assert (vault.collateral(), check_books(vault.market)) == ({"A": 365_030}, [])


def test_interest_follows_a_merger_and_stops_with_the_last_release():
    vault = Vault("A B", start="06-27", collateral__interest_day=1)
    vault.earn("06-01", 1)
    vault.post("06-27", A=365_000)
    vault.run("06-27")
    departures.merge(vault.party("A"), vault.party("B"))
    departures.terminate(vault.party("B"), day("06-28"))
    vault.run("06-29")
    departures.release(vault.party("B"))
    vault.run("07-01")
    assert (credited(vault), vault.collateral(), vault.balance("cash")) == ([("B", 30)], {}, -30)
