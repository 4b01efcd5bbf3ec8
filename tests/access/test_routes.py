"""Every route, as every role and as nobody."""

import re

import pytest
from django.apps import apps
from django.template.response import SimpleTemplateResponse
from django.test import Client
from django.urls import get_resolver

from credit.models import DailyMeans, DaySums
from settlements.access.models import OneTimeKey, Replay, RequestCount
from settlements.web.resources import PACKAGES, resources
from settlements.web.site import site
from tests.access import policy
from tests.support.access import Api, browser_for
from tests.support.effort import slow_except

ROLES = {
    "v": "viewer",
    "s": "settlement-analyst",
    "c": "credit-analyst",
    "a": "approver",
    "p": "participant",
    "U": "superuser",
}
# These end the login or need none, and have tests of their own.
DOORS = {
    "admin/login/provider/",
    "admin/login/provider/done/",
    "admin/one-time-codes/",
    "admin/login/",
    "admin/logout/",
    "api/v1/tokens/",
    "api/v1/tokens/revoke/",
}
# These take a name in their address: reports are walked one by one, and apps' indexes below.
NAMED = {"admin/reports/<slug:name>/", "admin/APP/", "admin/(?P<url>.*)$"}


@pytest.fixture(autouse=True)
def quickly(monkeypatch, settings):
    """Who may enter is settled before a page is drawn; test_pages.py draws them."""
    settings.SESSION_ENGINE = "django.contrib.sessions.backends.signed_cookies"
    monkeypatch.setattr(SimpleTemplateResponse, "rendered_content", "")
    monkeypatch.setattr(site, "each_context", lambda request: {})
    monkeypatch.setattr("settlements.web.gate.seconds_to_wait", lambda client, limit: 0)


def routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern)
        if hasattr(pattern, "url_patterns"):
            yield from routes(pattern.url_patterns, route)
        else:
            yield "admin/APP/" if pattern.name == "app_list" else route.replace("<int:pk>", "*")


def rules():
    """(method, route, who may) for all that the policy names."""
    by_path = {resource.path: resource for resource in resources().values()}
    admin = {
        path: f"admin/{r.model._meta.app_label}/{r.model._meta.model_name}" for path, r in by_path.items()
    }
    for share, names in policy.LISTS.items():
        for name in names.split():
            for route in (
                f"api/v1/{name}/",
                f"api/v1/{name}/*/",
                f"{admin[name]}/",
                f"{admin[name]}/*/change/",
            ):
                yield "GET", route, policy.STAFF if share == "nothing" else policy.ALL
    for who, addresses in policy.ACTIONS.items():
        for address in addresses.split():
            name, _, rest = address.partition("/")
            [action] = [
                each for each in by_path[name].actions.values() if each.slug == rest.removeprefix("*/")
            ]
            method = "GET" if action.reads else "POST"
            yield method, f"api/v1/{address.removesuffix('/create')}/", who
            yield method, f"{admin[name]}/{rest}/", who
    for who, names in policy.REPORTS.items():
        for name in names.split():
            yield "GET", f"api/v1/reports/{name}/", who
            yield "GET", f"admin/reports/{name}/", who
    for who, pages in policy.PAGES.items():
        for page in pages:
            yield *page.split(" "), who


def test_the_policy_names_every_route_and_every_action():
    named = {re.sub(r"^admin/reports/.+", "admin/reports/<slug:name>/", route) for _, route, _ in rules()}
    assert set(routes(get_resolver().url_patterns)) == named | DOORS | NAMED


def test_every_model_has_an_admin_and_an_api():
    ours = {model for model in apps.get_models() if model.__module__.split(".")[0] in PACKAGES}
    # A secret, and bookkeeping.
    assert ours - set(resources()) == {OneTimeKey, Replay, RequestCount, DaySums, DailyMeans}


@pytest.mark.parametrize("letter", slow_except(ROLES, "s", "p"))
def test_a_role_is_let_in_where_the_policy_says_and_nowhere_else(party, letter):
    client, wrong = browser_for(ROLES[letter], party if letter == "p" else None), []
    for method, route, who in rules():
        allowed = letter in who or (letter == "U" and who != "p")
        response = client.generic(method, f"/{route.replace('*', '0')}")
        refused = response.status_code == 403
        answered = response.status_code in (200, 202, 302, 400, 403, 404)
        if refused == allowed or not answered or to_login(response):
            wrong.append((method, route, response.status_code))
    assert wrong == []


def to_login(response):
    return response.status_code == 302 and response.url.startswith("/admin/login/")


@pytest.mark.slow
def test_nobody_gets_nothing_by_any_method(db):
    every = {route for _, route, _ in rules()} | {"admin/billing/", "admin/anything", "api/v1/tokens/revoke/"}
    client, wrong = Client(), []
    for route in every:
        for method in ("GET", "POST"):
            response = client.generic(method, f"/{route.replace('*', '1')}")
            if response.status_code != 401 and not to_login(response):
                wrong.append((method, route, response.status_code))
    assert wrong == []


@pytest.mark.slow
def test_a_user_with_no_role_gets_nothing(db):
    client = browser_for(None)
    answers = {route: client.generic(method, f"/{route.replace('*', '1')}") for method, route, _ in rules()}
    assert {route for route, got in answers.items() if got.status_code != 403 and not to_login(got)} == {""}


def test_an_apps_index_is_closed_to_those_who_can_see_none_of_its_lists(party):
    participant = browser_for("participant", party)
    assert participant.get("/admin/billing/").status_code == 200
    assert participant.get("/admin/ledger/").status_code == 404


def test_a_token_does_not_open_the_admin_and_logging_out_closes_it(db):
    assert to_login(Api("superuser").get("/admin/"))
    browser = browser_for("viewer")
    browser.post("/admin/logout/")
    assert to_login(browser.get("/admin/"))
