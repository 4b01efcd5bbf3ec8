import io
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

from settlements.downloads import tasks
from settlements.downloads.models import Download, Fetch
from settlements.downloads.rules import FEEDS
from settlements.downloads.services.fetching import fetch_files
from settlements.jobs.services import run_due, run_through, tick
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from settlements.markets.rules.hours import CLOCK
from settlements.markets.services import change_setting
from settlements.markets.services.locks import lock_wait, set_sealed
from settlements.markets.services.prices import stored_grids
from settlements.store import fetch as query
from settlements.store.snapshot import scratch_books
from tests.support.access import Api, browser_for
from tests.support.crr import amounts, hold
from tests.support.ercot import dam_csv, reply
from tests.support.markets import make_market

pytestmark = pytest.mark.django_db
DAY, NEXT = date(2025, 6, 2), date(2025, 6, 3)


@pytest.fixture
def market():
    return make_market(DAY)


def fetch(*words):
    out = io.StringIO()
    call_command("fetch", *words, stdout=out, stderr=out)
    return out.getvalue()


def prices(market, kind, day):
    return (dict(stored_grids(market, kind, [day]))[day].values[:, 0] / 1e6).tolist()


def statuses(market):
    return dict(market.downloads.values_list("document", "status"))


def test_a_file_is_downloaded_once_kept_and_wakes_its_day(market, ercot):
    hold(market, "H", DAY, DAY, mw=2)
    with pytest.raises(UserError, match="waiting for DAM prices"):
        run_through(market, DAY)
    number = ercot.post_dam(DAY, A=10, B=13)
    assert "dam-prices: 1 downloaded, 1 imported." in fetch()
    assert market.jobs.get(key=str(DAY), kind="day").status == "pending"
    run_through(market, DAY)
    assert "96.00" in str(amounts(market))  # 16 hours of 2 MW at $3
    assert "dam-prices: nothing new." in fetch()
    assert ercot.downloaded == [number]
    assert market.downloads.get().original() == ercot.files[number]
    assert not {"11201", "11203", "13060"} & set(ercot.asked)
    assert check_books(market) == []
    market.downloads.update(sha256="0", log=None)
    assert len(check_books(market)) == 2
    market.downloads.update(downloaded=timezone.now() - timedelta(days=31))
    assert len(check_books(market)) == 1
    market.downloads.update(size=1)
    assert len(check_books(market)) == 2


def test_an_empty_listing_means_not_yet(market, ercot):
    assert "DAM prices: nothing is listed yet." in fetch("dam-prices")
    assert not market.dam_outages.exists()


def test_a_dry_run_lists_and_since_narrows(market, ercot):
    first, second = ercot.post_dam(DAY), ercot.post_dam(NEXT)
    listed = fetch("dam-prices", "--dry-run", "--since", str(NEXT))
    assert (first in listed, second in listed, "1 to download" in listed) == (False, True, True)
    assert (ercot.downloaded, Download.objects.count(), Fetch.objects.count()) == ([], 0, 0)
    with pytest.raises(CommandError, match="Did you mean dam-prices"):
        fetch("dam-price")


def test_yearly_files_fill_what_the_daily_listing_lacks_and_corrections_stand(market, ercot):
    ercot.post(13060, "DAMLZHBSPP_2024", "2025-01-01T08:00:00", dam_csv(date(2024, 6, 2), A=1))
    ercot.post(13060, "DAMLZHBSPP_2025", "2025-05-25T08:00:00", dam_csv(date(2025, 5, 2), A=1))
    yearly = ercot.post(13060, "DAMLZHBSPP_2025", "2025-06-08T08:00:00", dam_csv(DAY, A=7))
    header = "DeliveryDate,DeliveryHour,SettlementPoint,SPPOriginal,SPPCorrected,PriceCorrectionTime,DSTFlag"
    text = f"{header}\n06/03/2025,1,A,10,55,06/05/2025 10:00:00,N"
    name = "pricecorrection_DAM_{}_20250603_to_20250603_NP4196_csv"
    ercot.post(13044, name.format("EBLMP"), "2025-06-05T11:00:00", "other")
    correction = ercot.post(13044, name.format("SPP"), "2025-06-05T11:00:00", text)
    daily = ercot.post_dam(NEXT)
    ercot.faults[daily] = [reply(status=404)]  # so that it comes after its correction
    with pytest.raises(CommandError, match=f"{daily}.*could not be downloaded: the server answered 404"):
        fetch("dam-prices")
    fetch("dam-prices")
    assert ercot.downloaded == [daily, yearly, correction, daily]
    assert prices(market, "dam", DAY) == [7] * 24
    assert prices(market, "dam", NEXT) == [55] + [10] * 23
    assert ercot.asked.count("13060") == 1


def test_shadow_prices_are_fetched(market, ercot):
    text = "DeliveryDate,HourEnding,ConstraintName,ShadowPrice,DSTFlag\n06/02/2025,01:00,LINE,4,N"
    ercot.post(12332, "DASPBCNP4191_csv", "2025-06-01T12:35:00", text)
    fetch()
    assert prices(market, "flowgate", DAY)[0] == 4


