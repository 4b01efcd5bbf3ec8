"""From filing to closing. Settings shorten the longer waits; test_rules.py has their true dates."""

from datetime import date
from decimal import Decimal
from io import StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import DatabaseError, transaction

from settlements.billing.services import record_statement
from settlements.billing.services.corrections import record_correction
from settlements.billing.services.miscellaneous import record_miscellaneous
from settlements.disputes.services import handling
from settlements.disputes.services.filing import complete
from settlements.disputes.services.granting import end_adr, grant
from settlements.kernel.errors import UserError
from tests.support.access import Api, approve, browser_for
from tests.support.billing import bill
from tests.support.disputes import DAY, PARTICULARS, august, billed, books, file, open_on, state
from tests.support.files import imported
from tests.support.markets import make_participant

pytestmark = [pytest.mark.django_db, pytest.mark.slow]
D = Decimal
# The Initial is issued on 6 August, the Final on the 10th and the True-Up on the 14th.
QUICK = {"billing__rtm_statement_days": "3,7,11", "disputes__closed_days": 1, "resettlement__quiet_days": 1}


def invoiced_day(**settings):
    market, filer = books(**settings)
    record_statement(filer, "DAM", DAY, D(1000), lines={"DAEPAMT": D(900), "DARUAMT": D(100)})
    open_on(market, august(6))
    return market, filer


def test_a_participant_files_staff_grant_with_a_second_person_and_the_resettlement_closes_it():
    market, filer = invoiced_day()
    own, staff = Api("participant", filer.counter_party), Api("settlement-analyst")
    rival = Api("participant", make_participant(market, "QB").counter_party)
    assert rival.post("disputes", reference="X", participant="QA", **PARTICULARS).status_code == 400
    for _ in range(2):
        filed = own.post("disputes", reference="X", participant="QA", **PARTICULARS).json()
    assert (filed["number"], filed["status"], filed["file_by"]) == ("M-D00001", "not_started", "2026-08-19")
    path = f"disputes/{filed['id']}"
    proof = own.client.post(f"/api/v1/{path}/add-evidence/", {"file": SimpleUploadedFile("a.csv", b"20 MW")})
    download = f"dispute-files/{proof.json()['id']}/download"
    assert (staff.get(download).content, rival.get(download).status_code) == (b"20 MW", 404)
    assert (rival.get(path).status_code, rival.get("reports/disputes").json()) == (404, [])
    assert own.post(f"{path}/grant", note="Mine").status_code == 403

    asked = staff.post(f"{path}/grant", note="The award was misread.")
    assert market.statements.count() == 1
    assert approve(asked).status_code == 200
    dispute = market.disputes.get()
    assert state(dispute) == ("open", "granted")
    open_on(market, august(7))
    assert state(dispute) == ("closed", "granted")
    assert billed(market) == [("initial", 1000), ("resettlement", -300)]
    [notice] = rival.rows("resettlement-notices")
    assert (notice["operating_days"], notice["totals"]) == (["2026-08-03"], {"DAEPAMT": "-300.00"})
    public = rival.get("reports/market-disputes")
    assert (public.json()[0]["amount"], "QA" in public.text) == ("-300.00", False)
    assert filer.counter_party.notices.filter(kind="dispute").count() == dispute.events.count() == 5
    page = browser_for("participant", filer.counter_party).get(
        f"/admin/disputes/dispute/{dispute.pk}/change/"
    )
    assert "correction invoiced" in page.text
    with pytest.raises(DatabaseError), transaction.atomic():
        market.disputes.update(status="open")


def test_an_incomplete_dispute_opens_only_if_it_is_completed_in_time():
    market, filer = invoiced_day(disputes__filing_days=1)
    first, second = file(filer, period="", amount=None), file(filer, reasons="")
    assert (first.status, first.rejection) == ("rejected", "It lacks the time period; the amount.")
    assert "has been issued" in file(filer, first_day=august(4)).rejection
    with pytest.raises(UserError, match="one calendar month"):
        file(filer, first_day=date(2026, 7, 31), last_day=DAY)
    assert complete(first, period="all day", amount=D(-5)).status == "open"
    open_on(market, august(7))
    assert complete(second, reasons="Late").rejection == "It is late: the last day to file was 2026-08-06."
    assert file(filer).status == "rejected"
    assert file(filer, type="confidential", stream="DAM", released=august(7)).status == "not_started"
    assert filer.counter_party.notices.filter(kind="dispute-report").count() == 1


