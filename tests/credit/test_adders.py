import csv
import random
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

import fastexcel
import numpy as np
import pytest

from credit.rules.adders import block_samples, daily_means, first_needed, path_adders, with_proxies
from credit.rules.book import BLOCKS
from credit.rules.fce_2026 import portfolio_weighted_adder
from settlements.files.reporting import build
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.kernel.rulebook import Rulebook
from tests.support.credit import (
    CreditDesk,
    block_of,
    days,
    flat_prices,
    hours_of,
    plain_percentile,
    plain_samples,
    store_prices,
)
from tests.support.crr import amounts, hold, load, real_files, zipped
from tests.support.defaults import day
from tests.support.markets import make_market

HEADER = "TargetDate,Source,Sink,TimeOfUse,StartDate,ACI99,ACP"
POINTS = "ABCDE"


@cache
def random_history(seed):
    """A and B are whole, C and D each miss other days, and E begins a little late."""
    draw = random.Random(seed)
    target = date(2024, 2, 29) if seed == 0 else date(2025, 1, 1) + timedelta(draw.randrange(365))
    years, as_posted = 3 if seed == 1 else 1, seed % 2 == 0
    rules = Rulebook(
        "ercot-2026",
        {
            "credit.adder.years": str(years),
            "credit.adder.autumn_day": "as_posted" if as_posted else "by_position",
            "credit.adder.coverage": "0.8",
        },
    )
    span, prices = days(first_needed(target, rules), target), {}
    for on in span:
        for code in POINTS:
            if not (code in "CD" and draw.random() < 0.03) and not (code == "E" and on < span[80]):
                level = draw.gauss(30, 8)
                prices[code, on] = [level + draw.random() * 40 for _ in hours_of(on)]
    hourly = (
        np.array([prices.get((code, on), [np.nan] * len(hours_of(on))) for code in POINTS]).T for on in span
    )
    means = np.array([daily_means(hours, rules) for hours in hourly])
    samples = block_samples(means, np.array([block_of(on, 12) == "PeakWE" for on in span]), target, rules)

    @cache
    def plain(source, sink, block):
        return plain_samples(prices, POINTS[source], POINTS[sink], BLOCKS[block], target, years, as_posted)

    return samples, plain


PATHS = [
    (source, sink, block) for source, sink in ((0, 1), (1, 0), (0, 2), (2, 3), (4, 1)) for block in range(3)
]


