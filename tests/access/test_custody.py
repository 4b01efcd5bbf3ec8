"""A superuser cannot be both people of an approval, by any account that it has set up."""

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client

from settlements.access import users
from tests.support.access import Api, browser_for

PASSWORD = "a long enough phrase"
HOLIDAY = {"calendar": "bank", "date": "2025-12-01"}


@pytest.fixture
def boss(market):
    return Api("superuser")


def signed_in_as(name):
    api = Api("viewer")
    api.user = User.objects.get(username=name)
    api.client = Client(headers={"Authorization": f"Bearer {users.issue_token(api.user)[1]}"})
    return api


def made_by(boss, name, role):
    assert boss.post("users", username=name, password=PASSWORD, roles=[role]).status_code == 201
    return signed_in_as(name)


def approval(author, approver):
    number = author.post("holidays", **HOLIDAY).json()["id"]
    return approver.post(f"proposals/{number}/approve")


def test_an_approver_that_it_made_cannot_approve_its_work(boss, market):
    refused = approval(boss, made_by(boss, "second", "approver"))
    assert refused.status_code == 403
    assert f"{boss.user} could have signed in as both" in refused.json()["errors"][0]["detail"]
    assert not market.holidays.exists()


def test_nor_can_it_approve_an_analyst_that_it_made_or_make_both(boss):
    analyst = made_by(boss, "first", "credit-analyst")
    assert approval(analyst, boss).status_code == 403
    assert approval(analyst, made_by(boss, "second", "approver")).status_code == 403
    assert approval(analyst, Api("approver")).json()["status"] == "approved"


def test_setting_a_password_counts_and_passes_through_another_superuser(boss):
    other = Api("superuser")
    boss.post(f"users/{other.user.pk}/set-password", password=PASSWORD)
    second = made_by(signed_in_as(other.user.username), "second", "approver")
    assert approval(boss, second).status_code == 403


def test_only_someone_with_no_part_in_it_confirms_an_account(boss):
    second, third = made_by(boss, "second", "approver"), made_by(boss, "third", "approver")
    confirm = f"users/{second.user.pk}/confirm"
    assert [who.post(confirm).status_code for who in (boss, second, third)] == [403] * 3
    assert Api("approver").post(confirm).status_code == 200
    assert approval(boss, second).json()["status"] == "approved"


def test_what_it_could_have_proposed_stays_closed_to_it_once_the_account_is_confirmed(boss):
    analyst = made_by(boss, "first", "credit-analyst")
    earlier = analyst.post("holidays", calendar="bank", date="2025-12-02").json()["id"]
    call_command("user", "confirm", "first")
    assert boss.post(f"proposals/{earlier}/approve").status_code == 403
    assert approval(analyst, boss).json()["status"] == "approved"


def test_set_roles_opens_with_the_users_counter_party(party):
    user = Api("participant", party).user
    form = browser_for("superuser").get(f"/admin/auth/user/{user.pk}/set-roles/").context["form"]
    assert (form["counter_party"].value(), form["roles"].value()) == ("A", ["participant"])
