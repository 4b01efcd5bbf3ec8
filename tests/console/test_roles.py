"""Each role's day in Chromium, against a real web server, worker, broker and mail server.

Every test has a market of its own, as tests/support/console.py describes it, open on Friday 13 June 2025.
"""

import csv
import io
from datetime import date
from itertools import count
from unittest import mock

import pytest
from django.conf import settings
from django.db import transaction
from django.test import override_settings
from playwright.sync_api import expect
from pypdf import PdfReader

from settlements.access import users
from settlements.jobs.services import ask_to_close
from settlements.markets.checks import check_books
from tests.support.browser import PASSWORD, chromium, fact, follow, press, sign_in, tab_to, windows
from tests.support.cluster import cluster_on
from tests.support.console import troubled_market
from tests.support.mail import Mailbox, text_of
from tests.support.processes import eventually

__all__ = ["chromium"]
MARKETS = (f"M{n}" for n in count(1))


@pytest.fixture(scope="module")
def mailbox():
    with Mailbox().serving() as mailbox:
        yield mailbox


@pytest.fixture(scope="module")
def servers(migrated_home, django_db_blocker, mailbox, chromium):
    """With one machine's settings, since no proxy ends TLS for the browser."""
    variables = {"DJANGO_SETTINGS_MODULE": "config.settings", "EMAIL_URL": mailbox.url}
    variables |= {"GRIDSETTLE_TICK_SECONDS": "1", "GRIDSETTLE_JOB_LEASE_SECONDS": "15"}
    with cluster_on(migrated_home, django_db_blocker, **variables) as cluster:
        yield cluster


class Office:
    """A market, and the people who work on it."""

    def __init__(self, open_window):
        # The days before today are closed here, which is quicker than handing each to the worker.
        with transaction.atomic(), mock.patch("settlements.jobs.services.running.served_queues", set):
            self.open_window, self.desk = open_window, troubled_market(next(MARKETS))
        self.market = self.desk.market
        for party in self.market.counter_parties.all():
            self.market.counter_parties.filter(pk=party.pk).update(email=self.address(party.code))

    def address(self, name):
        return f"{name}@{self.market.code}.example.com".lower()

    def hire(self, *roles, party=None, superuser=False):
        name = "-".join([self.market.code, *roles])
        with override_settings(PASSWORD_HASHERS=settings.PASSWORD_HASHERS[1:]):  # those of the web server
            return users.create_user(name, PASSWORD, roles, party, superuser=superuser).username

    def log_in(self, *roles, **options):
        page = self.open_window(f"/admin/?market={self.market.code}")
        return sign_in(page, self.hire(*roles, **options))

    def invoice(self, code):
        return self.desk.invoice(code).number

    def wait_for_the_worker(self):
        unfinished = self.market.jobs.filter(status__in=["pending", "running"])
        eventually(lambda: not unfinished.exists(), "the end of the market's jobs")

    def overnight(self):
        """Somebody else closes the open day."""
        ask_to_close(self.market, day := self.market.business_date)
        eventually(self.market.day_closes.filter(date=day).exists, "the close")
        self.wait_for_the_worker()


@pytest.fixture
def office(servers, chromium):
    with windows(chromium, f"http://127.0.0.1:{servers.port}") as open_window:
        yield (office := Office(open_window))
    office.wait_for_the_worker()
    assert not list(office.market.jobs.exclude(status="done").values_list("kind", "error"))
    office.market.refresh_from_db()
    assert check_books(office.market) == []


def field(page, name):
    return page.locator(f".gs-form [name={name}]")


def submit(page, button, **values):
    for name, value in values.items():
        field(page, name).fill(value)
    press(page, button)


def task(page, title):
    """One of the dashboard's lists of what needs its reader today."""
    return page.locator("#today section").filter(has=page.get_by_role("heading", name=title))


def total_of(page, title):
    return task(page, title).locator("tr.gs-strong .gs-number")


def menu(page, job, link):
    page.locator("#nav-sidebar summary", has_text=job).click()
    follow(page, link)


def search(page, text):
    page.get_by_label("Search everything").fill(text)
    page.keyboard.press("Enter")


def approve(page, words):
    """From the dashboard."""
    task(page, "Proposals that you can approve").get_by_role("link", name=words).click()
    expect(page.locator(".gs-acts")).to_contain_text(words)
    press(page, "Approve")
    expect(page.locator("#decision h2")).to_contain_text("Approved")


def pdf_text(content):
    return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)


