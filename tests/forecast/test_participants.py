"""A participant forecasts itself, prices its trades, and learns nothing of others."""

from decimal import Decimal
from xml.etree import ElementTree

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from credit.forecast.services.trades import trade_cost
from credit.services import Moment, assess
from settlements.files.services import run_import
from settlements.jobs.services import perform
from settlements.kernel.errors import UserError
from tests.support.access import Api, browser_for
from tests.support.auctions import BIDS, CALENDAR, HOLDINGS
from tests.support.crr import load
from tests.support.forecast import MON, STATEMENTS, TUE, ahead, column, every_table, file, retailer
from tests.support.screening import DAY, HEADER, Floor, buy

JULY = "2025-07-01,2025-07-31"  # 22 weekdays but for the 4th, so 352 peak hours


def upload(api, path, text, **more):
    return api.client.post(
        f"/api/v1/{path}/", {"file": SimpleUploadedFile("mine.csv", text.encode()), **more}
    )


@pytest.mark.slow
def test_a_participants_forecast_is_its_own_and_is_kept_from_everyone_else(db):
    market = retailer()
    a, b = market.counter_parties.order_by("code")
    api = Api("participant", a)
    asked = upload(api, "forecasts", f"{STATEMENTS}\nA,DAM,{TUE},5000", kind="statements", through=TUE)
    assert asked.status_code == 202, asked.content
    assert market.jobs.get(pk=asked.json()["id"]).queue == "analysis" and perform(asked.json()["id"])
    done = api.get(asked.json()["result"]).json()
    assert done["summary"].startswith("A will be called for $4,100.00 on Tuesday 3 June")
    assert {(row["counter_party"], row["base_tpe"]) for row in api.rows("forecast-days")} == {
        ("A", "100.00"),
        ("A", "200.00"),
    }
    assert (
        "In the base case it is not called"
        in browser_for("participant", a).get(f"/admin/forecast/forecast/{done['id']}/change/").text
    )
    assert ElementTree.fromstring(api.get(f"forecasts/{done['id']}/chart").content).tag.endswith("}svg")
    for other in (Api("participant", b), Api("superuser")):
        assert [other.rows(path) for path in ("forecasts", "forecast-days", "scenario-files")] == [[], [], []]

    again = api.post(f"forecasts/{done['id']}/again", through=TUE, scale_prices="2").json()
    perform(again["id"])
    assert "$4,200.00" in api.get(again["result"]).json()["summary"]
    for refused in ({"defaulters": ["B"]}, {"counter_party": "B"}, {"settings": ["uplift.method=mma"]}):
        assert api.post("forecasts", **refused).status_code in (400, 409)


def test_another_party_is_refused_in_the_same_words_as_nobody(db):
    market, answers = retailer(), set()
    for code in ("B", "NOBODY"):
        with pytest.raises(UserError, match="not one of A's own") as refusal:
            ahead(market, as_participant=True, files=[file("statements", STATEMENTS, f"{code},DAM,{MON},1")])
        with pytest.raises(UserError, match="not one of A's own") as trade:
            source = file("trial", HOLDINGS, f"1,{code},OBL,N,HB_HUBAVG,{JULY},PeakWD,1,0")[1]
            trade_cost(market, source, market.counter_parties.get(code="A"))
        answers.add(f"{refusal.value} {trade.value}")
    assert len(answers) == 1
    with pytest.raises(UserError, match="A participant's scenario can import"):
        ahead(market, as_participant=True, files=[file("participants", "code,role", "B,QSE")])


@pytest.mark.slow
def test_neither_anothers_reference_nor_a_coming_default_shows(db):
    market = retailer()
    load(market, "activity", "participant,month,category,mwh", *(f"A,2025-0{m},load,5" for m in (4, 5)))
    load(market, "defaults", "reference,counter_party,date,amount", f"D1,B,{TUE},7000")
    # CB is B's reference. CA is its own, and is on file already.
    posted = file("collateral", "reference,counter_party,date,amount", f"CB,A,{MON},5", f"CA,A,{MON},1000")
    own = ahead(market, TUE, as_participant=True, files=[posted])
    assert (column(own, "collateral"), column(own, "pul")) == ([1005, 1005], [0, 0])
    assert column(ahead(market, TUE), "pul") == [0, 7000]


@pytest.mark.parametrize("method", ["classic", "current"])
def test_a_trades_cost_is_what_holding_it_would_do(db, method):
    from credit import rulebook

    market = retailer(**{"credit.method": getattr(rulebook, method.upper())})
    trial = file(
        "crr-holdings",
        HOLDINGS,
        f"1,AH,OBL,N,HB_HUBAVG,{JULY},PeakWD,2,1.5",
        f"2,AH,OPT,HB_HUBAVG,N,{JULY},PeakWD,1,3",
    )
    before = every_table()
    cost = trade_cost(market, trial[1])
    assert every_table() == before and cost.price == 352 * (2 * Decimal("1.5") + 3)
    run_import(market, trial[0], [trial[1]])
    assert assess(Moment.now(market), [cost.after.party])[0].terms == cost.after.terms != cost.before.terms


def test_bids_and_offers_are_priced_over_the_api(db):
    market = retailer(**{"credit.method": "classic"})
    load(market, "auctions", CALENDAR, f"JUL,monthly,{JULY},2025-06-09,2025-06-09,2025-06-10")
    load(market, "crr-holdings", HOLDINGS, f"1,AH,OBL,HB_HUBAVG,N,{JULY},PeakWD,5,1")
    api = Api("participant", market.counter_parties.get(code="A"))
    rows = "JUL,1,AH,BUY,OBL,HB_HUBAVG,N,24-Hours,1,2\nJUL,2,AH,SELL,OBL,HB_HUBAVG,N,PeakWD,{},1"
    answer = upload(api, "forecasts/trade-cost", f"{BIDS}\n{rows.format(3)}").json()
    change = {row["figure"]: Decimal(row["change"]) for row in answer["figures"]}
    # ACPE is $10 for each MWh: 744 are bought, and 3 × 352 sold.
    assert (change["FCE"], change["Price to pay"]) == (10 * (744 - 3 * 352), 2 * 744 - 3 * 352)
    assert change["Limit used in JUL"] == (2 + 10) * 744  # an offer at a positive price takes none
    assert "an auction limit of $8,928.00. It has the credit for $0.00." in answer["summary"]
    assert b"more than is held" in upload(api, "forecasts/trade-cost", f"{BIDS}\n{rows.format(6)}").content


def test_dam_bids_are_priced_against_the_limit_left(db):
    floor = Floor()
    floor.send(buy("sent", 1000))
    rows = (f"{mw},P1,{DAY},10,energy_bid,{mw},30,A," for mw in (100, 200))
    before = every_table()
    cost = trade_cost(floor.market, file("bids", HEADER, *rows)[1])
    assert cost.rows == [(f"DAM limit left for {DAY}", 8000, 5000, -3000)] and every_table() == before
    assert "$1,000.00 more than the limit left" in cost.warnings[0]
    with pytest.raises(UserError, match="no participant R1"):
        trade_cost(floor.market, file("bids", HEADER, f"X,R1,{DAY},10,energy_bid,1,1,A,")[1], floor.party)
