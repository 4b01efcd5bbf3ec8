"""Historical risk, and the same losses from DuckDB."""

from datetime import timedelta

import duckdb
import numpy as np
import polars as pl

from credit.risk.services.requests import request_risk
from crr.rules.blocks import BLOCKS, day_number
from crr.rules.book import FGR, OPT
from crr.services import load_crrs
from settlements.jobs.services import run_due
from settlements.kernel.months import ONE_DAY, each_day
from tests.bench.harness import benchmark
from tests.bench.reference import DAY, LARGEST, Shape, data
from tests.bench.reference.market import add_prices
from tests.support.plain_risk import block_of, endings

HORIZON, SAMPLE_DAYS = 30, 365
LAST = DAY - timedelta(10)
FIRST = LAST - timedelta(3 * 365)

_EARNED = f"CASE WHEN c.hedge = {OPT} THEN greatest(k.cents - s.cents, 0) ELSE k.cents - s.cents END"
# Each query gives each day's mills, by window. The first follows the definition.
BY_DEFINITION = f"""
    SELECT s.day - h.n AS start, sum(c.tenths * {_EARNED}) AS mills
    FROM crrs c JOIN horizon h ON h.block = c.block AND h.day BETWEEN c.first AND c.last
    JOIN prices s ON s.point = c.source AND s.ending = h.ending
    JOIN prices k ON k.point = c.sink AND k.day = s.day AND k.ending = s.ending
    GROUP BY start, h.n
"""
# The second is tuned by hand to value each past hour once, as gridsettle does.
TUNED = f"""
    WITH hourly AS MATERIALIZED (
        SELECT c.block, c.first, c.last, s.day, s.ending, sum(c.tenths * {_EARNED}) AS mills
        FROM crrs c JOIN (SELECT DISTINCT block, ending FROM horizon) h ON h.block = c.block
        JOIN prices s ON s.point = c.source AND s.ending = h.ending
        JOIN prices k ON k.point = c.sink AND k.day = s.day AND k.ending = s.ending
        GROUP BY ALL
    )
    SELECT c.day - h.n AS start, sum(mills) AS mills
    FROM hourly c
    JOIN horizon h ON h.block = c.block AND h.ending = c.ending AND h.day BETWEEN c.first AND c.last
    GROUP BY start, h.n
"""


def measured(market, first, party=None):
    run = request_risk(market, first, LAST, HORIZON, party)
    run_due(market)
    run.refresh_from_db()
    assert run.status == "done", run.job.error
    return run


@benchmark("risk")
def risk(bench):
    """Three years of 30-day windows; and the largest Counter-Party's over a year, beside DuckDB."""
    market, shape = bench.market, Shape.of(bench.size)
    add_prices(market, shape, FIRST, LAST)
    run_due(market)
    with bench.timed("Three years of 30-day windows, from request to stored results", target=30):
        run = measured(market, FIRST)
    bench.memory("Memory", 2048)
    assert run.results.count() == shape.parties and not run.results.exclude(unpriced_mwh=0).exists()

    first, party = LAST - (SAMPLE_DAYS - 1) * ONE_DAY, market.counter_parties.get(code=LARGEST)
    with bench.timed("The sample, from request to stored results") as ours:
        losses = measured(market, first, party).results.get().cents[0].tolist()
    database = _database(market, shape, party, first)
    for name, query, target in (("by definition", BY_DEFINITION, 0.2), ("tuned by hand", TUNED, None)):
        with bench.timed(f"The sample in DuckDB, {name}, with its tables loaded") as theirs:
            found = database.sql(
                f"SELECT -sum(sign(mills) * ((abs(mills) + 5) // 10)) FROM ({query})"
                f" WHERE start BETWEEN 0 AND {SAMPLE_DAYS - HORIZON} GROUP BY start ORDER BY start"
            ).fetchall()
        assert [cents for (cents,) in found] == losses
        bench.figure(f"Our time over DuckDB's, {name}", ours.seconds / theirs.seconds, "×", at_most=target)


def _database(market, shape, party, first):
    """A flowgate is one more point, and its right a path to it from a point whose price is 0."""
    days = list(each_day(DAY, DAY + timedelta(HORIZON - 1)))
    held = load_crrs(market, first=DAY, last=days[-1], owners=party.participants.values_list("pk", flat=True))
    right, tables = held.hedge == FGR, []
    crrs = {name: getattr(held, name).astype(np.int64) for name in ("hedge", "block", "tenths")}
    crrs |= {"first": held.start, "last": held.end, "source": np.where(right, shape.points, held.source)}
    crrs["sink"] = np.where(right, shape.points + 1 + held.flowgate, held.sink)
    hours = [
        (n, day_number(day), BLOCKS.index(block_of(day, ending)), ending)
        for n, day in enumerate(days)
        for ending in endings(day)
    ]
    for n, day in enumerate(each_day(first, LAST)):
        had = endings(day)
        columns = (
            data.dam_prices(shape, day).values,
            np.zeros((len(had), 1), int),
            data.flowgate_prices(shape, day).values,
        )
        cents = np.hstack(columns)[[had.index(e if e in had else e - 1) for e in range(1, 25)]] // data.CENT
        ending, point = np.indices(cents.shape, np.int32).reshape(2, -1)
        tables.append(pl.DataFrame({"day": n, "ending": ending + 1, "point": point, "cents": cents.ravel()}))
    frames = {
        "crrs": pl.DataFrame(crrs),
        "horizon": pl.DataFrame(hours, ["n", "day", "block", "ending"], orient="row"),
        "prices": pl.concat(tables),
    }
    database = duckdb.connect()
    for name, frame in frames.items():
        database.register("given", {column.name: column.to_numpy() for column in frame})
        database.sql(f"CREATE TABLE {name} AS FROM given")
    return database
