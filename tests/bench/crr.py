"""Importing CRRs, and loading them and their prices."""

import io
from datetime import timedelta

import numpy as np
import polars as pl
from django.db import connection

from crr import services
from crr.rules.arrays import NONE
from crr.rules.blocks import BLOCKS
from crr.rules.book import FGR, HEDGES, OBL
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from tests.bench.harness import CLASSIC, benchmark, stopwatch
from tests.bench.reference import DAY, Shape, data
from tests.bench.reference.market import add_prices, open_market


def market_results(shape):
    """The reference market's CRRs as a file in ERCOT's layout, which has no flowgate rights."""
    book = data.crrs(shape)
    right, points = book.hedge == FGR, pl.Series(data.point_codes(shape))
    columns = {
        "CRR_ID": 100_000_000 + np.random.default_rng(8).permutation(len(book)),
        "OriginalCRR_ID": pl.repeat(None, len(book), dtype=pl.String, eager=True),
        "AccountHolder": pl.Series([f"{code}H" for code in data.party_codes(shape)]).gather(book.owner),
        "HedgeType": pl.Series(HEDGES).gather(np.where(right, OBL, book.hedge)),
        "BidType": "BUY",
        "CRRType": "PREAWARD",
        "Source": points.gather(np.where(book.source == NONE, 0, book.source)),
        "Sink": points.gather(np.where(book.sink == NONE, 1, book.sink)),
        "StartDate": pl.Series(book.start).cast(pl.Date),
        "EndDate": pl.Series(book.end).cast(pl.Date),
        "TimeOfUse": pl.Series(BLOCKS).gather(book.block),
        "Bid24Hour": "No",
        "MW": book.mw,
        "ShadowPricePerMWH": book.price,
    }
    return pl.DataFrame(columns).write_csv(date_format="%m/%d/%Y", float_scientific=False).encode()


def bare_copy(rows, like):
    """Seconds to COPY and commit finished rows into a new table."""
    with connection.cursor() as cursor:
        cursor.execute(f"DROP TABLE IF EXISTS bare; CREATE TABLE bare (LIKE {like}); CHECKPOINT")
        with stopwatch() as timing, cursor.copy("COPY bare FROM STDIN") as copy:
            copy.write(rows)
    return timing.seconds


@benchmark("crr-import", reference=None)
def crr_import(bench):
    """Importing 500,000 CRRs from ERCOT's layout, beside a bare COPY of the same rows."""
    shape = Shape.of(bench.size)
    market, source = open_market(shape, CLASSIC), SourceFile("awards.csv", market_results(shape))
    with bench.timed(f"Import {shape.crrs:,} CRRs, from file to commit") as whole:
        run_import(market, "crr-awards", [source])
    assert len(services.load_crrs(market)) == shape.crrs

    rows = io.BytesIO()
    with connection.cursor() as cursor, cursor.copy("COPY crr_crr TO STDOUT") as copy:
        rows.writelines(copy)
    same = bare_copy(rows.getvalue(), "crr_crr INCLUDING ALL")
    bench.figure("Bare COPY into a table of the same definition", same, "s")
    bench.figure("Import ÷ that COPY", whole.seconds / same, "times", at_most=1.3)
    plain = bare_copy(rows.getvalue(), "crr_crr")
    bench.figure("Bare COPY into one with no index or constraint", plain, "s")
    bench.figure("Import ÷ the COPY with no index", whole.seconds / plain, "times")
    with bench.timed("The same file again, which changes nothing", 1):
        run_import(market, "crr-awards", [SourceFile(source.name, source.data)])
    with bench.timed("The same rows in another file, each compared with the books"):
        log = run_import(market, "crr-awards", [SourceFile("copy.csv", source.data)])
    assert log.counts["CRRs already on file"] == shape.crrs


@benchmark("crr-load")
def crr_load(bench):
    """From PostgreSQL to arrays."""
    with bench.timed("Load every CRR, net of sales"):
        services.load_crrs(bench.market)
    shape, first = Shape.of(bench.size), DAY - timedelta(3 * 365)
    add_prices(bench.market, shape, first, DAY)
    with bench.timed(f"Load three years of prices for {shape.points:,} points"):
        cube = services.load_prices(bench.market, first, DAY)
    assert not np.isnan(cube.values[:, :23]).any()
