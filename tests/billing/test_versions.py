"""Versions and resettlements. 2 June 2025 is a Monday; its RTM Initial is dated Thursday the 12th."""

from datetime import date
from decimal import Decimal
from random import Random

import pytest
from django.db import DatabaseError, transaction

from credit.models import Result
from settlements.access.models import Proposal
from settlements.billing.services import record_statement, replace_statement, resettle
from settlements.billing.services.corrections import record_correction
from settlements.files.problems import BadFile
from settlements.files.services import follow_up
from settlements.jobs.services import run_due, run_through
from settlements.kernel.errors import UserError
from settlements.ledger.services import balances
from settlements.markets.checks import check_books
from tests.support.access import Api, approve, browser_for
from tests.support.billing import bill, post_collateral
from tests.support.files import imported
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db
PAID = {"payments.assume_paid": "true"}
QUICK = PAID | {"billing.rtm_statement_days": "1,3,9"}
HEADER = "participant,stream,operating_day,amount,run,version,charge_type,issued\n"
D = Decimal


def june(number):
    return date(2025, 6, number)


def books(settings=PAID, start=2, **more):
    market = make_market(june(start), settings=settings, **more)
    return market, make_participant(market, "Q")


def invoices(market):
    assert not check_books(market)
    return [(one.issued.day, one.amount) for one in market.invoices.order_by("pk")]


def charges(market, *columns):
    rows = Api("viewer").get("reports/charges", market=market.code).json()
    return [tuple(str(row[name] or "") for name in columns) for row in rows]


def credit(market, since):
    found = Result.objects.filter(counter_party__market=market, closing=True, date__gte=since)
    return list(found.order_by("date").values_list("date", "terms", "tpe"))


@pytest.mark.slow
@pytest.mark.parametrize("rulebook", ["ercot-classic", "ercot-2026"])
def test_a_version_given_before_invoicing_leaves_the_books_as_if_there_had_been_no_mistake(rulebook):
    histories = []
    for code, typed in (("A", 1000), ("B", 1_000_000)):
        market, buyer = books(PAID | {"billing.rtm_statement_days": "1,2,9"}, 6, code=code, rulebook=rulebook)
        post_collateral(buyer.counter_party, june(6), 50_000)
        wrong = [bill(buyer, june(6), typed, stream) for stream in ("RTM", "DAM")]
        bill(buyer, june(6), 1300, "RTM", "final")
        run_through(market, june(8))
        for statement in wrong if typed > 1000 else ():
            replace_statement(statement, D(1000), "Typed with three more zeros")
        run_through(market, june(13))
        lines = sorted(market.items.exclude(invoice=None).values_list("source", "run", "amount"))
        assert lines == [("DAM", "initial", 1000), ("RTM", "final", 300), ("RTM", "initial", 1000)]
        histories.append((invoices(market), balances(market), credit(market, june(9))))
    assert histories[0] == histories[1]
    assert len(histories[0][2]) == 5


def test_a_replaced_version_leaves_credit_at_once():
    market, buyer = books()
    bill(buyer, june(2), 1_000_000)
    run_through(market, june(2))
    imported(market, "statements", HEADER + "Q,DAM,2025-06-02,1000,initial,2,,")
    follow_up(market)
    assert [one.tpe for one in Result.objects.order_by("pk")] == [1_000_000, 1000]
    with pytest.raises(DatabaseError), transaction.atomic():
        market.items.exclude(cancelled=None).update(cancelled=None)


def test_an_invoiced_version_stands_and_credit_extrapolates_the_corrected_amount():
    market, buyer = books(QUICK, 4)
    wrong = bill(buyer, june(2), 1_000_000, "RTM")
    run_through(market, june(5))
    replace_statement(wrong, D(1000), "Typed wrongly")
    run_through(market, june(6))
    terms = Result.objects.latest("pk").terms
    assert (D(terms["adte_max"]), D(terms["out"])) == (40 * 1000, 1000)
    run_through(market, june(12))
    assert invoices(market) == [(5, 1_000_000), (12, -999_000)]


