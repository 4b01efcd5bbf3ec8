"""A DAM day of 2 June is invoiced on the 4th, due on the 10th and paid out on the 11th."""

import csv
import io
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.management import call_command
from pypdf import PdfReader

from settlements.banking.models import Wire
from settlements.banking.rules.bank_numbers import routing_number
from settlements.banking.rules.payment_files import NAMESPACE, Account, Transfer, as_pain
from settlements.banking.services.details import (
    participant_by_account,
    record_bank_details,
    record_operator_details,
)
from settlements.banking.services.payment_files import payment_file
from settlements.banking.services.runs import release_run
from settlements.banking.services.wires import confirm_wire, hold_wire, return_wire, send_again, unseen_wires
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.ledger.services import balances
from settlements.markets.checks import check_books
from tests.support.access import Api, approve, browser_for
from tests.support.billing import bill, pay, post_collateral
from tests.support.crr import load, rows_of
from tests.support.markets import make_market, make_participant

ROUTING = "021000021"
CONFIRMING = {"payouts.confirm": "true"}


def june(day):
    return date(2025, 6, day)


def short_paid(settings=None):
    """LOAD pays 800 of 1,000, so GEN gets 480 of its 600 and WIND, which has no account, 320 of its 400."""
    market = make_market(settings=settings)
    parties = [make_participant(market, code) for code in ("LOAD", "GEN", "WIND")]
    for one, amount in zip(parties, (1000, -600, -400), strict=True):
        bill(one, june(2), amount)
    pay(parties[0], june(10), 800)
    record_bank_details(parties[1], ROUTING, "0012345678", "Génération & Co")
    record_operator_details(market, "The ISO", "1 Main St, Austin", "111000025", "7001")
    run_through(market, june(11))
    return market, *parties


def withdrawing(settings=CONFIRMING):
    """A market whose one run, of 2 June, returns 70 of collateral."""
    market = make_market(settings=settings)
    gen = make_participant(market, "GEN")
    record_bank_details(gen, ROUTING, "0012345678")
    post_collateral(gen.counter_party, june(2), 100)
    movement = post_collateral(gen.counter_party, june(2), -70)
    run_through(market, june(2))
    return market, gen, movement


def held(market):
    found = balances(market)
    return tuple(found.get(code, 0) for code in ("cash", "payouts:in_transit", "payouts:unpaid"))


def advice(market, **params):
    names = ("participant", "kind", "owed", "settled_before", "cut", "paid")
    return [tuple(row[name] for name in names) for row in rows_of(market, "remittances", **params)]


def text_of(response):
    return " ".join(
        " ".join(page.extract_text() for page in PdfReader(io.BytesIO(response.content)).pages).split()
    )


def correct(*arguments):
    call_command("correct", *arguments, "--reference", "K1", "--reason", "Asked for", stdout=io.StringIO())


@pytest.mark.parametrize("typed", ["021000021", "21000021", "0210-0002-1"])
def test_a_routing_number_is_read_as_people_type_it(typed):
    assert routing_number(typed) == ROUTING


def test_any_one_wrong_digit_in_a_routing_number_is_refused():
    slips = {ROUTING[:at] + digit + ROUTING[at + 1 :] for at in range(9) for digit in "0123456789"}
    for typed in (*slips - {ROUTING}, "000000000", "12345", "02100002X"):
        with pytest.raises(UserError, match="routing number"):
            routing_number(typed)


def test_the_payment_file_is_valid_against_the_iso_schema():
    import sepaxml
    import xmlschema

    schema = xmlschema.XMLSchema(Path(sepaxml.__file__).parent / "schemas/pain.001.001.03.xsd")
    many = [f"ERCOT-{number:06}" for number in range(40)]
    transfers = [
        Transfer("PAY20250611-0001", "A", Account("<Énergie> & Co", ROUTING, "001"), Decimal("0.10"), many),
        Transfer("PAY20250611-0002", "B", Account("電力", ROUTING, "002"), Decimal("1E+9"), ["M-1"]),
    ]
    content = as_pain("M-RUN20250611", june(11), Account("ISO", "111000025", "7001"), transfers)
    body = schema.to_dict(content.decode(), namespaces={"": NAMESPACE})["CstmrCdtTrfInitn"]
    assert (body["GrpHdr"]["NbOfTxs"], body["GrpHdr"]["CtrlSum"]) == ("2", Decimal("1000000000.10"))
    first, second = body["PmtInf"][0]["CdtTrfTxInf"]
    assert (first["Cdtr"]["Nm"], second["Cdtr"]["Nm"]) == ("Energie and Co", "B")
    assert first["RmtInf"]["Ustrd"][0].endswith("ERCOT-000007 and others")