def test_capacity_prices_come_from_the_daily_and_the_yearly_file(market, ercot):
    hours = [f"{hour:02}:00" for hour in range(1, 25)]
    daily = [
        "DeliveryDate,HourEnding,AncillaryType,MCPC,DSTFlag",
        *(f"06/03/2025,{h},RRS,3,N" for h in hours),
    ]
    yearly = ["Delivery Date,Hour Ending,Repeated Hour Flag,REGDN,REGUP ,RRS,NSPIN"]
    yearly += [f"06/02/2025,{h},N,9,9,9,9" for h in hours]
    ercot.post(12329, "DAMCPCNP4188_csv", "2025-06-02T12:35:00", "\n".join(daily))
    ercot.post(13091, "DAMASMCPC_2025", "2025-06-08T08:00:00", "\n".join(yearly))
    assert "as-prices: 2 downloaded, 2 imported." in fetch()
    kind = FEEDS["as-prices"].price_kind
    assert (prices(market, kind, DAY), prices(market, kind, NEXT)) == ([9] * 24, [3] * 24)
    fetch()
    assert ercot.asked.count("13091") == 1


def test_the_long_days_hundred_files_make_one_version(ercot):
    market = make_market(day := date(2025, 11, 2))
    hours = [(1, ""), (2, ""), (2, "_xhr"), *((hour, "") for hour in range(3, 25))]
    for at, (hour, mark) in enumerate(hours):
        for interval in range(1, 5):
            ercot.post_interval(day, hour, interval, at * 4 + interval, mark)
    assert "100 downloaded, 100 imported" in fetch("rt-prices")
    assert prices(market, "real_time", day) == list(range(1, 101))
    assert (market.price_days.count(), market.imports.count()) == (1, 1)


def test_a_retry_wins_even_if_the_first_posting_comes_later(market, ercot):
    ercot.post_interval(DAY, 1, 1, 5)
    ercot.post_interval(DAY, 1, 1, 6, "_retry", late=9)
    slow = ercot.post_interval(DAY, 1, 2, 7)
    ercot.post_interval(DAY, 1, 2, 8, "_retry", late=9)
    ercot.faults[slow] = [reply(status=404)]
    fetch_files(market, ["rt-prices"])
    assert "1 set aside for a later posting" in fetch("rt-prices")
    assert prices(market, "real_time", DAY)[:2] == [6, 8]


def test_a_file_that_fails_to_import_is_kept_named_and_blocks_no_other(market, ercot):
    numbers = [ercot.post_interval(DAY, 1, n, price) for n, price in enumerate([1, "oops", 3, 4], 1)]
    ercot.post_dam(DAY)
    for _ in range(2):
        with pytest.raises(CommandError, match=f"document {numbers[1]}. is kept.*row 2.*'oops'"):
            fetch()
    assert [statuses(market)[number] for number in numbers] == ["imported", "refused", *["imported"] * 2]
    assert sorted(market.price_days.values_list("kind", flat=True)) == ["dam", "dam_first", "real_time"]
    fetch("--set-aside", numbers[1])
    assert "rt-prices: nothing new." in fetch()
    assert len(ercot.downloaded) == 5
    with pytest.raises(CommandError, match="not one that M failed"):
        fetch("--set-aside", numbers[0])


def test_a_listing_that_fails_is_said_and_the_rest_goes_on(market, ercot):
    number = ercot.post_dam(DAY)
    ercot.faults["12301"] = [reply(b"<html>Blocked</html>")]
    with pytest.raises(CommandError, match="Real-time prices could not be listed: a web page"):
        fetch()
    assert statuses(market) == {number: "imported"}
    assert "rt-prices: listing not read." in market.fetches.get(status="incomplete").summary


def test_a_failing_server_is_not_asked_for_every_file(market, ercot):
    for days in range(5):
        ercot.faults[ercot.post_dam(DAY + timedelta(days))] = [reply(status=503)] * 4
    with pytest.raises(CommandError, match="2 of the files were not asked for"):
        fetch("dam-prices")
    assert len(set(ercot.downloaded)) == 3
    ercot.faults.clear()
    assert "5 downloaded, 5 imported" in fetch("dam-prices")


def test_auction_files_are_fetched_once_for_both_kinds_and_for_every_market(market, ercot):
    awards = (
        "CRR_ID,AccountHolder,HedgeType,BidType,Source,Sink,StartDate,EndDate,TimeOfUse,MW,ShadowPricePerMWH\n"
        "1,XH,OBL,BUY,A,B,07/01/2025,07/31/2025,PeakWD,2,1.5"
    )
    points = "SourceSink,CalendarPeriod,TimeOfUse,ShadowPricePerMWH\nA,JUL_2025,PeakWD,1"
    tables = {"MarketResults": awards, "SourceAndSinkShadowPrices": points}
    members = {f"Common_{name}_2025.JUL.Monthly.Auction_AUCTION.csv": text for name, text in tables.items()}
    number = ercot.post(11201, "JUL2025MonthlyCRRAuctionResults", "2025-06-19T08:00:00", members)
    fetch()
    assert not market.participants.exists()
    assert fetch("crr-awards", "auction-prices").count("1 imported") == 2
    other = make_market(DAY, code="N")
    assert "1 already downloaded, 1 imported" in fetch("crr-awards", "--market", "N")
    assert [each.participants.get().code for each in (market, other)] == ["XH", "XH"]
    assert ercot.downloaded == [number]


