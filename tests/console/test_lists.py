"""What holds for every list, form and report. The figures are those of tests/support/console.py."""

import csv
import re
from datetime import date
from decimal import Decimal
from html import unescape

import pytest
from django.db import connection, transaction

from credit.drill.models import Drill
from credit.forecast.models import Forecast
from settlements.access.callers import caller_for
from settlements.billing.models import Invoice, Payment
from settlements.markets.services import create_market
from settlements.web import finding, totals
from settlements.web.display import action_url, admin_url
from settlements.web.filters import filters_for
from settlements.web.resources import resource_for, resources
from tests.support.access import browser_for
from tests.support.console import troubled_market
from tests.support.markets import make_participant

pytestmark = pytest.mark.django_db
INVOICES = "/admin/billing/invoice/"


@pytest.fixture(scope="module")
def desk(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield troubled_market()
        transaction.set_rollback(True)


def invoice_of(code):
    return Invoice.objects.filter(participant__code=code).earliest("pk")


def page_of(row):
    return admin_url(type(row), row.pk)


def table(response):
    return list(csv.DictReader(response.text.splitlines()))


def link(response, text):
    return unescape(re.search(rf'href="([^"]*)"[^>]*>{text}', response.text)[1])


def test_a_filtered_list_says_so_and_totals_its_own_rows(desk):
    browser = browser_for("viewer")
    response = browser.get(INVOICES, {"participant": "A", "open": "true"})
    assert response.context["cl"].paginator.totals == {"Amount": 1000, "Paid": 400, "Outstanding": 600}
    assert link(response, "Participant: A ×") == "?open=true"
    assert link(response, "Clear<") == "?"
    assert 'id="narrowed"' not in browser.get(INVOICES).text


def test_totals_cover_every_page_but_only_what_the_user_may_see(desk, monkeypatch):
    monkeypatch.setattr("settlements.web.admin.ResourceAdmin.list_per_page", 1)
    listing = browser_for("viewer").get(INVOICES).context["cl"]
    assert len(listing.result_list) == 1
    assert listing.paginator.totals["Amount"] == sum(each.amount for each in Invoice.objects.all())
    own = browser_for("participant", desk.party("G")).get(INVOICES).context["cl"]
    assert own.paginator.totals["Outstanding"] == 250


def test_a_list_too_long_to_total_gives_no_part_total(desk, monkeypatch):
    monkeypatch.setattr(totals, "MOST_ROWS", 3)
    monkeypatch.setattr("settlements.web.admin.ResourceAdmin.list_per_page", 1)
    browser = browser_for("viewer")
    response = browser.get(INVOICES, {"p": 2})
    assert response.context["cl"].result_list == [Invoice.objects.order_by("-pk")[1]]
    assert "More than 3 invoices" in response.text and "?p=3" in response.text
    assert "Narrow this list" in response.text and 'id="totals"' not in response.text
    assert "More than 3 journals" in browser.get("/admin/ledger/journal/").text
    narrowed = browser.get(INVOICES, {"participant": "G"})
    assert "More than" not in narrowed.text and narrowed.context["cl"].paginator.totals["Amount"] == 330


@pytest.mark.parametrize("page", ["credit/result", "ledger/closingbalance", "billing/statement"])
def test_levels_and_versions_are_not_added_up(desk, page):
    listing = browser_for("viewer").get(f"/admin/{page}/").context["cl"]
    assert listing.result_count and listing.paginator.totals == {}


def test_a_filter_from_a_link_names_the_row_only_to_those_who_may_see_it(desk):
    query = {"invoice_id": invoice_of("A").pk}
    [(text, _)] = browser_for("viewer").get("/admin/billing/item/", query).context["cl"].narrowed_by
    assert invoice_of("A").number in text
    theirs = browser_for("participant", desk.party("G")).get("/admin/billing/item/", query)
    assert [text for text, _ in theirs.context["cl"].narrowed_by] == ["Invoice: not found"]


def test_a_download_has_the_rows_of_the_search(desk):
    browser, number = browser_for("viewer"), invoice_of("A").number
    [row] = table(browser.get(INVOICES + link(browser.get(INVOICES, {"q": number}), "Download this row")))
    assert (row["Number"], row["Amount"], row["Outstanding"]) == (number, "1000.00", "600.00")
    own = table(browser_for("participant", desk.party("G")).get(INVOICES, {"download": "csv"}))
    assert {row["Participant"] for row in own} == {"G"}


def test_a_report_and_its_download_have_the_same_rows(desk):
    browser, query = browser_for("viewer"), {"rows_with": invoice_of("A").number.lower()}
    shown = browser.get("/admin/reports/invoices/", query)
    assert len(shown.context["result"].rows) == 1 and shown.context["totals"]["Amount"] == 1000
    [row] = table(browser.get("/admin/reports/invoices/", query | {"format": "csv"}))
    assert Decimal(row["amount"]) == 1000


def test_a_form_opens_filled_in_with_its_own_markets_parties_and_day(desk):
    other = create_market("OTHER", "pjm", date(2024, 3, 4))
    make_participant(other, "YONDER")
    browser, owing = browser_for("settlement-analyst"), invoice_of("G").participant
    response = browser.get(action_url(Payment, "create", market=desk.market, participant=owing, amount=250))
    form = response.context["form"]
    assert [form[name].value() for name in ("participant", "amount", "date")] == ["G", "250", "2025-06-13"]
    assert "YONDER" not in response.text
    form = browser.get(action_url(Payment, "create", market=other)).context["form"]
    assert (form.fields["participant"].widget.keys, form["date"].value()) == (["YONDER"], "2024-03-04")


def test_a_drill_and_a_forecast_can_be_sent_as_their_forms_open(desk):
    browser = browser_for("credit-analyst")
    for address, chosen in (
        (action_url(Drill, "create"), {"defaulters": "G"}),
        (action_url(Forecast, "create"), {}),
    ):
        opened = {each.name: each.value() for each in browser.get(address).context["form"] if each.value()}
        response = browser.post(address, opened | chosen)
        assert response.status_code == 302, response.context["form"].errors


def test_the_search_box_finds_only_what_the_user_may_see(desk):
    invoice, case = invoice_of("A"), desk.party("A").default_cases.get()
    staff, rival = browser_for("viewer"), browser_for("participant", desk.party("G"))
    for row, text in (
        (invoice, invoice.number.lower()),
        (case, case.reference),
        (desk.party("E"), desk.party("E").name[2:8]),
    ):
        assert row.pk in finding.find(caller_for(staff.user), text, 10)[resource_for(type(row))]
        assert "Nothing that you may see" in rival.get("/admin/search/", {"q": text}).text
    assert staff.get("/admin/search/", {"q": invoice.number}).url == page_of(invoice)
    assert page_of(desk.party("A")) in staff.get("/admin/search/", {"q": "a"}).text
    call = page_of(desk.market.collateral_calls.get())
    assert call in staff.get("/admin/search/", {"q": "E"}).text
    assert call not in rival.get("/admin/search/", {"q": "E"}).text
    assert staff.get("/admin/search/", {"q": "%\0"}).context["groups"] == []


@pytest.mark.parametrize("path", ["invoices", "payments", "crrs"])
def test_a_reference_is_found_by_index(desk, path):
    [(resource, name)] = [each for each in finding.findable().items() if each[0].path == path]
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL enable_seqscan = off")
    rows = finding.matching(resource, caller_for(browser_for("viewer").user), "X1", [desk.market.pk])
    assert re.search(rf"Index Cond: .*{name}\)::text >= 'X1'", rows.order_by(name).explain())


def test_the_audit_trail_is_searched_by_reference_and_linked_from_the_record(desk):
    browser = browser_for("settlement-analyst")
    fields = {"reference": "WIRE-77", "participant": "G", "date": "2025-06-13", "amount": "250"}
    payment = browser.get(browser.post(action_url(Payment, "create"), fields).url)
    found = browser.get("/admin/access/auditentry/", {"q": "WIRE-77"}).context["cl"].result_list
    assert {entry.event for entry in found} >= {"action", "insert"}
    history = browser.get(link(payment, "History")).context["cl"].result_list
    assert {(entry.subject, entry.after["reference"]) for entry in history} == {
        ("billing_payment", "WIRE-77")
    }
    assert page_of(invoice_of("G").participant) in browser.get(page_of(history[-1])).text
    assert ">History<" not in browser_for("participant", desk.party("G")).get(page_of(desk.party("G"))).text


def test_a_ledger_entry_has_its_journals_date(desk):
    entries = browser_for("viewer").get("/admin/ledger/entry/").context["cl"].result_list
    assert entries and all(entry.date == entry.journal.date for entry in entries)


def test_each_role_has_its_own_jobs_first(desk):
    def jobs(role):
        return [each.title for each in browser_for(role).get("/admin/").context["frame"].sidebar.sections]

    assert "Watch credit" in jobs("credit-analyst") and "Work with the bank" not in jobs("credit-analyst")
    assert "Work with the bank" in jobs("settlement-analyst")


@pytest.mark.parametrize(
    ("page", "field"),
    [
        ("drill/drill", "replay_onto"),
        ("forecast/forecast", "replay_from"),
        ("screening/submission", "operating_day"),
    ],
)
def test_a_date_stays_empty_where_the_open_day_would_mean_something_else(desk, page, field):
    response = browser_for("superuser").get(f"/admin/{page}/create/")
    assert response.context["form"][field].value() is None


def test_a_participant_finds_its_own_code_filled_in(desk):
    browser = browser_for("participant", invoice_of("A").participant.counter_party)
    assert browser.get("/admin/auctions/limitrequest/create/").context["form"]["counter_party"].value() == "A"


def test_a_participant_may_narrow_each_of_its_lists_to_its_market(desk):
    browser = browser_for("participant", invoice_of("A").participant.counter_party)
    caller, query = caller_for(browser.user), {"market": desk.market.code}
    lists = [one for one in resources().values() if one.open_to(caller) and "market" in filters_for(one)]
    assert all(filters_for(one)["market"].open_to(caller) for one in lists)
    assert browser.get("/admin/banking/accrual/", query).status_code == 200
    assert browser.get(INVOICES, query).context["cl"].result_count > 0
    assert browser.get(INVOICES, {"market": "OTHER"}).context["cl"].result_count == 0


def test_a_wide_report_leads_with_its_main_figures_and_downloads_in_its_own_order(desk):
    browser = browser_for("viewer")
    shown = browser.get("/admin/reports/credit/", {"format": "table"})
    headings = re.findall(r"<th\b[^>]*>([^<]*)</th>", shown.context["table"])
    assert headings[:7] == ["Date", "Counter-Party", "TPE", "Collateral", "Unsecured limit", "ACL", "FCE"]
    assert list(table(browser.get("/admin/reports/credit/", {"format": "csv"}))[0])[2] == "iel"
