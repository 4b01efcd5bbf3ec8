"""From the hour that a price file writes to the hour's position in its day."""

import polars as pl

from settlements.files.importing import Import, Table
from settlements.markets.rules.hours import hour_endings

DAY, HOUR, REPEATED = "DeliveryDate", "HourEnding", "DSTFlag"
POSITION = "position"

_hour, _length, _repeated = pl.col(HOUR), pl.col("_length"), pl.col(REPEATED)
_spring, _autumn = _length == 23, _length == 25
_straight = pl.col("_straight")  # the day's hours are numbered by position


def place_hours(run: Import, table: Table) -> None:
    """Add each row's POSITION, from 0, and drop the rows of the hour that the spring clock change skips."""
    days = table.frame.group_by(DAY).agg(_highest=_hour.max(), _distinct=_hour.n_unique())
    days = days.with_columns(_length=pl.Series([len(hour_endings(day)) for day in days[DAY]], dtype=pl.Int8))
    highest, distinct = pl.col("_highest"), pl.col("_distinct")
    days = days.with_columns(
        _straight=(_autumn & (highest == 25)) | (_spring & (highest == 23) & (distinct == 23))
    )
    columns = table.frame.columns
    table.frame = table.frame.join(days, on=DAY, maintain_order="left")
    _refuse_impossible_hours(table)

    phantom = _spring & ~_straight & (_hour == 3)
    for day in table.frame.filter(phantom)[DAY].unique():
        run.warn(f"{table.name}: left out hour ending 3 of {day}, which the clock change skipped")
    for day in days.filter(_spring & _straight)[DAY]:
        run.warn(f"{table.name}: {day} is numbered 1 to 23, and was read as the day's 23 hours in order")
    position = (
        pl.when(_straight)
        .then(_hour - 1)
        .when(_spring & (_hour > 3))
        .then(_hour - 2)
        .when(_autumn & (_repeated | (_hour > 2)))
        .then(_hour)
        .otherwise(_hour - 1)
    )
    # Rows are compared by position from here on, so the flag must say the same for the same hour.
    flag = (_autumn & (position == 2)).alias(REPEATED)
    table.frame = table.frame.filter(~phantom).with_columns(position.alias(POSITION), flag)
    table.frame = table.frame.select(*columns, POSITION)


def _refuse_impossible_hours(table: Table) -> None:
    table.reject((_hour == 25) & ~_autumn, HOUR, f"{{{DAY}}} has no hour ending 25")
    second = pl.when(_straight).then(3).otherwise(2)
    table.reject(
        _repeated & ~(_autumn & (_hour == second)),
        REPEATED,
        f"hour ending {{{HOUR}}} of {{{DAY}}} is not repeated; only hour 2 of the autumn clock change is",
    )
    if not table.has(REPEATED):
        table.reject(
            _autumn & ~_straight & (pl.col("_distinct") < 24) & (_hour > 2),
            HOUR,
            f"{{{DAY}}} has 25 hours, and hour {{{HOUR}}} could be either of two; add a {REPEATED} column",
        )
