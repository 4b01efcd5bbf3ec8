"""Chromium, which may reach the test's server and nothing else."""

import shutil
from contextlib import contextmanager

import pytest
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from tests.support.processes import PATIENCE

PASSWORD = "correct-horse-battery"
PATIENCE_MS = PATIENCE * 1000
MOST_TABS = 150
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="module")
def chromium():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not on PATH")
    expect.set_options(timeout=PATIENCE_MS)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")  # Playwright keeps an event loop in this thread
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)
        connections.close_all()  # under that loop Django opened a connection of its own


@contextmanager
def windows(chromium, url):
    """Gives a way to open a window on the login page. Any console error or outside request fails the test."""
    wrong = []

    def open_window(wanted="/admin/"):
        size = {"width": 1440, "height": 900}
        page = chromium.new_page(base_url=url, viewport=size, reduced_motion="reduce")
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda message: message.type == "error" and wrong.append(message.text))
        page.on("pageerror", lambda error: wrong.append(str(error)))
        page.on("request", lambda sent: sent.url.startswith(url) or wrong.append(sent.url))
        page.goto(wanted)
        return page

    try:
        yield open_window
    finally:
        for context in chromium.contexts:
            context.close()
    assert wrong == []


def sign_in(page, name):
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Log in")
    expect(page.get_by_role("heading", name="Dashboard")).to_be_visible()
    return page


def follow(within, link):
    within.get_by_role("link", name=link, exact=True).first.click()


def press(page, button):
    page.get_by_role("button", name=button, exact=True).click()


def fact(page, name):
    """The value under a label on a record's page, or among a panel's figures."""
    return page.locator(f"dt:text-is('{name}') + dd").first


def tab_to(control):
    """Reach a control as someone without a mouse does."""
    expect(control).to_be_visible()
    control.page.wait_for_load_state()
    handle = control.element_handle()
    for _ in range(MOST_TABS):
        if handle.evaluate("control => control === document.activeElement"):
            return
        control.page.keyboard.press("Tab")
    pytest.fail(f"Tab never reaches {control}")