def test_an_rtm_dispute_is_taken_through_30_december():
    market, filer = books(date(2026, 12, 29))
    bill(filer, DAY, 1000, "RTM")
    open_on(market, date(2026, 12, 30))
    assert file(filer, type="rtm").status == "not_started"
    open_on(market, date(2026, 12, 31))
    assert "the last day to file was 2026-12-30" in file(filer, type="rtm").rejection


def test_of_a_true_up_only_the_change_can_be_recovered_by_all_disputes_together():
    market, filer = books(date(2027, 2, 1))
    for run, amount in (("initial", 900), ("final", 1000), ("true_up", 1300)):
        bill(filer, DAY, amount, "RTM", run)
    open_on(market, date(2027, 2, 2))
    first, second = (file(filer, type="rtm", amount=D(-500)) for _ in range(2))
    assert (first.type, first.file_by) == ("true_up", date(2027, 2, 15))
    with pytest.raises(UserError, match=r"the most that can be granted is -\$300.00"):
        grant(first, "All of it")
    grant(first, "Most of it", D(-200))
    with pytest.raises(UserError, match=r"is -\$100.00"):
        grant(second, "Again", D(-200))
    grant(second, "The rest", D(-100))
    open_on(market, date(2027, 2, 3))
    assert billed(market)[3:] == [("resettlement", -300)]
    assert not market.remedies.filter(invoice=None).exists()


def test_deadlines_pass_by_themselves():
    market, filer = invoiced_day(
        disputes__asking_days=0, disputes__answer_days=1, disputes__denial_days=3, disputes__exception_days=2
    )
    silent, answered, in_adr, partly = (file(filer) for _ in range(4))
    for dispute in (silent, answered):
        handling.request_data(dispute, "Send the award.")
    handling.answer(answered, "Here it is.")
    handling.request_adr(handling.deny(in_adr, "The award was right."), "We disagree.")
    grant(partly, "One hour only", D(-100))
    open_on(market, august(7))
    with pytest.raises(UserError, match="only through 2026-08-06"):
        handling.request_data(answered, "More, please.")
    assert state(silent) == ("open", "")
    open_on(market, august(10))
    assert (state(silent), state(partly)) == (("open", "denied"), ("open", "granted_with_exceptions"))
    open_on(market, august(11))
    statuses = [state(one)[0] for one in (silent, answered, in_adr, partly)]
    assert statuses == ["closed", "open", "adr", "closed"]
    assert "adr" not in Api("participant", filer.counter_party).get("reports/market-disputes").text


def test_rejected_exceptions_are_looked_at_again_and_what_adr_awards_cannot_be_disputed():
    market, filer = invoiced_day()
    dispute = grant(file(filer), "One hour only", D(-100))
    with pytest.raises(UserError, match="was granted with exceptions"):
        grant(dispute, "Twice")
    handling.reject_exceptions(dispute, "There were three.")
    with pytest.raises(UserError, match="signed like the claim"):
        grant(dispute, "Too much", D(-201))
    grant(dispute, "Two hours", D(-100))
    with pytest.raises(UserError, match="ask for ADR"):
        handling.reject_exceptions(dispute, "Still three.")
    open_on(market, august(7))
    end_adr(handling.request_adr(dispute, "Three."), "Three it is.", D(-100))
    assert state(dispute) == ("closed", "granted")
    open_on(market, august(8))
    assert billed(market)[1:] == [("resettlement", -200), ("resettlement", -100)]
    assert "came out of ADR" in file(filer).rejection


@pytest.mark.parametrize(
    ("final", "lines"),
    [
        ("on file", [("final", -250), ("true_up", 50)]),
        ("comes later", [("final", -250), ("true_up", 50)]),
        ("never comes", [("resettlement", -300), ("true_up", 100)]),
    ],
)
def test_a_grant_before_the_final_lands_on_it_and_no_run_on_file_undoes_it(final, lines):
    market, filer = books(august(6), **QUICK)
    bill(filer, DAY, 1000, "RTM")
    bill(filer, DAY, 1100, "RTM", "true_up")
    if final == "on file":
        bill(filer, DAY, 1050, "RTM", "final")
    open_on(market, august(7))
    dispute = grant(file(filer, type="rtm"), "Agreed")
    if final == "comes later":
        bill(filer, DAY, 750, "RTM", "final")
    open_on(market, august(10))
    assert state(dispute) == ("open", "granted")
    open_on(market, august(12))
    assert state(dispute) == ("closed", "granted")
    open_on(market, august(15))
    assert billed(market)[1:] == lines


