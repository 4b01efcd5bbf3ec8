"""The main pages in Chromium: by keyboard, on a phone, and under axe in both themes."""

from datetime import date

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from credit.forecast.services.requests import request_forecast
from credit.forecast.services.scenarios import Scenario
from credit.risk.services.requests import request_risk
from settlements.banking.models import BankEntry
from settlements.billing.models import Invoice
from settlements.defaults.models import Case
from settlements.energy.models import ComputedStatement
from settlements.files.models import ImportLog
from settlements.jobs.services import run_due
from settlements.kernel.months import each_day
from settlements.web.display import action_url, admin_url
from tests.console.test_browser import chromium, desk, log_in
from tests.support.access import browser_for
from tests.support.auctions import HOLDINGS
from tests.support.bank_files import camt, ntry, take
from tests.support.browser import tab_to
from tests.support.crr import load, set_prices
from tests.support.energy_books import Books

__all__ = ["chromium", "desk", "log_in"]
pytestmark = pytest.mark.slow

TODAY = date(2025, 6, 13)
OVERFLOW = "document.documentElement.scrollWidth - innerWidth"


def serious_on(page, **options):
    found = Axe().run(page, options={"resultTypes": ["violations"], **options}).response["violations"]
    return [
        f"{page.url}: {each['id']} in {node['html'][:200]} {node['failureSummary']}"
        for each in found
        for node in each["nodes"][:2]
        if each["impact"] in ("serious", "critical")
    ]


def faults_on(page, addresses):
    """In both themes, between which only the colours differ."""
    found = []
    for address in addresses:
        assert page.goto(address).ok, address
        page.add_style_tag(content="* { transition: none !important }")
        for theme, options in (("Dark", {"runOnly": ["color-contrast"]}), ("Light", {})):
            page.locator(".gs-themes button", has_text=theme).dispatch_event("click")
            expect(page.locator("html.dark")).to_have_count(int(theme == "Dark"))
            found += [f"{theme} {fault}" for fault in serious_on(page, **options)]
    return found


def page_of(row):
    return admin_url(type(row), row.pk)


def test_axe_finds_nothing_serious_on_the_pages_of_money(log_in, desk):
    page = log_in("settlement-analyst")
    take(desk.market, camt(TODAY, ntry(TODAY, 33, "WHOSE")))
    books = Books(code="POWER")
    books.put()
    books.run(6)
    addresses = [
        "/admin/",
        "/admin/billing/invoice/?open=true",
        page_of(desk.invoice("G")),
        "/admin/billing/payment/create/",
        "/admin/banking/bankentry/?to_clear=true",
        page_of(BankEntry.objects.get()),
        page_of(ComputedStatement.objects.latest("pk")),
        page_of(ImportLog.objects.latest("pk")),
        "/admin/files/importlog/payments/",
        "/admin/reports/credit/?format=table",
        "/admin/search/?q=M-0",
    ]
    assert not (found := faults_on(page, addresses)), "\n".join(found)


def test_axe_finds_nothing_serious_on_the_pages_of_credit(log_in, desk):
    page, market = log_in("credit-analyst", "approver"), desk.market
    load(market, "participants", "code,role,counter_party", "EH,CRRAH,E")
    load(market, "crr-holdings", HOLDINGS, "T1,EH,OBL,N,S,2025-06-14,2025-07-31,PeakWD,5,0.5")
    for day in each_day(first := date(2025, 5, 1), TODAY):
        set_prices(market, day, N=20 + day.day, S=10)
    risk = request_risk(market, first, TODAY, 30)
    forecast = request_forecast(market, TODAY, desk.party("E"), Scenario())
    run_due(market)
    case, declared = desk.party("A").default_cases.get(), {"reference": "A-2025"}
    proposal = browser_for("credit-analyst").post(action_url(Case, "declare", case.pk), declared).url
    page.goto(page_of(risk))
    expect(page.locator("#windows tbody tr").first).to_contain_text("E")
    page.goto(page_of(forecast))
    expect(page.locator("#days tbody tr")).to_have_count(1)
    addresses = ["/admin/", "/admin/exposure/", "/admin/rulebook/", proposal]
    addresses += map(page_of, (desk.party("E"), case, risk, forecast))
    assert not (found := faults_on(page, addresses)), "\n".join(found)


def test_axe_finds_nothing_serious_on_a_participants_dashboard_or_the_login(log_in, desk):
    page = log_in("participant", party=desk.party("E"))
    assert not (found := faults_on(page, ["/admin/"])), "\n".join(found)
    page.context.clear_cookies()
    page.goto("/admin/")
    assert not (found := serious_on(page)), "\n".join(found)


def test_a_list_is_filtered_and_a_record_found_by_keyboard_alone(log_in):
    page, number = log_in("viewer"), Invoice.objects.earliest("pk").number
    page.goto("/admin/billing/invoice/")
    tab_to(page.get_by_role("link", name="Skip the menu"))
    page.keyboard.press("Enter")
    tab_to(page.get_by_role("button", name="Filters", exact=True))
    page.keyboard.press("Enter")
    expect(page.locator(".gs-filter :focus")).to_have_count(1)
    tab_to(page.get_by_label("Participant", exact=True))
    page.keyboard.type("G\n")
    expect(page.locator("#totals")).to_contain_text("330.00")
    tab_to(page.get_by_label("Search everything"))
    page.keyboard.type(f"{number}\n")
    expect(page.get_by_role("heading", level=1)).to_contain_text(number)
    tab_to(page.locator(".gs-user summary"))
    page.keyboard.press("Enter")
    tab_to(page.get_by_role("button", name="Log out"))


def test_figures_stay_in_view_on_a_laptop_and_the_rulebook_on_a_phone(log_in):
    page = log_in("viewer")
    page.set_viewport_size({"width": 1280, "height": 800})
    for address in ("billing/invoice", "billing/payment", "credit/result"):
        page.goto(f"/admin/{address}/")
        last = page.locator("#result_list tbody tr").first.locator(".gs-number").last.bounding_box()
        assert last["x"] + last["width"] < 1280, address
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto("/admin/rulebook/")
    assert page.locator(".gs-settings td:nth-child(3)").first.bounding_box()["width"] > 280
    assert page.evaluate(OVERFLOW) <= 0
