"""Expiry, draws, amendments and their corrections."""

from decimal import Decimal as D

import pytest

from credit.models import Result
from settlements.collateral.services import amending
from settlements.files.problems import BadFile
from settlements.files.reporting import build
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from settlements.markets.services import departures
from settlements.store.snapshot import scratch_books
from settlements.web.display import admin_url
from tests.support.access import Api, approve, browser_for
from tests.support.collateral import Vault
from tests.support.defaults import day
from tests.support.markets import make_market

pytestmark = pytest.mark.django_db


def owing():
    """A owes 1,000 on M-000001, due on 10 June."""
    vault = Vault("A B")
    vault.bill("06-02", A=1000, B=-1000)
    return vault


def exposed(rulebook="ercot-classic", amount=5000):
    vault = Vault("A", rulebook, credit__frequency="business_days")
    vault.load("counter-parties", "A,0", header="code,unsecured_limit")
    vault.load("credit-estimates", "E,A,2025-06-02,1000", header="reference,counter_party,date,amount")
    vault.letter("L", amount, "06-04", "BANK")
    return vault


@pytest.mark.parametrize("rulebook", ["ercot-classic", "ercot-2026", "pjm"])
def test_an_instrument_counts_nothing_from_its_expiry_date(rulebook):
    vault = exposed(rulebook)
    vault.run("06-04")
    assert [vault.report("credit", on)[0]["collateral"] for on in ("06-03", "06-04")] == [5000, 0]
    assert (vault.balance("instruments"), vault.told()) == (
        0,
        [("06-02", "expiring"), ("06-04", "expired")],
    )


def test_a_renewal_after_expiry_counts_again_and_meets_the_call():
    vault = exposed()
    vault.run("06-04")
    assert [call["status"] for call in vault.report("collateral-calls")] == ["open"]
    vault.amend("R", "L", "06-03", expires="12-31")
    vault.run("06-05")
    assert (vault.held(), [call["status"] for call in vault.report("collateral-calls")]) == (
        {"L": 5000},
        ["met"],
    )
    vault.correct("reverse_amendment", "R")
    assert (vault.collateral(), vault.instrument("L").status) == ({}, "expired")


def test_scratch_books_see_an_expiry_coming():
    vault = exposed()
    with scratch_books(vault.market, Result) as copy:
        run_through(copy, day("06-04"))
        assert [call.date for call in copy.collateral_calls.all()] == [day("06-04")]
    assert vault.held() == {"L": 5000}


def test_the_warning_comes_30_days_ahead_once_and_shows_on_the_pages():
    vault = Vault("A B")
    assert "no issuer on file" in vault.letter("LC-7", 100, "07-04").warnings[0]
    vault.run("06-05")
    assert vault.told() == [("06-04", "expiring")]
    staff, own, other = (
        browser_for("credit-analyst"),
        *(browser_for("participant", vault.party(p)) for p in "AB"),
    )
    party, one = vault.party("A"), vault.instrument("LC-7")
    for page in ("/admin/", admin_url(type(party), party.pk), admin_url(type(one), one.pk)):
        assert all("LC-7 expires on 2025-07-04" in each.get(page).text for each in (staff, own))
    assert "LC-7" not in other.get("/admin/").text


def test_draws_take_cash_then_the_soonest_to_expire_and_never_an_expired_one():
    vault = owing()
    vault.deposit("CASH", "A", "06-02", 100)
    for terms in (("OPEN", 500), ("LATE", 400, "12-01"), ("SOON", 300, "06-11"), ("GONE", 9000, "06-10")):
        vault.letter(*terms)
    vault.letter("PARENT", 50, "06-20", "HOLDCO", kind="guarantee")
    vault.run("06-11")
    draws = [row for row in vault.report("instrument-entries") if row["event"] == "drawn"]
    assert [(row["instrument"], row["amount"], row["invoice"]) for row in draws] == [
        ("SOON", -300, "M-000001"),
        ("LATE", -400, "M-000001"),
        ("OPEN", -200, "M-000001"),
    ]
    assert (vault.held(), vault.collateral(), vault.collateral("guarantee")) == (
        {"OPEN": 300, "PARENT": 50},
        {"A": 350},
        {"A": 50},
    )


