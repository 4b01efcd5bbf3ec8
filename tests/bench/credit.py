"""Credit under both ERCOT rulebooks, and FCE beside the same sums in DuckDB."""

import duckdb
import numpy as np
from django.db import transaction

from credit.rules.adders import path_adders
from credit.rules.book import OBL, Horizon
from credit.rules.fce_classic import ClassicExposure
from credit.rules.marks import History
from credit.services import Moment, ask_to_recalculate, recalculate_pending, running
from credit.services.exposure import as_book, cleared_prices
from credit.services.prices import load_history, load_samples
from crr.rules.blocks import day_of, hours_by_ending
from crr.services import load_crrs, load_points
from settlements.jobs.services import Day, run_through
from settlements.kernel.months import ONE_DAY, month_end, month_of
from settlements.markets.services import lock, rulebook_for
from tests.bench.harness import benchmark, rolled_back, stopwatch
from tests.bench.reference import DAY, LARGEST

REPEATS = 3


def whole_market(bench, name, target=None):
    with bench.timed(name, target), transaction.atomic():
        assert running.calculate_market(Day(lock(bench.market), DAY)) is None
    assert bench.market.credit_results.filter(date=DAY).count() == bench.market.counter_parties.count()


def one_party(bench, name, target=None):
    """The median of several, in a process that has done the work before, as a worker has."""
    party, seconds = bench.market.counter_parties.get(code=LARGEST), []
    for _ in range(REPEATS):
        with rolled_back():
            ask_to_recalculate(bench.market, [party.pk])
            with stopwatch() as timing:
                [result] = recalculate_pending(bench.market)
        assert result.fce
        seconds.append(timing.seconds)
    bench.figure(name, np.median(seconds), "s", at_most=target)


@benchmark("credit-classic")
def classic(bench):
    """Credit by the 2008 formulas, from PostgreSQL to stored results."""
    whole_market(bench, "Credit for the whole market", 1)
    bench.memory("Peak memory of the credit run", 1500)
    one_party(bench, "Credit for one Counter-Party with 15,000 CRRs", 0.3)


@benchmark("credit-2026", reference="ercot-2026")
def current(bench):
    """Credit by today's formulas, once the day before has run."""
    with rolled_back():
        whole_market(bench, "The whole market under ercot-2026, in a new process")
    with rolled_back():
        running.calculate_market(Day(lock(bench.market), DAY - ONE_DAY))
    with rolled_back():
        whole_market(bench, "Credit for the whole market under ercot-2026", 2)
    bench.memory("Peak memory of the ercot-2026 run", 2000)
    one_party(bench, "Credit for one Counter-Party under ercot-2026", 0.1)
    with bench.timed("A whole day's close under ercot-2026"):
        run_through(bench.market, DAY)


@benchmark("credit-adders", reference="ercot-2026")
def adders(bench):
    """Adders from the hourly prices in PostgreSQL, with nothing cached."""
    market, points, paths = bench.market, len(load_points(bench.market)), int(60_000 * bench.size)
    market.credit_daily_means.all().delete()
    pairs = np.random.default_rng(1).choice(points * points, min(paths, points * points), replace=False)
    source, sink, block = (
        one.ravel() for one in np.broadcast_arrays(*np.divmod(pairs, points), np.arange(3)[:, None])
    )
    with bench.timed(f"Adders for {len(pairs):,} paths in three blocks", 10):
        found = path_adders(load_samples(market, DAY, points, rulebook_for(market)), source, sink, block)
    assert np.isfinite(found.adder).all()


# Factorised as the arrays are: days are counted once for each span, obligations and flowgate rights are
# averaged by point, and only the paths and hours that options use meet the price history.
# It has no missing prices to handle.
FCE_SQL = """
WITH held AS (
    SELECT *, greatest(start, $day + 1) AS first,
           CASE WHEN hedge = 0 THEN stop ELSE least(stop, $short) END AS last
    FROM crrs WHERE stop > $day AND (hedge = 0 OR start <= $short)
), spans AS (
    SELECT block, first, last, month, shape, count(*) AS days, any_value(hours) AS hours
    FROM (SELECT DISTINCT block, first, last FROM held) JOIN calendar USING (block)
    WHERE day BETWEEN first AND last GROUP BY ALL
), strips AS (
    SELECT party, hedge, source, sink, block, month, shape, price, mw * days AS mw_days, hours
    FROM held JOIN spans USING (block, first, last)
), points AS (
    SELECT point, shape, sum(n * weight * price) AS value
    FROM prices JOIN weights USING (day) JOIN shapes USING (hour) GROUP BY ALL
), options AS ({options}
), valued AS (
    SELECT party, hedge, mw_days, hours, b.value - a.value AS value,
           CASE WHEN hedge = 0 THEN coalesce(round(x.price - y.price, 6), s.price) ELSE s.price END AS acp
    FROM strips s
    JOIN points a ON a.point = s.source AND a.shape = s.shape
    JOIN points b ON b.point = s.sink AND b.shape = s.shape
    LEFT JOIN cleared x ON x.point = s.source AND x.month = s.month AND x.block = s.block
    LEFT JOIN cleared y ON y.point = s.sink AND y.month = s.month AND y.block = s.block
    WHERE hedge <> 1
    UNION ALL
    SELECT party, hedge, mw_days, hours, value, price
    FROM strips JOIN options USING (source, sink, shape) WHERE hedge = 1
)
SELECT party, hedge, sum(mw_days * (0.25 * acp * hours + value)) AS fmm,
       sum(mw_days * hours * CASE WHEN acp > 15 THEN 150 / acp ELSE 10 - least(acp, 0) END) AS acpe
FROM valued GROUP BY ALL
"""
BY_ROWS = """
    SELECT source, sink, shape, sum(n * weight * greatest(b.price - a.price, 0)) AS value
    FROM (SELECT DISTINCT source, sink, shape FROM strips WHERE hedge = 1) JOIN shapes h USING (shape)
    JOIN prices a ON a.point = source AND a.hour = h.hour JOIN weights w ON w.day = a.day
    JOIN prices b ON b.point = sink AND b.hour = h.hour AND b.day = a.day GROUP BY ALL
"""
# A sterner baseline, in generated SQL: prices have a column for each hour, and the sums are unrolled.
_HOURLY = ", ".join(f"sum(weight * greatest(b.h{n} - a.h{n}, 0)) AS h{n}" for n in range(24))
BY_COLUMNS = f"""
    SELECT source, sink, shape, {" + ".join(f"p.h{n} * s.h{n}" for n in range(24))} AS value
    FROM (
        SELECT source, sink, {_HOURLY} FROM (SELECT DISTINCT source, sink FROM strips WHERE hedge = 1)
        JOIN wide_prices a ON a.point = source JOIN weights w ON w.day = a.day
        JOIN wide_prices b ON b.point = sink AND b.day = a.day GROUP BY ALL
    ) p, wide_shapes s
"""


