"""Imports, the API and the admin; and `check` against damage."""

import pgtrigger
import pytest
from django.db import transaction
from django.db.models import F

from settlements.defaults.models import Case, Charge, Claim, Cut, Debt, Levy, Shortfall, UpliftSet
from settlements.files.reporting import build
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from tests.support.access import Api, approve, browser_for
from tests.support.defaults import Desk

pytestmark = pytest.mark.django_db


@pytest.mark.slow
def test_bad_rows_are_named_and_nothing_is_kept():
    desk = Desk()
    desk.activity(B=1)
    desk.declare("A", "06-02", 5)
    for kind, row, cause in [
        ("activity", "C,2025-05,wind,1", "column category: 'wind' is not one of generation"),
        ("activity", "C,2025-05,dam_ancillary,1", "dam_ancillary is no category in M"),
        ("activity", "C,2025-05,generation,-1", "Only load can be negative"),
        ("activity", "Q,2025-05,load,1", "no participant 'Q'"),
        ("activity", "B,2025-05,load,2", "already on file with mwh"),
        ("defaults", "D-A,A,2025-06-02,6", "already on file with amount"),
        ("defaults", "D2,Q,2025-06-02", "no Counter-Party 'Q'"),
        ("defaults", "D2,B,2025-06-02,-1", "is below 0"),
        ("repayment-plans", "R,A,2025-06-02,2025-06-01,1", "due before it was agreed"),
        ("repayment-plans", "OK,B,2025-06-02,2025-08-01,1", "plan OK has A in an earlier row"),
    ]:
        good = {"activity": "D,2025-05,load,1", "defaults": "OK,D,2025-06-02"}
        with pytest.raises(UserError, match=f"row 3.*{cause}"):
            desk.load(kind, good.get(kind, "OK,A,2025-06-02,2025-07-01,1"), row)
    market = desk.market
    assert (market.activity.count(), market.default_declarations.count(), market.repayment_plans.count()) == (
        1,
        1,
        0,
    )


def test_a_repeated_import_changes_nothing_and_activity_can_be_corrected_on_purpose():
    desk = Desk()
    for _ in range(2):
        desk.activity(B=1)
        desk.declare("A", "06-02", 5)
        desk.load("repayment-plans", "R,A,2025-06-02,2025-07-01,1")
        desk.run("06-02", check=False)
    desk.load("activity", "B,2025-05,load,7", correct="yes")
    assert (desk.market.activity.get().mwh, desk.case("A")["initial"], desk.schedule()[0][1]) == (7, 5, 4)


@pytest.fixture
def uplifted():
    """A leaves B 1,000 short on 5 June, and C and D are invoiced 600 of it on the 6th."""
    desk = Desk(billing__due_days__dam=1, uplift__wait_days=1, uplift__cap=600)
    desk.activity(C=1, D=2)
    desk.bill("06-02", A=1000, B=-1000)
    desk.run("06-06", check=False)
    return desk


def test_declaring_needs_a_second_person_who_sees_the_debt(uplifted):
    analyst, case = Api("credit-analyst"), Case.objects.get()
    proposal = analyst.post(f"defaults/{case.pk}/declare", reference="D1")
    assert "which owes $1,000.00" in analyst.rows("proposals")[0]["title"]
    upload = analyst.upload("defaults", "reference,counter_party,date\nD2,B,2025-06-07\n")
    assert (upload.status_code, uplifted.market.default_declarations.count()) == (202, 0)
    approve(proposal)
    uplifted.run("06-07")
    [row] = analyst.rows("defaults")
    assert (row["reference"], row["status"], row["outstanding"]) == ("D1", "declared", "1000.00")


def test_a_participant_sees_its_own_share_explained_and_nobody_elses(uplifted):
    party, case = uplifted.party("C"), Case.objects.get()
    api = Api("participant", party)
    [charge] = api.rows("uplift-charges")
    assert api.get(f"uplift-charges/{charge['id']}").json()["explanation"]["value"] == "200.00"
    assert api.rows("default-events") == api.rows("short-payments") == []
    assert api.get(f"defaults/{case.pk}/costs", participant="C").json()[0]["share"] == "333.33"
    assert api.get(f"defaults/{case.pk}/costs", participant="D").status_code == 400
    assert [one["status"] for one in api.get("uplift-sets/schedule").json()] == ["issued", "planned"]
    for name in ("uplift", "uplift-comparison"):
        assert [
            row["participant"] for row in build(name, uplifted.market, counter_party=party).records()
        ] == ["C"]
    page = browser_for("viewer").get(f"/admin/defaults/charge/{charge['id']}/change/")
    assert b"its maximum activity" in page.content


def test_a_breach_is_private_until_it_is_declared_or_uplifted():
    desk = Desk(billing__due_days__dam=1)
    desk.bill("06-02", A=1)
    desk.run("06-05", check=False)
    for code, cases in (("A", 1), ("B", 0)):
        assert len(build("defaults", desk.market, counter_party=desk.party(code)).rows) == cases
        assert len(Api("participant", desk.party(code)).rows("defaults")) == cases


def test_plans_activity_and_deposits_through_the_api():
    desk, api = Desk(fund__kind="insurance"), Api("settlement-analyst")
    plan = {"date": "2025-06-02", "amount": "100.00", "first_due": "2025-08-31", "instalments": 3}
    api.post("repayment-plans", reference="R", counter_party="A", **plan)
    dues = sorted((row["due"], row["amount"]) for row in api.rows("plan-instalments"))
    assert dues == [("2025-08-31", "33.34"), ("2025-09-30", "33.33"), ("2025-10-31", "33.33")]
    assert api.post("activity", participant="B", month="2025-05", category="load", mwh="2").status_code == 201
    api.post("fund-deposits", reference="F", date="2025-06-02", amount="9.00")
    desk.run("06-02")
    assert desk.totals("fund", "balance") == {None: 9}


def test_check_catches_damage(uplifted):
    assert check_books(uplifted.market) == []
    for model, change, found in [
        (Debt, {"outstanding": F("outstanding") - 1}, "but its debts come to $999.00"),
        (Claim, {"amount": F("amount") + 1}, "others are out of pocket by $1,002.00"),
        (Shortfall, {"creditors_short": 1}, "but defaulters owe for it $1,000.00"),
        (Cut, {"short": 1}, "but its cut is $1.00"),
        (Levy, {"returned": 1}, "stands at $599.00"),
        (Charge, {"returned": 1}, "Account operator:uplift holds -$600.00"),
        (Case, {"gains_held": 1}, "Account gains_held:A"),
        (UpliftSet, {"amount": 601}, "over the cap"),
    ]:
        with transaction.atomic():
            with pgtrigger.ignore("defaults.UpliftSet:append_only"):
                model.objects.update(**change)
            assert found in " ".join(map(str, check_books(uplifted.market)))
            transaction.set_rollback(True)
