from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command

from settlements.access.models import Proposal
from settlements.banking.models import BankEntry
from settlements.banking.services import suspense
from settlements.banking.services.details import record_bank_details
from settlements.banking.services.reconciliation import reconcile
from settlements.banking.services.runs import release_run
from settlements.billing.services import collateral_held, record_collateral, record_payment
from settlements.billing.services.corrections import record_correction
from settlements.jobs.services import run_due, run_through
from settlements.kernel.errors import UserError
from settlements.ledger.services import balance
from settlements.markets.checks import check_books
from settlements.markets.services import change_setting
from settlements.web.display import admin_url
from tests.support.access import Api, approve, browser_for
from tests.support.bank_files import bai2, camt, detail, ntry, take
from tests.support.billing import bill
from tests.support.crr import load, rows_of
from tests.support.markets import make_market, make_participant


def june(day):
    return date(2025, 6, day)


DAY = june(2)


@pytest.fixture
def market(db):
    market = make_market()
    for code in ("ACME", "BOLT", "CORE", "GENCO"):
        make_participant(market, code, unsecured_limit=Decimal(10**7))
    return market


def who(market, code):
    return market.participants.get(code=code)


def close(market, day):
    run_through(market, june(day))
    market.refresh_from_db()


def invoiced(market, **amounts):
    """Invoices that are due on 10 June. The open day is then the 5th."""
    for code, amount in amounts.items():
        bill(who(market, code), DAY, amount)
    close(market, 4)
    return {invoice.participant.code: invoice.number for invoice in market.invoices.all()}


def payments(market):
    standing = market.payments.filter(reversed_by=None).order_by("pk")
    return list(standing.values_list("participant__code", "amount", "invoice_number"))


def statuses(market):
    return [row["status"] for row in rows_of(market, "bank-entries")]


def entry(market, reference):
    return market.bank_entries.exclude(status="withdrawn").get(reference=reference)


def agrees(market, cash, held=0):
    """The ledger and the bank both stand at `cash`, with nothing between them."""
    found = reconcile(market, market.business_date)
    assert (found.ledger, found.bank, found.items, -balance(market, "suspense")) == (cash, cash, [], held)
    assert check_books(market) == []


@pytest.mark.slow
@pytest.mark.parametrize("confirm", ["false", "true"])
def test_the_whole_way_round(market, confirm):
    change_setting(market, "payouts.confirm", confirm, reason="A test")
    record_bank_details(who(market, "GENCO"), "021000021", "12345678")
    numbers = invoiced(market, ACME=1000, BOLT=500, CORE=300, GENCO=-1800)
    first = [(1000, "B1", numbers["ACME"]), (400, "B2", f"PART OF {numbers['BOLT']}"), (300, "B3", "CORE")]
    take(market, bai2(june(5), *first, (77, "B4", "WHO KNOWS"), opening=0))
    close(market, 5)
    log = take(market, bai2(june(6), (-300, "B5", "ORIGINAL B3", 496), opening=1777))
    assert "Proposed: reverse_payment B3" in log.warnings[0]
    assert len(payments(market)) == 3
    agrees(market, 1477, held=77 - 300)
    suspense.reverse_returned(entry(market, "B5"))
    suspense.return_to_sender(entry(market, "B4"), "Not ours")
    close(market, 11)
    wire = market.wires.get()
    assert wire.amount == 1400  # all that came in and stayed
    if confirm == "true":
        release_run(wire.run)
    between = [item.amount for item in reconcile(market, june(12)).items]
    assert between == ([77] if confirm == "true" else [77, 1400])
    take(market, bai2(june(12), (-1400, "B6", wire.reference), (-77, "B7", "RETURN OF B4"), opening=1477))
    assert (market.wires.get().status, set(statuses(market))) == ("confirmed", {"matched"})
    agrees(market, 0)

    close(market, 12)
    take(market, bai2(june(13), (1400, "B8", f"GENCO ACCOUNT CLOSED {wire.reference}"), opening=0))
    assert (market.wires.get().status, len(payments(market))) == ("returned", 2)
    agrees(market, 1400)
    record_bank_details(who(market, "GENCO"), "021000021", "87654321")
    close(market, 13)
    if confirm == "true":
        release_run(market.payment_runs.get(date=june(13)))
    take(market, bai2(june(16), (-1400, "B9", "RUN20250613"), opening=1400))
    close(market, 16)
    agrees(market, 0)