@pytest.mark.parametrize("order", [(1, 2, 3), (3, 1, 2)])
@pytest.mark.parametrize("closes", [False, True])
def test_only_the_highest_version_is_billed_in_whatever_order_they_come(order, closes):
    market, buyer = books(start=6)
    for number, version in enumerate(order):
        record_statement(buyer, "DAM", june(6), D(version * 100), version=version)
        if closes:
            run_through(market, june(6 + number))
    run_through(market, june(11))
    assert invoices(market) == [(10, 300)]
    assert charges(market, "version", "billed") == [("1", "0.00"), ("2", "0.00"), ("3", "300.00")]


def test_resettlements_come_before_and_after_the_true_up_and_stay_out_of_the_means():
    timetable = {"billing.rtm_statement_days": "1,3,8", "billing.prices_final_days": "0"}
    market, _ = books(PAID | timetable, rulebook="ercot-2026")
    rows = [
        "100,initial,1,,",
        "130,final,1,,",
        "150,resettlement,1,,2025-06-06",
        "90.01,true_up,1,,",
        "95,resettlement,2,,2025-06-11",
    ]
    text = HEADER + "".join(f"Q,RTM,2025-06-02,{row}\n" for row in rows)
    imported(market, "statements", text)
    run_through(market, june(11))
    assert [amount for _, amount in invoices(market)] == [100, 30, 20, D("-59.99"), D("4.99")]
    assert imported(market, "statements", text).counts["already on file"] == 5
    unpaid = D("-59.99") + D("4.99")
    assert D(Result.objects.latest("pk").terms["out"]) == unpaid + 55 * 30 + 180 * D("-59.99")


def test_a_late_true_up_follows_a_resettlement_but_a_version_of_an_earlier_run_bills_nothing():
    market, buyer = books()
    old = date(2024, 6, 3)
    initial = bill(buyer, old, 100)
    run_through(market, june(2))
    resettle(initial, D(120), "A meter was misread")
    run_through(market, june(3))
    bill(buyer, old, 110, run="true_up")
    run_through(market, june(4))
    replace_statement(initial, D(5), "Too late to matter")
    run_through(market, june(5))
    assert invoices(market) == [(2, 100), (3, 20), (4, -10), (5, 0)]


def test_charges_are_billed_by_type_and_one_that_a_run_leaves_out_is_given_back():
    market, _ = books(start=4)
    first = "Q,DAM,2025-06-02,70,initial,1,DAEPAMT,\nQ,DAM,2025-06-02,30,initial,1,DARUAMT,\n"
    imported(market, "statements", HEADER + first)
    run_through(market, june(4))
    imported(market, "statements", HEADER + "Q,DAM,2025-06-02,75,resettlement,,DAEPAMT,\n")
    run_through(market, june(5))
    assert invoices(market) == [(4, 100), (5, -25)]
    assert charges(market, "run", "charge_type", "amount", "billed") == [
        ("initial", "DAEPAMT", "70.00", "70.00"),
        ("initial", "DARUAMT", "30.00", "30.00"),
        ("resettlement", "DAEPAMT", "75.00", "5.00"),
        ("resettlement", "DARUAMT", "0.00", "-30.00"),
    ]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Q,DAM,2025-06-02,1,initial,0,,", "version"),
        ("Q,DAM,2025-06-02,1,resettlement,1,,2025-06-01", "before the operating day"),
        ("Q,DAM,2025-06-02,1,initial,2,A,2025-06-03\nQ,DAM,2025-06-02,1,initial,2,B,2025-06-04", "different"),
        ("Q,DAM,2025-06-02,1,initial,1,,", "a higher version"),
    ],
)
def test_bad_versions_are_refused(rows, message):
    market, buyer = books()
    bill(buyer, june(2), 5)
    with pytest.raises(BadFile, match=message):
        imported(market, "statements", HEADER + rows)


