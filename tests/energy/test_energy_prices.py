"""Energy-weighted, meter and ancillary prices, and points' types."""

import csv
import gzip
from datetime import date
from decimal import Decimal

import numpy as np
import pytest

from settlements.disputes.services.prices import approve_prices
from settlements.energy.rules.meter_prices import Dispatch, meter_price
from settlements.energy.services.prices import day_prices
from settlements.files.services import SourceFile, run_import
from settlements.kernel.errors import UserError
from settlements.markets.services import change_setting
from tests.support.access import Api
from tests.support.crr import load, real_files, rows_of
from tests.support.markets import make_market

DAY = date(2025, 6, 2)
RT = "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointType,SettlementPointPrice"


@pytest.fixture
def market(db):
    return make_market()


def listed(market, kind, day=DAY):
    return [
        (r["point"], r["hour_ending"], r["interval"], r["price"])
        for r in rows_of(market, "prices", day, kind=kind)
    ]


def runs(*terms):
    return [
        Dispatch(300, Decimal(lmp), [Decimal(mw) for mw in points], *more) for lmp, points, *more in terms
    ]


def test_a_meters_price_is_weighted_by_its_base_points():
    assert meter_price(runs((24, [100]), (26, [100]), (27, [200]))) == 26
    mixed = runs((20, [30, -10], Decimal(4)), (40, [10, -30]))
    assert (meter_price(mixed), meter_price(mixed, charging=True)) == (25 + 2, 35 + 2)
    assert meter_price(runs((10, []), (30, [0]))) == 20
    assert meter_price(runs((-900, [5]))) == -251


def test_a_zone_keeps_both_prices_and_a_type_set_by_hand_stands(market):
    load(market, "point-types", "point,type", "B,HU")
    load(
        market,
        "rt-prices",
        RT,
        f"{DAY},1,1,A,LZ,45",
        f"{DAY},1,1,A,LZEW,46",
        f"{DAY},1,1,B,RN,2",
        f"{DAY},1,1,C,PUN,3",
    )
    assert listed(market, "weighted") == [("A", 1, 1, 46)]
    assert listed(market, "real_time")[0] == ("A", 1, 1, 45)
    prices = day_prices(market, DAY)
    assert dict(zip(prices.codes, prices.types.names, strict=True)) == {"A": "LZ", "B": "HU", "C": "PUN"}
    assert Api("settlement-analyst").post("point-types", market="M", point="C", type="SH").status_code == 201
    assert day_prices(market, DAY).types.names[prices.codes.index("C")] == "SH"


def test_a_timed_correction_of_the_weighted_price_stands_and_a_late_one_is_held(market):
    header = RT.replace("SettlementPointPrice", "SPPOriginal,SPPCorrected,PriceCorrectionTime")
    load(market, "rt-prices", header, f"{DAY},1,1,A,LZEW,46,47,2025-06-03 10:00")
    load(market, "rt-prices", RT, f"{DAY},1,1,A,LZEW,46")
    change_setting(market, "prices.hold_corrections", "true")
    load(market, "rt-prices", header, f"{DAY},1,1,A,LZEW,47,48,2025-06-20 10:00")
    assert listed(market, "weighted") == [("A", 1, 1, 47)]
    approve_prices(market.held_prices.get(), "The Board agreed")
    assert listed(market, "weighted") == [("A", 1, 1, 48)]


def test_ancillary_prices_are_day_ahead_by_hour_and_real_time_by_interval(market):
    daily = "DeliveryDate,HourEnding,AncillaryType,MCPC,DSTFlag"
    load(market, "as-prices", daily, "06/02/2025,02:00,REGUP,8,N")
    log = load(market, "as-prices", daily, "06/02/2025,02:00,REGUP,9,N")
    load(
        market, "as-prices", "DeliveryDate,DeliveryHour,DeliveryInterval,ASType,MCPC", "06/02/2025,2,3,ECRS,5"
    )
    assert log.counts["prices corrected"] == 1
    assert (listed(market, "dam_as"), listed(market, "rt_as")) == (
        [("REGUP", 2, None, 9)],
        [("ECRS", 2, 3, 5)],
    )
    assert day_prices(market, DAY).of_service("ECR", real_time=True)[6] == 5_000_000
    with pytest.raises(UserError, match="is not one of REGUP"):
        load(market, "as-prices", daily, "06/02/2025,02:00,SPIN,9,N")


def test_meter_prices_make_no_settlement_point(market):
    header = "operating_day,hour_ending,interval,bus,RTRMPR,RTRMPRESR"
    log = load(market, "meter-prices", header, f"{DAY},1,2,B1,26,", f"{DAY},1,2,B2,27,22")
    assert log.counts["meters created"] == 2 and day_prices(market, DAY).codes == []
    assert listed(market, "meter") == [("B1", 1, 2, 26), ("B2", 1, 2, 27)]
    assert listed(market, "meter_esr") == [("B2", 1, 2, 22)]


def test_ercots_own_files(market):
    run_import(market, "as-prices", real_files("data/ancillary/*2016.zip"))
    assert day_prices(market, date(2016, 1, 1)).of_service("RU")[:2].tolist() == [1_850_000, 1_000_000]
    assert len(day_prices(market, date(2016, 11, 6)).of_service("RR")) == 25
    [table] = real_files("data/ancillary/*2025.csv.gz")
    january = b"\n".join(gzip.decompress(table.read_bytes()).splitlines()[:745])
    assert (
        run_import(market, "as-prices", [SourceFile("a.csv", january)]).counts["prices recorded"] == 744 * 5
    )
    [file] = real_files("data/prices/rt-2026-01-api-rows.csv")
    run_import(market, "rt-prices", [file])
    rows = [
        row for row in csv.DictReader(file.read_text().splitlines()) if row["settlementPointType"] == "LZEW"
    ]
    for row in rows[::97]:
        prices = day_prices(market, date.fromisoformat(row["deliveryDate"]))
        [own] = prices.at("RTSPPEW", np.array([prices.codes.index(row["settlementPoint"])]))
        period = int(row["deliveryHour"]) * 4 + int(row["deliveryInterval"]) - 5
        assert own[period] == Decimal(row["settlementPointPrice"]) * 10**6
    assert rows and prices.types.on_file.all()