def test_a_settlement_analyst_takes_in_money_clears_suspense_and_closes_the_days(office, mailbox):
    owed = office.invoice("G")
    office.desk.bill("06-11", G=420, H=-420)  # today's close invoices it
    page = office.log_in("settlement-analyst")
    expect(fact(page, "Due to the operator")).to_have_text("250.00")

    follow(page.locator("#money"), owed)
    follow(page, "Post a payment")
    for name, value in {
        "participant": "G",
        "invoice": owed,
        "amount": "250.00",
        "date": "2025-06-13",
    }.items():
        expect(field(page, name)).to_have_value(value)
    form = page.url
    submit(page, "Post a payment", reference="W1", amount="100")
    expect(page.get_by_text("Post a payment: done.")).to_be_visible()
    page.goto(form)
    submit(page, "Post a payment", reference="W1", amount="100")
    expect(page.get_by_text("Nothing was changed.")).to_be_visible()
    follow(page, owed)
    expect(fact(page, "Outstanding")).to_have_text("150.00")

    follow(page, "Upload")
    follow(page, "bank-statements")
    rows = [
        "date,amount,reference,text",
        "2025-06-13,120.00,F1,Treasury transfer",
        "2025-06-13,-15.00,F2,Fees",
    ]
    file = {"name": "bank.csv", "mimeType": "text/csv", "buffer": "\n".join(rows).encode()}
    page.locator("[type=file]").set_input_files(file)
    press(page, "Import at once")
    expect(page.locator("#outcome h2")).to_contain_text("Done")

    follow(page, "Dashboard")
    expect(total_of(page, "Money in suspense")).to_have_text("105.00")
    task(page, "Money in suspense").locator("tr", has_text="120.00").get_by_role("link").click()
    follow(page, "Assign to a participant or invoice")
    submit(page, "Assign to a participant or invoice", invoice=owed)
    expect(fact(page, "Participant")).to_have_text("G")
    expect(page.get_by_role("link", name="Assign to a participant or invoice")).to_have_count(0)
    search(page, owed)
    follow(page, "Post a payment")
    expect(field(page, "amount")).to_have_value("30.00")
    submit(page, "Post a payment", reference="W2")
    follow(page, owed)
    expect(fact(page, "Outstanding")).to_have_text("0.00")
    expect(page.get_by_role("link", name="Post a payment")).to_have_count(0)

    follow(page, "Dashboard")
    expect(fact(page, "Due to the operator")).to_have_text("0.00")
    task(page, "Money in suspense").locator("tbody a").click()
    follow(page, "Book as a bank fee")
    press(page, "Book as a bank fee")
    expect(page.locator("#decision")).to_contain_text("someone else must approve it")
    approve(office.log_in("approver"), "Book -$15.00")
    follow(page, "Dashboard")
    expect(page.locator("#today")).to_have_text("Nothing needs you today.")

    follow(page, "Close the day")
    expect(field(page, "through")).to_have_value("2025-06-13")
    submit(page, "Close days", through="2025-06-15")
    expect(page.locator("#closing h2")).to_have_text("Closed through 15 June 2025")
    follow(page, "See the dashboard")
    expect(page.locator(".gs-lead")).to_contain_text("Open day Monday 16 June 2025")
    expect(fact(page, "Overdue")).to_have_text("600.00")  # A's alone

    issued = office.invoice("G")
    [attached] = mailbox.wait_for(office.address("G"), issued).iter_attachments()
    assert issued != owed and "420.00" in pdf_text(attached.get_content())


