"""Corrections, first postings, and gridstatus's frames."""

from datetime import UTC, date, datetime, timedelta
from itertools import permutations
from math import isnan
from zoneinfo import ZoneInfo

import pytest
from django.core.management import call_command
from django.db import transaction

from credit.services.prices import load_history
from crr import services
from settlements.jobs.services import perform, run_through
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from tests.support.access import Api
from tests.support.crr import amounts, hold, load, rows_of
from tests.support.markets import make_market

MON, TUE = date(2025, 6, 2), date(2025, 6, 3)
DAILY = "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag"
FIXES = "DeliveryDate,DeliveryHour,SettlementPoint,SPPOriginal,SPPCorrected,PriceCorrectionTime,DSTFlag"
RT_FIXES = FIXES.replace("SettlementPoint", "DeliveryInterval,SettlementPointName,SettlementPointType")
FRAME = "Time,Interval Start,Interval End,Location,Location Type,Market,SPP"


def daily(b=25):
    """A is $20 and B $25, except that B is `b` in hour 17."""
    prices = {(h, point): price for h in range(1, 25) for point, price in (("A", 20), ("B", 25))}
    return [DAILY, *(f"06/02/2025,{h},{point},{p},N" for (h, point), p in (prices | {(17, "B"): b}).items())]


def fix(original, corrected, time):
    return f"06/02/2025,17,B,{original},{corrected},{time},N"


def both_versions(market):
    """B in hour 17: for settlement, and for adders."""
    b = services.load_points(market).numbers["B"]
    return [services.load_prices(market, MON, MON, first_posting=f).values[0, 16, b] for f in (False, True)]


def test_a_correction_resettles_the_day_and_the_daily_file_does_not_undo_it(market):
    hold(market, "X", MON, MON, mw=10)
    load(market, "dam-prices", *daily())
    run_through(market, MON)
    assert amounts(market) == {"X": -800}

    log = load(market, "dam-prices", FIXES, fix(25, 31.5, "06/04/2025 10:00:00"))
    again = load(market, "dam-prices", *daily())
    run_through(market, TUE)

    assert log.counts["settled days to resettle at the next close"] == log.counts["prices corrected"] == 1
    assert "1 prices differ from their corrections, which stand" in again.warnings[0]
    assert amounts(market) == {"X": -865}
    assert check_books(market) == []


def test_the_latest_correction_settles_and_the_earliest_original_serves_adders_in_any_order(db):
    files = [
        daily(),
        [FIXES, fix(25, 31.5, "06/04/2025 10:00:00"), fix(31.5, 28, "2025-06-04T19:00:00Z")],
        [FIXES, fix(28, 33, "6/4/2025 2:30 PM")],  # half an hour after 19:00 in UTC
    ]
    for number, order in enumerate(permutations(files)):
        market = make_market(code=f"M{number}")
        for lines in (*order, order[0]):
            load(market, "dam-prices", *lines)
        assert both_versions(market) == [33, 25]
        assert market.price_corrections.count() == 3


@pytest.mark.parametrize("marked_first", [True, False])
def test_a_first_posting_replaces_no_corrected_price(market, marked_first):
    files = [(daily(40), {"first_posting": True}), (daily(31.5), {})]
    for lines, options in files if marked_first else files[::-1]:
        load(market, "dam-prices", *lines, **options)
    load(market, "dam-prices", *files[0][0], first_posting=True)
    assert both_versions(market) == [31.5, 40]
    assert rows_of(market, "prices", MON, kind="dam_first", point="B")[16]["price"] == 40

    load(market, "dam-prices", FIXES, fix(31.5, 35, "06/09/2025 10:00"))
    assert both_versions(market) == [35, 40]


@pytest.mark.parametrize("words", ["--first-posting FILE", "FILE --first-posting", "--first-posting Y FILE"])
def test_a_first_posting_alone_settles_the_day(market, tmp_path, words):
    hold(market, "X", MON, MON, mw=10)
    (file := tmp_path / "api.csv").write_text("\n".join(daily()))
    call_command("import", "dam-prices", *(str(file) if w == "FILE" else w for w in words.split()))
    run_through(market, MON)
    assert amounts(market) == {"X": -800}
    assert market.price_days.filter(kind="dam_first").count() == 1


def test_an_upload_may_be_marked_as_a_first_posting(market):
    load(market, "dam-prices", *daily(31.5))
    upload = Api("settlement-analyst").upload("dam-prices", "\n".join(daily(40)), first_posting="true")
    assert upload.status_code == 202
    for job in market.jobs.filter(kind="import"):
        perform(job.pk)
    assert both_versions(market) == [31.5, 40]