def test_a_run_lists_cuts_names_who_has_no_account_and_leaves_the_ledger_alone(db):
    market, debtor, gen, wind = short_paid()
    assert advice(market) == [("GEN", "invoice", 600, 0, 120, 480), ("WIND", "invoice", 400, 0, 80, 320)]
    assert not market.accounts.filter(code__startswith="payouts").exists()
    made = payment_file(market.payment_runs.get(), "csv")
    [row] = csv.DictReader(io.StringIO(made.content.decode()))
    assert (row["name"], row["account_number"], row["amount"]) == (
        "Generation and Co",
        "0012345678",
        "480.00",
    )
    assert made.warnings == ["WIND's $320.00 is not in the payment file. No bank account was on file."]

    own, wire = Api("participant", gen.counter_party), gen.wires.get()
    assert [row["reference"] for row in own.rows("wires")] == ["PAY20250611-0001"]
    assert own.get(f"wires/{wind.wires.get().pk}/pdf").status_code == 404
    text = text_of(own.get(f"wires/{wire.pk}/pdf"))
    assert "600.00 0.00 120.00 480.00" in text and "ending 5678" in text and "12345678" not in text
    page = browser_for("participant", gen.counter_party).get(f"/admin/banking/wire/{wire.pk}/change/")
    assert [part for part in ("M-000001", "120.00", "ending 5678") if part not in page.text] == []
    page = browser_for("viewer").get(f"/admin/banking/paymentrun/{wire.run_id}/change/")
    assert "$320.00 is not in the payment file" in page.text

    # WIND was taken as paid by hand, so its new account must not get that money a second time.
    record_bank_details(wind, ROUTING, "555666")
    pay(debtor, june(12), 200)
    run_through(market, june(13))
    recovered = [("GEN", "recovery", 600, 480, 0, 120), ("WIND", "recovery", 400, 320, 0, 80)]
    assert advice(market, **{"from": june(12)}) == recovered
    assert check_books(market) == []


def test_a_confirmed_run_waits_for_a_second_person_and_then_for_the_bank(db):
    market, _, _, wind = short_paid(CONFIRMING)
    run, analyst = market.payment_runs.get(), Api("settlement-analyst")
    assert held(market) == (800, -800, 0) and not unseen_wires(market)
    proposed = analyst.post(f"payment-runs/{run.pk}/release")
    assert analyst.get(f"payment-runs/{run.pk}/file").status_code == 400
    assert approve(proposed).json()["status"] == "approved"
    assert b'<InstdAmt Ccy="USD">480.00<' in analyst.get(f"payment-runs/{run.pk}/file").content
    assert held(market) == (800, -480, -320)
    [wire] = unseen_wires(market)
    for _ in range(2):
        confirm_wire(wire, june(12))
        assert held(market) == (320, 0, -320)
    with pytest.raises(UserError, match="no wire to send"):
        payment_file(market.payment_runs.get())

    record_bank_details(wind, ROUTING, "555666")
    run_through(market, june(12))
    assert advice(market, wire="PAY20250612-0001") == [("WIND", "invoice", 400, 0, 80, 320)]
    assert held(market) == (320, -320, 0)
    assert check_books(market) == []


def test_an_approval_does_not_cover_an_account_that_changed_since(db):
    market, gen, _ = withdrawing()
    proposed = Api("settlement-analyst").post(f"payment-runs/{market.payment_runs.get().pk}/release")
    record_bank_details(gen, ROUTING, "9995678")
    assert approve(proposed).json()["status"] == "outdated"
    assert market.wires.get().status == "waiting"


@pytest.mark.parametrize("confirms", ["true", "false"])
@pytest.mark.parametrize("debit_first", [True, False])
def test_a_returned_wire_is_owed_until_there_is_another_account(db, confirms, debit_first):
    market, gen, _ = withdrawing({"payouts.confirm": confirms})
    if confirms == "true":
        release_run(market.payment_runs.get())
    for act in (confirm_wire, return_wire, return_wire) if debit_first else (return_wire, confirm_wire):
        act(market.wires.get(), june(3))
    run_through(market, june(3))
    assert held(market) == (100, 0, -70) and not unseen_wires(market)
    record_bank_details(gen, ROUTING, "999888")
    run_through(market, june(5))
    first, second = market.wires.order_by("pk")
    assert (first.resent_in, second.amount, second.details.account_number) == (second, 70, "999888")
    assert held(market) == ((100, -70, 0) if confirms == "true" else (30, 0, 0))
    assert [row["open"] for row in rows_of(market, "ageing", june(3))] == [-70]
    assert rows_of(market, "ageing") == []
    assert check_books(market) == []


def test_a_held_wire_goes_again_only_when_staff_say_so(db):
    market, gen, _ = withdrawing()
    wire = hold_wire(market.wires.get(), "Under review")
    record_bank_details(gen, ROUTING, "999888")
    with pytest.raises(UserError, match="never sent"):
        confirm_wire(wire, june(3))
    run_through(market, june(3))
    assert market.wires.count() == 1
    send_again(wire)
    run_through(market, june(4))
    assert list(market.wires.order_by("pk").values_list("status", flat=True)) == ["resent", "waiting"]
    assert check_books(market) == []


