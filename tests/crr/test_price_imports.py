import io
import json
import zipfile
from datetime import date
from decimal import Decimal

import numpy as np
import pytest
import xlsxwriter

from crr import services
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.kernel.errors import UserError
from tests.support.crr import load, real_files, rows_of

HEADER = "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag"
UNFLAGGED = HEADER.removesuffix(",DSTFlag")
REAL_TIME = (
    "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointType,SettlementPointPrice"
)
JUNE, SPRING, AUTUMN = date(2025, 6, 2), date(2025, 3, 9), date(2025, 11, 2)


def hourly(market, day, point="A"):
    values = services.load_prices(market, day, day).values[0, :, services.load_points(market).numbers[point]]
    return values[~np.isnan(values)].tolist()


@pytest.mark.parametrize("hour", ["{}", "{:02d}:00"])
def test_hour_24_belongs_to_the_day_named(market, hour):
    log = load(market, "dam-prices", HEADER, *(f"6/2/2025,{hour.format(h)},A, {h}.5,N" for h in range(1, 25)))
    assert hourly(market, JUNE) == [h + 0.5 for h in range(1, 25)]
    assert log.counts == {"settlement points created": 1, "prices recorded": 24}


@pytest.mark.parametrize(
    ("column", "no", "yes"),
    [("DSTFlag", "N", "Y"), ("RepeatedHourFlag", "false", "true"), ("Repeated Hour Flag", "False", "True")],
)
def test_the_flagged_hour_follows_hour_ending_2(market, column, no, yes):
    rows = [f"11/02/2025,{h},A,{h},{no}" for h in range(1, 25)]
    load(market, "dam-prices", f"{UNFLAGGED},{column}", f"11/02/2025,2,A,2.5,{yes}", *rows)
    assert hourly(market, AUTUMN) == [1, 2, 2.5, *range(3, 25)]


def test_an_autumn_day_may_be_numbered_1_to_25(market):
    load(market, "dam-prices", UNFLAGGED, *(f"11/02/2025,{h},A,{h}" for h in range(1, 26)))
    shown = [
        (row["hour_ending"], row["repeated_hour"], row["price"]) for row in rows_of(market, "prices", AUTUMN)
    ]
    assert shown[1:4] == [(2, "N", 2), (2, "Y", 3), (3, "N", 4)]
    assert shown[-1] == (24, "N", 25)


@pytest.mark.parametrize("price", ["999", ""])
def test_a_spring_hour_that_never_was_is_left_out(market, price):
    log = load(
        market, "dam-prices", HEADER, *(f"03/09/2025,{h},A,{price if h == 3 else h},N" for h in range(1, 25))
    )
    assert hourly(market, SPRING) == [1, 2, *range(4, 25)]
    assert "left out hour ending 3 of 2025-03-09" in log.warnings[0]


def test_a_spring_day_may_be_numbered_1_to_23(market):
    load(market, "dam-prices", UNFLAGGED, *(f"03/09/2025,{h},A,{h}" for h in range(1, 24)))
    assert hourly(market, SPRING) == list(range(1, 24))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([HEADER, "06/02/2025,1,A,5,N", "06/02/2025,1,A,6,N"], "row 3.*conflicts with 5"),
        ([HEADER, "06/02/2025,25,A,5,N"], "row 2.*HourEnding.*no hour ending 25"),
        ([HEADER, "06/02/2025,2,A,5,Y"], "DSTFlag.*is not repeated"),
        ([HEADER, "06/02/2025,2,A,,N"], "SettlementPointPrice.*is empty"),
        ([HEADER, "06/02/2025,2,A,1.1234567,N"], "more than 6 decimals"),
        ([HEADER, "06/02/2025,1,HB_A,5,N", "06/02/2025,2,hb_a,5,N"], "row 3.*'hb_a' looks like 'HB_A'"),
        ([HEADER, "06/02/2925,2,A,1,N"], "2925"),
        ([UNFLAGGED, "11/02/2025,5,A,5"], "could be either of two"),
        (["DeliveryDate,HourEnding,SettlementPoint", "06/02/2025,1,A"], "no column SettlementPointPrice"),
        ([REAL_TIME, "06/02/2025,1,1,A,HU,5"], "no column HourEnding"),
    ],
)
def test_a_bad_price_file_is_refused_whole(market, lines, message):
    with pytest.raises(UserError, match=message):
        load(market, "dam-prices", *lines)
    assert not market.price_days.exists() and not market.points.exists()


