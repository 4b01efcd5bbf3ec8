"""Energy, survivors' FCE, liquidation and rounds."""

import io
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.management import call_command

from credit.drill.services import request_drill
from credit.services import latest_result
from settlements.jobs.services import run_due, run_through
from settlements.kernel.errors import UserError
from tests.drill.test_drill import MON, STORM, THU, TUE, WED, drilled, three_parties
from tests.support.access import Api
from tests.support.billing import bill, post_collateral
from tests.support.crr import hold, load, rows_of, set_prices
from tests.support.energy import put
from tests.support.markets import make_market, make_participant

ONE_DAY = {"replay_from": STORM, "replay_to": STORM}
JULY = (date(2025, 7, 1), date(2025, 7, 31))
JULY_PEAK = 22 * 16


def test_a_retailer_owes_its_load_at_the_storms_prices(db):
    market = make_market()
    for code in ("RETAIL", "OTHER"):
        put(market, MON - timedelta(70), code, "RTAML", 10 if code == "RETAIL" else 1, "LZ_A")
    post_collateral(market.counter_parties.get(code="RETAIL"), MON, 640_000)
    set_prices(market, STORM, LZ_A=9000)

    drill = drilled(market, "RETAIL", **ONE_DAY)

    assert (drill.defaulters.get().energy, drill.loss) == (960 * 9000, 8_000_000)
    assert {one.energy for one in drill.impacts.all()} == {96 * 9000}


def test_a_net_statement_is_the_mean_of_four_weekdays_times_the_hub_ratio(db):
    market = make_market(start=MON)
    make_participant(market, "RETAIL")
    mondays = {MON - timedelta(weeks=n): amount for n, amount in enumerate((100, 200, 300, 400, 9999), 1)}
    rows = [f"RETAIL,DAM,{day},{amount}" for day, amount in mondays.items()]
    load(market, "statements", "participant,stream,operating_day,amount", *rows)
    for day in mondays:
        set_prices(market, day, HB_HUBAVG=30)
    set_prices(market, STORM, HB_HUBAVG=9000)

    assert drilled(market, "RETAIL", **ONE_DAY).defaulters.get().energy == 250 * 300


def test_a_survivors_fce_is_marked_to_the_replayed_prices(db):
    market = make_market(settings={"credit.weights": "0,1,0,0"})  # today's prices alone
    make_participant(market, "BAD")
    hold(market, "HOLDER", *JULY)
    post_collateral(market.counter_parties.get(code="HOLDER"), MON, 100_000)
    set_prices(market, STORM, A=9000, B=8000)

    impact = drilled(market, "BAD", **ONE_DAY).impacts.first()

    assert (impact.replay, impact.fce_change) == (0, (1000 - 10) * JULY_PEAK)
    assert (impact.acl_after, impact.pushed_over) == (100_000 - 1000 * JULY_PEAK, True)


def test_a_survivors_adder_takes_in_the_replayed_days(db):
    settings = {"credit.adder.windows": "1,1,1", "credit.adder.coverage": "0"}
    market = make_market(rulebook="ercot-2026", settings=settings)
    make_participant(market, "BAD")
    hold(market, "HOLDER", *JULY)
    set_prices(market, STORM, A=9000, B=8000)
    assert drilled(market, "BAD", **ONE_DAY).impacts.first().fce_change == 1000 * JULY_PEAK


def test_crrs_are_sold_at_the_newest_auction_price_less_the_discount(db):
    market = make_market()
    hold(market, "BAD", *JULY, mw=2, price=1)
    hold(market, "BAD", *JULY, hedge="OPT", price=5)
    header = "SourceSink,CalendarPeriod,TimeOfUse,ShadowPricePerMWH"
    load(market, "auction-prices", header, "A,JUL_2025,PeakWD,-4", "B,JUL_2025,PeakWD,6")

    drill = drilled(market, "BAD", discount=Decimal("0.2"))

    assert drill.loss == drill.defaulters.get().liquidation == (2 * 12 - 4) * JULY_PEAK
    assert drill.notes[0].startswith("352 of the 1,056 MWh liquidated have no auction price")
    assert drilled(market, "BAD").loss == 0


def test_a_survivor_that_is_pushed_over_fails_in_turn(db):
    market = three_parties()

    drill = drilled(market, "BAD", rounds=5)

    assert [(row["counter_party"], row["round"]) for row in rows_of(market, "drill")] == [
        ("BAD", 1),
        ("SMALL", 2),
    ]
    assert [(row["participant"], row["max_activity"]) for row in rows_of(market, "drill-shares")] == [
        ("BIG", 1000)
    ]
    assert drill.loss == 1000 and not drill.impacts.filter(pushed_over=True).exists()


@pytest.mark.slow
def test_the_command_and_the_api_take_a_discount_and_rounds(db, client):
    market = three_parties()
    call_command(
        "drill", "BAD", "--discount", "20%", "--rounds", "2", stdout=io.StringIO(), stderr=io.StringIO()
    )
    analyst = Api("credit-analyst")
    assert analyst.post("drills", defaulters=["BAD"], discount="0.2", rounds=2).status_code == 202
    run_due(market)
    assert [(one.discount, one.defaulters.count()) for one in market.drills.all()] == [
        (Decimal("0.2"), 2)
    ] * 2
    client.force_login(analyst.user)
    page = client.get(f"/admin/drill/drill/{market.drills.last().pk}/change/").text
    assert "Round 2" in page and "20" in page.partition("are sold at")[2][:10]


@pytest.mark.parametrize("options", [{"discount": Decimal(20)}, {"discount": Decimal("-0.1")}, {"rounds": 0}])
def test_a_discount_or_rounds_out_of_range_are_refused(db, options):
    market = make_market()
    with pytest.raises(UserError, match=r"from 0 to 1|1 to 20 rounds"):
        request_drill(market, [make_participant(market, "X").counter_party], **options)


@pytest.mark.slow
def test_the_starting_acl_leaves_out_an_invoice_that_the_last_close_counted_for_the_last_time(db):
    market = make_market(settings={"payments.assume_paid": "true"})
    make_participant(market, "BAD")
    payer = make_participant(market, "PAYER")
    bill(payer, MON, 1000)
    differences = {}
    for day in (
        TUE,
        WED,
        THU,
        THU + timedelta(1),
        MON + timedelta(7),
        MON + timedelta(8),
        MON + timedelta(9),
    ):
        run_through(market, day)
        market.refresh_from_db()
        impact = drilled(market, "BAD").impacts.first()
        differences[day] = impact.acl_before - latest_result(payer.counter_party).acl
    assert {day: amount for day, amount in differences.items() if amount} == {market.cycles.get().due: 1000}
