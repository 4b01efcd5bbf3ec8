import io
import random
from datetime import date, timedelta
from decimal import Decimal

import numpy as np
import pytest
from django.core.management import CommandError, call_command

from credit.drill.services.replay import replay_prices
from credit.risk.models import RiskRun
from credit.risk.rules.windows import apart, tail_of
from credit.risk.services import requests
from credit.risk.services.requests import request_risk
from crr.services import record_outage
from settlements.energy.services.amounts import settle_day
from settlements.jobs.services import run_due
from settlements.kernel.errors import UserError
from settlements.kernel.months import each_day
from tests.support import plain_risk
from tests.support.access import Api
from tests.support.billing import post_collateral
from tests.support.crr import hold, load, rows_of, set_prices
from tests.support.energy import price, put
from tests.support.markets import make_market

MON, TUE, WED = (date(2025, 6, day) for day in range(2, 5))
PAST = [date(2021, 2, day) for day in range(14, 18)]


def measured(market, first, last, horizon):
    run = request_risk(market, first, last, horizon)
    run_due(market)
    run.refresh_from_db()
    assert run.status == "done", run.job.error
    return run


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(n, marks=pytest.mark.slow) for n in range(2, 6))])
def test_every_window_is_what_a_plain_replay_of_it_gives(db, seed):
    rng, horizon = random.Random(seed), 3 + seed
    onto = [date(2025, 10, 31), date(2026, 3, 6), date(2025, 7, 2)][seed % 3]  # clocks and a holiday
    first = [date(2021, 3, 8), date(2020, 10, 26)][seed % 2]
    market, last, prices, crrs = make_market(start=onto), first + timedelta(12), {}, []
    for day in rng.sample(list(each_day(first, last)), 12):
        hours = plain_risk.endings(day)
        prices[day] = {
            point: [None if rng.random() < 0.01 else Decimal(rng.randint(-5000, 900000)) / 100 for _ in hours]
            for point in rng.sample("ABC", rng.choice([2, 3, 3, 3]))
        }
        set_prices(market, day, **prices[day])
    for n in range(18):
        start, (source, sink) = onto + timedelta(rng.randint(-2, 3)), rng.sample("ABC" if n else "AD", 2)
        crr = {"owner": "XYZ"[n % 3], "start": start, "end": start + timedelta(rng.randint(2, 7))}
        crr |= {"source": source, "sink": sink, "hedge": rng.choice(["OBL", "OPT"])}
        crr |= {
            "block": rng.choice(["PeakWD", "PeakWE", "Off-peak"]),
            "mw": Decimal(rng.randint(1, 999)) / 10,
        }
        hold(market, **crr)
        crrs.append(crr)

    run = measured(market, first, last, horizon)

    starts = [first + timedelta(n) for n in range(14 - horizon)]
    plain = [plain_risk.window(crrs, prices, start, onto, horizon) for start in starts]
    found = {(row["counter_party"], row["from"]): row["loss"] for row in rows_of(market, "risk-losses")}
    assert found == {
        (who, start): own[0][who] for who in "XYZ" for start, own in zip(starts, plain, strict=True)
    }
    for row in rows_of(market, "risk"):
        losses = [owed[row["counter_party"]] for owed, _ in plain]
        floats = np.array(losses, float)
        percentile = np.percentile(floats, 99)
        assert (row["windows"], row["worst"]) == (len(starts), max(losses))
        assert row["worst_from"] == starts[losses.index(max(losses))]
        assert float(row["var_99"]) == pytest.approx(percentile, abs=0.006)
        assert float(row["es_99"]) == pytest.approx(floats[floats >= percentile].mean(), abs=0.006)
        assert row["unpriced_mwh"] == max(mwh[row["counter_party"]] for _, mwh in plain)
    assert run.notes[0].startswith("1 of 13 days have no prices")


@pytest.mark.parametrize("floor", ["hour", "interval"])
def test_a_day_without_a_dam_and_a_flowgate_right_come_out_as_in_a_drill(db, floor):
    market = make_market(settings={"crr.no_dam_option_floor": floor})
    hold(market, "X", MON, TUE, hedge="OPT", mw=3)
    hold(market, "X", MON, TUE, source="LINE", hedge="FGR")
    set_prices(market, PAST[0], A=10, B=11)
    record_outage(market, PAST[1])
    set_prices(market, PAST[1], "real_time", A=10, B=[30, 2, 2, 2] * 24)
    for day in PAST[:2]:
        set_prices(market, day, "flowgate", LINE=2)

    worst = measured(market, PAST[0], PAST[1], 2).results.get().worst

    assert worst == -16 * (3 + 2 + 2 + (15 if floor == "interval" else 0))
    assert [worst] == [*replay_prices(market, PAST[0], PAST[1], MON).owed.values()]


