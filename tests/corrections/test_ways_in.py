"""The record of a correction, its ways in and out, and the checks on it."""

import io

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from settlements.billing.models import Correction
from settlements.jobs.services import run_due
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from settlements.web.display import admin_url
from tests.support.access import Api, approve, browser_for
from tests.support.corrections import CORRECTIONS, billed

pytestmark = pytest.mark.django_db
WHY = {"reference": "FIX", "reason": "It was D's"}


@pytest.fixture
def office():
    office = billed()
    office.wire("W1", "A", "06-05", 1200)
    return office


def test_a_second_person_sees_what_would_change_and_both_ends_are_linked(office):
    analyst, payment = Api("settlement-analyst"), office.market.payments.get()
    proposed = analyst.post(f"payments/{payment.pk}/reverse", **WHY)
    [act] = analyst.get(f"proposals/{proposed.json()['id']}").json()["acts"]
    assert "$1,000.00 of invoice M-000001 is open again." in act
    assert not Correction.objects.exists()
    assert approve(proposed).json()["status"] == "approved"
    [row] = office.report("corrections")
    assert (row["requested_by"], row["approved_by"][:8]) == (analyst.user.username, "approver")
    assert analyst.get(f"payments/{payment.pk}").json()["reversed_by"] == "FIX"
    shown = analyst.get(f"corrections/{Correction.objects.get().pk}").json()
    assert shown["corrects"] == f"/api/v1/payments/{payment.pk}/"
    [own] = Api("participant", office.party("A")).rows("corrections")
    assert own["total"] == "1200.00" and own["reason"] is None
    assert Api("participant", office.party("D")).rows("corrections") == []


def test_a_proposal_whose_effects_have_changed_does_nothing(office):
    proposed = Api("settlement-analyst").post("corrections", kind="reverse_payment", target="W1", **WHY)
    office.correct("refund", "A", 200)
    assert approve(proposed).json()["status"] == "outdated"
    assert office.market.payments.get().status == "booked"


def test_it_starts_from_the_admins_page_of_what_is_wrong(office):
    browser, participant = browser_for("settlement-analyst"), office.market.participants.get(code="A")
    page = admin_url(type(participant), participant.pk)
    form = page.replace("change", "refund")
    assert form in browser.get(page).content.decode()
    proposal = browser.post(form, {**WHY, "amount": "150"}, follow=True)
    assert "A is paid back $150.00 of its credit of $200.00." in proposal.content.decode()
    Api("approver").post(f"proposals/{proposal.context['original'].pk}/approve")
    record = admin_url(Correction, Correction.objects.get().pk)
    assert record in browser.get(page).content.decode()
    assert page in browser.get(record).content.decode()


def test_an_upload_waits_for_approval_and_keeps_to_each_kinds_role(office):
    text = f"{CORRECTIONS}\nFIX,2025-06-05,reverse_payment,W1,Returned,\n"
    for role in ("credit-analyst", "settlement-analyst"):
        Api(role).upload("corrections", text)
    run_due(office.market)
    refused, held = office.market.imports.filter(kind="corrections").order_by("pk")
    assert "needs the role settlement-analyst" in refused.error
    assert held.status == "held" and not Correction.objects.exists()
    approver = Api("approver")
    approver.post(f"proposals/{approver.rows('proposals')[0]['id']}/approve")
    run_due(office.market)
    assert Correction.objects.get().approved_by == approver.user


