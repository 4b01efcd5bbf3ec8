import pytest
from django.core.management import CommandError, call_command

from settlements.jobs.services import run_through
from tests.support.access import Api, browser_for
from tests.support.auctions import calendar, day, declare, holdings, market_with, one_line, table

pytestmark = pytest.mark.django_db

BID = {"auction": "JUL", "side": "BUY", "hedge_type": "OBL", "source": "A", "sink": "B", "tou": "PeakWD"}


@pytest.fixture
def market():
    market = market_with("2025-06-23", "XYZ", limit=1_000_000)
    calendar(market, "JUL,monthly,2025-07-01,2025-07-31,2025-06-24,2025-06-26,2025-06-27")
    one_line(market, 100)
    return market


def as_party(market, code):
    return Api("participant", market.counter_parties.get(code=code))


def test_bids_are_sealed_until_the_close_and_results_stay_private(market):
    x, y, staff = as_party(market, "X"), as_party(market, "Y"), Api("superuser")
    assert (
        x.post("auction-limit-requests", auction="JUL", counter_party="X", amount="500000").status_code == 201
    )
    assert (
        "open on 2025-06-24"
        in x.post("auction-bids", **BID, participant="X", reference="1", mw="5", price="3").text
    )
    run_through(market, day("2025-06-23"))
    assert y.post("auction-bids", **BID, participant="X", reference="1", mw="5", price="3").status_code == 400
    for reference in "12":
        placed = x.post("auction-bids", **BID, participant="X", reference=reference, mw="5", price="3")
    assert x.post(f"auction-bids/{placed.json()['id']}/withdraw").json()["withdrawn"]
    assert [len(who.rows("auction-bids")) for who in (x, y, staff)] == [2, 0, 0]
    assert table(market, "auction-bids", "price") == []

    run_through(market, day("2025-06-27"))
    assert (
        "closed on 2025-06-26"
        in x.post("auction-bids", **BID, participant="X", reference="3", mw="5", price="3").text
    )
    assert [len(who.rows("auction-bids")) for who in (x, y, staff)] == [2, 0, 2]
    assert [[row["mw"] for row in who.rows("bid-results")] for who in (x, y)] == [["5.0"], []]


@pytest.mark.slow
def test_participants_follow_a_liquidation_and_bid_for_its_portfolio(market):
    holdings(market, "77,X,OPT,A,B,2025-09-01,2025-09-30,PeakWD,5,1")
    staff, y, z = Api("credit-analyst"), as_party(market, "Y"), as_party(market, "Z")
    preview = staff.get("liquidations/preview", counter_party="X", debt="9000").json()
    assert [row["outstanding"] for row in preview] == ["7320.00"] * 3  # 5 MW × 336 h × $1
    assert y.get("liquidations/preview", counter_party="Y").status_code == 403
    declare(market, "2025-06-23", 9000)
    run_through(market, day("2025-06-23"))

    [liquidation], [auction] = y.rows("liquidations"), y.rows("one-time-auctions")
    assert (
        y.post(f"one-time-auctions/{auction['id']}/bid", participant="Y", amount="900").json()["amount"]
        == "900.00"
    )
    assert [len(who.rows("one-time-bids")) for who in (y, z, staff)] == [1, 0, 0]
    [step] = z.get(f"liquidations/{liquidation['id']}/follow", crr="77").json()
    assert (step["disposition"], step["auction"], step["mw"]) == ("offer", "D1.OneTime", "5.0")
    assert z.get(f"liquidations/{liquidation['id']}/progress").json()["status"] == "under way"
    page = browser_for("viewer").get(
        f"/admin/liquidation/liquidation/{liquidation['id']}/change/", follow=True
    )
    assert "D1.OneTime" in page.text


def test_the_command_reaches_limits_and_clearing(market):
    call_command("auction", "request", "JUL", "X", "1000")
    with pytest.raises(CommandError, match="stay open until 2025-06-26"):
        call_command("auction", "clear", "JUL")
    run_through(market, day("2025-06-24"))
    call_command("auction", "raise", "jul", "X", "2500.50", "--reason", "A new guarantee")
    assert table(market, "auction-limits", "requested", "assigned") == ["1000.00,2500.50"]
    run_through(market, day("2025-06-26"))
    call_command("auction", "clear", "JUL")
    assert table(market, "auctions", "note") == ["Clearing solved."]
    call_command("auction", "remove-constraint", "L")
    with pytest.raises(CommandError, match="No constraints are on file"):
        call_command("auction", "clear", "JUL")
