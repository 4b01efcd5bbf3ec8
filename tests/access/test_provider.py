"""Signing in through an OpenID Connect provider."""

import pytest
import requests
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.test import Client

from config.settings import signing_in
from settlements.access import users
from settlements.access.models import AuditEntry, Identity
from tests.support.access import Api
from tests.support.provider import CLIENT, SECRET, serving

DESK = {"sub": "u-1", "email": "Desk@example.com", "email_verified": True}


@pytest.fixture
def provider(db, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serving() as server:
        settings.OIDC_ISSUER, settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = (
            server.issuer,
            CLIENT,
            SECRET,
        )
        server.claims = dict(DESK)
        yield server


@pytest.fixture
def desk(db):
    return users.create_user("desk", None, ["viewer"], email="desk@example.com")


def way_back(client, **form):
    at_provider = client.post("/admin/login/provider/", form).url
    return requests.get(at_provider, allow_redirects=False, timeout=10).headers["Location"]


def sign_in(**form):
    client = Client()
    response = client.get(way_back(client, **form))
    return response, client.get("/api/v1/me/").json().get("username")


def test_it_is_off_by_default(db, client):
    assert "Sign in with" not in client.get("/admin/login/").text
    assert client.post("/admin/login/provider/").status_code == 404
    assert client.get("/admin/login/provider/done/").status_code == 404


def test_a_verified_address_links_the_account_and_the_subject_holds_from_then_on(provider, desk, client):
    assert "Sign in with Single sign-on" in client.get("/admin/login/").text
    response, name = sign_in(next="/admin/exposure/")
    assert (response.url, name) == ("/admin/exposure/", "desk")
    provider.claims = {"sub": "u-1", "email": "renamed@example.com"}
    assert sign_in()[1] == "desk"
    provider.claims = DESK | {"sub": "the-addresses-next-owner"}
    assert sign_in()[1] is None
    events = AuditEntry.objects.filter(event__contains="login").order_by("pk").values_list("event", flat=True)
    assert list(events) == ["login", "login", "failed login"]


@pytest.mark.parametrize(
    "claims",
    [
        {"email_verified": False},
        {"email": "other@example.com"},
        {"email": "de\N{LATIN SMALL LETTER LONG S}k@example.com"},
        {"aud": "another"},
        {"iss": "another"},
        {"nonce": "old"},
        {"exp": 1},
    ],
    ids=lambda claims: next(iter(claims)),
)
def test_a_token_that_does_not_name_this_user_here_and_now_is_refused(provider, desk, claims):
    provider.claims |= claims
    response, name = sign_in()
    assert (response.status_code, name, Identity.objects.count()) == (403, None, 0)


def test_a_token_signed_with_another_key_is_refused(provider, desk):
    provider.signs_with = "unpublished"
    assert sign_in()[1] is None


def test_the_way_back_works_once_and_only_in_the_browser_that_left(provider, desk, client):
    address = way_back(client)
    assert Client().get(address).status_code == 403
    assert client.get(address).status_code == 302
    assert client.get(address).status_code == 403


def test_the_page_after_signing_in_is_on_this_site(provider, desk):
    assert sign_in(next="//elsewhere.invalid/")[0].url == "/admin/"


def test_an_address_that_two_users_share_links_neither_until_an_administrator_does(provider, desk):
    users.create_user("other", None, ["approver"], email="desk@example.com")
    assert "subject, u-1" in sign_in()[0].text
    call_command("user", "link", "desk", "u-1")
    assert sign_in()[1] == "desk"
    users.set_active(desk, False)
    response, name = sign_in()
    assert ("disabled" in response.text, name) == (True, None)


def test_a_superuser_adds_a_user_with_no_password_only_for_the_provider(provider, settings):
    boss, new = Api("superuser"), {"username": "desk", "roles": ["viewer"]}
    assert boss.post("users", **new).status_code == 400
    assert boss.post("users", **new, email="desk@example.com").status_code == 201
    assert sign_in()[1] == "desk"


def test_a_provider_that_is_out_of_order_gives_a_page_that_says_so(provider, client):
    provider.broken = True
    response = client.post("/admin/login/provider/")
    assert (response.status_code, "is not answering" in response.text) == (502, True)


@pytest.mark.parametrize(
    "issuer, client_id", [("http://provider.invalid", "a"), ("https://provider.invalid", "")]
)
def test_half_a_configuration_or_a_provider_without_tls_is_refused(monkeypatch, issuer, client_id):
    monkeypatch.setenv("GRIDSETTLE_OIDC_ISSUER", issuer)
    monkeypatch.setenv("GRIDSETTLE_OIDC_CLIENT_ID", client_id)
    with pytest.raises(ImproperlyConfigured, match="GRIDSETTLE_OIDC_ISSUER"):
        signing_in.provider()
