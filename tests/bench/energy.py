"""Settling energy: a day the size of ERCOT's, its arithmetic beside DuckDB's, and a month resettled."""

from dataclasses import replace
from datetime import timedelta

from django.conf import settings
from django.db import transaction

from config.runtime.embedded import Valkey
from settlements.energy.rules.engine import compute, finish
from settlements.energy.rules.inputs import Inputs
from settlements.energy.services.determinants import load_determinants, record_determinants
from settlements.energy.services.prices import day_prices
from settlements.energy.tasks import settle_energy
from settlements.jobs.services import Day, run_through
from settlements.markets.checks import check_books
from settlements.markets.services import change_setting, lock
from settlements.store import fetch
from tests.bench import _energy_sql as sql
from tests.bench._energy_day import DAY, Shape, open_market, put_determinants, put_prices
from tests.bench._services import workers
from tests.bench.harness import benchmark, stopwatch

RESETTLED_DAYS = 30
RESULTS = (
    "energy_energyrun",
    "energy_computedstatement",
    "billing_statement",
    "billing_statementline",
    "billing_item",
)


def market_of(size, code, days=1):
    """Its first day is the one on which the last operating day's Initial is due."""
    market = open_market(size, code, start=DAY + timedelta(days - 1 + 10))
    change_setting(market, "payments.assume_paid", "true")
    for day in (DAY + timedelta(n) for n in range(days)):
        put_prices(market, Shape.of(size), day)
        put_determinants(market, Shape.of(size), day)
    return market


@transaction.atomic
def settle(market, later=0):
    settle_energy(Day(lock(market), market.business_date + timedelta(later)))


def on_disk():
    query = "SELECT sum(pg_total_relation_size(name)) FROM unnest(%(tables)s::text[]) name"
    return int(fetch(query, tables=list(RESULTS))[0][0])


@benchmark("energy-day", reference=None)
def energy_day(bench):
    """A day the size of ERCOT's, from PostgreSQL to stored DAM and RTM statements, and ten times the rows."""
    market, before = market_of(bench.size, "DAY"), on_disk()
    with bench.timed("Settle a day's DAM and Initial statements", target=3) as one:
        settle(market)
    bench.memory("Peak memory", 1000)
    assert market.statements.exclude(item=None).count() > len(Shape.of(bench.size).qses)
    settle(market, later=180)
    assert market.energy_runs.count() == 4 and check_books(market) == []
    bench.figure("A year of such runs and statements on disk", (on_disk() - before) * 365 / 1e9, "GB")
    market = market_of(10 * bench.size, "TEN")
    with bench.timed("Settle ten times the rows") as ten:
        settle(market)
    bench.figure("Ten times the rows, against the day", ten.seconds / one.seconds, "times", at_most=11)


@benchmark("energy-arithmetic", reference=None)
def energy_arithmetic(bench):
    """That day's charges from inputs in memory, by the engine and by DuckDB. The best of five of each."""
    market = market_of(bench.size, "SUMS")
    determinants, prices = load_determinants(market, DAY), day_prices(market, DAY)
    codes, db = dict(market.participants.values_list("pk", "code")), sql.loaded(determinants, prices)

    def ours():
        parts = {s: compute(s, Inputs(determinants, prices, {"LAFF": 0})) for s in ("DAM", "RTM")}
        return [finish(stream, [part], codes) for stream, part in parts.items()]

    def theirs():
        db.execute(f"CREATE OR REPLACE TABLE answer AS ({sql.DAM}) UNION ALL ({sql.RTM})")

    seconds = {}
    for name, work in (("the engine", ours), ("DuckDB", theirs)):
        timings = []
        for _ in range(5):
            with stopwatch() as timing:
                work()
            timings.append(timing)
        seconds[name] = min(timing.seconds for timing in timings)
        bench.figure(f"The day's charges in {name}", seconds[name], "s")
        bench.figure(f"CPU for them in {name}", min(timing.cpu for timing in timings), "s")
    bench.figure(
        "The engine's speed against DuckDB's", seconds["DuckDB"] / seconds["the engine"], "times", at_least=1
    )
    cells = {
        (name, who, period, cents)
        for amounts in ours()
        for name, column in amounts.charges.items()
        for who, row in zip(column.keys["participant"].tolist(), column.values.tolist(), strict=True)
        for period, cents in enumerate(row)
        if cents
    }
    assert cells == set(db.execute("SELECT * FROM answer WHERE cents <> 0").fetchall())
    bench.figure("Amounts on which the two agree", len(cells), "")


@benchmark("energy-resettle", reference=None)
def energy_resettle(bench):
    """Thirty such days are invoiced. Every load is then corrected, and one close on two workers bills it."""
    market = market_of(bench.size, "MONTH", RESETTLED_DAYS)
    change_setting(market, "resettlement.quiet_days", "0")
    change_setting(market, "energy.part_size", str(int(2_000_000 * bench.size)))
    run_through(market, market.start)
    for day in (DAY + timedelta(n) for n in range(RESETTLED_DAYS)):
        load = load_determinants(market, day, names=["RTAML"])["RTAML"]
        record_determinants(market, day, {"RTAML": replace(load, values=load.values + 100)}, "resettlement")
    with Valkey(settings.HOME).held() as broker, workers(2, broker.url) as memory:
        with bench.timed(f"A close that resettles {RESETTLED_DAYS} days, on two workers", target=60):
            run_through(market, market.start + timedelta(1))
        bench.figure("Peak memory of a worker", max(memory) / 2**20, "MB", at_most=1000)
    assert market.energy_runs.filter(run="resettlement", statements__gt=0).count() == RESETTLED_DAYS
    with bench.timed("gridsettle check"):
        assert check_books(market) == []
