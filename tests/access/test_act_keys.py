"""An approval covers an act's id and values, whatever its sentence says."""

from datetime import date
from decimal import Decimal

import pytest

from settlements.access.models import Proposal
from settlements.billing.services import intake
from settlements.files.models import ImportLog
from settlements.files.services import SourceFile, submit_import
from settlements.jobs.services import run_due
from settlements.kernel.approvals import Act, act_keys, needs_approval, same_acts, stored_acts, watching
from settlements.markets import imports
from tests.access.test_approvals import RELEASE, held
from tests.support.access import Api, approve
from tests.support.billing import post_collateral

DAY = date(2025, 6, 2)


def marked(*args, **values):
    with watching() as acts:
        needs_approval(*args, **values)
    return acts


def reword(monkeypatch, module):
    def reworded(act, *args, **values):
        needs_approval("Other words", *args, **values)

    monkeypatch.setattr(module, "needs_approval", reworded)


def test_the_id_and_the_values_decide():
    first = marked("Pay", "pay", amount=Decimal(400), day=DAY)
    approved = stored_acts(["Pay"], act_keys(first))
    assert same_acts(marked("Send", "pay", day=DAY, amount=Decimal("400.00")), approved)
    assert not same_acts(marked("Pay", "pay", amount=Decimal("400.01"), day=DAY), approved)
    assert not same_acts(marked("Pay", "refund", amount=Decimal(400), day=DAY), approved)
    assert not same_acts(marked("Pay"), approved)
    assert not same_acts(first * 2, approved)
    assert not same_acts([], approved)


def test_an_act_with_no_id_is_compared_by_its_sentence():
    approved = stored_acts(["Pay"], act_keys(marked("Pay")))
    assert marked("Pay") == ["Pay"]
    assert same_acts(marked("Pay"), approved)
    assert not same_acts(marked("Send"), approved)
    with pytest.raises(TypeError, match="needs an id"):
        needs_approval("Pay", amount=1)


@pytest.mark.parametrize(
    ("sentence", "act_id", "values"),
    [
        (
            "Void CRR 7 of A1, 2.5 MW from 2025-06-02 to 2025-06-02",
            "crr.void",
            {"crr": "7", "owner": "A1", "mw": Decimal("2.5"), "start": DAY, "end": DAY},
        ),
        (
            "Declare A, which owes $0.00, in default on 2025-06-02 as D1, and add an opening debt of $5.00",
            "defaults.declare",
            {"party": "A", "owed": Decimal(0), "day": DAY, "reference": "D1", "opening_debt": Decimal(5)},
        ),
        (
            "Change a.b in M from '1' to '2', effective 2025-06-02",
            "markets.change_setting",
            {"market": "M", "key": "a.b", "before": "1", "after": "2", "day": DAY},
        ),
        (
            "Open 2025-06-02 on the bank calendar of M",
            "markets.set_holiday",
            {"market": "M", "calendar": "bank", "day": DAY, "is_open": True},
        ),
    ],
)
def test_the_first_releases_sentences_are_recognised(sentence, act_id, values):
    acts = [Act("Other words", act_id, values)]
    assert same_acts(acts, stored_acts([sentence], []))
    assert not same_acts(acts, stored_acts([sentence.replace("06-02", "06-03")], []))


def test_a_proposal_outlives_the_rewording_of_its_act(market, party, monkeypatch):
    post_collateral(party, DAY, "1000")
    analyst = Api("credit-analyst")
    asked = analyst.post("collateral", **RELEASE)
    reword(monkeypatch, intake)
    assert analyst.post("collateral", **RELEASE).json()["id"] == asked.json()["id"]
    assert approve(asked).json()["status"] == "approved"
    assert held(market) == Decimal(600)


@pytest.mark.parametrize(("shown", "status", "left"), [("400", "approved", 600), ("300", "outdated", 1000)])
def test_a_proposal_of_the_first_release_allows_what_it_says(market, party, monkeypatch, shown, status, left):
    post_collateral(party, DAY, "1000")
    Api("credit-analyst").post("collateral", **RELEASE)
    old = Proposal.objects.get()
    old.pk, old.act_keys = None, []
    old.acts = [f"Release ${shown}.00 of A's collateral (cash) on {market.business_date}, as R1"]
    old.save()
    reword(monkeypatch, intake)
    assert Api("approver").post(f"proposals/{old.pk}/approve").json()["status"] == status
    assert held(market) == left


@pytest.mark.parametrize("first_release", [False, True])
def test_a_held_import_outlives_the_rewording_of_its_acts(market, monkeypatch, first_release):
    source = SourceFile("h.csv", b"calendar,date\nbank,2025-08-04\n")
    log = submit_import(market, "holidays", [source], Api("settlement-analyst").user)
    run_due(market)
    if first_release:
        ImportLog.objects.update(approvals=["Close 2025-08-04 on the bank calendar"], act_keys=[])
    reword(monkeypatch, imports)
    assert Api("approver").post(f"proposals/{Proposal.objects.get().pk}/approve").status_code == 200
    run_due(market)
    log.refresh_from_db()
    assert (log.status, market.holidays.count()) == ("done", 1)
