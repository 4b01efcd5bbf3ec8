"""All that can be said of a file of determinants without the books."""

import difflib
from collections.abc import Callable

import polars as pl

from settlements.energy.imports.layouts import DAY, DEFAULTS, INTERVAL, KEYS, VALUE, Wide
from settlements.energy.imports.periods import POSITION, place_values
from settlements.energy.rules.catalog import CATALOG, DOLLARS, FLAG, INDICES, MW, MWH, Definition, Sign
from settlements.energy.rules.findings import period_label
from settlements.files.columns import fold
from settlements.files.importing import Import, Table
from settlements.files.reading.formats.grid import ROW, SHEET
from settlements.markets.imports.shared import micros
from settlements.markets.rules.arrays import MICROS

PERIOD, AMOUNT = "period", "micros"
_name, _interval, _micros = pl.col("name"), pl.col(INTERVAL), pl.col(AMOUNT)
_HINTS = dict.fromkeys(("SSSR", "SSSK"), "give each self-schedule as SSQ") | {
    **dict.fromkeys(("RTRMPR", "RTRMPRESR"), "import it with meter-prices"),
    **dict.fromkeys(("RTSPP", "RTSPPEW"), "import it with rt-prices"),
    "DASPP": "import it with dam-prices",
}


def named(test: Callable[[Definition], object]) -> pl.Expr:
    return _name.is_in([name for name, definition in CATALOG.items() if test(definition)])


def validate(run: Import, table: Table) -> None:
    """Leave a row for each series, with lists of its periods, its values and the rows that gave them."""
    table.check()  # how a day's hours are numbered cannot be told from some of its rows
    _fill_from_options(run, table)
    _require_known_names(table)
    _require_indices(table)
    if not isinstance(table.layout, Wide):
        table.reject(pl.col(VALUE).is_null(), VALUE, "is empty; write 0, or leave the row out")
    place_values(run, table, named(lambda d: d.hourly))
    table.frame = table.frame.with_columns(micros(VALUE).alias(AMOUNT))
    _convert_units(run, table)
    _require_signs(table)
    _to_own_periods(run, table)
    lists = (pl.col(PERIOD), _micros, pl.col(ROW).alias("rows"), pl.col(SHEET).alias("sheets"))
    table.frame = table.frame.group_by(KEYS, maintain_order=True).agg(*lists, pl.col(ROW, SHEET).first())
    _refuse_doubles(table)


def _fill_from_options(run: Import, table: Table) -> None:
    for column, option in DEFAULTS.items():
        cells, flag = pl.col(column), f"--{option.name.replace('_', '-')}"
        if (given := run.options[option.name]) is not None:
            if column in ("run", "version"):  # a correction that went in under another label would be lost
                table.reject(cells != given, column, f"is {{{column}}}, but {flag} says {given}")
            table.frame = table.frame.with_columns(cells.fill_null(given))
        elif column in ("participant", "name"):
            if not table.has(column):
                table.fail(f"has no column {column}; add one, or give {flag}")
            table.reject(cells.is_null(), column, "is empty")
    table.frame = table.frame.with_columns(
        _name.str.to_uppercase(), pl.col("run").fill_null("initial"), pl.col("version").fill_null(1)
    )


def _require_known_names(table: Table) -> None:
    unknown = table.frame.filter(~named(lambda d: True)).unique("name", keep="first", maintain_order=True)
    hints = pl.Series("_hint", [_hint(name) for name in unknown["name"]], pl.String)
    table.reject_rows(unknown.with_columns(hints), "name", "there is no determinant {name!r}; {_hint}")


def _hint(name: str) -> str:
    if name in _HINTS:
        return _HINTS[name]
    if name.endswith("AMT"):
        return "if that charge type is not computed, import its amount with statements"
    close = difflib.get_close_matches(name, CATALOG, n=1)
    return f"did you mean {close[0]}?" if close else "the report determinant-names lists them"


def _require_indices(table: Table) -> None:
    for index in INDICES:
        uses = {
            name: (index in d.indices, index in d.optional, index in d.ignored) for name, d in CATALOG.items()
        }
        needed, optional, ignored = (_name.is_in([name for name in uses if uses[name][n]]) for n in range(3))
        cell = pl.col(index)
        table.reject(needed & cell.is_null(), index, f"{{name}} needs a {index}")
        if table.frame[index].null_count() < len(table):
            table.reject(
                cell.is_not_null() & ~(needed | optional | ignored), index, f"{{name}} takes no {index}"
            )
            table.frame = table.frame.with_columns(pl.when(~ignored).then(cell))
    table.reject(pl.col("point") == pl.col("sink"), "sink", "{sink} is also the path's source")