def test_the_rules_go_in_order_and_a_guess_moves_no_money(market):
    record_bank_details(who(market, "GENCO"), "021000021", "12345678")
    numbers = invoiced(market, ACME=100, BOLT=200, CORE=200, GENCO=333)
    rows = [(100, "1", f"BOLT FOR {numbers['ACME']}"), (5, "2", "FROM CORE"), (6, "3", "ACCT 0012345678")]
    take(
        market, bai2(june(5), *rows, (327, "4", "?"), (7, "5", "ACME BOLT"), (200, "6", "?"), (200, "7", "?"))
    )
    wanted = [
        ("ACME", 100, numbers["ACME"]),
        ("CORE", 5, ""),
        ("GENCO", 6, ""),
        ("GENCO", 327, numbers["GENCO"]),
    ]
    assert payments(market) == wanted
    agrees(market, 845, held=407)


@pytest.mark.parametrize("keyed_first", [True, False])
@pytest.mark.parametrize(("reference", "text"), [("B1", "ACME"), ("MINE", "ACME"), ("B1", "NO CLUE")])
def test_a_keyed_payment_is_booked_once_in_either_order(market, keyed_first, reference, text):
    def key():
        load(market, "payments", "reference,participant,date,amount", f"{reference},ACME,{DAY},800")

    def read():
        take(market, bai2(DAY, (800, "B1", text), opening=0))

    for act in (key, read, key, read) if keyed_first else (read, key, read, key):
        act()
    assert (payments(market), statuses(market)) == ([("ACME", 800, "")], ["matched"])
    agrees(market, 800)
    record_payment(who(market, "ACME"), "ANOTHER", DAY, Decimal(800))
    assert [item.amount for item in reconcile(market, DAY).items] == [-800]


def test_what_may_have_been_keyed_waits_for_staff(market):
    record_payment(who(market, "ACME"), "W1", DAY, Decimal(80))
    record_payment(who(market, "BOLT"), "B2", DAY, Decimal(9))
    close(market, 2)
    take(market, bai2(june(3), (80, "B1", "ACME"), (90, "B2", "BOLT")))
    assert statuses(market) == ["suspense", "suspense"]
    with pytest.raises(UserError, match="give a reason for booking both"):
        suspense.assign(entry(market, "B1"), who(market, "ACME"))
    suspense.match_to(entry(market, "B1"), "W1")
    with pytest.raises(UserError, match="still to be matched"):
        suspense.match_to(entry(market, "B2"), "W1")
    suspense.match_to(entry(market, "B2"), "B2")
    agrees(market, 170, held=81)


def test_overlapping_files_book_an_entry_once_and_equal_entries_twice(market):
    take(market, f"date,amount,text,time\n{DAY},5,ACME,09:00")
    take(market, f"date,amount,text,time\n{DAY},5,ACME,09:00\n{DAY},5,ACME,10:00")
    assert len(payments(market)) == 2
    take(market, f"date,amount,text\n{DAY},5,BOLT")
    whole = [(5, "", "WIRE ACME"), (5, "", "WIRE ACME"), (5, "", "WIRE BOLT"), (30, "B3", "BATCH")]
    take(market, camt(DAY, ntry(DAY, 30, "B3", detail("ACME", 10), detail("CORE", 20)), kind="052"))
    assert take(market, bai2(DAY, *whole, opening=0)).counts["already on file"] == 4
    assert [amount for _, amount, _ in payments(market)] == [5, 5, 5, 10, 20]
    agrees(market, 45)