def test_a_credit_analyst_posts_collateral_from_a_call_and_foresees_the_next(office, mailbox):
    page = office.log_in("credit-analyst")
    expect(total_of(page, "Calls not yet covered")).to_have_text("500.00")

    for reference, offered, posted in (("K1", "500.00", "200"), ("K2", "300.00", "300")):
        expect(total_of(page, "Calls not yet covered")).to_have_text(offered)
        follow(task(page, "Calls not yet covered"), "E")
        follow(page, "Post collateral")
        for name, value in {"counter_party": "E", "amount": offered, "date": "2025-06-13"}.items():
            expect(field(page, name)).to_have_value(value)
        submit(page, "Post or release collateral", reference=reference, amount=posted)
        expect(page.get_by_text("Post or release collateral: done.")).to_be_visible()
        office.wait_for_the_worker()
        follow(page, "Dashboard")
    expect(page.locator("#demands")).to_contain_text("Call covered")
    expect(task(page, "Calls not yet covered")).to_have_count(0)
    follow(page.locator("#nearest"), "E")
    expect(page.locator(".gs-tile", has_text="Collateral").locator("b")).to_have_text("1,500.00")
    expect(page.locator("#trouble")).to_have_count(0)

    # D has 1,000 against an estimate of 950, so 250 more leaves it 200 short.
    menu(page, "Watch credit", "Credit estimates")
    follow(page, "Enter an estimate")
    submit(page, "Enter an estimate", reference="MORE-D", counter_party="D", amount="250")
    expect(page.get_by_text("Enter an estimate: done.")).to_be_visible()
    office.wait_for_the_worker()
    follow(page, "Exposure")
    follow(page, "D")
    expect(page.locator("#trouble")).to_contain_text("Short by 200.00")
    expect(page.locator("#causes")).to_contain_text("MORE-D")
    follow(page, "Forecast the coming days")
    submit(page, "Run a forecast", through="2025-06-16")
    expect(page.locator("#days tbody tr").first.locator(".gs-bad")).to_have_text("200.00")
    assert not mailbox.to(office.address("D"))

    office.overnight()
    assert "200.00" in text_of(mailbox.wait_for(office.address("D"), "call"))
    follow(page, "Dashboard")
    expect(task(page, "Calls not yet covered").locator("tr").first).to_have_text("D 2025-06-17 200.00")
    expect(total_of(page, "Calls not yet covered")).to_have_text("200.00")
    expect(page.locator("#demands")).not_to_contain_text("Call covered")


def test_an_approver_decides_what_others_have_proposed(office, mailbox):
    case = office.desk.party("A").default_cases.get().reference
    analyst = office.log_in("credit-analyst", "approver")
    follow(analyst, case)
    follow(analyst, "Declare default")
    submit(analyst, "Declare default", reference="A-2025")
    expect(analyst.locator("#decision")).to_contain_text("someone else must approve it")
    expect(analyst.get_by_role("button", name="Approve")).to_have_count(0)
    menu(analyst, "Track collateral", "Collateral movements")
    follow(analyst, "Post or release collateral")
    submit(analyst, "Post or release collateral", reference="BACK", counter_party="D", amount="-20")
    expect(analyst.locator("#decision")).to_contain_text("someone else must approve it")

    page = office.log_in("approver")
    waiting = task(page, "Proposals that you can approve")
    expect(waiting.locator("tbody a")).to_contain_text(["Declare A", "Release $20.00"])
    waiting.get_by_role("link", name="Release $20.00").click()
    expect(page.locator(".gs-acts")).to_contain_text("Release $20.00 of D's collateral")
    page.get_by_label("Note").fill("D is near its limit.")
    press(page, "Reject")
    expect(page.locator("#decision h2")).to_contain_text("Rejected")
    analyst.reload()
    expect(fact(analyst, "Note")).to_have_text("D is near its limit.")

    follow(page, "Dashboard")
    approve(page, "Declare A, which owes $600.00, in default")
    follow(page, "Dashboard")
    expect(page.locator("#today")).to_have_text("Nothing needs you today.")
    expect(page.locator("#exposure h2")).to_contain_text("against $2k")  # D's and E's, all still held
    follow(page, case)
    expect(page.locator("#declaration")).to_contain_text("puts A in default when 13 June 2025 closes")

    office.overnight()
    page.reload()
    expect(page.locator("#timeline")).to_contain_text("Declared in default")
    expect(page.locator(".gs-tile", has_text="Remaining loss").locator("b")).to_have_text("600.00")
    mailbox.wait_for(office.address("A"), "default")