def test_an_unmarked_file_that_goes_back_to_an_earlier_version_says_so(market):
    logs = [load(market, "dam-prices", *daily(b)) for b in (25, 31.5, 25)]
    assert [len(log.warnings) for log in logs] == [0, 0, 1]
    assert "1 prices go back to an earlier version" in logs[2].warnings[0]


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([fix(25, 1, "06/05/2025 10:00"), fix(25, 2, "2025-06-05 10:00:00")], {}, "row 3.*conflicts with 1"),
        ([fix(25, 1, "06/04/2025 10:00")], {}, "is on file as 25 to 31.5"),
        ([fix(25, 1, "06/04/2025 25:00")], {}, "PriceCorrectionTime.*not a date and time"),
        ([fix(25, 1, "")], {}, "PriceCorrectionTime.*is empty"),
        ([fix(25, 1, "06/05/2025 10:00")], {"first_posting": True}, "not a first posting"),
    ],
)
def test_a_bad_correction_is_refused(market, rows, options, message):
    load(market, "dam-prices", FIXES, fix(25, 31.5, "06/04/2025 10:00:00"))
    with pytest.raises(UserError, match=message):
        load(market, "dam-prices", FIXES, *rows, **options)
    assert both_versions(market) == [31.5, 25]


def test_a_real_time_correction_changes_one_interval_for_good(market):
    rows = [
        f"06/02/2025,17,2,B,{kind},25,{p},06/04/2025 16:00:00,N" for kind, p in (("LZ", 31.5), ("LZEW", 9))
    ]
    load(market, "rt-prices", RT_FIXES, *rows)
    header = "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointPrice"
    load(market, "rt-prices", header, *(f"06/02/2025,17,{n},B,25" for n in range(1, 5)))
    shown = [
        (r["hour_ending"], r["interval"], r["price"])
        for r in rows_of(market, "prices", MON, kind="real_time")
    ]
    assert shown == [(17, 1, 25), (17, 2, 31.5), (17, 3, 25), (17, 4, 25)]

    [row] = Api("viewer").rows("price-corrections")
    assert (row["point"], row["hour_ending"], row["interval"], row["original"]) == ("B", 17, 2, "25.000000")
    assert datetime.fromisoformat(row["time"]) == datetime(2025, 6, 4, 21, tzinfo=UTC)


def frame(first, count, minutes=60, zone="America/Chicago"):
    moments = [(first + timedelta(minutes=minutes * n)).astimezone(ZoneInfo(zone)) for n in range(count + 1)]
    return [
        FRAME,
        *(f"{moments[n]},{moments[n]},{moments[n + 1]},A,Trading Hub,X,{20 + n}" for n in range(count)),
    ]


@pytest.mark.parametrize("zone", ["America/Chicago", "UTC"])
@pytest.mark.parametrize(
    ("midnight", "endings"),
    [
        (datetime(2025, 11, 2, 5, tzinfo=UTC), [1, 2, *range(2, 25)]),
        (datetime(2025, 3, 9, 6, tzinfo=UTC), [1, 2, *range(4, 25)]),
    ],
)
def test_a_gridstatus_frame_is_read_across_a_clock_change(market, midnight, endings, zone):
    log = load(market, "dam-prices", *frame(midnight, len(endings), zone=zone))
    shown = [(row["hour_ending"], row["price"]) for row in rows_of(market, "prices", midnight.date())]
    assert shown == [(ending, 20 + n) for n, ending in enumerate(endings)]
    assert log.warnings == []


def test_a_frame_must_suit_its_kind_and_say_which_repeated_hour_it_means(market):
    quarters = frame(datetime(2025, 6, 2, 6, tzinfo=UTC), 2, minutes=15)
    with pytest.raises(UserError, match="not 60 minutes after the start"):
        load(market, "dam-prices", *quarters)
    with pytest.raises(UserError, match="give its offset"):
        load(market, "dam-prices", FRAME, ",2025-11-02 01:00:00,2025-11-02 02:00:00,A,,,5")
    load(market, "rt-prices", *quarters)
    shown = [
        (r["hour_ending"], r["interval"], r["price"])
        for r in rows_of(market, "prices", MON, kind="real_time")
    ]
    assert shown == [(2, 1, 20), (2, 2, 21)]


@pytest.mark.parametrize("zone", ["Z", " UTC", " gmt", "+00:00"])
@pytest.mark.parametrize("hour", [0, 15])
def test_a_time_in_utc_is_not_taken_for_central_time(market, zone, hour):
    load(market, "dam-prices", FIXES, fix(25, 31.5, f"2025-06-04 {hour:02}:00:00{zone}"))
    assert market.price_corrections.get().time == datetime(2025, 6, 4, hour, tzinfo=UTC)


def test_the_history_that_credit_keeps_follows_corrections_rollbacks_and_new_points(market):
    def hour_17(code):
        prices = load_history(market, MON, flowgates=False).prices
        return prices[services.load_points(market).numbers[code], 16, -1]

    load(market, "dam-prices", *daily())
    assert hour_17("B") == 25
    with transaction.atomic():
        load(market, "dam-prices", *daily(b=40))
        assert hour_17("B") == 40
        transaction.set_rollback(True)
    assert hour_17("B") == 25
    load(market, "dam-prices", FIXES, fix(25, 31.5, "06/04/2025 10:00:00"))
    assert hour_17("B") == 31.5
    load(market, "dam-prices", DAILY, *(f"06/03/2025,{hour},C,7,N" for hour in range(1, 25)))
    assert isnan(hour_17("C")) and hour_17("B") == 31.5
