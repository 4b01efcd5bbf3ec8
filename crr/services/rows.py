"""The CRR table, written and read by COPY. Import this only when needed: it brings polars with it."""

import io
from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl
from django.db import connection

from crr.models import Batch
from crr.rules.arrays import MICROS, NONE, TENTHS, BoolArray, IntArray
from crr.rules.blocks import BLOCKS
from crr.rules.book import HEDGES, Crrs
from settlements.markets.models import Market
from settlements.markets.services.points import FLOWGATE, POINT, load_points

_ROWS_AT_ONCE = 20_000
_STORED = {
    "id": ("c.id", pl.Int64),
    "reference": ("c.reference", pl.String),
    "edition": ("c.edition", pl.Int32),
    "sale": ("(c.side = 'SELL')::text", pl.Boolean),
    "original": ("c.original", pl.String),
    "batch": ("c.batch_id", pl.Int64),
    "owner": ("c.owner_id", pl.Int64),
    "hedge": (f"array_position(ARRAY{list(HEDGES)}, c.hedge_type::text) - 1", pl.Int8),
    "block": (f"array_position(ARRAY{list(BLOCKS)}, c.block::text) - 1", pl.Int8),
    "source": ("c.source_id", pl.Int64),
    "sink": ("c.sink_id", pl.Int64),
    "flowgate": ("c.flowgate_id", pl.Int64),
    "start": ("c.start - DATE '1970-01-01'", pl.Int32),
    "end": ("c.end - DATE '1970-01-01'", pl.Int32),
    "tenths": (f"(c.mw * {TENTHS})::int", pl.Int32),
    "micros": (f"(c.price * {MICROS})::bigint", pl.Int64),
}


def table_rows(batch: Batch, crrs: Crrs, sale: BoolArray, names: pl.DataFrame, edition: int) -> pl.DataFrame:
    """The rows as the table has them. `names` holds each one's reference and original."""
    points, flowgates = (np.array([*load_points(batch.market, k).ids, NONE]) for k in (POINT, FLOWGATE))
    columns = {
        "id": crrs.id,
        "reference": names["reference"],
        "original": names["original"],
        "side": pl.Series(["BUY", "SELL"]).gather(sale.astype(np.int8)),
        "owner_id": crrs.owner,
        "hedge_type": pl.Series(HEDGES).gather(crrs.hedge),
        "block": pl.Series(BLOCKS).gather(crrs.block),
        "source_id": pl.Series(points[crrs.source]).replace(NONE, None),
        "sink_id": pl.Series(points[crrs.sink]).replace(NONE, None),
        "flowgate_id": pl.Series(flowgates[crrs.flowgate]).replace(NONE, None),
        "start": pl.Series(crrs.start).cast(pl.Date),
        "end": pl.Series(crrs.end).cast(pl.Date),
        "mw": _decimal(crrs.tenths, TENTHS, places=1),
        "price": _decimal(crrs.micros, MICROS, places=6),
    }
    return pl.DataFrame(columns).with_columns(market_id=batch.market_id, batch_id=batch.pk, edition=edition)


def _decimal(scaled: IntArray, scale: int, places: int) -> pl.Series:
    return pl.Series(scaled).cast(pl.Decimal(38, places)) / scale


def copy_in(rows: pl.DataFrame) -> None:
    columns = ", ".join(f'"{name}"' for name in rows.columns)
    statement = f"COPY crr_crr ({columns}) FROM STDIN (FORMAT csv)"
    with connection.cursor() as cursor, connection.wrap_database_errors, cursor.copy(statement) as copy:
        for some in rows.iter_slices(_ROWS_AT_ONCE):
            text = io.BytesIO()
            some.write_csv(text, include_header=False)
            copy.write(text.getvalue())


def stored_rows(market: Market, where: str, params: Mapping[str, Any]) -> pl.DataFrame:
    """The market's rows `c` that match, in the units of `Crrs`. A point of another market has no number."""
    columns = ", ".join(expression for expression, _ in _STORED.values())
    query = f"COPY (SELECT {columns} FROM crr_crr c WHERE c.market_id = %(market)s AND {where}) TO STDOUT CSV"
    text = io.BytesIO()
    with connection.cursor() as cursor, cursor.copy(query, {"market": market.pk, **params}) as copy:
        text.writelines(copy)
    schema = {name: kind for name, (_, kind) in _STORED.items()}
    if not text.tell():
        return pl.DataFrame(schema=schema)
    rows = pl.read_csv(text.getvalue(), has_header=False, schema=schema)
    points, flowgates = (
        {NONE: NONE} | {pk: number for number, pk in enumerate(load_points(market, kind).ids)}
        for kind in (POINT, FLOWGATE)
    )
    return rows.with_columns(
        pl.col("source", "sink").fill_null(NONE).replace_strict(points, default=None),
        pl.col("flowgate").fill_null(NONE).replace_strict(flowgates, default=None),
    )
