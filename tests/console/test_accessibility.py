"""The frame and the shared pages in Chromium: by keyboard, on a phone, and under axe in both themes."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from settlements.billing.models import Invoice
from settlements.web.display import admin_url
from tests.console.test_browser import chromium, desk, log_in

__all__ = ["chromium", "desk", "log_in"]
pytestmark = pytest.mark.slow

OVERFLOW = "document.documentElement.scrollWidth - innerWidth"


def test_axe_finds_nothing_serious_in_either_theme(log_in):
    page, found = log_in("settlement-analyst"), []
    for address in (
        "/admin/",
        "/admin/billing/invoice/?open=true",
        admin_url(Invoice, Invoice.objects.earliest("pk").pk),
        "/admin/billing/payment/create/",
        "/admin/reports/credit/?format=table",
    ):
        page.goto(address)
        page.add_style_tag(content="* { transition: none !important }")
        for theme in ("Light", "Dark"):
            page.get_by_role("button", name=theme, include_hidden=True).dispatch_event("click")
            expect(page.locator("html.dark")).to_have_count(int(theme == "Dark"))
            found += [
                (address, theme, each["id"], each["nodes"][0]["html"][:200])
                for each in Axe().run(page).response["violations"]
                if each["impact"] in ("serious", "critical")
            ]
    assert found == [], "\n".join(map(str, found))


def test_a_list_is_filtered_and_a_record_found_by_keyboard_alone(log_in):
    page, number = log_in("viewer"), Invoice.objects.earliest("pk").number

    def tab_to(control):
        for _ in range(60):
            page.keyboard.press("Tab")
            if control.evaluate("control => control === document.activeElement"):
                return
        pytest.fail(f"Tab never reaches {control}")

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
