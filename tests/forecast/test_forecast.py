"""Estimates, scenarios, the command, and the stored base case."""

import csv
import io
from datetime import date, timedelta
from decimal import Decimal
from xml.etree import ElementTree

import numpy as np
import pytest
from django.core.management import CommandError, call_command

from credit.forecast.rules import estimates
from credit.forecast.services import requests
from credit.rules.terms import TERMS
from settlements.files.reporting import build
from settlements.jobs.models import Heartbeat
from settlements.jobs.services import perform, run_through
from settlements.jobs.services.heartbeats import record_heartbeat
from settlements.markets.rules.prices import Grid
from tests.support.access import browser_for
from tests.support.credit import flat_prices, store_prices
from tests.support.crr import load, rows_of
from tests.support.energy import price, put
from tests.support.forecast import FRI, MON, STATEMENTS, THU, TUE, WED, ahead, column, file, retailer

slow = pytest.mark.slow


def command(*args):
    out = io.StringIO()
    call_command("forecast", *map(str, args), stdout=out, stderr=io.StringIO())
    return out.getvalue()


def test_prices_follow_the_hour_ending_across_clock_changes():
    spring, autumn = date(2025, 3, 9), date(2025, 11, 2)
    grid = Grid(np.array([0]), np.array([[1], [2], *([n] for n in range(4, 25))]))
    moved = estimates.moved_prices(grid, spring, autumn, Decimal(2))
    assert moved.values.ravel().tolist() == [2, 4, 4, 4, *range(8, 50, 2)]
    assert estimates.day_like(MON, [MON - timedelta(n) for n in (1, 7, 14, -7)]) == MON - timedelta(7)
    assert estimates.day_like(MON, [MON - timedelta(2)]) == MON - timedelta(2)
    assert estimates.price_ratio(Decimal(30), [Decimal(-5), Decimal(5)]) is None


def test_statements_are_estimated_and_calls_are_shown_but_never_breach(db):
    market = retailer(collateral=250)
    # Its latest four Tuesdays average $200, and this Tuesday's price is half as high again.
    load(market, "statements", f"{STATEMENTS},version", "A,DAM,2025-05-27,500,2", settled="Y")
    store_prices(market, flat_prices("06-03", "06-03", HB_HUBAVG=30))
    load(market, "statements", STATEMENTS, f"A,DAM,{MON},40")
    outlook = ahead(market, MON + timedelta(8))
    # Monday's $40 is invoiced on Wednesday and paid on the next Tuesday, through which it counts.
    tpe = column(outlook, "tpe")
    assert [one - tpe[0] + 40 for one in tpe[:5]] == [40, 340, 440, 540, 640]
    assert column(outlook, "estimated")[:3] == [0, 300, 400]
    assert column(outlook, "collateral") == [250] * 7 and column(outlook, "required") == tpe
    assert sum(column(outlook, "call")) == max(tpe) - 250


@slow
def test_a_dam_statement_is_awaited_until_its_invoice_date(db):
    market = retailer()
    run_through(market, WED)  # Monday's invoice date has passed, and Tuesday's and Wednesday's have not
    assert column(ahead(market, THU), "out") == [300]


@slow
def test_the_command_leads_with_a_sentence_and_draws_a_chart(db, tmp_path):
    retailer(collateral=250)
    chart = tmp_path / "a.svg"
    text = " ".join(command("--through", FRI, "--counter-party", "A", "--chart", chart).split())
    assert text.startswith("A will be called for $50.00 on Wednesday 4 June, due on Friday 6 June")
    assert "Call $50" in "".join(ElementTree.parse(chart).getroot().itertext())

    rows = list(
        csv.DictReader(
            io.StringIO(command("--through", FRI, "--scale-prices", 2, "--save", "hot", "--format", "csv"))
        )
    )
    assert list(rows[0])[:23] == [
        "date",
        "counter_party",
        *TERMS["balances"],
        "call",
        "call_due",
        "estimated",
    ]
    shown = [(row["tpe"], row["base_tpe"], row["call"], row["cash_needed"]) for row in rows[::2]]
    assert shown[:4] == [
        ("200.00", "100.00", "0.00", "0.00"),
        ("400.00", "200.00", "150.00", "0.00"),
        ("600.00", "300.00", "200.00", "0.00"),
        ("800.00", "400.00", "200.00", "150.00"),
    ]
    assert "+$100.00" in rows[0]["against_base"] and "+$200.00" in rows[1]["why"]
    again = command("--through", TUE, "--scenario", "hot", "--format", "csv")
    assert list(csv.DictReader(io.StringIO(again))) == rows[:4]


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ("--through 2025-06-01", "from the open day"),
        ("--through 2026-06-01", "up to 92 days"),
        ("--scale-prices -1", "scaled by 0 to"),
        ("--replay 2021-02-01 2021-02-09", "No prices are on file"),
        ("--set credit.margn=1", "Did you mean"),
        ("--default NOBODY", "no Counter-Party 'NOBODY'"),
        ("--counter-party NOBODY", "no Counter-Party 'NOBODY'"),
        ("--import statements=missing.csv", "cannot be read"),
        ("--scenario none", "No scenario is saved"),
        ("--chart a.doc", "ends in .svg"),
    ],
)
def test_a_mistake_gets_one_message(db, args, message):
    from tests.support.markets import make_market

    make_market()
    with pytest.raises(CommandError, match=message):
        command(*args.split())


