"""The control room in Chromium. The test itself does the worker's jobs, so it sees the pages that wait."""

import pytest
from playwright.sync_api import expect

from settlements.access import users
from settlements.jobs.services import run_due
from tests.support.browser import PASSWORD, chromium, follow, press, sign_in, windows
from tests.support.console import NAME, troubled_market

__all__ = ["chromium"]


@pytest.fixture
def desk(chromium, transactional_db):
    return troubled_market()


@pytest.fixture
def log_in(chromium, live_server, desk):
    """Gives a page logged in as a new user."""
    with windows(chromium, live_server.url) as open_window:

        def page_for(*roles, party=None):
            user = users.create_user("-".join(roles), PASSWORD, list(roles), party)
            return sign_in(open_window(), user.username)

        yield page_for


def work(page, desk):
    """Be the worker, once the page says that it is waiting for one."""
    expect(page.get_by_role("status")).to_contain_text("Waiting for a worker")
    run_due(desk.market)


def test_an_analyst_gets_from_the_dashboard_to_the_cause_in_two_clicks(log_in):
    page = log_in("credit-analyst")
    worst = page.locator("#nearest tbody tr").first
    expect(worst).to_contain_text("Short of collateral")
    expect(worst).to_contain_text(NAME)
    worst.get_by_role("link", name="E", exact=True).click()
    expect(page.locator("#trouble")).to_contain_text("Short by 500.00")
    page.wait_for_function("Chart.getChart(document.querySelector('canvas'))")
    drawn = page.evaluate("Chart.getChart(document.querySelector('canvas')).data.datasets[0].data.at(-1).y")
    assert drawn == 1500
    cause = page.locator("#explanation").get_by_text("FOR-E")
    expect(cause).to_be_hidden()
    page.locator("#causes a[data-opens]").click()
    expect(cause).to_be_visible()
    expect(page.locator("#explanation").get_by_text("max(0, EAL) + max(0, FCE)")).to_be_visible()


def test_an_upload_shows_errors_by_row_then_a_preview_and_is_kept_only_when_confirmed(log_in, desk):
    page = log_in("settlement-analyst")

    def upload(*rows):
        content = "\n".join(["reference,participant,date,amount", *rows]).encode()
        page.locator("[type=file]").set_input_files(
            {"name": "wires.csv", "mimeType": "text/csv", "buffer": content}
        )
        press(page, "Check and preview")
        work(page, desk)

    follow(page, "Upload")
    page.get_by_label("Find one").fill("payments received")
    expect(page.locator("#catalogue a:visible")).to_have_text(["payments"])
    follow(page, "payments")
    upload("W1,G,2025-06-13,250", "W2,G,2025-06-13,lots")
    expect(page.locator("#problems tbody td")).to_contain_text(["wires.csv", "3", "amount", "lots"])
    follow(page, "Upload another")
    upload("W1,G,2025-06-13,250")
    expect(page.locator("#preview")).to_contain_text("W1")
    wired = desk.market.payments.filter(reference="W1")
    assert not wired.exists()
    press(page, "Import these files")
    work(page, desk)
    expect(page.locator("#outcome h2")).to_have_text("Import of payments Done")
    assert wired.get().amount == 250


def test_a_default_is_proposed_by_one_user_and_approved_by_another(log_in, desk):
    proposer = log_in("credit-analyst", "approver")
    follow(proposer, desk.party("A").default_cases.get().reference)
    follow(proposer, "Declare default")
    proposer.get_by_label("Reference").fill("A-2025")
    press(proposer, "Declare default")
    expect(proposer.locator("#decision")).to_contain_text("someone else must approve it")
    expect(proposer.get_by_role("button", name="Approve")).to_have_count(0)
    assert not desk.market.default_declarations.exists()

    approver = log_in("approver")
    approver.get_by_role("link", name="Approvals").click()
    approver.locator("#result_list tbody th a").click()
    expect(approver.locator(".gs-acts")).to_contain_text("600.00")
    press(approver, "Approve")
    expect(approver.locator("#decision h2")).to_contain_text("Approved")
    desk.run("06-13")
    follow(approver, "Dashboard")
    follow(approver, "A-2025")
    expect(approver.locator("#timeline")).to_contain_text("Declared in default")


def test_a_drill_shows_the_loss_and_who_would_share_it(log_in, desk):
    page = log_in("credit-analyst")
    follow(page, "Run a drill")
    press(page, "Run the drill")
    expect(page.get_by_role("alert")).to_have_text("Choose at least one Counter-Party.")
    page.locator("[name=defaulters][value=G]").check()
    press(page, "Run the drill")
    work(page, desk)
    # G owes 250 and has no collateral. B has three quarters of the activity.
    expect(page.locator("#waterfall h2")).to_have_text("The market would lose 250.00")
    expect(page.locator("#shares tbody tr").first.locator("td")).to_contain_text(["B", "187.50"])