def _convert_units(run: Import, table: Table) -> None:
    header, energy = fold(table.problem({}, VALUE, "").column), named(lambda d: d.unit == MWH)
    unit = fold(run.options["unit"] or header)
    if header in ("mwh", "kwh", "mw") and unit != header:
        table.fail(f"has a column of {table.problem({}, VALUE, '').column}, but --unit says otherwise")
    if unit == "kwh":
        table.reject(~energy, VALUE, "{name} is no meter reading, so it cannot be in kWh")
        table.reject(_micros % 1000 != 0, VALUE, f"{{{VALUE}}} kWh has more than 3 decimals")
        table.frame = table.frame.with_columns(_micros // 1000)
    elif header in ("mw", "mwh"):  # over a whole hour the two are the same
        other = energy if header == "mw" else named(lambda d: d.unit == MW)
        cause = f"{{name}} of an interval is in {MWH if header == 'mw' else MW}"
        table.reject(other & _interval.is_not_null(), VALUE, cause)


def _require_signs(table: Table) -> None:
    for names, wrong, cause in (
        (named(lambda d: d.sign is Sign.POSITIVE), _micros < 0, "cannot be negative"),
        (
            named(lambda d: d.sign is Sign.NEGATIVE),
            _micros > 0,
            "cannot be positive, as charging is negative",
        ),
        (named(lambda d: d.unit == FLAG), ~_micros.is_in([0, MICROS]), "is 0 or 1"),
        (named(lambda d: d.is_amount), _micros % (MICROS // 100) != 0, "is in whole cents"),
    ):
        rows = table.frame.filter(names & wrong).with_columns(_shown=pl.col(VALUE).cast(pl.Float64))
        table.reject_rows(
            rows, VALUE if table.has(VALUE) else None, f"{{name}} {cause}; this is {{_shown:.15g}}"
        )


def _to_own_periods(run: Import, table: Table) -> None:
    """An hour's MW hold in each of its intervals, and an hour's MWh are divided among them."""
    hourly, energy = named(lambda d: d.hourly), named(lambda d: d.unit == MWH)
    table.reject(hourly & _interval.is_not_null(), None, "{name} is hourly, and takes no interval")
    whole_hour = ~hourly & _interval.is_null()
    table.reject(whole_hour & named(lambda d: d.unit == DOLLARS), None, "{name} needs an interval, 1 to 4")
    frame = table.frame.select(*KEYS, POSITION, INTERVAL, AMOUNT, ROW, SHEET)
    if (hours := frame.filter(whole_hour)).height:
        for name in hours.filter(energy)["name"].unique().sort():
            run.warn(f"{table.name}: {name} is given by the hour, and was divided evenly among the intervals")
        quarters = hours.drop(INTERVAL).join(pl.DataFrame({INTERVAL: [1, 2, 3, 4]}), how="cross")
        share = _micros // 4 + (_interval <= _micros % 4).cast(pl.Int64)
        quarters = quarters.with_columns(pl.when(energy).then(share).otherwise(_micros).alias(AMOUNT))
        frame = pl.concat([frame.filter(~whole_hour), quarters.select(frame.columns)])
    period = pl.when(_interval.is_null()).then(POSITION).otherwise(pl.col(POSITION) * 4 + _interval - 1)
    table.frame = frame.with_columns(period.alias(PERIOD))


def _refuse_doubles(table: Table) -> None:
    """Even if they agree: two equal trades are not one, and a doubled reading often hides a missing one."""
    doubled = table.frame.filter(pl.col(PERIOD).list.n_unique() < pl.col(PERIOD).list.len())
    for series in doubled.head(100).iter_rows(named=True):
        first: dict[int, int] = {}
        named_rows = set()
        for period, row, sheet in zip(series[PERIOD], series["rows"], series["sheets"], strict=True):
            if period in first and row not in named_rows:
                named_rows.add(row)
                when = period_label(series[DAY], period, CATALOG[series["name"]].per_hour)
                cause = (
                    f"{series['name']} of {series['participant']} for {series[DAY]}, {when}, is given twice: "
                    f"here and in row {first[period]}; add the two up, or remove one"
                )
                table.problems.append(table.problem({ROW: row, SHEET: sheet}, None, cause))
            first.setdefault(period, row)
    del table.problems[100:]
    table.check()