def test_a_participant_sees_its_week_and_its_forecast_by_keyboard_alone(office, mailbox):
    # E must post 500 on Monday. An estimate of 300 more, from that day, will bring a second call.
    header = "reference,counter_party,date,amount"
    office.desk.load("credit-estimates", "NEXT-E,E,2025-06-16,300", header=header)
    office.wait_for_the_worker()
    name, page = office.hire("participant", party=office.desk.party("E")), office.open_window()

    def keys(control, text="", then=None):
        tab_to(control)
        page.keyboard.type(text)
        if then:
            page.keyboard.press(then)

    def go(role, name, within=page):
        """Open a link or press a button, and arrive on the next page."""
        with page.expect_navigation():
            keys(within.get_by_role(role, name=name, exact=True).first, then="Enter")

    def skip_the_menu():
        keys(page.get_by_role("link", name="Skip the menu"), then="Enter")

    keys(page.get_by_label("Username"), name)
    keys(page.get_by_label("Password"), PASSWORD)
    go("button", "Log in")
    expect(total_of(page, "Due from you within a week")).to_have_text("500.00")
    expect(page.locator("#nearest tbody tr")).to_have_count(1)
    skip_the_menu()
    go("link", "Collateral call of 2025-06-12")
    expect(fact(page, "Due")).to_have_text("2025-06-16")
    expect(page.get_by_role("link", name="Post collateral")).to_have_count(0)

    skip_the_menu()
    keys(page.get_by_label("Search everything"), office.invoice("G"), "Enter")
    expect(page.get_by_text("Nothing that you may see matches")).to_be_visible()

    go("link", "Dashboard")
    skip_the_menu()
    go("link", "Forecast your coming days")
    skip_the_menu()
    go("button", "Run a forecast")
    expect(page.locator("#days tr:has(.gs-bad) td:is(:first-child, .gs-bad)")).to_have_text(
        ["Mon 16 Jun", "300.00"]
    )

    keys(page.locator("summary", has_text="Stay informed"), then="Enter")
    go("link", "Notice choices")
    skip_the_menu()
    go("link", "Choose my notices")
    skip_the_menu()
    keys(page.get_by_label("A day closes"), then="Space")
    keys(field(page, "address"), office.address("treasurer"))
    go("button", "Choose my notices")
    expect(fact(page, "Address")).to_have_text(office.address("treasurer"))
    office.overnight()
    assert "2025-06-13" in text_of(mailbox.wait_for(office.address("treasurer"), ""))

    go("link", "My credit")
    expect(page.locator("#trouble")).to_contain_text("Short by 500.00")
    keys(page.locator(".gs-user summary"), then="Enter")
    go("button", "Log out")
    page.goto("/admin/")
    expect(page.get_by_label("Username")).to_be_visible()


def test_a_viewer_finds_and_downloads_but_is_offered_no_action(office):
    page, owed = office.log_in("viewer"), office.invoice("G")
    expect(page.locator(".gs-tile", has_text="Open defaults")).to_contain_text("$600 outstanding")
    expect(page.locator("#today, .gs-lead .gs-button")).to_have_count(0)

    follow(page, "Open invoices")
    page.get_by_label("Search this list").fill(owed)
    press(page, "Search")
    expect(page.locator("#narrowed")).to_contain_text(f"Search: {owed}")
    expect(fact(page, "Amount")).to_have_text("250.00")
    with page.expect_download() as download:
        follow(page, "Download this row")
    [row] = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
    assert {owed, "G", "250.00", str(date(2025, 6, 13))} <= set(row.values())

    follow(page, owed)
    with page.expect_download() as download:
        follow(page, "PDF")
    assert "250.00" in pdf_text(download.value.path().read_bytes())
    expect(page.get_by_role("link", name="Post a payment")).to_have_count(0)

    follow(page, "Dashboard")
    follow(page.locator("#nearest"), "A")
    expect(page.locator("#trouble")).to_contain_text("600.00 outstanding")
    page.get_by_label("As of").fill("2025-06-09")
    press(page, "Show")
    expect(page.locator(".gs-lead")).to_contain_text("Monday 9 June 2025")
    expect(page.get_by_text("Unpaid since")).to_have_count(0)


def test_a_superuser_adds_an_approver_who_is_no_second_person_until_confirmed(office):
    page, name = office.log_in(superuser=True), f"{office.market.code}-new"
    follow(page, office.desk.party("A").default_cases.get().reference)
    follow(page, "Declare default")
    submit(page, "Declare default", reference="A-2025")
    expect(page.locator("#decision")).to_contain_text("someone else must approve it")
    proposal = page.url

    menu(page, "Review access", "Users")
    follow(page, "Add a user")
    page.locator("[name=roles][value=approver]").check()
    submit(page, "Add a user", username=name, password=PASSWORD)
    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    expect(page.get_by_role("link", name="Confirm the account")).to_have_count(0)
    account = page.url

    newcomer = sign_in(office.open_window(), name)
    newcomer.goto(proposal)
    expect(newcomer.locator("#decision")).to_contain_text("could have signed in as both")
    expect(newcomer.get_by_role("button", name="Approve")).to_have_count(0)
    colleague = office.log_in("approver")
    colleague.goto(account)
    follow(colleague, "Confirm the account")
    press(colleague, "Confirm the account")
    expect(colleague.get_by_text("Confirm the account: done.")).to_be_visible()
    newcomer.reload()
    press(newcomer, "Approve")
    expect(newcomer.locator("#decision h2")).to_contain_text("Approved")

    follow(page, "Disable")
    press(page, "Disable")
    expect(page.get_by_role("link", name="Enable")).to_be_visible()
    follow(newcomer, "Dashboard")
    expect(newcomer.get_by_label("Username")).to_be_visible()
