"""Repossessing a very large book, and clearing a very large auction. Both go through the day's close."""

from datetime import date

import numpy as np
import polars as pl
from django.db import connection

from crr import services
from crr.rules.blocks import BLOCKS, day_number
from crr.rules.book import Crrs
from settlements.defaults.services import record_declaration
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.jobs.services import run_through
from settlements.kernel.months import add_months, month_end
from settlements.markets.checks import check_books
from settlements.markets.services import create_market
from tests.bench.harness import benchmark
from tests.support.networks import random_auction

START = date(2025, 6, 2)
NO_CREDIT_RUN = {"credit.frequency": "never"}  # it has benchmarks of its own


def load(market, kind, /, **columns):
    run_import(market, kind, [SourceFile(f"{kind}.csv", pl.DataFrame(columns).write_csv().encode())])


def names(prefix, numbers):
    return prefix + pl.Series(numbers).cast(pl.String)


def add_auction(market, name, kind, start, months, opens, closes, results):
    span = {"start": start, "end": month_end(add_months(start, months - 1))}
    dates = {"bids_open": opens, "bids_close": closes, "results_date": results}
    load(market, "auctions", auction=name, kind=kind, **span, **dates)


@benchmark("liquidation", reference=None)
def liquidation(bench):
    """Repossess 50,000 CRRs of one to six months each, over three years, and plan their offers."""
    count, rng = int(50_000 * bench.size), np.random.default_rng(4)
    firsts = np.array([day_number(add_months(START, 1 + n)) for n in range(43)])
    for method in ("aggregated", "rolling"):
        market = create_market(
            method, "ercot-classic", START, settings={"liquidation.method": method, **NO_CREDIT_RUN}
        )
        load(market, "participants", code=["X"], role="CRRAH")
        services.ensure_points(market, names("P", np.arange(1000)))
        for n in range(1, 6):
            opens = add_months(START, n).replace(day=15)
            add_auction(
                market,
                f"Seq{n}",
                "long_term",
                add_months(START, 1 + 6 * n),
                6,
                opens,
                opens,
                month_end(opens),
            )
        first = rng.integers(36, size=count)
        book = Crrs.of(
            owner=market.participants.get().pk,
            hedge=rng.random(count) < 0.75,
            block=rng.integers(3, size=count),
            source=rng.integers(500, size=count),
            sink=rng.integers(500, 1000, size=count),
            start=firsts[first],
            end=firsts[first + rng.integers(1, 7, size=count)] - 1,
            tenths=rng.integers(1, 500, size=count),
            micros=rng.integers(-2_000_000, 5_000_000, size=count),
        )
        services.record_crrs(market, "holdings", services.NewCrrs(book))
        record_declaration(market.counter_parties.get(), "D1", START)
        connection.cursor().execute("ANALYZE")
        with bench.timed(f"Repossess and offer {count:,} CRRs, {method}", target=5):
            run_through(market, START)
        assert market.liquidations.get().repossessions.get().count == count
        assert check_books(market) == []


@benchmark("auction", reference=None)
def auction(bench):
    """Clear a monthly auction of 100,000 bids on a meshed network of 1,000 points and 2,000 constraints."""
    count, points, parties = (max(5, int(full * bench.size)) for full in (100_000, 1000, 400))
    problem = random_auction(1, bids=count, points=points, constraints=2 * points, parties=parties)
    market = create_market("M", "ercot-classic", START, settings=NO_CREDIT_RUN)
    closes, results = date(2025, 6, 5), date(2025, 6, 6)
    add_auction(market, "JUL", "monthly", date(2025, 7, 1), 1, START, closes, results)
    with bench.timed("Import the network, the holdings and the bids"):
        import_auction(market, problem)
    connection.cursor().execute("ANALYZE")
    run_through(market, date(2025, 6, 4))

    with bench.timed(f"Clear {count:,} bids, from their close to the posted awards", target=300) as whole:
        run_through(market, results)
    run = market.auctions.get().runs.get()
    assert (run.status, run.bids) == ("posted", count), run.message
    bench.figure("Of that, the job on the auctions queue", run.seconds, "s")
    bench.figure("HiGHS's share of the whole", 100 * run.solver_seconds / whole.seconds, "%")
    bench.figure("Binding constraints", run.explanation["inputs"]["binding constraints"], "")
    bench.memory("Peak memory, clearing", 4000)


def import_auction(market, problem):
    bids, factors = problem.bids, problem.network.factors.tocoo()
    holders = names("H", np.arange(len(problem.credit_limits)))
    load(market, "counter-parties", code=holders, unsecured_limit=10**12)
    load(market, "participants", code=holders, role="CRRAH", counter_party=holders)
    load(
        market,
        "auction-limits",
        counter_party=holders,
        auction="JUL",
        date=START,
        amount=problem.credit_limits,
    )
    load(
        market,
        "constraints",
        constraint=names("L", np.arange(factors.shape[1])),
        limit=problem.network.limits[0, 0],
    )
    load(
        market,
        "shift-factors",
        constraint=names("L", factors.col),
        point=names("P", factors.row),
        factor=factors.data,
    )
    rows = pl.DataFrame(
        {
            "reference": np.arange(len(bids)),
            "participant": names("H", bids.party),
            "side": np.where(bids.sell, "SELL", "BUY"),
            "hedge_type": np.where(bids.option, "OPT", "OBL"),
            "source": names("P", bids.source),
            "sink": names("P", bids.sink),
            "tou": np.array(BLOCKS)[bids.covers.argmax(axis=1)],
            "mw": np.char.mod("%.1f", bids.mw),
            "price": bids.price,
        }
    )
    held = rows.filter(bids.sell).drop("side", "price")
    held = held.rename({"reference": "CRR_ID", "participant": "AccountHolder", "tou": "TimeOfUse"})
    load(market, "crr-holdings", **held.to_dict(), StartDate=date(2025, 7, 1), EndDate=date(2025, 7, 31))
    load(market, "auction-bids", **rows.to_dict(), auction="JUL")
