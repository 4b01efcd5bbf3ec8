"""Columns of text to typed columns. Plain cells are cast in bulk; each other spelling is parsed once."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from settlements.files import columns as c
from settlements.files.columns import Column, Style
from settlements.files.spellings import dates, numbers
from settlements.files.spellings.numbers import COMMA, POINT


def dtype_of(column: Column) -> pl.DataType:
    match column:
        case c.Integer() | c.Hour():
            return pl.Int64()
        case c.Number():
            return pl.Decimal(column.digits + column.places, column.places)
        case c.Float():
            return pl.Float64()
        case c.Date() | c.Month():
            return pl.Date()
        case c.Flag():
            return pl.Boolean()
        case c.Choice():
            return pl.Series(list(column.spellings.values())).dtype
    return pl.String()


def styles_of(text: pl.DataFrame, columns: Sequence[Column], given: Style) -> dict[str, Style]:
    """Each column's style: what the user said, else what the column proves, else what the file does."""
    if given.order is None:
        dated = [
            text[column.name].drop_nulls().unique()
            for column in columns
            if isinstance(column, c.Date | c.Month)
        ]
        given = replace(given, order=dates.infer_order(list({cell for cells in dated for cell in cells})))
    styles = {column.name: given for column in columns}
    if given.decimal is None:
        marks = {
            col.name: _proven_mark(text[col.name], col, given)
            for col in columns
            if isinstance(col, c.Numeric)
        }
        proven = set(marks.values()) - {None}
        for name, mark in marks.items():
            styles[name] = replace(given, decimal=mark or (next(iter(proven)) if len(proven) == 1 else None))
    return styles


def _proven_mark(cells: pl.Series, column: c.Numeric, style: Style) -> str | None:
    plain = cells.str.contains(r"^-?[0-9]+([.,][0-9]+)?$")
    clear = cells.filter(plain & ~cells.str.contains(numbers.GROUPED_OR_DECIMAL))
    votes: Counter[str | None] = Counter()
    # In a workbook a plain number is stored as one, and so says nothing about the decimal mark.
    for mark in [COMMA] if style.workbook else [POINT, COMMA]:
        votes[mark] = int(clear.str.contains(mark, literal=True).sum())
    for text, count in cells.filter(~plain).value_counts(name="_count").iter_rows():
        votes[numbers.proven_mark(column.bare(text))] += count
    return max((mark for mark in votes if mark and votes[mark]), key=lambda m: (votes[m], m), default=None)


def convert(cells: pl.Series, column: Column, style: Style) -> tuple[pl.Series, dict[str, str]]:
    """The typed column, and the cause for each spelling that is refused."""
    dtype = dtype_of(column)
    pattern = column.plain(style)
    plain = cells.str.contains(pattern) if pattern else None
    values, causes = {}, {}
    for text in (cells if plain is None else cells.filter(~plain)).drop_nulls().unique():
        try:
            values[text] = column.parse(text, style)
        except ValueError as error:
            causes[text] = str(error)
    typed = pl.repeat(None, len(cells), dtype=dtype, eager=True)
    if values:
        index = cells.replace_strict(list(values), range(len(values)), default=None, return_dtype=pl.UInt32)
        typed = pl.Series(list(values.values()), dtype=dtype).gather(index)
    if plain is not None:
        with_comma = isinstance(column, c.Numeric) and style.decimal == COMMA
        cast = (cells.str.replace(COMMA, POINT, literal=True) if with_comma else cells).cast(
            dtype, strict=False
        )
        typed = cast.zip_with(plain.fill_null(False), typed) if values or causes else cast
    if isinstance(column, c.Numeric):
        causes |= dict.fromkeys(cells.filter(_out_of_range(typed, column)).unique(), column.out_of_range())
    if column.default is not None and typed.null_count():
        default = pl.Series([default_of(column)], dtype=dtype)
        typed = typed.fill_null(pl.lit(default).first())
    return typed.alias(column.name), causes


def ends_in_totals(text: pl.DataFrame, columns: Sequence[Column], styles: dict[str, Style]) -> bool:
    """Whether the last row says "Total", and is. The word alone will not do: it may be a company's code."""
    if text.height < 2:
        return False
    filled = [column for column in columns if text[column.name][-1] is not None]
    words = [c.fold(text[column.name][-1]) for column in filled if not isinstance(column, c.Numeric)]
    if len(words) != 1 or words[0] not in ("total", "totals", "grandtotal", "sum"):
        return False
    figures = (
        convert(text[col.name], col, styles[col.name])[0] for col in filled if isinstance(col, c.Numeric)
    )
    return any(series[-1] and not round(series[-1] - series.head(-1).sum(), 9) for series in figures)


def default_of(column: Column) -> object:
    """A default may be given as a value or as it would be written in a file."""
    if isinstance(column.default, str) and column.default and not isinstance(column, c.Choice):
        return column.parse(column.default, Style())
    return column.default


def _out_of_range(typed: pl.Series, column: c.Numeric) -> pl.Series:
    low = float("-inf") if column.minimum is None else float(column.minimum)
    high = float("inf") if column.maximum is None else float(column.maximum)
    return ~typed.cast(pl.Float64).is_between(low, high)