def test_the_cases_timeline_names_the_instruments_that_were_drawn():
    vault = owing()
    vault.letter("SOON", 300, "07-01")
    vault.letter("LATE", 400)
    vault.run("06-10", check=False)
    vault.letter("AFTER", 50, when="06-11")
    vault.run("06-11")
    memos = " ".join(
        vault.party("A").default_cases.get().events.order_by("pk").values_list("memo", flat=True)
    )
    assert "Drawn: $300.00 on SOON, $400.00 on LATE." in memos
    assert "($50.00 on AFTER)" in memos


def test_a_posting_that_was_drawn_and_has_expired_is_reversed():
    vault = owing()
    vault.letter("WRONG", 1500, "06-11")
    vault.letter("RIGHT", 600)
    vault.run("06-11")
    assert vault.held() == {"RIGHT": 600}
    vault.correct("reverse_collateral", "WRONG")
    assert (vault.held(), vault.paid()["A"], vault.balance("instruments")) == ({}, 600, 0)
    assert (vault.instrument("WRONG").status, vault.instrument("WRONG").lapsed) == ("reversed", 0)


def test_a_renewal_dated_on_the_expiry_leaves_no_gap_and_its_import_is_undone():
    vault = Vault("A")
    vault.letter("L", 100, "06-05", when="06-03")
    log = vault.amend("R", "L", "06-05", 50, "09-01", "BANK")
    assert vault.amend("R", "L", "06-05", 50, "09-01", "BANK").counts == {"already on file": 1}
    vault.run("06-05")
    assert [row["event"] for row in vault.report("instrument-entries")] == ["posted", "posted"]
    assert vault.held() == {"L": 150}
    vault.correct("undo_import", log.pk)
    one = vault.instrument("L")
    assert (one.amount, one.lapsed, one.issuer, vault.collateral()) == (0, 100, None, {})


def test_a_release_takes_the_instrument_that_it_names_or_matches():
    vault = Vault("A B")
    for terms in (("X", 100, "08-01", "ONE"), ("Y", 200, "09-01", "TWO"), ("Z", 300, "10-01", "TWO")):
        vault.letter(*terms)
    vault.letter("R1", -200)
    vault.letter("R2", -10, issuer="two")
    vault.letter("R3", -20, of="Z")
    assert vault.held() == {"X": 100, "Z": 270}
    with pytest.raises(UserError, match="R3 has changed Letter of credit Z since"):
        vault.correct("reverse_collateral", "Z")
    vault.correct("reverse_collateral", "Y")  # its release falls on the others
    assert vault.held() == {"Z": 170}
    vault.correct("reverse_collateral", "R1")
    assert vault.held() == {"X": 100, "Z": 270}


def test_rows_that_make_no_sense_are_refused():
    vault = Vault("A B")
    vault.letter("X", 100, "08-01")
    vault.letter("Y", 100)
    for cause, terms in (
        (r"only \$100.00 in force", {"amount": -101, "of": "X"}),
        ("There is no instrument W", {"amount": 1, "of": "W"}),
        ("X is A's", {"amount": 1, "of": "X", "party": "B"}),
        ("An amendment changes those", {"amount": 1, "of": "X", "expires": "09-01"}),
        ("Cash has no issuer", {"amount": 1, "expires": "09-01", "kind": "cash"}),
        ("cannot expire on", {"amount": 1, "expires": "06-01"}),
    ):
        with pytest.raises(UserError, match=cause):
            vault.letter("BAD", **terms)
    with pytest.raises(BadFile, match="Give a change"):
        vault.amend("R", "X", "06-02")
    assert vault.held() == {"X": 100, "Y": 100}


