"""One-time codes. The secret and its codes are the test vectors of RFC 6238, cut to six digits."""

from datetime import UTC, datetime
from types import SimpleNamespace

import pytest
from django.core.management import call_command
from django.test import Client

from settlements.access import codes, users
from settlements.access.models import AuditEntry, OneTimeKey

SECRET = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"
CODES = {59: "287082", 1111111109: "081804", 1111111111: "050471", 1234567890: "005924"}
FORM = {"username": "desk", "password": "a long enough phrase"}
PAGE = "/admin/one-time-codes/"


@pytest.fixture
def clock(monkeypatch):
    def set_to(second):
        now = datetime.fromtimestamp(second, UTC)
        monkeypatch.setattr(codes, "timezone", SimpleNamespace(now=lambda: now))

    set_to(59)
    monkeypatch.setattr(codes, "new_secret", lambda: SECRET)
    return set_to


@pytest.fixture
def desk(db, settings, clock):
    settings.ONE_TIME_CODES = "optional"
    return users.create_user("desk", FORM["password"], ["viewer"])


@pytest.fixture
def enrolled(desk, clock):
    codes.enrol(desk, SECRET, CODES[59])
    clock(1111111111)
    return desk


def token(**given):
    return Client().post("/api/v1/tokens/", FORM | given, "application/json").status_code


def test_they_are_off_by_default(db, client):
    assert 'name="code"' not in client.get("/admin/login/").text
    assert client.get(PAGE).status_code == 404


def test_a_user_sets_them_up_by_typing_a_right_code(desk, client):
    earlier = users.issue_token(desk)[1]
    assert client.post("/admin/login/", FORM).url == "/admin/"
    assert SECRET in client.get(PAGE).text
    assert "not right" in client.post(PAGE, {"code": "000000"}).text
    assert client.post(PAGE, {"code": "287 082"}).url == "/admin/"
    assert SECRET not in client.get(PAGE).text
    assert Client().get("/api/v1/me/", headers={"Authorization": f"Bearer {earlier}"}).status_code == 401
    assert SECRET not in str(list(AuditEntry.objects.values()))
    assert token() == 401


def test_both_doors_need_the_password_and_a_fresh_code(enrolled, client):
    assert "one-time code." in client.post("/admin/login/", FORM).text
    assert token(password="wrong", code=CODES[1111111109]) == 401
    assert token(code=CODES[1234567890]) == 401
    assert token(code=CODES[1111111109]) == 201  # the half-minute before
    assert token(code=CODES[1111111109]) == 401
    assert client.post("/admin/login/", FORM | {"code": CODES[1111111111]}).url == "/admin/"
    assert token(code=CODES[1111111111]) == 401


def test_wrong_codes_lock_the_user_out_on_a_page_that_says_what_to_do(enrolled, client):
    assert [token(code="00000é") for _ in range(5)] == [401] * 4 + [429]
    page = client.post("/admin/login/", FORM | {"code": CODES[1111111111]})
    assert (page.status_code, page["Retry-After"]) == (429, "900")
    assert "Try again in 15 minutes, or ask a superuser" in page.text
    assert page["Content-Type"].startswith("text/html")


def test_where_they_are_required_the_password_opens_only_the_page_that_sets_them_up(desk, settings, client):
    settings.ONE_TIME_CODES = "required"
    assert token() == 403
    assert client.get(PAGE).url == "/admin/login/"
    assert client.post("/admin/login/?next=/admin/exposure/", FORM).url == PAGE
    assert client.get("/api/v1/me/").status_code == 401
    assert client.post(PAGE, {"code": CODES[59]}).url == "/admin/exposure/"
    assert client.get("/api/v1/me/").json()["username"] == "desk"


def test_a_new_password_ends_a_set_up_that_the_old_one_began(desk, settings, client):
    settings.ONE_TIME_CODES = "required"
    client.post("/admin/login/", FORM)
    users.set_password(desk, "another long phrase")
    assert client.post(PAGE, {"code": CODES[59]}).url == "/admin/login/"
    assert not OneTimeKey.objects.exists()


def test_a_lost_device_is_reset_from_the_shell(enrolled):
    call_command("user", "reset-codes", "desk")
    assert token() == 201
