import csv
import random
from datetime import date, timedelta
from decimal import Decimal

import numpy as np
import pytest

from credit.rules.marks import auction_price_exposure
from crr import services as crr_services
from crr.rules.blocks import BLOCKS
from settlements.files.reporting import build
from settlements.files.services import run_import
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.kernel.rulebook import Rulebook
from settlements.markets.checks import check_books
from tests.support.credit import CreditDesk, Right, days, flat_prices, hours_of, plain_fce, store_prices
from tests.support.crr import hold, real_files, rows_of, set_prices
from tests.support.defaults import day
from tests.support.markets import make_market

pytestmark = pytest.mark.django_db
JULY = (date(2025, 7, 1), date(2025, 7, 31))  # 22 working days, so 352 PeakWD hours
AUGUST = (date(2025, 8, 1), date(2025, 8, 31))  # 336 PeakWD hours


def desk_on_27_june(**settings):
    return CreditDesk("AH", start="06-27", **settings)


def test_acpe_is_flat_for_cheap_paths_falls_for_dear_ones_and_rises_for_counter_flow():
    exposure = auction_price_exposure(np.array([30, 15, 7, 0, -4.5]), Rulebook("ercot-classic"))
    assert exposure.tolist() == [5, 10, 10, 10, 14.5]


def test_an_obligation_is_marked_on_four_equally_weighted_prices():
    desk = desk_on_27_june()
    hold(desk.market, "AH", *JULY, mw=10, price=2)
    spread = {6: -20, 5: -40}  # and -60 on the day itself
    store_prices(
        desk.market,
        flat_prices(
            "05-01", "06-27", A=100, B=lambda on: 40 if on == day("06-27") else 100 + spread[on.month]
        ),
    )
    desk.run("06-27")
    # 3,520 MWh × (2 − 60 − 28 − 40) ÷ 4
    assert desk.terms("06-27", "acpe_obl fmm_obl fce_obl fce stand_in") == [
        35_200,
        -110_880,
        110_880,
        110_880,
        0,
    ]
    assert "W3·five-day = -24640.00" in desk.figure("FMMOBL")["inputs"]


def test_an_option_is_floored_day_by_day_and_counts_only_to_the_end_of_next_month():
    desk = desk_on_27_june(credit__weights="0,0,1,0")
    hold(desk.market, "AH", JULY[0], AUGUST[1], hedge="OPT")
    store_prices(desk.market, flat_prices("06-23", "06-27", A=30, B=lambda on: 40 if on.day == 25 else 0))
    desk.run("06-27")
    assert desk.terms("06-27", "fce_opt tpe") == [-352 * 10 / 5, 0]


def test_acp_stands_in_for_missing_prices_and_the_result_says_how_much():
    desk = desk_on_27_june()
    hold(desk.market, "AH", *JULY, hedge="OPT", price=4)
    store_prices(desk.market, flat_prices("06-23", "06-27", A=30, B=38))
    desk.run("06-27")
    assert desk.terms("06-27", "fce_opt stand_in stand_in_mwh mwh") == [-352 * 6, 352, 88, 352]
    assert "25.0% of the weighted CRR hours" in desk.warnings("credit")


def test_real_time_prices_serve_for_a_day_on_which_the_dam_did_not_run():
    desk = desk_on_27_june(credit__weights="0,1,0,0")
    hold(desk.market, "AH", *JULY, price=99)
    crr_services.record_outage(desk.market, day("06-27"))
    set_prices(desk.market, day("06-27"), "real_time", A=10, B=[11, 12, 14, 15] * 24)
    desk.run("06-27")
    assert desk.terms("06-27", "fmm_obl") == [352 * 3]


def test_obligations_can_be_held_to_the_short_span():
    desk = desk_on_27_june(credit__obligation_span="short")
    hold(desk.market, "AH", JULY[0], AUGUST[1])
    desk.run("06-27")
    assert desk.terms("06-27", "acpe_obl") == [3_520]


def test_a_negative_fceobl_is_redone_to_the_end_of_next_month():
    desk = desk_on_27_june(credit__acpe__floor="false")
    hold(desk.market, "AH", JULY[0], AUGUST[1], price=3)
    desk.run("06-27")
    assert desk.terms("06-27", "fce_obl") == [-352 * 3]
    assert "In full it came to -2064.00" in desk.figure("FCEOBL")["note"]
    assert [row["fce"] for row in desk.report("credit-positions")] == [-352 * 3]


def test_weights_may_differ_by_delivery_month():
    desk = desk_on_27_june(credit__weights="1,0,0,0; 2025-08: 0,1,0,0")
    hold(desk.market, "AH", JULY[0], AUGUST[1], price=2)
    set_prices(desk.market, day("06-27"), A=0, B=5)
    desk.run("06-27")
    assert desk.terms("06-27", "fmm_obl") == [352 * 2 + 336 * 5]


@pytest.mark.parametrize(
    "weights", ["0.5,0.5,0.5,0.5", "1,0,0", "July: 1,0,0,0", "", "{", "7:1,0,0,0; 07:1,0,0,0"]
)
def test_weights_that_make_no_sense_are_refused(weights):
    with pytest.raises(UserError, match=r"credit\.weights"):
        desk_on_27_june(credit__weights=weights)