def test_a_correction_changes_only_the_prices_that_it_names_and_the_old_version_stays(market):
    rows = [f"06/02/2025,{h},{point},10,N" for h in range(1, 25) for point in "AB"]
    load(market, "dam-prices", HEADER, *rows)
    assert load(market, "dam-prices", HEADER, *rows, *rows).counts["prices already on file"] == 48

    log = load(market, "dam-prices", HEADER, "06/02/2025,1,A,-9876543.210001,N")

    assert log.counts["prices corrected"] == 1
    assert hourly(market, JUNE, "B") == [10] * 24
    assert [row["price"] for row in rows_of(market, "prices", JUNE, point="A")][:2] == [
        Decimal("-9876543.210001"),
        10,
    ]
    assert list(market.price_days.order_by("id").values_list("version", "current")) == [(1, False), (2, True)]


def test_the_apis_json_zipped(market):
    names = ["deliveryDate", "hourEnding", "settlementPoint", "settlementPointPrice", "DSTFlag"]
    document = {
        "fields": [{"name": name} for name in names],
        "data": [["2025-06-02", "01:00", "A", 41.2, False]],
    }
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr("prices.json", json.dumps(document))
    log = run_import(market, "dam-prices", [SourceFile("download.zip", zipped.getvalue())])
    assert hourly(market, JUNE) == [41.2]
    assert "lack prices for part of 2025-06-02" in log.warnings[0]


def test_a_part_year_workbook_has_empty_sheets(market):
    header = [
        "Delivery Date",
        "Hour Ending",
        "Repeated Hour Flag",
        "Settlement Point",
        "Settlement Point Price",
    ]
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        june, july, _ = (book.add_worksheet(name) for name in ("Jun", "Jul", "Aug"))
        june.write_row(0, 0, header)
        june.write_row(1, 0, ["06/02/2025", "01:00", "N", "A", 18.18])
        july.write_row(0, 0, header)
    run_import(market, "dam-prices", [SourceFile("2025.xlsx", content.getvalue())])
    assert hourly(market, JUNE) == [18.18]


def test_real_time_means_use_the_zones_own_price_and_need_all_four_intervals(market):
    rows = [
        f"06/02/2025,1,{n},A,{kind},{n + extra}"
        for n in range(1, 5)
        for kind, extra in (("LZEW", 7), ("LZ", 0))
    ]
    load(market, "rt-prices", REAL_TIME, *rows, "06/02/2025,2,1,A,LZ,50")
    assert hourly(market, JUNE) == []
    load(market, "dam-outages", "date,reason", "2025-06-02,no solution")
    assert hourly(market, JUNE) == [2.5]


def test_a_flowgates_price_is_summed_over_contingencies_and_is_0_where_it_does_not_bind(market):
    header = "DeliveryDate,HourEnding,ConstraintID,ConstraintName,ContingencyName,ShadowPrice,DSTFlag"
    rows = ["06/02/2025,01:00,4, LINE, ONE, 13.014,N", "06/02/2025,01:00,5, LINE, TWO, 2,N"]
    load(market, "flowgate-prices", header, *rows, rows[0])
    cube = services.load_flowgate_prices(market, JUNE, date(2025, 6, 3))
    assert cube.values[0, :24, 0].tolist() == [15.014] + [0] * 23
    assert np.isnan(cube.values[1]).all()


def test_an_outage_cannot_be_recorded_for_a_day_with_dam_prices(market):
    load(market, "dam-prices", HEADER, "06/02/2025,1,A,5,N")
    with pytest.raises(UserError, match="The DAM did run for 2025-06-02"):
        load(market, "dam-outages", "date", "2025-06-02")


@pytest.mark.parametrize(
    ("kind", "pattern", "count"),
    [
        ("dam-prices", "prices/dam-all-points-2017-02-15.csv", 15_000),
        ("dam-prices", "prices/dam-all-points-*-no-header.csv", 15_000),
        ("dam-prices", "prices/*2024.xlsx", 15 * 366 * 24),
        ("rt-prices", "prices/rt-sample.csv", 20),
        ("rt-prices", "prices/rt-2026-01-api-rows.csv", 100 * 288),
        ("flowgate-prices", "prices/dam-shadow-prices-sample.csv", 3),
        ("auction-prices", "auctions/*SourceAndSink*", 11_988 + 2_628),
    ],
)
@pytest.mark.slow
def test_ercots_own_price_files(market, kind, pattern, count):
    log = run_import(market, kind, real_files(f"data/{pattern}"))
    assert log.counts.get("prices recorded", log.counts.get("auction prices recorded")) == count
