from decimal import Decimal as D

import pytest

from settlements.collateral import rulebook, rules
from settlements.collateral.services import amending
from settlements.kernel.errors import UserError
from tests.support.collateral import Vault
from tests.support.defaults import day

pytestmark = pytest.mark.django_db
MILLION, BILLION = 10**6, 10**9


@pytest.mark.parametrize(
    ("rating", "billions", "millions"),
    [
        ("A", 20, 300),
        ("Aaa", 10, 200),
        ("AA+", 10, 190),
        ("Aa2", 10, 180),
        ("AA−", 10, 170),
        ("A1", 10, 160),
        ("A3", 10, 140),
        ("Baa1", 10, 0),
        ("AAA", 50, 750),
    ],
)
def test_an_issuers_limit_is_a_share_of_its_net_worth(rating, billions, millions):
    settings = rulebook.LOWEST_RATING, rulebook.NET_WORTH_PERCENTS, rulebook.ISSUER_CAP
    terms = [one.parse(one.default) for one in settings]
    assert rules.letter_limit(rules.grade(rating), D(billions * BILLION), *terms).value == millions * MILLION


def test_the_lowest_rating_sets_a_limit_for_the_whole_market():
    vault = Vault("A B")
    vault.issuer("BANK", "AA", worth=20 * BILLION)
    vault.issuer("Bank", "A2", agency="Moody's")
    vault.letter("1", 200 * MILLION, issuer="BANK")
    with pytest.raises(
        UserError, match=r"would come to \$300,000,000.01, over the limit of \$300,000,000.00"
    ):
        vault.letter("2", "100000000.01", issuer="bank", party="B")
    vault.letter("2", 100 * MILLION, issuer="bank", party="B")
    [row] = vault.report("issuer-limits")
    assert (row["rating"], row["used"], row["available"]) == ("A", 300 * MILLION, 0)
    amending.replace(vault.instrument("2"), "3", D(100 * MILLION), "letter_of_credit", "BANK")
    vault.letter("LATER", 1, issuer="BANK", when="06-03")
    vault.run("06-03")
    assert vault.held() == {"1": 200 * MILLION, "3": 100 * MILLION}
    assert vault.instrument("LATER").status == "refused"


def test_after_a_downgrade_letters_stand_new_ones_are_refused_and_later_amendments_too():
    vault = Vault("A")
    vault.issuer("BANK", "A", worth=BILLION)
    vault.issuer("GOOD", "AA", worth=BILLION)
    vault.letter("L", 1000, "12-01", "BANK")
    vault.issuer("BANK", "BBB+", "06-04")
    vault.run("06-04")
    assert (vault.told(), vault.held()) == ([("06-04", "downgrade"), ("06-04", "over-limit")], {"L": 1000})
    with pytest.raises(UserError, match=r"rated BBB\+, below the A-"):
        vault.letter("NEW", 1, issuer="BANK", when="06-05")
    vault.market.instruments.update(over_limit_since=day("02-06"))  # four months end on 6 June
    vault.amend("IN-TIME", "L", "06-05", expires="12-15")
    vault.amend("TOO-LATE", "L", "06-06", -1, "12-31")
    vault.run("06-05")
    assert "amendments ended on 2025-06-06" in vault.market.amendments.get(reference="TOO-LATE").refusal
    assert (vault.instrument("L").expires, vault.held()) == (day("12-15"), {"L": 1000})
    vault.amend("MOVE", "L", "06-06", -100, "12-31", "GOOD")
    assert (vault.instrument("L").over_limit_since, vault.held()) == (None, {"L": 900})


def test_bonds_are_limited_by_size_by_counter_party_and_by_group():
    vault = Vault("A B C D E F")
    for code, size in (("I1", "XII"), ("I2", "15"), ("SMALL", "XI")):
        vault.issuer(code, "A-", size=size, group="G")

    def bond(party, issuer, amount=10 * MILLION):
        vault.letter(f"{party}{issuer}{amount}", amount, issuer=issuer, party=party, kind="surety_bond")

    with pytest.raises(UserError, match="size XI, below the XII"):
        bond("A", "SMALL", 1)
    bond("A", "I1")
    with pytest.raises(UserError, match=r"I1's bonds for A would come to \$10,000,001.00"):
        bond("A", "I1", 1)
    for party, issuer in [("A", "I2"), *((party, issuer) for party in "BCDE" for issuer in ("I1", "I2"))]:
        bond(party, issuer)
    with pytest.raises(UserError, match=r"group G would come to \$100,000,001.00"):
        bond("F", "I1", 1)
    assert {row["used"] for row in vault.report("issuer-limits")} == {10 * MILLION, 100 * MILLION}


def test_an_unrated_issuer_counts_with_a_warning_and_a_letter_from_before_the_books_stands():
    vault = Vault("A")
    assert "no rating on file" in vault.letter("L", 5, issuer="NEW").warnings[0]
    with pytest.raises(UserError, match="is not a rating"):
        vault.issuer("NEW", "good")
    vault.issuer("WEAK", "BB")
    vault.letter("OLD", 7, issuer="WEAK", when="01-02")
    vault.run("06-02")
    assert vault.held() == {"L": 5, "OLD": 7}