@slow
def test_a_replay_prices_crrs_and_statements_from_the_open_day(db):
    market = retailer()
    store_prices(market, flat_prices("2021-02-15", "2021-02-16", HB_HUBAVG=2000, N=1990))
    held = "CRR_ID,AccountHolder,HedgeType,Source,Sink,StartDate,EndDate,TimeOfUse,MW"
    crr = file("crr-holdings", held, f"1,AH,OBL,HB_HUBAVG,N,{MON},{WED},PeakWD,1")
    outlook = ahead(market, replay=(date(2021, 2, 15), date(2021, 2, 16)), files=[crr])
    # Each replayed day: 100 times the price, and 16 hours at $10 against it. Then the usual $5 in its favour.
    assert column(outlook, "out") == [10_160, 20_320, 20_320 + 100 - 80]
    assert column(outlook, "base_tpe") == [100, 200, 300]


@slow
def test_volumes_are_those_of_the_latest_such_weekday_at_the_estimated_prices(db):
    market = retailer()
    load(market, "participants", "code,role", "L,QSE")
    for back, mw in ((14, 9), (7, 2)):
        put(market, MON - timedelta(back), "L", "DAEP", {0: mw}, "N")
        price(market, MON - timedelta(back), "RTSPP", N=25)
    known = ahead(market, MON, "L", scale=Decimal(3)).days[0]
    assert (known.tpe - known.base_tpe, known.estimated) == (2 * 25 * (3 - 1), 2 * 25 * 3)


@slow
def test_estimated_awards_for_tomorrow_count_wherever_the_forecast_ends(db):
    market = retailer(**{"credit.method": "2026"})
    load(market, "participants", "code,role", "L,QSE")
    for past, mw in ((MON - timedelta(7), 2), (TUE - timedelta(7), 4)):
        put(market, past, "L", "DAEP", {0: mw}, "N")
        price(market, past, "RTSPP", N=25)
    short, longer = (ahead(market, last, "L").days[0] for last in (MON, TUE))
    assert short.terms == longer.terms and Decimal(short.terms["udaa"]) >= (2 + 4) * 25
    assert short.estimated >= (2 + 4) * 25


@slow
def test_another_partys_default_reaches_pul(db):
    market = retailer(collateral=0)
    load(
        market,
        "activity",
        "participant,month,category,mwh",
        *(f"{c},2025-0{m},load,5" for c in "AB" for m in (4, 5)),
    )
    assert column(ahead(market, MON, as_participant=True, market_loss=Decimal(9000)), "pul") == [4500]
    # B's first invoice, of $100, falls due on the next Tuesday, and only A is left to bear it.
    pul = column(ahead(market, TUE + timedelta(7), defaulters=["B"]), "pul")
    assert (pul[-2], pul[-1]) == (0, 100)


@slow
def test_the_base_case_tells_a_party_once_and_is_scored(db, settings):
    settings.HEARTBEAT_SECONDS = 600  # so that one heartbeat lasts, however slow the machine
    market = retailer(collateral=350, **{"forecast.refresh": "always", "forecast.days": "4"})
    load(market, "statements", STATEMENTS, *(f"{c},DAM,{day},100" for c in "AB" for day in (MON, TUE, WED)))
    run_through(market, MON)
    assert not market.jobs.filter(kind=requests.REFRESH_BASE).exists()  # there is no worker to do it

    record_heartbeat("worker", Heartbeat.Role.WORKER, ["analysis"])
    for day in (TUE, WED):
        run_through(market, day)  # which neither runs the job nor waits for it
        assert perform(market.jobs.get(kind=requests.REFRESH_BASE, status="pending").pk)
    told = market.notices.filter(kind="call-foreseen").order_by("counter_party")
    assert [(one.counter_party.code, one.subject) for one in told] == [
        (code, "A collateral call of $50.00 is foreseen for 2025-06-05") for code in "AB"
    ]
    a = market.counter_parties.get(code="A")
    page = browser_for("participant", a).get(f"/admin/markets/counterparty/{a.pk}/change/")
    assert "is foreseen for Thursday 5 June" in page.text
    assert {row["counter_party"] for row in build("forecast", market, counter_party=a).records()} == {"A"}

    load(market, "statements", STATEMENTS, f"A,DAM,{THU},130", f"B,DAM,{THU},10")
    run_through(market, THU)
    scores = rows_of(market, "forecast-scores", THU)
    assert [(row["days_ahead"], row["counter_party"], row["error"], row["outcome"]) for row in scores] == [
        (ahead, *rest) for ahead in (1, 0) for rest in (("A", -30, "foreseen"), ("B", 90, "false alarm"))
    ]