def test_the_tail_is_interpolated_and_a_tie_goes_to_the_earliest_window():
    tail = tail_of(np.arange(151) * 100)
    assert (tail.var_99, tail.es_99, tail.worst) == (Decimal("148.50"), Decimal("149.50"), 150)
    assert tail_of(np.array([1, 7, 7])).worst_window == 1
    assert apart([5, 9, 8, 0, 3, 0, 0], horizon=2, count=5) == [1, 4]


def test_the_change_in_an_energy_bill_is_the_engines(db):
    market, usual = make_market(start=TUE, settings={"energy.admin_fee": "0"}), date(2025, 5, 27)
    for day, lift in ((usual, 0), (PAST[0], 900)):
        price(market, day, "DASPP", LZ_A=[30 + lift + n for n in range(24)], N=20 + 2 * lift)
        price(market, day, "RTSPP", LZ_A=[40 + 3 * lift + n for n in range(96)], N=25 + 4 * lift)
        price(market, day, "RTSPPEW", LZ_A=41 + 5 * lift)
        for name, value, *path in (
            ("RTAML", list(range(96)), "LZ_A"),
            ("DAEP", list(range(24)), "LZ_A"),
            ("DAES", 7, "N"),
            ("RTOBL", 3, "N", "LZ_A"),
            ("RTQQEP", 8, "LZ_A"),
            ("RTQQES", 12, "N"),
            ("SSQ", 4, "N", "LZ_A"),
            ("RTMGSOGZ", 1, "LZ_A"),
        ):
            put(market, day, "Q", name, value, *path)
        put(market, day, "Q", "MEB", 6, "N", site="S", bus="B1")
        put(market, day, "Q", "GSSPLITSCA", 1, "N", site="S", resource="G1")
        put(market, day, "OTHER", "GSSPLITSCA", 2, "N", site="S", resource="G2")

    def bill(day):
        who = market.participants.get(code="Q").pk
        lines = {**settle_day(market, day, "DAM").lines()[who], **settle_day(market, day, "RTM").lines()[who]}
        return sum(amount for name, amount in lines.items() if name != "LARTRNAMT")

    run = measured(market, PAST[0], PAST[0], 1)

    assert run.results.get(counter_party__code="Q").worst == bill(PAST[0]) - bill(usual) > 1_000_000
    assert run.notes == ["Energy volumes are those of 2025-05-27."]


def test_dam_prices_stand_in_for_real_time_and_load_with_neither_is_counted(db):
    market, usual = make_market(), date(2025, 5, 26)
    price(market, usual, "RTSPP", LZ_A=30, LZ_B=30)
    for zone in ("LZ_A", "LZ_B"):
        put(market, usual, "RETAIL", "RTAML", 10, zone)
    price(market, PAST[0], "DASPP", LZ_A=9000)

    run = measured(market, PAST[0], PAST[0], 1)

    assert (run.results.get().worst, run.results.get().unpriced_mwh) == (960 * 8970, 960)
    assert "DAM prices stand in" in run.notes[1]


def three_losers():
    """In the storm's two windows X, Y and Z lose 16,000 and then 32,000 for each MW."""
    market = make_market()
    for code, mw in (("X", 3), ("Y", 2), ("Z", 1)):
        hold(market, code, MON, WED, mw=mw)
        post_collateral(market.counter_parties.get(code=code), MON, 20_000)
    for day, spread in zip(PAST, (0, 1000, 2000, -5), strict=True):
        set_prices(market, day, A=spread, B=0)
    load(market, "participants", "code,role", "CITY,QSE", "COOP,QSE")
    load(market, "activity", "participant,month,category,mwh", "CITY,2025-05,load,3", "COOP,2025-05,load,1")
    run_due(market)
    return market


def test_the_market_has_each_windows_uncovered_loss_and_who_would_bear_it(db):
    market = three_losers()
    measured(market, PAST[0], PAST[-1], 1)
    assert [tuple(row.values())[1:] for row in rows_of(market, "risk-windows")] == [
        (0, 0, 0, None, None),
        (40_000, 40_000, 2, "X", "Y"),
        (132_000, 120_000, 3, "X", "Y"),
        (0, 0, 0, None, None),
    ]
    for day, shares in ((None, [99_000, 33_000]), (PAST[1], [30_000, 10_000]), (PAST[0], [])):
        assert [row["share"] for row in rows_of(market, "risk-shares", day)] == shares
    with pytest.raises(UserError, match="no such window"):
        rows_of(market, "risk-shares", MON)