def test_a_later_dispute_waits_for_the_resettlement_that_a_prompt_one_brings():
    market, filer = books(august(6), disputes__prompt_days=1, **QUICK)
    for run, amount in (("initial", 1000), ("final", 1000), ("true_up", 1000)):
        bill(filer, DAY, amount, "RTM", run)
    open_on(market, august(7))
    prompt = file(filer, type="rtm")
    open_on(market, august(11))
    later = grant(file(filer, type="rtm", amount=D(-40)), "Agreed")
    assert not market.statements.filter(run="resettlement").exists()
    grant(prompt, "Agreed")
    open_on(market, august(12))
    assert [state(one)[0] for one in (prompt, later)] == ["closed", "closed"]
    open_on(market, august(15))
    assert billed(market)[2:] == [("resettlement", -340), ("true_up", 0)]


def test_several_days_and_an_invoice_are_granted_from_the_command_line():
    market, filer = books(august(6))
    bill(filer, DAY, 1000), bill(filer, august(4), 500)
    fine, _ = record_miscellaneous(filer, "M1", D(80), "A fine")
    open_on(market, august(7))
    days, fine = file(filer, last_day=august(4)), market.miscellaneous_charges.get(pk=fine.pk)
    item = file(filer, type="invoice_item", first_day=None, invoice=fine.invoice, amount=D(-80))
    with pytest.raises(UserError, match="the amount for each"):
        grant(days, "Agreed")
    out, parts = StringIO(), ["--by-day=2026-08-03=-100", "--by-day=2026-08-04=-200"]
    call_command("dispute", "grant", days.number, "--note=Agreed", *parts, stdout=out)
    call_command("dispute", "grant", item.number, "--note=Waived", stdout=out)
    call_command("dispute", "withdraw", item.number, stdout=out)
    assert "goes on a miscellaneous invoice" in out.getvalue()
    open_on(market, august(8))
    assert billed(market)[3:] == [("", -80), ("resettlement", -100), ("resettlement", -200)]
    assert [state(one)[0] for one in (days, item)] == ["closed", "withdrawn"]


def test_nothing_is_granted_on_a_statement_whose_import_was_undone():
    market, filer = books()
    log = imported(market, "statements", "participant,stream,operating_day,amount\nQA,DAM,2026-08-03,1000")
    open_on(market, august(6))
    with pytest.raises(UserError, match="printable"):
        file(filer, charge_type="A\tB")
    dispute = file(filer)
    record_correction(market, "U1", "undo_import", str(log.pk), "Another market's file")
    with pytest.raises(UserError, match="nothing to correct"):
        grant(dispute, "Agreed")


def test_a_grant_keeps_the_change_of_a_resettlement_that_is_dated_ahead():
    market, filer = books()
    bill(filer, DAY, 1000)
    open_on(market, august(6))
    record_statement(filer, "DAM", DAY, D(1050), "resettlement", issued=august(10))
    grant(file(filer), "Agreed")
    open_on(market, august(12))
    assert [amount for _, amount in billed(market)] == [1000, -300, 50]


def test_a_dispute_closes_when_the_invoice_that_was_to_carry_its_grant_is_cancelled():
    market, filer = books(august(6))
    record_miscellaneous(filer, "M1", D(80), "A fine")
    open_on(market, august(7))
    dispute = file(filer, type="invoice_item", first_day=None, invoice=market.invoices.get(), amount=D(-80))
    grant(dispute, "Waived")
    record_correction(market, "C1", "cancel_miscellaneous", f"{dispute}/1", "Granted in error")
    open_on(market, august(8))
    assert (state(dispute)[0], billed(market)) == ("closed", [("", 80)])
    assert "-$80.00 was cancelled" in dispute.events.get(what="closed").note


def test_a_grant_that_cannot_be_resettled_does_not_stop_the_close(caplog):
    market, filer = books(**QUICK)
    bill(filer, DAY, 1000, "RTM")
    record_statement(filer, "RTM", DAY, D(1000), "resettlement", version=1_000_000)  # the last there can be
    open_on(market, august(7))
    dispute = grant(file(filer, type="rtm"), "Agreed")
    open_on(market, august(12))
    assert (market.business_date, state(dispute)) == (august(12), ("open", "granted"))
    assert f"dispute {dispute}" in caplog.text