def test_a_day_counts_in_fce_until_its_price_arrives_and_then_in_out():
    desk = CreditDesk("AH", start="06-26")
    hold(desk.market, "AH", day("06-26"), day("06-26"))
    set_prices(desk.market, day("06-26"), A=30)
    desk.run("06-26")
    assert desk.terms("06-26", "acpe_obl out") == [160, 0]
    set_prices(desk.market, day("06-26"), B=27)
    desk.run("06-27")
    assert desk.terms("06-27", "acpe_obl out") == [0, 48]


def test_positions_add_up_to_fce_and_come_largest_first():
    desk = desk_on_27_june()
    hold(desk.market, "AH", *JULY, mw=1, price=-5)
    hold(desk.market, "AH", *JULY, mw=3, hedge="OPT", price=1)
    hold(desk.market, "AH", *AUGUST, mw=2, price=30)
    desk.run("06-27")
    parts = [row["fce"] for row in desk.report("credit-positions")]
    assert parts == [352 * 15, 336 * 2 * 5, -352 * 3]
    assert sum(parts) == desk.credit()["fce"]


def random_market(seed):
    """A few days around a month's end or a clock change, with gaps in the prices."""
    draw = random.Random(seed)
    today = [
        date(2025, 3, 11),
        date(2025, 11, 4),
        date(2025, 4, 2),
        date(2025, 12, 1),
        date(2026, 1, 30),
        date(2025, 10, 31),
    ][seed % 6]
    opened, prices = today - timedelta(3), {}
    for on in days(today - timedelta(65), today):
        for code in ("A", "B", "C", "D", "LINE"):
            series = [draw.randint(-2000, 9000) / 100 for _ in hours_of(on)]
            if code == "C" and draw.random() < 0.3:
                series[draw.randrange(len(series))] = None
            if code in ("A", "B", "C") or draw.random() < 0.7:
                prices[code, on] = series
    rights = []
    for _ in range(14):
        start, hedge = (
            today + timedelta(draw.randint(-20, 70)),
            draw.choice(["OBL", "OBL", "OPT", "OPT", "FGR"]),
        )
        ends = ["LINE", ""] if hedge == "FGR" else draw.sample(["A", "B", "C", "D", "UNPRICED"], 2)
        span = (start, start + timedelta(draw.choice([0, 9, 45, 150])))
        rights.append(
            Right(
                draw.choice(["AH", "BH"]),
                hedge,
                *ends,
                draw.choice(BLOCKS),
                *span,
                draw.randint(1, 500) / 10,
                draw.randint(-900, 2500) / 100,
            )
        )
    months = sorted({on.replace(day=1) for on in days(opened, today + timedelta(100))})
    cleared = {
        (code, month, block): draw.randint(-15, 15)
        for code in "ABD"
        for month in months
        for block in BLOCKS
        if draw.random() < 0.7
    }
    return today, opened, prices, rights, cleared


@pytest.mark.parametrize("seed", range(8))
def test_fast_fce_equals_the_hour_by_hour_reading(seed):
    today, opened, prices, rights, cleared = random_market(seed)
    desk = CreditDesk(
        "AH BH", start=opened, credit__weights="0.1,0.2,0.3,0.4; 12: 0.4,0,0.1,0.5", credit__calls="false"
    )
    market = desk.market
    store_prices(market, {key: series for key, series in prices.items() if key[0] != "LINE"})
    store_prices(market, {key: series for key, series in prices.items() if key[0] == "LINE"}, "flowgate")
    for r in rights:
        hold(market, r.owner, r.start, r.end, r.source, r.sink, r.hedge, r.block, r.mw, r.price)
    rows = (f"{code},{month:%b_%Y},{block},{price}" for (code, month, block), price in cleared.items())
    desk.load("auction-prices", *rows, header="SourceSink,CalendarPeriod,TimeOfUse,ShadowPricePerMWH")
    run_through(market, today)

    def weights(on):
        return (0.4, 0, 0.1, 0.5) if on.month == 12 else (0.1, 0.2, 0.3, 0.4)

    for owner in ("AH", "BH"):
        expected = plain_fce([r for r in rights if r.owner == owner], today, opened, prices, cleared, weights)
        found = desk.credit(today, owner[0])
        assert {term: float(found[term]) for term in expected} == pytest.approx(expected, abs=0.006)


@pytest.mark.slow
def test_the_real_seq6_book_matches_the_reference_figures():
    [case] = real_files("cases/fce-2025-06-27.csv")
    market = make_market(day("06-27"))
    run_import(market, "dam-prices", real_files("data/prices/*2025.xlsx"))
    run_import(market, "crr-awards", real_files("data/auctions/*MarketResults*Seq6*"))
    run_through(market, day("06-27"))
    ours = {row["counter_party"]: row for row in rows_of(market, "credit", day("06-27"))}
    expected = list(csv.DictReader(case.read_text().splitlines()))
    assert len(ours) == len(expected) == 118
    for row in expected:
        own = ours[row.pop("counter_party")]
        assert max(abs(own[term] - Decimal(value)) for term, value in row.items()) <= Decimal("0.02")
    assert check_books(market) == []


def test_the_report_begins_with_the_columns_that_scripts_rely_on():
    desk = desk_on_27_june()
    desk.run("06-27")
    header = build("credit", desk.market, date=day("06-27")).render("csv").decode().splitlines()[0]
    assert header.startswith(
        "date,counter_party,iel,adte,adte_max,out,pul,dale,eal,acpe_obl,fmm_obl,fce_obl,fce_opt,fce_fgr,fce,"
        "tpe,collateral,acl,crr_limit,dam_limit"
    )
