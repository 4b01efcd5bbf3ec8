"""The two-person rule, through the API, the admin and uploads."""

from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from settlements.access import users
from settlements.access.models import Proposal
from settlements.billing.services import collateral_held
from settlements.jobs.services import run_due
from settlements.markets.rulebook import MAX_CRRAHS
from settlements.markets.services import change_setting, rulebook_for
from tests.support.access import Api, approve, browser_for
from tests.support.billing import post_collateral

RELEASE = {"reference": "R1", "counter_party": "A", "date": "2025-06-02", "amount": "-400.00"}
CHANGE = {"key": MAX_CRRAHS.key, "value": "5"}


@pytest.fixture(autouse=True)
def thousand_posted(party):
    post_collateral(party, date(2025, 6, 2), "1000")


def held(market):
    return collateral_held(market)["A"]


def test_posting_collateral_needs_nobody_else(market):
    assert Api("credit-analyst").post("collateral", **RELEASE | {"amount": "5"}).status_code == 201
    assert held(market) == Decimal(1005)


def test_collateral_is_released_only_once_a_second_person_approves(market):
    analyst = Api("credit-analyst")
    asked = analyst.post("collateral", **RELEASE)
    assert asked.status_code == 202
    [act] = analyst.get(asked["Location"]).json()["acts"]
    assert "400.00" in act
    assert held(market) == Decimal(1000)
    assert approve(asked).json()["status"] == "approved"
    assert held(market) == Decimal(600)


def test_a_release_dated_ahead_needs_approval_too(market):
    assert Api("credit-analyst").post("collateral", **RELEASE | {"date": "2025-07-01"}).status_code == 202
    assert not market.collateral_movements.filter(reference="R1").exists()


def test_a_superuser_cannot_approve_its_own_proposal(market):
    boss = Api("superuser")
    asked = boss.post("collateral", **RELEASE)
    assert boss.post(f"proposals/{asked.json()['id']}/approve").status_code == 403
    assert held(market) == Decimal(1000)


def test_postgresql_refuses_a_proposal_approved_by_its_author():
    boss = Api("superuser")
    boss.post("collateral", **RELEASE)
    with pytest.raises(IntegrityError, match="second_person"), transaction.atomic():
        Proposal.objects.update(status="approved", decided_by=boss.user)


@pytest.mark.parametrize("role", ["viewer", "settlement-analyst", "credit-analyst"])
def test_only_an_approver_decides_on_anothers_proposal(role):
    number, other = Api("credit-analyst").post("collateral", **RELEASE).json()["id"], Api(role)
    assert other.post(f"proposals/{number}/approve").status_code == 403
    assert other.post(f"proposals/{number}/reject").status_code == 403


def test_a_proposal_is_decided_once(market):
    asked = Api("credit-analyst").post("collateral", **RELEASE)
    assert (
        Api("approver").post(f"proposals/{asked.json()['id']}/reject", note="No.").json()["status"]
        == "rejected"
    )
    assert approve(asked).status_code == 400
    assert held(market) == Decimal(1000)


def test_an_author_may_withdraw_and_asking_twice_makes_one_proposal():
    analyst = Api("credit-analyst")
    first, again = (analyst.post("collateral", **RELEASE).json()["id"] for _ in range(2))
    assert first == again
    assert analyst.post(f"proposals/{first}/reject").json()["status"] == "withdrawn"


def test_what_the_books_would_refuse_is_not_even_proposed():
    assert Api("credit-analyst").post("collateral", **RELEASE | {"amount": "-1000.01"}).status_code == 400
    assert not Proposal.objects.exists()


def test_a_release_that_the_books_no_longer_allow_is_not_made(market, party):
    asked = Api("credit-analyst").post("collateral", **RELEASE)
    post_collateral(party, date(2025, 6, 2), "-900")
    assert approve(asked).status_code == 400
    assert held(market) == Decimal(100)


def test_a_rulebook_changes_only_once_approved(market):
    asked = Api("superuser").post("setting-changes", **CHANGE, effective="2025-07-01")
    assert rulebook_for(market, date(2025, 7, 1))[MAX_CRRAHS] == 3
    approve(asked)
    assert [rulebook_for(market, day)[MAX_CRRAHS] for day in (date(2025, 6, 30), date(2025, 7, 1))] == [3, 5]


def test_an_approval_is_for_the_figures_shown(market):
    asked = Api("credit-analyst").post("setting-changes", **CHANGE)
    change_setting(market, MAX_CRRAHS.key, "9")
    decided = approve(asked).json()
    assert decided["status"] == "outdated"
    assert "from '9' to '5'" in decided["note"]
    assert rulebook_for(market)[MAX_CRRAHS] == 9


def test_a_proposal_falls_with_its_authors_role(market):
    analyst = Api("credit-analyst")
    asked = analyst.post("collateral", **RELEASE)
    users.set_roles(analyst.user, ["viewer"])
    assert approve(asked).status_code == 400
    assert held(market) == Decimal(1000)


def test_the_admin_holds_and_approves_in_the_same_way(market):
    boss, approver = browser_for("superuser"), browser_for("approver")
    page = boss.post("/admin/billing/collateralmovement/create/", RELEASE, follow=True)
    assert "second person" in page.text
    form = f"/admin/access/proposal/{Proposal.objects.get().pk}/approve/"
    assert "someone else must approve" in boss.post(form).text
    assert held(market) == Decimal(1000)
    assert "400.00" in approver.get(form).text
    approver.post(form)
    assert held(market) == Decimal(600)


@pytest.mark.parametrize(
    ("typed", "posted"), [("1,250.75", "1250.75"), ("1,25", 0), ("0,500", 0), ("1.250,75", 0)]
)
def test_the_admin_takes_an_amount_as_its_pages_show_it_but_no_decimal_comma(market, typed, posted):
    browser = browser_for("credit-analyst")
    browser.post("/admin/billing/collateralmovement/create/", RELEASE | {"amount": typed})
    assert held(market) == 1000 + Decimal(posted)


UPLOADS = {
    "collateral": "reference,counter_party,date,amount\nC9,B,2025-06-02,50\nR1,A,2025-06-02,-400\n",
    "holidays": "calendar,date\nbank,2025-07-01\n",
    "defaults": "reference,counter_party,date,amount\nD1,B,2025-06-02,700\n",
}


@pytest.mark.parametrize("kind", UPLOADS)
def test_an_upload_is_held_whole_until_a_second_person_approves(market, kind):
    boss = Api("superuser")
    log = boss.upload(kind, UPLOADS[kind]).json()["result"]
    run_due(market)
    assert boss.get(log).json()["status"] == "held"
    assert (market.collateral_movements.count(), market.holidays.count()) == (1, 0)
    [proposal] = boss.rows("proposals", status="pending")
    assert len(proposal["acts"]) == 1
    assert boss.post(f"proposals/{proposal['id']}/approve").status_code == 403
    Api("approver").post(f"proposals/{proposal['id']}/approve")
    run_due(market)
    assert boss.get(log).json()["status"] == "done"


def test_a_rejected_upload_ends_as_failed(market):
    analyst = Api("credit-analyst")
    log = analyst.upload("collateral", UPLOADS["collateral"]).json()["result"]
    run_due(market)
    Api("approver").post(f"proposals/{Proposal.objects.get().pk}/reject", note="Wrong file.")
    run_due(market)
    assert "Wrong file." in analyst.get(log).json()["error"]
    assert collateral_held(market) == {"A": Decimal(1000)}