def test_a_new_version_needs_a_second_person_and_is_linked_from_both_ends():
    market, buyer = books()
    wrong, api = bill(buyer, june(2), 1_000_000), Api("settlement-analyst")
    run_through(market, june(2))
    asked = api.post(f"statements/{wrong.pk}/replace", amount="1000", reason="Typed wrongly")
    said = str(Proposal.objects.get().acts)
    assert "of $1,000,000.00, with version 2, of $1,000.00. Version 1 has not been invoiced" in said
    assert market.statements.count() == 1
    assert approve(asked).status_code == 200
    new = market.statements.get(version=2)
    assert new.requested_by == api.user != new.approved_by is not None
    assert api.get(f"statements/{wrong.pk}").json()["replaced_by"] == f"/api/v1/statements/{new.pk}/"
    assert api.get(f"statements/{new.pk}").json()["replaces"] == f"/api/v1/statements/{wrong.pk}/"
    page = browser_for("settlement-analyst").get(f"/admin/billing/statement/{new.pk}/change/", follow=True)
    assert f"/statement/{wrong.pk}/" in page.text
    assert "Replace with a new version" in page.text
    with pytest.raises(UserError, match="replaced by version 2"):
        replace_statement(wrong, D(7), "Again")
    with pytest.raises(UserError, match="change nothing"):
        replace_statement(new, D(1000), "Again")


def undo(market, log):
    return record_correction(market, f"U{log.pk}", "undo_import", str(log.pk), "The wrong file")[0]


@pytest.mark.parametrize("closed", [None, 2, 4])
def test_an_undone_import_bills_nothing_in_the_end_and_the_right_file_can_follow(closed):
    market, _ = books()
    log = imported(market, "statements", HEADER + "Q,DAM,2025-06-02,1000000,initial,,,")
    if closed:
        run_through(market, june(closed))
    undo(market, log)
    assert not check_books(market)
    imported(market, "statements", HEADER + "Q,DAM,2025-06-02,1000,initial,,,")
    run_through(market, june(5))
    assert invoices(market) == ([(4, 1_000_000), (5, -999_000)] if closed == 4 else [(4, 1000)])
    assert charges(market, "amount", "billed") == [("1000.00", "1000.00")]


@pytest.mark.parametrize(("closed", "billed"), [(2, [(4, 100)]), (4, [(4, 900), (5, -800)])])
def test_undoing_a_new_version_brings_back_the_one_that_it_replaced(closed, billed):
    market, _ = books()
    first = imported(market, "statements", HEADER + "Q,DAM,2025-06-02,100,initial,1,,")
    second = imported(market, "statements", HEADER + "Q,DAM,2025-06-02,900,initial,2,,")
    run_through(market, june(closed))
    with pytest.raises(UserError, match="Nothing is left to correct"):
        undo(market, first)
    assert "in force again: 1 statement for $100.00" in undo(market, second).effects[-1]
    run_through(market, june(5))
    assert invoices(market) == billed


def test_settled_history_that_is_undone_is_never_credited():
    market, _ = books()
    text = HEADER + "Q,DAM,2025-05-20,100,initial,1,,\nQ,DAM,2025-05-20,130,final,1,,"
    log = imported(market, "statements", text, options={"settled": "true"})
    run_through(market, june(2))
    undo(market, log)
    run_through(market, june(3))
    assert (invoices(market), charges(market, "amount")) == ([], [])


def test_an_uploaded_version_is_held_for_a_second_person():
    market, buyer = books()
    bill(buyer, june(2), 5)
    api, approver = Api("settlement-analyst"), Api("approver")
    api.upload("statements", HEADER + "Q,DAM,2025-06-02,7,initial,2,,")
    run_due(market)
    assert market.statements.count() == 1
    approver.post(f"proposals/{Proposal.objects.get().pk}/approve")
    run_due(market)
    new = market.statements.get(version=2)
    assert (new.amount, new.requested_by, new.approved_by) == (7, api.user, approver.user)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_random_versions_and_undone_imports_leave_the_latest_total_billed(seed):
    market, _ = books(QUICK | {"billing.invoices": "netted"}, 3)
    rng, runs = Random(seed), ["initial", "final", "true_up"]
    stated = {run: [] for run in runs}
    for number in range(3, 13):
        for _ in range(rng.randrange(3)):
            run = rng.choice(runs)
            if stated[run] and rng.random() < 0.4:
                undo(market, stated[run].pop()[0])
            else:
                amount, version = rng.randrange(-999, 999), len(stated[run]) + 1
                row = f"Q,RTM,2025-06-02,{amount},{run},{version},,"
                stated[run].append((imported(market, "statements", HEADER + row), amount))
        run_through(market, june(number))
    latest = next((stated[run][-1][1] for run in reversed(runs) if stated[run]), 0)
    assert sum(amount for _, amount in invoices(market)) == latest
    assert sum(D(amount) for (amount,) in charges(market, "billed")) == latest