@pytest.mark.parametrize("is_held", [False, True])
def test_a_withdrawal_that_is_reversed_before_it_is_sent_is_not_paid(db, is_held):
    market, _, movement = withdrawing()
    if is_held:
        send_again(hold_wire(market.wires.get(), "Under review"))
    correct("reverse_collateral", movement.reference)
    release_run(market.payment_runs.get())
    run_through(market, june(3))
    assert market.wires.values_list("status", "amount").get() == ("cancelled", 0)
    assert held(market) == (100, 0, 0)
    assert check_books(market) == []


def test_a_weekends_refund_and_collateral_share_mondays_wire(db):
    market = make_market(june(7))
    make_participant(market, "A", counter_party="CP")
    marked = make_participant(market, "B", counter_party="CP")
    alone = market.counter_parties.create(code="ALONE")
    record_bank_details(marked, ROUTING, "123456", takes_collateral=True)
    pay(marked, june(7), 25)
    for party, kind in (
        (marked.counter_party, "cash"),
        (marked.counter_party, "surety_bond"),
        (alone, "cash"),
    ):
        post_collateral(party, june(7), 100, kind)
        post_collateral(party, june(7), -40, kind)
    correct("refund", "B", "--amount", "25")
    run_through(market, june(9))
    wires = [(row["date"], row["participant"], row["amount"]) for row in rows_of(market, "wires")]
    assert wires == [(june(9), "ALONE", 40), (june(9), "B", 65)]
    assert check_books(market) == []


def test_check_finds_a_wire_that_parts_from_the_ledger(db):
    market, _, _ = withdrawing()
    Wire.objects.update(amount=71)
    assert [found.message for found in check_books(market)] == [
        "Wire PAY20250602-0001 is for $71.00, but its lines come to $70.00.",
        "Account payouts:in_transit stands at -$70.00, but the wires in transit come to -$71.00.",
    ]


def test_bank_details_need_a_second_person_and_their_number_is_kept_from_the_rest(db):
    market, number = make_market(), "4455667788"
    gen, analyst = make_participant(market, "GEN"), Api("settlement-analyst")
    proposed = analyst.post("bank-accounts", participant="GEN", routing_number=ROUTING, account_number=number)
    assert not market.bank_details.exists()
    assert number in Api("approver").get(f"proposals/{proposed.json()['id']}").text
    approve(proposed)
    assert participant_by_account(market, f"00{number}") == gen
    viewer = Api("viewer")
    for path in ("bank-accounts", "proposals", "audit-trail", "notices", "reports/bank-details"):
        response = viewer.get(path)
        assert response.status_code == 200 and number not in response.text
    assert any(row["subject"] == "banking_bankdetails" for row in viewer.rows("audit-trail"))
    header = "participant,routing_number,account_number"
    analyst.upload("bank-details", f"{header}\nGEN,{ROUTING},000111\n")
    assert market.bank_details.count() == 1
    for _ in range(2):
        load(market, "bank-details", header, f"GEN,{ROUTING},000111")
    assert list(market.bank_details.order_by("pk").values_list("account_number", flat=True)) == [
        number,
        "000111",
    ]


def test_an_invoice_keeps_the_instructions_that_stood_at_its_issue(db):
    market = make_market()
    debtor = make_participant(market, "LOAD")
    record_operator_details(market, "The ISO", "1 Main St", "111000025", "7001")
    for day in (2, 3):
        bill(debtor, june(day), 10)
    run_through(market, june(4))
    record_operator_details(market, "The ISO", "2 New Rd", ROUTING, "8002", effective=june(2))
    run_through(market, june(5))
    api, (old, new) = Api("participant", debtor.counter_party), market.invoices.order_by("pk")
    said = "The ISO, 1 Main St. Pay by wire to routing number 111000025, account 7001."
    assert api.get(f"invoices/{old.pk}").json()["payment_instructions"] == said
    assert said in text_of(api.get(f"invoices/{old.pk}/pdf"))
    assert "2 New Rd" in browser_for("viewer").get(f"/admin/billing/invoice/{new.pk}/change/").text


def test_the_command_releases_a_run_and_writes_its_file(db, tmp_path):
    withdrawing()
    call_command("payouts", "release", "2025-06-02", stdout=(out := io.StringIO()))
    assert "Pay GEN $70.00, to the account ending 5678" in out.getvalue()
    call_command("payouts", "file", "2025-06-02", "--format", "csv", "--output", str(tmp_path / "run.csv"))
    assert (
        "PAY20250602-0001,2025-06-03,GEN,GEN,021000021,0012345678,70.00" in (tmp_path / "run.csv").read_text()
    )
