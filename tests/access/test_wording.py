"""No page shows a database id, a column's code or a shell command."""

import re
from html import unescape

import pytest
from django.utils.html import strip_tags

from settlements.access.callers import caller_for
from settlements.files.reporting import reports
from settlements.jobs.services import perform
from settlements.web.display import admin_url
from settlements.web.resources import resources
from settlements.web.wording import _PAGES, prose
from tests.access.world import listen, report_for
from tests.support.access import browser_for

# People quote these numbers to one another and to commands, so they are names as well as ids.
NUMBERED = {
    "drill.drill",
    "access.proposal",
    "files.importlog",
    "files.reportrun",
    "jobs.job",
    "risk.riskrun",
    "risk.backtest",
}
# The names of a file's columns, of settings and of a formula's terms are set as code, and are meant.
AS_CODE = re.compile(
    r"<(script|style|code|datalist|nav)\b.*?</\1>|<p class=\"gs-formula\">.*?</p>", re.DOTALL
)
ICON = re.compile(r"<(span|button)[^>]*material-symbols[^>]*>[^<]*</\1>")
LABEL = re.compile(r"<(th|dt|label|h1|h2)\b[^>]*>(.*?)</\1>", re.DOTALL)
COMMAND = re.compile(r"gridsettle [a-z]+|(?<![\w-])--[a-z]{3,}|[Ii]mport [a-z]+(?:-[a-z]+)+")
COLUMN = re.compile(r"^[a-z][a-z0-9]*(_[a-z0-9]+)+$|^(Id|ID|id)$|^(Cause|Subject) ID$")


def faults(html):
    html = ICON.sub("", html[html.index("<body") :])
    with_code = unescape(
        re.sub(r"<[^>]+>", " ", re.sub(r"<(script|style)\b.*?</\1>", "", html, flags=re.DOTALL))
    )
    labels = [
        " ".join(unescape(strip_tags(text)).split()) for _, text in LABEL.findall(AS_CODE.sub("", html))
    ]
    kinds = "|".join(
        re.escape(str(model._meta.verbose_name))
        for model, each in resources().items()
        if each.key == "pk"
        and model._meta.label_lower not in NUMBERED
        and not {"number", "reference"} & {*each.stored}
    )
    ids = re.findall(rf">\s*((?:{kinds}) \d+)\s*<", html, re.IGNORECASE)
    return {*COMMAND.findall(with_code), *filter(COLUMN.search, labels), *ids}


def test_the_walk_can_find_each_fault():
    page = "<body><th>paid_on</th><a>Journal 12</a><p>Use <code>gridsettle run</code> with --through</p>"
    assert faults(page) == {"paid_on", "Journal 12", "gridsettle run", "--through"}


@pytest.mark.parametrize(
    ("message", "text", "page"),
    [
        (
            "Close it with `gridsettle run --through 2025-06-02`.",
            "Close it with Close days.",
            "/jobs/dayclose/create/",
        ),
        ("DAM prices (import dam-prices)", "DAM prices (import dam prices)", "/importlog/dam-prices/"),
        ("By the `performance` import.", "By the performance import.", "/importlog/performance/"),
        ("It needs --first-posting", "It needs “First posting”", ""),
        ("<b>W--one</b>", "&lt;b&gt;W--one&lt;/b&gt;", ""),
    ],
)
def test_a_message_is_worded_for_a_page(message, text, page):
    assert strip_tags(prose(message)) == text
    assert page in prose(message)


@pytest.mark.parametrize("command", _PAGES)
def test_each_command_leads_to_a_page(command):
    assert "<a " in prose(f"`gridsettle {command}`")


def every_page(caller):
    yield from (
        f"/admin/{page}" for page in ("", "exposure/", "rulebook/", "upload/", "reports/", "search/?q=MINE")
    )
    yield from (f"/admin/reports/{name}/?market=HOME" for name in reports())
    for model, resource in resources().items():
        row = resource.rows(caller).first()
        yield from (admin_url(model), admin_url(model, row.pk))
        for action in resource.actions.values():
            if caller.has(action.roles) and (action.listed or not action.reads):
                yield f"{admin_url(model)}{f'{row.pk}/' * action.on_row}{action.slug}/"


@pytest.mark.slow
@pytest.mark.django_db
def test_no_page_shows_an_id_a_code_or_a_command(books):
    browser, found = browser_for("superuser"), {}
    perform(report_for(browser.user).job_id)
    listen(browser.user)
    for page in every_page(caller_for(browser.user)):
        response = browser.get(page)
        assert response.status_code == 200, page
        if response["Content-Type"].startswith("text/html") and (some := faults(response.text)):
            found[page] = sorted(some)
    assert found == {}, "\n".join(f"{page} {some}" for page, some in found.items())