@pytest.mark.parametrize("seed", range(4))
def test_fast_adders_equal_the_day_by_day_reading(seed):
    samples, plain = random_history(seed)
    found = path_adders(samples, *np.array(PATHS).T)
    assert found.adder.tolist() == pytest.approx(
        [plain_percentile(plain(*path).values()) for path in PATHS], abs=1e-9
    )
    for path, adder, set_on in zip(PATHS, found.adder, found.set_on, strict=True):
        window = samples[path[2]].window_of(*path[:2], set_on)
        nearest = min(abs(sample - adder) for sample in plain(*path).values())
        assert abs(np.mean([*window.values()]) - adder) == pytest.approx(nearest, abs=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_fast_pwa_equals_the_lowest_weighted_mean_of_the_daily_samples(seed):
    (samples, plain), draw = random_history(seed), random.Random(seed)
    held = [(draw.randrange(5), *draw.choice(PATHS), draw.randint(1, 999)) for _ in range(20)]
    cell, source, sink, block, mwh = np.array(held).T
    pwa, set_on = portfolio_weighted_adder(samples, cell, source, sink, block, mwh.astype(float), 6)
    for one in set(cell):
        own = [(plain(*row[1:4]), row[4]) for row in held if row[0] == one]
        shared = set.intersection(*(set(series) for series, _ in own))
        means = {
            on: sum(series[on] * weight for series, weight in own) / sum(w for _, w in own) for on in shared
        }
        assert pwa[one] == pytest.approx(min(means.values()), abs=1e-9)
        assert means[date.fromordinal(set_on[one])] == pytest.approx(pwa[one], abs=1e-9)
    assert np.isnan(pwa[5])


def test_a_proxy_fills_only_the_days_that_a_point_lacks():
    means = np.array([[[np.nan, 5.0]] * 2, [[1.0, 6.0]] * 2])
    assert with_proxies(means, {0: 1})[:, 0, 0].tolist() == [5, 1]


def adders_for(desk, *rows):
    paths = SourceFile("paths.csv", "\n".join([HEADER, *rows]).encode())
    return desk.report("adders", paths=paths)


@pytest.fixture
def desk(db):
    """A year of prices: B is $2 above A, but was $26 below it all February 2025. SHORT has a month."""
    desk = CreditDesk("AH", "ercot-2026", "06-27", credit__adder__years=1)
    prices = flat_prices(
        "2024-05-01", "06-27", A=30, B=lambda on: 4 if (on.year, on.month) == (2025, 2) else 32
    )
    store_prices(desk.market, prices | flat_prices("06-01", "06-27", SHORT=30))
    return desk


def test_an_adder_needs_prices_only_and_names_the_window_that_set_it(desk):
    [row] = adders_for(desk, "06/04/2025,A,B,Off-peak,07/01/2025,-24.0,1")
    # The lowest of 365 samples are −26, −25, −25, −24, −24: rank 3.64 falls between the last two.
    assert (row["adder"], row["posted"], row["difference"], row["status"]) == (-24, -24, 0, "computed")
    assert (row["window_from"], row["window_to"]) in [
        (day("01-30"), day("02-26")),
        (day("02-03"), day("03-02")),
    ]


def test_a_path_without_enough_history_is_marked_until_it_has_a_proxy(desk):
    rows = [f"06/27/2025,{source},B,Off-peak,,," for source in ("SHORT", "NOWHERE")]
    assert [(row["adder"], row["status"]) for row in adders_for(desk, *rows)] == [
        (None, "not enough history")
    ] * 2
    desk.load("proxy-points", "SHORT,A", "NOWHERE,A", header="point,proxy")
    assert [row["adder"] for row in adders_for(desk, *rows)] == [-24, -24]
    with pytest.raises(UserError, match="A cannot be its own proxy"):
        desk.load("proxy-points", "A,A", header="point,proxy")


def test_a_corrected_price_changes_an_adder_that_was_already_worked(desk):
    row = "06/04/2025,A,B,Off-peak,,,"
    assert adders_for(desk, row)[0]["adder"] == -24
    store_prices(desk.market, flat_prices("02-14", "02-14", B=-24))
    assert adders_for(desk, row)[0]["adder"] == -25


def test_an_adder_follows_the_first_posting_and_not_its_correction(desk):
    row, hours = "06/04/2025,A,B,Off-peak,,,", range(1, 25)
    corrections = "DeliveryDate,DeliveryHour,SettlementPoint,SPPOriginal,SPPCorrected,PriceCorrectionTime"
    load(desk.market, "dam-prices", corrections, *(f"02/14/2025,{h},B,4,60,03/03/2025 10:00" for h in hours))
    assert adders_for(desk, row)[0]["adder"] == -24
    daily = "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice"
    load(desk.market, "dam-prices", daily, *(f"02/14/2025,{h},B,-24" for h in hours), first_posting=True)
    assert adders_for(desk, row)[0]["adder"] == -25


def test_a_posting_with_no_records_is_no_error(desk):
    files = {"Adders.CSV": [HEADER], "Adders.XML": ["<creditCoefficients/>"], "NoRecords.txt": ["None."]}
    assert run_import(desk.market, "adders", [zipped("download.zip", files)]).status == "done"
    assert not desk.market.posted_adders.exists()


def test_without_a_file_the_report_covers_the_paths_held_and_the_newest_posting(desk):
    hold(desk.market, "AH", day("07-01"), day("07-31"), block="Off-peak")
    desk.load(
        "adders",
        "05/07/2025,B,SHORT,PeakWE,06/01/2025,-3,0",
        "06/04/2025,B,A,Off-peak,07/01/2025,-1.5,0",
        header=HEADER,
    )
    rows = [(row["source"], row["adder"], row["posted"]) for row in desk.report("adders", "06-27")]
    assert rows == [("A", -24, None), ("B", -2, Decimal("-1.5"))]


@pytest.mark.django_db
@pytest.mark.slow
def test_ercots_own_files_are_reproduced_and_its_july_book_gets_a_full_report():
    market = make_market(day("06-27"), "ercot-2026")
    run_import(market, "dam-prices", real_files("data/prices/*202[2-5].xlsx"))
    [july] = real_files("data/adders/JUL*.CSV")
    gaps = [
        abs(row["difference"])
        for row in build("adders", market, params={"paths": july}).records()
        if row["status"] == "computed"
    ]
    assert len(gaps) == 110
    assert sum(gap <= Decimal("0.0001") for gap in gaps) >= 100
    assert max(gaps) <= Decimal("0.04")

    assert "7,792 adders recorded" in run_import(market, "adders", [july]).summary
    assert "7,792 already on file" in run_import(market, "adders", real_files("data/adders/JUL*.XML")).summary
    run_import(market, "crr-holdings", real_files("data/auctions/*BaseLoading*"))
    run_through(market, day("06-27"))
    report = build("credit", market)
    assert sum(row["crrs"] for row in report.records()) == 63_859
    assert "of 63,859 CRRs" in report.warnings[0]


@pytest.mark.django_db
@pytest.mark.parametrize("api_first", [True, False])
@pytest.mark.slow
def test_hub_adders_match_on_the_apis_prices_while_january_2024_settles_on_the_workbooks(api_first):
    [api], on = real_files("data/prices/dam-2024-01-api-version.csv"), date(2024, 1, 18)
    market = make_market(on, "ercot-2026")
    imports = [([api], {"first_posting": True}), (real_files("data/prices/*202[2-5].xlsx"), {})]
    for files, options in imports if api_first else imports[::-1]:
        run_import(market, "dam-prices", files, options=options)

    gaps = []
    for file in real_files("data/adders/*.[cC][sS][vV]"):
        rows = [line for line in file.read_text().splitlines() if line.count(",HB_") == 2]
        paths = SourceFile("hubs.csv", "\n".join([HEADER, *rows]).encode())
        gaps += [row["difference"] for row in build("adders", market, params={"paths": paths}).records()]
    assert len(gaps) == 252
    assert sum(abs(gap) <= Decimal("0.0001") for gap in gaps) >= 0.98 * len(gaps)

    def owed(rows):
        """On 1 MW from the West hub to Houston's, over the 16 peak hours."""
        signs = {"HB_WEST": 1, "HB_HOUSTON": -1}
        return sum(
            signs.get(point, 0) * Decimal(price) for hour, point, price in rows if "07:00" <= hour <= "22:00"
        )

    [workbook] = real_files("data/prices/*2024.xlsx")
    sheet = fastexcel.read_excel(workbook).load_sheet(0, dtypes="string").to_polars()
    corrected = owed((hour, *rest) for when, hour, _, *rest in sheet.rows() if when == "01/18/2024")
    first = owed(row[1:4] for row in csv.reader(api.read_text().splitlines()) if row[0] == "2024-01-18")
    hold(market, "X", on, on, "HB_WEST", "HB_HOUSTON")
    run_through(market, on)
    assert amounts(market)["X"] == corrected != first