@benchmark("credit-fce")
def fce_beside_duckdb(bench):
    """FCE on loaded data, and the same sums in DuckDB with all its threads. Best of three."""
    market, rules, first = bench.market, rulebook_for(bench.market), month_of(DAY)
    crrs, points = load_crrs(market, DAY, first=DAY + ONE_DAY), len(load_points(market))
    owners, party = np.unique(crrs.owner, return_inverse=True)
    book, hours = as_book(crrs, party, points), hours_by_ending(first, month_end(day_of(crrs.end.max())))
    history, cleared = load_history(market, DAY, True), cleared_prices(Moment.now(market), first)

    def in_arrays():
        return ClassicExposure(
            book, len(owners), Horizon(DAY, first, hours), History(DAY, history.prices), cleared, rules
        )

    ours, exposure = best_of(in_arrays)
    bench.figure("FCE on loaded data", ours, "s")
    database = tables(book, exposure.horizon, hours, history, cleared, points)
    span = {"day": DAY.toordinal(), "short": exposure.horizon.short_end}
    for name, options, target in (("DuckDB", BY_ROWS, 5), ("DuckDB, unrolled by hour", BY_COLUMNS, 10)):
        query = FCE_SQL.format(options=options)
        theirs, sums = best_of(lambda query=query: database.execute(query, span).fetchnumpy())
        gap = np.abs(exposure.fmm[sums["hedge"], sums["party"]] - sums["fmm"]).max()
        gap = max(gap, np.abs(exposure.acpe[sums["party"]] - sums["acpe"])[sums["hedge"] == OBL].max())
        assert len(sums["fmm"]) == np.count_nonzero(exposure.fmm)
        bench.figure(f"The same sums in {name}", theirs, "s")
        bench.figure(f"FCE beside {name}", theirs / ours, "times", at_least=target)
        bench.figure(f"Largest difference from {name}", gap, "$", at_most=0.005)


def best_of(work):
    seconds = []
    for _ in range(REPEATS):
        with stopwatch() as timing:
            answer = work()
        seconds.append(timing.seconds)
    return min(seconds), answer


def tables(book, horizon, hours, history, cleared, points):
    database, shapes, prices = duckdb.connect(), horizon.shapes, history.prices

    def create(name, **columns):
        database.register(
            "given", {key: np.ascontiguousarray(value).ravel() for key, value in columns.items()}
        )
        database.execute(f"CREATE TABLE {name} AS SELECT * FROM given")

    names = ("party", "hedge", "source", "sink", "block", "start", "mw", "price")
    create("crrs", stop=book.end, **{name: getattr(book, name) for name in names})
    day, block = np.nonzero(hours.any(axis=2))
    shape = (hours[day, block][:, None] == shapes).all(axis=2).argmax(axis=1)
    month = np.searchsorted([month.toordinal() for month in horizon.months], day + horizon.first, "right") - 1
    create(
        "calendar",
        day=day + horizon.first,
        block=block,
        month=month,
        shape=shape,
        hours=shapes.sum(axis=1)[shape],
    )
    shape, hour = np.nonzero(shapes)
    create("shapes", shape=shape, hour=hour.astype(np.int32), n=shapes[shape, hour])
    create("wide_shapes", shape=np.arange(len(shapes)), **{f"h{n}": shapes[:, n] for n in range(24)})
    point, hour, day = np.indices(prices.shape, np.int32)
    create("prices", point=point, hour=hour, day=day, price=prices)
    create("wide_prices", point=point[:, 0], day=day[:, 0], **{f"h{n}": prices[:, n] for n in range(24)})
    create("weights", day=day[0, 0], weight=history.means.sum(axis=1) / 4)
    # A point's auction price is known only beside another's, so each is taken against the first.
    month, block, point = np.indices((len(horizon.months), 3, points), np.int32).reshape(3, -1)
    create("cleared", month=month, block=block, point=point, price=cleared(month, block, point, 0 * point))
    return database