def test_the_command_shows_a_dry_run_and_is_safe_to_repeat(office):
    def run(*more):
        out = io.StringIO()
        call_command("correct", "refund", "A", "--reference=R", "--reason=Asked", *more, stdout=out)
        return out.getvalue()

    assert "paid back $5.00" in run("--amount=5", "--dry-run") and office.credit() == {"A": 200}
    assert run("--amount=5").endswith("Correction R was made on 2025-06-05.\n")
    assert "already on file" in run("--amount=5") and office.credit() == {"A": 195}
    with pytest.raises(CommandError, match="already on file with amount"):
        run("--amount=6")


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (("reverse_payment", "W9"), "There is no payment W9"),
        (("reverse_payment", "W1", 5), "takes no amount"),
        (("refund", "A"), "needs an amount"),
        (("refund", "A", -5), "above 0"),
        (("waive_breach", "M-000001"), "no late payment"),
        (("withdraw_default", "D9"), "no declared default"),
        (("undo_import", "participants.csv"), "cannot be undone as a whole"),
    ],
)
def test_a_correction_that_cannot_be_right_is_refused(office, row, words):
    with pytest.raises(UserError, match=words):
        office.correct(*row)
    assert not Correction.objects.exists()


@pytest.mark.slow
def test_one_dated_ahead_waits_for_its_day_and_may_be_cancelled_or_refused(office):
    office.correct("reverse_payment", "W1", on="06-09")
    office.correct("waive_breach", "M-000001", on="06-10")  # it is late only when that day closes
    office.correct("refund", "A", 1, on="06-10")
    cancelled = office.correct("write_off", "M-000001", on="06-10")
    Api("credit-analyst").post(f"corrections/{cancelled.pk}/cancel", reason="Not agreed")
    office.run("06-06")
    assert office.paid() == {"A": 1000}
    office.run("06-10")
    assert [
        (row["reference"], row["status"], str(row["booked"])) for row in office.report("corrections")
    ] == [
        ("FIX1", "made", "2025-06-09"),
        ("FIX2", "made", "2025-06-11"),
        ("FIX3", "refused", "None"),
        ("FIX4", "refused", "None"),
    ]


def test_undoing_an_import_corrects_only_the_rows_that_it_added(office):
    rows = ["W1,A,2025-06-05,1200", "W2,B,2025-06-05,7", "W3,C,2025-06-20,8", "W4,D,2025-06-05,9"]
    log = office.load("payments", *rows)
    office.correct("reverse_payment", "W4")
    with pytest.raises(UserError, match="Name one by its number"):
        office.correct("undo_import", "payments.csv")
    assert office.report("imports")[-3]["import"] == log.pk
    assert office.correct("undo_import", log.pk).total == 15
    statuses = [one.status for one in office.market.payments.order_by("reference")]
    assert statuses == ["booked", "reversed", "cancelled", "reversed"]
    with pytest.raises(UserError, match="already corrected"):
        office.correct("undo_import", log.pk)


def test_an_import_with_a_row_that_cannot_be_undone_is_left_whole(office):
    log = office.load("collateral", "C1,B,2025-06-05,50", "C2,C,2025-06-05,60,surety_bond")
    office.deposit("C3", "C", "06-05", -10, "surety_bond")
    with pytest.raises(UserError, match=r"Nothing was corrected. \$10.00 of C's surety_bond"):
        office.correct("undo_import", log.pk)
    assert office.collateral() == {"B": 50, "C": 50}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("damage", "check"),
    [
        ("billing_payment SET reversed_by_id = NULL", "reversed money"),
        ("billing_correction SET total = 1 WHERE kind = 'reverse_payment'", "reversed money"),
        ("billing_correction SET total = 1 WHERE kind = 'write_off'", "refunds and write-offs"),
        ("billing_correction SET total = 1 WHERE kind = 'refund'", "refunds and write-offs"),
        ("billing_correction SET target_id = 0 WHERE kind = 'refund'", "corrections"),
        ("defaults_breach SET waived_on = NULL", "waivers and withdrawals"),
    ],
)
def test_check_holds_a_correction_to_what_it_corrects(office, damage, check):
    office.correct("refund", "A", 20)
    office.correct("reverse_payment", "W1")
    office.run("06-10")
    office.correct("write_off", "M-000001", 50)
    office.correct("waive_breach", "M-000001")
    with connection.cursor() as cursor:
        cursor.execute(f"UPDATE {damage}")
    assert check in {problem.check for problem in check_books(office.market)}