@pytest.mark.parametrize("order", [(0, 1, 0), (1, 0, 1)])
def test_a_pending_entry_is_booked_once_it_settles(market, order):
    close(market, 2)
    files = [
        camt(DAY, ntry(DAY, 50, "P1", detail("ACME"), status="PDNG"), kind="052"),
        camt(june(3), ntry(june(3), 50, "P1", detail("ACME")), balances=(0, 50)),
    ]
    take(market, files[order[0]])
    assert (statuses(market), len(payments(market))) == ((["matched"], 1) if order[0] else (["pending"], 0))
    for number in order[1:]:
        take(market, files[number])
    assert statuses(market) == ["matched"]
    agrees(market, 50)


def test_a_gap_is_warned_of_and_listed_until_it_is_filled(market):
    close(market, 3)
    take(market, bai2(DAY, (10, "A", "ACME"), opening=0) + "\n" + bai2(DAY, (1, "A", "BOLT"), account="2"))
    [warning] = take(market, bai2(june(4), (30, "C", "ACME"), opening=30)).warnings
    assert "gap between the statements of account 000111 for 2025-06-02 and 2025-06-04" in warning
    assert [item.amount for item in reconcile(market, june(4)).items] == [20]
    assert take(market, bai2(june(3), (20, "B", "ACME"), opening=10)).warnings == []
    agrees(market, 61)
    late = reconcile(market, DAY)
    assert (late.ledger, late.bank, sorted(item.amount for item in late.items)) == (0, 11, [1, 10])


def test_entries_dated_ahead_wait_for_their_day(market):
    bill(who(market, "BOLT"), DAY, 70)
    take(market, bai2(june(5), (70, "B1", "M-000001"), (5, "B2", "ACME"), (9, "B3", "?"), opening=0))
    assert (statuses(market), balance(market, "cash")) == (["waiting", "matched", "waiting"], 0)
    close(market, 4)
    assert payments(market) == [("ACME", 5, ""), ("BOLT", 70, "M-000001")]
    agrees(market, 84, held=9)


def test_a_receipt_that_names_a_call_posts_collateral(market):
    for code in ("THIN", "WEAK"):
        make_participant(market, code, initial_liability=Decimal(1000))
    close(market, 2)
    record_collateral(market.counter_parties.get(code="WEAK"), "C1", june(3), Decimal(40))
    rows = [
        (5000, "B1", "THIN CALL-2025-06-02"),
        (40, "B2", "WEAK CALL 20250602"),
        (7, "B3", "CALL-2025-06-02"),
    ]
    take(market, bai2(june(3), *rows))
    assert (collateral_held(market), payments(market)) == ({"THIN": 5000, "WEAK": 40}, [])
    with pytest.raises(UserError, match="THIN, WEAK"):
        suspense.post_as_collateral(entry(market, "B3"), call="CALL-2025-06-02")
    call_command("suspense", "collateral", "B3", "--call", "CALL-2025-06-02", "--counter-party", "WEAK")
    assert reconcile(market, june(3)).of_which == {"Cash collateral": 5047}
    agrees(market, 5047)


def test_collateral_keyed_after_its_statement_is_posted_once_and_a_second_wire_again(market):
    party = make_participant(market, "THIN", initial_liability=Decimal(1000)).counter_party
    close(market, 2)
    take(market, bai2(june(3), (500, "B1", "THIN CALL-2025-06-02")))
    take(market, bai2(june(3), (500, "B2", "THIN CALL-2025-06-02")))
    keyed = [record_collateral(party, name, june(3), Decimal(500))[1] for name in ("K1", "K1", "K2", "K3")]
    assert (keyed, collateral_held(market)) == ([False, False, False, True], {"THIN": 1500})