@pytest.mark.slow
def test_the_command_writes_the_table_and_the_plot(db, tmp_path):
    three_losers()
    out, plot = io.StringIO(), tmp_path / "risk.svg"
    history = ["--from", "2021-02-14", "--to", "2021-02-17", "--horizon", "2"]
    call_command("risk", *history, "--counter-party", "Z", "--format", "csv", "--plot", plot, stdout=out)
    assert out.getvalue().splitlines() == [
        "counter_party,windows,var_99,es_99,worst,worst_from,collateral,uncovered,unpriced_mwh",
        "Z,3,47678.40,48000.00,48000.00,2021-02-15,20000.00,28000.00,0.0",
    ]
    assert "Z: loss in the 2 days" in plot.read_text()
    for wrong, message in (("--plot=x.doc", "ends in"), ("--counter-party=NO", "no Counter-Party")):
        with pytest.raises(CommandError, match=message):
            call_command("risk", *history, wrong)


@pytest.mark.slow
def test_a_participant_measures_only_itself_and_the_pages_show_it(db, client):
    market, asked = three_losers(), {"first": "2021-02-14", "last": "2021-02-17", "horizon": 1}
    analyst, own = Api("credit-analyst"), Api("participant", market.counter_parties.get(code="Z"))
    whole = analyst.post("risk-runs", **asked).json()
    assert own.post("risk-runs", **asked).status_code == 202
    assert own.post("risk-runs", **asked, counter_party="X").status_code == 400
    run_due(market)
    assert [(row["counter_party"], row["worst"]) for row in own.rows("risk-results")] == [("Z", "32000.00")]
    assert own.get("risk-windows").status_code == 403

    client.force_login(analyst.user)
    page = client.get(f"/admin/risk/riskrun/{analyst.rows('risk-runs')[0]['id']}/change/").text
    assert "Who would bear the" in page and "99,000.00" in page and "<canvas" in page, whole


@pytest.mark.parametrize(
    ("first", "last", "horizon", "message"),
    [
        (TUE, MON, 1, "runs forward"),
        (MON, TUE, 0, "1 to 366 days"),
        (MON, TUE, 3, "No window of 3 days fits in the 2"),
        (MON, TUE, 1, "No prices are on file"),
    ],
)
def test_a_run_that_cannot_be_made_is_refused(db, first, last, horizon, message):
    with pytest.raises(UserError, match=message):
        request_risk(make_market(), first, last, horizon)


def test_late_meter_readings_leave_nobody_out_and_net_statements_are_named(db):
    market, latest = make_market(), date(2025, 5, 26)
    for day in (latest, latest - timedelta(7)):
        price(market, day, "RTSPP", LZ_A=30)
        for code in ("PROMPT", "GONE"):
            put(market, day, code, "RTAML", day.day, "LZ_A")
    put(market, latest - timedelta(7), "LATE", "RTAML", 2, "LZ_A")
    market.counter_parties.filter(code="GONE").update(terminated=MON)
    load(market, "participants", "code,role", "NET,QSE")
    load(market, "statements", "participant,stream,operating_day,amount", f"NET,RTM,{latest},5", settled="Y")
    price(market, PAST[0], "RTSPP", LZ_A=130)

    run = measured(market, PAST[0], PAST[0], 1)

    worst = dict(run.results.values_list("counter_party__code", "worst"))
    assert worst == {"PROMPT": 26 * 96 * 100, "LATE": 2 * 96 * 100, "GONE": 0, "NET": 0}
    assert "1 participant with statements but no volumes" in run.notes[-1]


def test_only_the_latest_runs_are_kept_and_one_partys_push_out_nobody_elses(db, monkeypatch):
    monkeypatch.setattr(requests, "KEPT", 2)
    market = make_market()
    hold(market, "X", MON, WED)
    set_prices(market, PAST[0], A=1, B=0)
    party, runs = market.counter_parties.get(code="X"), []
    for whose in (None, party, party, party):
        runs.append(request_risk(market, PAST[0], PAST[0], 1, whose))
        run_due(market)
    assert list(RiskRun.objects.order_by("pk")) == [runs[0], *runs[2:]]
