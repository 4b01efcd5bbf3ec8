import re
from datetime import date
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from settlements.files.services import SourceFile, run_import
from settlements.jobs.management.commands import run
from settlements.jobs.services import ask_to_close, perform, run_through
from settlements.jobs.services.stopping import stop_closing
from settlements.kernel.errors import UserError
from settlements.markets.services import change_setting, today
from tests.support.access import Api, browser_for
from tests.support.billing import bill, pay
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db
OPEN_DAY = date(2025, 6, 12)
PAYMENT = {"reference": "P", "participant": "A", "date": "2025-06-12", "amount": "5.00"}


@pytest.fixture
def market():
    """A has paid M-000001. B has missed M-000002, for $300."""
    market = make_market(settings={"credit.frequency": "never"})
    payer, debtor = make_participant(market, "A"), make_participant(market, "B")
    bill(payer, date(2025, 6, 2), 100)
    bill(debtor, date(2025, 6, 2), 300)
    pay(payer, date(2025, 6, 2), 100)
    run_through(market, date(2025, 6, 11))
    return market


def load(market, kind, *lines):
    return run_import(market, kind, [SourceFile("f.csv", "\n".join(lines).encode())])


def token_in(page):
    return re.search(r'name="confirmation" value="(\w+)"', page.text)[1]


def test_the_admin_asks_first_and_asks_again_about_a_different_slip(market):
    browser, form = browser_for("settlement-analyst"), "/admin/billing/payment/create/"
    asked = browser.post(form, PAYMENT | {"invoice": "M-000001"})
    assert "M-000001, which is already paid" in asked.text
    slip = PAYMENT | {"date": "2052-06-12"}
    again = browser.post(form, slip | {"confirmation": token_in(asked)})
    assert "2052-06-12, which is 27 years after the open day" in again.text
    assert not market.payments.filter(reference="P").exists()
    assert browser.post(form, slip | {"confirmation": token_in(again)}).status_code == 302
    assert browser.post(form, PAYMENT | {"reference": "usual"}).status_code == 302
    assert market.payments.count() == 3


def test_the_api_takes_what_it_took_and_warns(market):
    api = Api("settlement-analyst")
    answer = api.post("payments", **PAYMENT | {"invoice": "M-000099", "date": "2026-06-12"})
    assert (answer.status_code, answer["Input-Warnings"]) == (
        201,
        '"date" is 2026-06-12, which is 365 days after the open day, 2025-06-12.'
        " | A is paying invoice M-000099, which has not been issued.",
    )
    assert "Input-Warnings" not in api.post("payments", **PAYMENT | {"reference": "usual"})


def test_a_file_is_taken_with_three_warnings_of_a_kind_and_a_count(market):
    ahead = [f"P{n},A,2025-07-01,1,M-00001{n}" for n in range(5)]
    log = load(market, "payments", "reference,participant,date,amount,invoice", "OLD,A,2015-06-12,1,", *ahead)
    assert log.warnings[2:] == [
        "A is paying invoice M-000012, which has not been issued. There are 2 more like this.",
        "f.csv, row 2: date is 2015-06-12, which is 10 years before the open day, 2025-06-12.",
    ]
    assert market.payments.count() == 7


def test_a_declaration_with_no_breach_is_doubted_and_one_before_the_start_is_refused(market):
    header = "reference,counter_party,date,amount"
    with pytest.raises(UserError, match="A cannot have defaulted on 2025-01-15"):
        load(market, "defaults", header, "D0,A,2025-01-15,")
    assert not market.default_declarations.exists()
    assert load(market, "defaults", header, "D1,B,2025-06-12,", "D2,A,2025-01-15,50").warnings == []
    assert "A is being declared in default" in str(
        load(market, "defaults", header, "D3,A,2025-06-12,").warnings
    )


def test_a_plan_for_more_than_the_debt_is_doubted(market):
    header = "reference,counter_party,date,due,amount"
    assert load(market, "repayment-plans", header, "R1,B,2025-06-12,2025-07-01,300").warnings == []
    assert load(market, "repayment-plans", header, "R2,B,2025-06-12,2025-07-01,3000").warnings == [
        "Plan R2 repays $3,000.00, but B owes $300.00."
    ]


def test_a_years_closes_are_asked_about_and_can_be_stopped_between_days(market):
    browser, form = browser_for("settlement-analyst"), "/admin/jobs/dayclose/create/"
    asked = browser.post(form, {"through": "2026-06-12"})
    assert "This closes 366 days" in asked.text
    assert not market.jobs.filter(status="pending", kind="day").exists()
    browser.post(form, {"through": "2026-06-12", "confirmation": token_in(asked)})
    perform(market.jobs.get(status="pending", kind="day").pk)
    assert "Stop closing days" in browser.get("/admin/").text
    api = Api("settlement-analyst")
    assert api.post("day-closes/stop").json() == {"detail": "M has stopped. Its open day is 2025-06-13."}
    perform(market.jobs.get(status="pending", kind="day").pk)
    market.refresh_from_db()
    assert market.business_date == date(2025, 6, 13)
    assert api.post("day-closes/stop").status_code == 400


def test_a_sealed_day_is_finished_before_the_run_stops(market):
    for participant in market.participants.all():
        bill(participant, OPEN_DAY, 1)
    change_setting(market, "billing.part_size", "1")
    perform(ask_to_close(market, date(2025, 6, 30)).pk)
    assert stop_closing(market) == "M will stop once 2025-06-12 has closed."
    while pending := market.jobs.filter(status="pending").order_by("pk").first():
        perform(pending.pk)
    market.refresh_from_db()
    assert (market.business_date, market.sealed) == (date(2025, 6, 13), False)


def test_the_command_warns_and_ctrl_c_leaves_no_days_for_workers(market, monkeypatch):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(run, "run_through", interrupted)
    with pytest.raises(KeyboardInterrupt):
        call_command("run", "--through=2026-06-12", stderr=(said := StringIO()))
    assert "Warning: This closes 366 days" in said.getvalue()
    with pytest.raises(CommandError, match="M is not closing any days"):
        call_command("run", "--stop")


def test_a_live_market_cannot_be_stopped():
    market = make_market(live=True)
    assert market.business_date < today(market)
    with pytest.raises(UserError, match="is live"):
        stop_closing(market)