def test_staff_split_and_clear_suspense_through_the_api(market):
    take(market, bai2(DAY, (100, "B1", "?"), (-3, "B2", "CHARGES"), opening=0))
    analyst, path = Api("settlement-analyst"), f"bank-entries/{entry(market, 'B1').pk}"
    page = browser_for("settlement-analyst").get(admin_url(BankEntry, entry(market, "B1").pk))
    assert b"Assign to a participant" in page.content
    assert b"Reverse the payment" not in page.content
    assert analyst.post(f"{path}/assign", participant="ACME", amount="100.01").status_code == 400
    assert analyst.post(f"{path}/assign", participant="ACME", amount="60").json()["in_suspense"] == "40.00"
    analyst.post(f"{path}/collateral", counter_party="BOLT", amount="30")
    approve(analyst.post(f"{path}/interest"))
    approve(analyst.post(f"bank-entries/{entry(market, 'B2').pk}/fee"))
    assert [balance(market, f"operator:bank_{x}") for x in ("fees", "interest")] == [3, -10]
    assert (payments(market), collateral_held(market)) == ([("ACME", 60, "")], {"BOLT": 30})
    agrees(market, 97)
    assert analyst.get("bank-entries/reconciliation").json()["balance_at_the_bank"] == "97.00"
    shown = browser_for("viewer").get(f"{admin_url(BankEntry)}reconciliation/?market=M")
    assert b"97.00" in shown.content
    approve(analyst.post(f"{path}/unmatch", reason="It was no interest"))
    agrees(market, 97, held=10)


def test_a_wrong_match_goes_back_to_suspense_once_its_payment_is_reversed(market):
    take(market, bai2(DAY, (100, "B1", "ACME")))
    with pytest.raises(UserError, match="Reverse that first"):
        suspense.unmatch(entry(market, "B1"), "It was BOLT's")
    record_correction(market, "K", "reverse_payment", "B1", "It was BOLT's")
    assert [item.amount for item in reconcile(market, DAY).items] == [100]
    suspense.unmatch(entry(market, "B1"), "It was BOLT's")
    close(market, 2)
    suspense.assign(entry(market, "B1"), who(market, "BOLT"))
    assert payments(market) == [("BOLT", 100, "")]
    agrees(market, 100)


def test_an_uploaded_return_goes_before_an_approver(market):
    rows = [(100, "B1", "ACME"), (8, "B2", "?"), (-100, "B3", "RETURNED ACME"), (-8, "B4", "RETURN B2")]
    Api("settlement-analyst").upload("bank-statements", bai2(DAY, *rows))
    run_due(market)
    agrees(market, 0, held=-100)
    assert Api("approver").post(f"proposals/{Proposal.objects.get().pk}/approve").status_code == 200
    assert payments(market) == []
    agrees(market, 0)


def test_an_import_is_undone_and_can_be_made_again(market):
    record_payment(who(market, "CORE"), "B3", DAY, Decimal(1))
    text = bai2(DAY, (100, "B1", "ACME"), (20, "B2", "?"), (1, "B3", ""), (-4, "B4", "FEE"), opening=0)
    assert take(market, text, dry_run=True).counts["entries in suspense"] == 2
    log = take(market, text)
    suspense.assign(entry(market, "B2"), who(market, "BOLT"), amount=Decimal(5))
    suspense.book_as(entry(market, "B4"), "fee")
    record_correction(market, "K", "undo_import", str(log.pk), "The wrong file")
    assert (payments(market), statuses(market)) == ([("CORE", 1, "")], [])
    assert [balance(market, code) for code in ("cash", "suspense", "operator:bank_fees")] == [1, 0, 0]
    take(market, text)
    assert payments(market) == [("CORE", 1, ""), ("ACME", 100, "")]
    agrees(market, 117, held=16)


def test_a_csv_may_mark_its_debits_and_give_a_running_balance_newest_first(market):
    take(market, f"Posting Date,Amount,Type,Balance\n{DAY},4,DEBIT,106\n{DAY},10,CREDIT,110")
    found = reconcile(market, DAY)
    assert (found.ledger, found.bank, [item.amount for item in found.items]) == (6, 106, [100])


def test_check_finds_an_entry_that_has_lost_money(market):
    take(market, bai2(DAY, (100, "B1", "?")))
    BankEntry.objects.update(in_suspense=90)
    found = " ".join(map(str, check_books(market)))
    assert "but $90.00 is placed" in found
    assert "Account suspense stands at" in found