def test_the_api_posts_amends_and_replaces():
    vault, analyst = Vault("A"), Api("credit-analyst")
    terms = {"kind": "letter_of_credit", "issuer": "BANK", "expires": "2025-08-01", "amount": "100"}
    assert (
        analyst.post("collateral", reference="L", counter_party="A", date="2025-06-02", **terms).status_code
        == 201
    )
    path = f"instruments/{vault.instrument('L').pk}"
    analyst.post(f"{path}/amend", reference="UP", change="5", expires="2025-09-01")
    approve(analyst.post(f"{path}/amend", reference="SOONER", expires="2025-08-15"))
    asked = analyst.post(f"{path}/replace", reference="NEW", **terms)
    assert (vault.held(), vault.instrument("L").expires) == ({"L": 105}, day("08-15"))
    approve(asked)
    approve(analyst.post(f"instruments/{vault.instrument('NEW').pk}/release", reference="LESS", amount="30"))
    assert (vault.held(), vault.instrument("NEW").replaces.reference) == ({"NEW": 70}, "L")
    assert check_books(vault.market) == []


def test_instruments_pass_in_a_merger_and_expire_there():
    vault = Vault("A B")
    vault.letter("L", 100, "06-04")
    departures.merge(vault.party("A"), vault.party("B"))
    assert vault.collateral() == {"B": 100}
    vault.run("06-03")
    assert vault.collateral() == {}
    vault.correct("reverse_collateral", "L")
    assert (vault.collateral(), vault.balance("instruments")) == ({}, 0)


def test_an_opening_balance_counts_as_it_is_until_its_instrument_is_put_on_file():
    vault, header = Vault("A"), "reference,counter_party,kind,amount,expires"
    opened = vault.load(
        "opening-balances", "collateral:surety_bond:A,-100", "instruments,100", header="account,amount"
    )
    with pytest.raises(BadFile, match=r"has \$100.00 of that kind with no instrument"):
        vault.load("held-instruments", "S,A,surety_bond,101,2025-06-03", header=header)
    named = vault.load("held-instruments", "S,A,surety_bond,60,2025-06-03", header=header)
    assert vault.held() == {"S": 60, None: 40}
    with pytest.raises(UserError, match="Undo their import first"):
        vault.correct("undo_import", opened.pk)
    vault.run("06-02")
    assert vault.collateral() == {"A": 40}
    vault.correct("undo_import", named.pk)
    vault.load("held-instruments", "S,A,surety_bond,70,2026-06-03", header=header)
    assert vault.held() == {"S": 70, None: 30}


def test_instruments_move_out_with_their_issuers_and_waiting_amendments():
    old = Vault("A")
    old.issuer("BANK", "AA", worth=10**9)
    old.letter("L", 100, "06-05", "BANK")
    old.letter("NEXT", 7, "06-05", "BANK", when="06-04")
    old.amend("R", "L", "06-04", 20, "09-01")
    old.run("06-02")
    new = make_market(old.market.business_date, code="NEW", settings={"credit.frequency": "never"})
    for (kind,) in build("moving-out", old.market).rows:
        content = build("moving-out", old.market, params={"kind": kind}).render("csv")
        run_import(new, kind, [SourceFile(f"{kind}.csv", content)])
    run_through(new, day("06-05"))
    rows = build("instruments", new).records()
    assert [(row["instrument"], row["rating"], row["amount"], row["expired"]) for row in rows] == [
        ("L", "AA", 120, 0),
        ("NEXT", "AA", 0, 7),
    ]
    assert check_books(new) == []


def test_after_termination_cash_must_replace_each_instrument():
    vault = Vault("A", "ercot-2026", credit__frequency="business_days")
    vault.letter("X", 50_000)
    vault.letter("Y", 60_000)
    departures.terminate(vault.party("A"), day("06-02"))
    with pytest.raises(UserError, match="Cash must replace the instrument"):
        amending.release(vault.instrument("X"), "OUT")
    amending.replace(vault.instrument("X"), "CASH", D(5000), "cash")
    assert (vault.held(), vault.collateral("cash")) == ({"Y": 60_000}, {"A": 5000})


def test_check_finds_an_instrument_that_has_left_its_entries_or_outlived_its_expiry():
    vault = Vault("A")
    vault.letter("L", 100)
    vault.market.instruments.update(amount=101, expires=day("06-02"))
    found = " ".join(problem.message for problem in check_books(vault.market))
    assert all(words in found for words in ("entries give $100.00", "still counts", "$1.00 more than"))
