"""What each role's dashboard starts on, worked by hand from tests/support/console.py."""

from datetime import date

import pytest
from django.db import transaction

from credit.forecast.models import ForecastDay
from settlements.access.models import Proposal
from settlements.banking.models import PaymentRun
from settlements.files.models import ImportLog
from settlements.jobs.models import Job
from tests.support.access import browser_for, make_user
from tests.support.bank_files import camt, ntry, take
from tests.support.console import troubled_market

pytestmark = pytest.mark.django_db
TODAY = date(2025, 6, 13)


@pytest.fixture(scope="module")
def desk(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield troubled_market()
        transaction.set_rollback(True)


def tasks(browser):
    response = browser.get("/admin/")
    found = response.context["today"]
    assert all(task.title in response.text and browser.get(task.url).status_code == 200 for task in found)
    return {task.title: task for task in found}


def foresee(desk, code, amount):
    base = desk.market.forecasts.get_or_create(base=True, date=TODAY, through=date(2025, 6, 20))[0]
    money = ["tpe", "collateral", "required", "estimated", "invoiced", "invoices_due", "paid_out"]
    party = {"counter_party": desk.party(code), "reader": desk.party(code)}
    ForecastDay.objects.create(
        forecast=base,
        date=date(2025, 6, 17),
        call=amount,
        terms={},
        cash_needed=0,
        **party,
        **dict.fromkeys(money, 0),
    )


def test_a_credit_analyst_starts_on_calls_breaches_forecasts_and_expiries(desk):
    foresee(desk, "D", 70)
    header = "reference,counter_party,date,amount,kind,expires"
    desk.load("collateral", "LC-1,H,2025-06-13,900,letter_of_credit,2025-06-20", header=header)
    assert {title: task.total for title, task in tasks(browser_for("credit-analyst")).items()} == {
        "Calls not yet covered": 500,
        "Breaches to be cured": 600,
        "Calls foreseen": 70,
        "Instruments that expire soon": 900,
    }
    assert browser_for("viewer").get("/admin/").context["today"] is None


def test_a_settlement_analyst_starts_on_what_holds_the_books_up(desk):
    market, browser = desk.market, browser_for("settlement-analyst")
    assert "Nothing needs you today" in browser.get("/admin/").text
    PaymentRun.objects.create(market=market, reference="RUN1", date=TODAY, confirms=True)
    take(market, camt(TODAY, ntry(TODAY, 33, "WHOSE")))
    filed = {
        "participant": market.participants.get(code="B"),
        "filed": TODAY,
        "type": "dam",
        "status": "open",
    }
    market.disputes.create(number="D-1", reference="1", data_due=date(2025, 6, 16), **filed)
    market.disputes.create(number="D-2", reference="2", closes_on=date(2025, 8, 1), **filed)
    for kind, status in (("payments", "failed"), ("payments", "done"), ("statements", "failed")):
        ImportLog.objects.create(market=market, kind=kind, status=status, error="Row 2 is wrong.")
    Job.objects.create(market=market, kind="close", key="1", status="waiting", waiting_for="prices")
    found = tasks(browser)
    assert [len(task.entries) for task in found.values()] == [1] * 5, list(found)
    assert found["Money in suspense"].total == 33
    assert found["Failed imports"].entries[0].text == "Statements"
    assert found["Disputes to decide, or near a deadline"].entries[0].day == date(2025, 6, 16)


def test_an_approver_starts_on_the_proposals_of_others(desk):
    browser, same = browser_for("approver"), {"market": desk.market, "acts": [], "kind": "action"}
    authors = {"Theirs": make_user("credit-analyst"), "Mine": browser.user, "Orphaned": make_user(None)}
    for title, author in authors.items():
        Proposal.objects.create(title=title, proposed_by=author, request={}, **same)
    assert [one.text for one in tasks(browser)["Proposals that you can approve"].entries] == ["Theirs"]


def test_a_participant_starts_on_its_own_week(desk):
    foresee(desk, "D", 70)
    foresee(desk, "G", 5)
    totals = {
        code: {
            title: task.total for title, task in tasks(browser_for("participant", desk.party(code))).items()
        }
        for code in "AEGB"
    }
    due = "Due from you within a week"
    assert totals == {"A": {due: 600}, "E": {due: 500}, "G": {due: 250, "Calls foreseen": 5}, "B": {}}