def test_files_wait_for_sealed_books(market, ercot):
    number = ercot.post_dam(DAY)
    set_sealed(market, True)
    with lock_wait(0.01), pytest.raises(CommandError, match="The files are kept"):
        fetch("dam-prices")
    set_sealed(market, False)
    assert "dam-prices: 1 imported." in fetch("dam-prices")
    assert ercot.downloaded == [number]


def test_only_a_live_market_that_asks_is_fetched_for(ercot):
    today, asks = timezone.now().astimezone(CLOCK).date(), {"fetch.every_minutes": "15"}
    quiet = [make_market(today, code="A", live=True), make_market(today, code="B", settings=asks)]
    market = make_market(today, live=True, settings=asks)
    dam, interval = ercot.post_dam(today), ercot.post_interval(today, 1, 1, 5)
    tick()
    with scratch_books(market) as copy:
        tasks._fetch(copy.jobs.get(kind="fetch"))
    assert ercot.asked == []
    run_due(market)
    assert statuses(market) == {dam: "imported", interval: "kept"}  # until its day has ended
    assert not any(each.jobs.filter(kind="fetch").exists() for each in quiet)
    job = market.jobs.filter(kind="fetch")
    tick()
    assert job.get().status == "done"
    job.update(finished=timezone.now() - timedelta(minutes=16))
    tick()
    assert job.get().status == "pending"
    change_setting(market, "fetch.every_minutes", "0")
    run_due(market)
    assert (job.get().status, market.fetches.count()) == ("done", 1)


def test_fetch_now_is_a_job_that_takes_turns_and_fails_if_anything_did(market, ercot, monkeypatch):
    monkeypatch.setattr(tasks, "DOWNLOAD_SECONDS", 0)
    bad = ercot.post(12331, "DAMSPNP4190_csv", "2025-06-01T12:00:00", "DeliveryDate,HourEnding\n1,2")
    for interval in (1, 2, 3):
        ercot.post_interval(DAY, 1, interval, 5)
    api = Api("settlement-analyst")
    assert api.post("downloads/fetch", kind="usual", since=str(DAY)).status_code == 202
    assert ercot.asked == []
    run_due(market)
    job = market.jobs.get(kind="fetch")
    assert (job.status, bad in job.error) == ("failed", True)
    assert (market.fetches.count(), market.price_days.count(), len(ercot.downloaded)) == (4, 1, 4)
    [row] = api.rows("downloads", status="refused")
    assert api.get(f"downloads/{row['id']}/download").content == ercot.files[bad]
    assert api.post(f"downloads/{row['id']}/set-aside").json()["status"] == "set_aside"
    assert api.post(f"downloads/{row['id']}/take-back").json()["status"] == "kept"
    page = browser_for("settlement-analyst").get("/admin/downloads/download/").content.decode()
    assert "Fetch now" in page
    assert "Real-time prices" in page


def in_a_session(work):
    try:
        return work()
    finally:
        connection.close()


@pytest.mark.django_db(transaction=True)
def test_two_fetches_at_once_download_once_and_hold_nothing_on_the_network(market, ercot):
    numbers, held = [ercot.post_dam(DAY + timedelta(days)) for days in range(3)], []
    holding = """
        SELECT count(*) FROM pg_stat_activity a WHERE pid IN (
            SELECT session FROM downloads_fetch WHERE status = 'running'
        ) AND (xact_start IS NOT NULL OR EXISTS (SELECT FROM pg_locks WHERE pid = a.pid))
    """
    ercot.on_request = lambda key: held.append(in_a_session(lambda: query(holding)[0][0]))
    with ThreadPoolExecutor(2) as pool:
        said = "".join(pool.map(in_a_session, [lambda: fetch("dam-prices")] * 2))
    assert ("3 downloaded, 3 imported" in said, "nothing new" in said) == (True, True)
    assert (ercot.downloaded, set(held)) == (numbers, {0})


@pytest.mark.django_db(transaction=True)
def test_a_fetch_goes_on_from_where_another_died(market, ercot):
    numbers = [ercot.post_dam(DAY), ercot.post_dam(NEXT)]

    def die(note):
        if note.startswith("Downloading 2"):
            query("SELECT pg_terminate_backend(pg_backend_pid())")

    with ThreadPoolExecutor(1) as pool:
        died = pool.submit(in_a_session, lambda: fetch_files(market, ["dam-prices"], say=die))
    assert died.exception()
    assert "1 downloaded, 2 imported" in fetch("dam-prices")
    assert ercot.downloaded == numbers
    assert list(market.fetches.order_by("pk").values_list("status", flat=True)) == ["interrupted", "done"]
