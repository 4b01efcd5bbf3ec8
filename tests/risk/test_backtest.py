from datetime import date

import numpy as np
import pytest

from credit.risk.rules.backtest import moved, score
from credit.risk.services.requests import request_backtest
from credit.services import Moment, assess
from crr.rules.blocks import day_number, day_of, hour_endings
from crr.rules.book import Crrs
from crr.services import ensure_points, record_prices
from settlements.jobs.services import run_due
from settlements.kernel.months import ONE_DAY, add_months, each_day, month_end
from settlements.markets.rules.prices import Grid
from tests.support.crr import hold, rows_of, set_prices
from tests.support.markets import make_market

JUNE, FEBRUARY = date(2025, 6, 1), date(2021, 2, 1)
BOOK = (
    {"hedge": "OBL", "block": "PeakWD", "mw": 10, "price": -2},
    {"hedge": "OBL", "block": "Off-peak", "mw": 4, "price": 20, "source": "B", "sink": "A"},
    {"hedge": "OPT", "block": "PeakWE", "mw": 7, "price": 1},
)


def backtested(market, first, last):
    test = request_backtest(market, first, last)
    run_due(market)
    test.refresh_from_db()
    return test


def test_a_crr_keeps_its_days_of_the_month():
    spans = [
        (date(2025, 5, 1), date(2025, 9, 30)),
        (date(2025, 6, 3), date(2025, 6, 9)),
        (date(2025, 6, 30),) * 2,
    ]
    start, end = np.array([[*map(day_number, span)] for span in spans]).T
    found = moved(Crrs.of(start=start, end=end), JUNE, FEBRUARY)
    assert [(day_of(a).day, day_of(b).day) for a, b in zip(found.start, found.end, strict=True)] == [
        (1, 28),
        (3, 9),
    ]


def test_a_gain_is_never_short_and_a_negative_fce_secures_nothing():
    found = score([JUNE, FEBRUARY], np.array([[-50, 300], [100, 100]]), np.array([[-90, -90], [100, 0]]))
    assert (found.days_short, found.party_days_short, found.worst_shortfall, found.worst_day) == (
        1,
        2,
        4,
        FEBRUARY,
    )


def test_a_storm_after_a_calm_month_is_short_under_both_rulebooks(db):
    market = make_market()
    hold(market, "X", JUNE, month_end(JUNE), mw=10, price=-2)
    hold(market, "X", JUNE, month_end(JUNE), sink="NODE")
    for day in each_day(date(2020, 12, 1), date(2021, 3, 2)):
        set_prices(market, day, A=1003 if day == date(2021, 2, 15) else 3, B=0)

    test = backtested(market, date(2021, 1, 31), FEBRUARY)

    mwh = 20 * 16 * 10
    [row] = rows_of(market, "backtest-days")
    assert (row["loss"], row["history_days"]) == (3 * mwh + 160_000, 62)
    assert (row["fce_classic"], row["fce_2026"]) == (12 * mwh, 3 * mwh)  # ACPE, and PWA
    assert [row["worst_shortfall"] for row in rows_of(market, "backtest")] == [160_000 - 9 * mwh, 160_000]
    assert [row["month"] for row in rows_of(market, "backtest-months")] == ["2021-02"] * 2
    assert "1 of 2 CRRs have no prices" in test.notes[1] and "2021-03" in test.notes[2]
    assert "followed by a whole month" in backtested(market, FEBRUARY, FEBRUARY).job.error


@pytest.mark.parametrize(
    ("rulebook", "column"), [("ercot-classic", "fce_classic"), ("ercot-2026", "fce_2026")]
)
@pytest.mark.slow
def test_a_days_fce_is_the_credit_runs(db, rulebook, column):
    day, settings = date(2021, 10, 12), {"credit.adder.years": "1"}
    market, coming = (
        make_market(rulebook=rulebook, start=day + ONE_DAY, settings=settings),
        add_months(day, 1),
    )
    ensure_points(market, ["A", "B"])
    rng, days = np.random.default_rng(1), each_day(date(2020, 8, 1), month_end(coming))
    grids = {d: Grid(np.arange(2), rng.integers(0, 9000, (len(hour_endings(d)), 2)) * 10_000) for d in days}
    record_prices(market, "dam", grids)
    for terms in BOOK:
        hold(market, "X", coming, month_end(coming), **terms)
    [credit] = assess(Moment.now(market), list(market.counter_parties.all()))

    request_backtest(market, day - 2 * ONE_DAY, day, coming)
    run_due(market)

    assert rows_of(market, "backtest-days")[-1][column] == credit.terms["fce"] > 0
