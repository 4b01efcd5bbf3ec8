"""Repossessing a very large book, and clearing a very large auction. Both go through the day's close."""

from datetime import date

import numpy as np
import polars as pl
from django.db import connection
from scipy.optimize import linprog

from crr import services
from crr.auctions.rules.clearing import clear
from crr.auctions.rules.programme import Programme
from crr.auctions.rules.simplex import Simplex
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
from tests.support.crr import SHARED
from tests.support.grids import TEXAS, grid_auction, texas_auction, texas_tables, written_out
from tests.support.networks import random_auction

START, RESULTS = date(2025, 6, 2), date(2025, 6, 6)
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


@benchmark("auction-texas", reference=None)
def auction_in_texas(bench):
    """Import and clear a monthly auction of 400,000 bids on the 2,000-bus Texas grid, under every outage."""
    if not has_texas(bench):
        return
    problem, codes, points = texas_auction(int(400_000 * bench.size))
    market = auction_market(problem)
    with bench.timed("Import the Texas grid"):
        for kind, rows in zip(("buses", "branches", "points"), (*texas_tables(), points), strict=True):
            load(market, f"grid-{kind}", **rows.to_dict())
    clear_through_the_close(bench, market, problem, pl.Series(codes), "on the Texas grid")


@benchmark("auction", reference=None)
def auction_on_listed_constraints(bench):
    """Clear 100,000 bids, nearly each on a path of its own, on 1,000 points and 2,000 listed constraints."""
    count, points, parties = (max(5, int(full * bench.size)) for full in (100_000, 1000, 400))
    problem = random_auction(1, bids=count, points=points, constraints=2 * points, parties=parties)
    market = auction_market(problem)
    with bench.timed("Import the constraints and shift factors"):
        import_constraints(market, problem)
    clear_through_the_close(bench, market, problem, names("P", np.arange(points)), "on listed constraints")


@benchmark("auction-whole", reference=None)
def auction_beside_highs(bench):
    """Solve an auction on a 40-bus grid, and give HiGHS the same with every bid and outage written out."""
    problem = grid_auction(1, buses=40, bids=max(100, int(1000 * bench.size)))
    with bench.timed(f"Solve {len(problem.bids):,} bids, bringing constraints in as they bind") as ours:
        programme = Programme(problem)
        mw, _ = Simplex(programme, np.inf, lambda part, doing: None).solve(programme.room)
    whole = written_out(problem)
    with bench.timed(f"HiGHS on all {len(whole['b_ub']):,} rows at once") as theirs:
        best = -linprog(**whole).fun
    bench.figure("Times as fast as HiGHS alone", theirs.cpu / ours.cpu, "×")
    bench.figure("The objectives differ by", 1e9 * abs(programme.value @ mw / best - 1), "ppb", at_most=100)
    bench.figure("Value lost in cutting awards to 0.1 MW", 100 * (1 - clear(problem).value / best), "%")


def has_texas(bench):
    if not (found := (SHARED / f"{TEXAS}-bus.csv.gz").exists()):
        bench.figure(f"Not run, as ../shared/{TEXAS} is absent", 0, "")
    return found


def auction_market(problem):
    market = create_market("M", "ercot-classic", START, settings=NO_CREDIT_RUN)
    add_auction(market, "JUL", "monthly", date(2025, 7, 1), 1, START, date(2025, 6, 5), RESULTS)
    holders = names("H", np.arange(len(problem.credit_limits)))
    load(market, "counter-parties", code=holders, unsecured_limit=10**12)
    load(market, "participants", code=holders, role="CRRAH", counter_party=holders)
    limits = {"counter_party": holders, "amount": problem.credit_limits}
    load(market, "auction-limits", auction="JUL", date=START, **limits)
    return market


def clear_through_the_close(bench, market, problem, codes, where):
    count, file = len(problem.bids), bids_file(market, problem.bids, codes)
    with bench.timed(f"Import {count:,} bids {where}", target=20):
        run_import(market, "auction-bids", [file])
    connection.cursor().execute("ANALYZE")
    run_through(market, date(2025, 6, 4))
    with bench.timed(f"Clear {count:,} bids {where}, from their close to the posted awards", 180) as whole:
        run_through(market, RESULTS)
    # A clearing posts only if it has passed the independent check, which goes through every outage.
    run = market.auctions.get().runs.get()
    assert (run.status, run.bids) == ("posted", count), run.message
    bench.figure("Of that, the job on the auctions queue", run.seconds, "s")
    bench.figure("HiGHS's share of the whole", 100 * run.solver_seconds / whole.seconds, "%")
    for name in ("awarded", "binding constraints", "outages studied", "outage constraints priced"):
        if name in run.explanation["inputs"]:
            bench.figure(name.capitalize(), run.explanation["inputs"][name], "")
    bench.memory(f"Peak memory, clearing {where}", 4000)


def import_constraints(market, problem):
    factors = problem.network.factors.tocoo()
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


def bids_file(market, bids, codes):
    """The CRRs that the offers would sell are imported here."""
    rows = pl.DataFrame(
        {
            "reference": np.arange(len(bids)),
            "participant": names("H", bids.party),
            "side": np.where(bids.sell, "SELL", "BUY"),
            "hedge_type": np.where(bids.option, "OPT", "OBL"),
            "source": codes.gather(bids.source),
            "sink": codes.gather(bids.sink),
            "tou": np.array(BLOCKS)[bids.covers.argmax(axis=1)],
            "mw": np.char.mod("%.1f", bids.mw),
            "price": bids.price,
        }
    )
    held = rows.filter(bids.sell).drop("side", "price")
    held = held.rename({"reference": "CRR_ID", "participant": "AccountHolder", "tou": "TimeOfUse"})
    load(market, "crr-holdings", **held.to_dict(), StartDate=date(2025, 7, 1), EndDate=date(2025, 7, 31))
    return SourceFile("bids.csv", rows.with_columns(auction=pl.lit("JUL")).write_csv().encode())
