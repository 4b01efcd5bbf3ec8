"""What all files that name settlement points or give prices have in common."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any

import polars as pl

from settlements.files import columns as c
from settlements.files.importing import Import, Table
from settlements.markets.models import Point
from settlements.markets.rules.arrays import MICROS, NONE, PRICE_PLACES
from settlements.markets.services.points import ensure_points, load_points

EARLIEST, LATEST = date(1990, 1, 1), date(2099, 12, 31)
HIGHEST_PRICE = 10_000_000


def price_column(name: str, **details: Any) -> c.Number:
    return c.Number(name, places=PRICE_PLACES, minimum=-HIGHEST_PRICE, maximum=HIGHEST_PRICE, **details)


def micros(column: str) -> pl.Expr:
    return (pl.col(column).cast(pl.Decimal(38, PRICE_PLACES)) * MICROS).cast(pl.Int64)


def require_plausible_dates(table: Table, *columns: str) -> None:
    for column in columns:
        cause = f"{{{column}}} is not between {EARLIEST.year} and {LATEST.year}"
        table.reject(~pl.col(column).is_between(EARLIEST, LATEST), column, cause)


def numbered(column: str, numbers: Mapping[str, int]) -> pl.Expr:
    codes, values = (
        pl.Series(list(numbers), dtype=pl.String),
        pl.Series(list(numbers.values()), dtype=pl.Int64),
    )
    return pl.col(column).replace_strict(codes, values, default=NONE)


def named_codes(table: Table, columns: Sequence[str], known: Collection[str]) -> set[str]:
    """The codes in these columns. A typo is refused, as it would silently make a second point or holder."""
    codes = {code for column in columns for code in table.frame[column].drop_nulls().unique()}
    spellings = {_normalized_code(code): code for code in known}
    for code in sorted(codes - set(known)):
        if (first := spellings.setdefault(_normalized_code(code), code)) != code:
            for column in columns:
                rows = table.frame.filter(pl.col(column) == code).with_columns(
                    _code=pl.lit(code), _first=pl.lit(first)
                )
                table.reject_rows(rows, column, "{_code!r} looks like {_first!r}; spell the two alike")
    return codes


def _normalized_code(code: str) -> str:
    return re.sub("[\u2010-\u2015]", "-", unicodedata.normalize("NFKC", code)).casefold().rstrip(".")


def introduce(run: Import, table: Table, kind: str, columns: Sequence[str]) -> Mapping[str, int]:
    """Create the points or flowgates that these columns name for the first time. Returns every number."""
    codes = named_codes(table, columns, load_points(run.market, kind).codes)
    points, created = ensure_points(run.market, codes, kind)
    if codes:
        run.count(f"{Point.Kind(kind).label.lower()}s created", created)
    return points.numbers
