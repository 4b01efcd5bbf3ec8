"""From the hours that a file writes to their places in a day of 23, 24 or 25 hours."""

import polars as pl

from settlements.energy.imports.layouts import (
    BY_END,
    BY_START,
    DAY,
    END,
    HOUR,
    INTERVAL,
    KEYS,
    NUMBERED,
    REPEATED,
    START,
    TIMES,
    VALUE,
    Slot,
    Wide,
)
from settlements.files.importing import Import, Table
from settlements.files.reading.formats.grid import ROW, SHEET
from settlements.markets.imports.moments import moments
from settlements.markets.imports.shared import require_plausible_dates
from settlements.markets.rules.hours import CLOCK, hour_endings

POSITION = "position"  # of the hour in its day, from 0
_hour, _repeated, _value = pl.col(HOUR), pl.col(REPEATED), pl.col(VALUE)
_spring, _autumn, _straight = pl.col("_length") == 23, pl.col("_length") == 25, pl.col("_straight")


def place_values(run: Import, table: Table, hourly: pl.Expr) -> None:
    """Leave a row for each value, with its DAY, POSITION and INTERVAL. `hourly` is true of hourly names."""
    if table.layout in (BY_START, BY_END):
        _place_moments(table, hourly)
        return
    require_plausible_dates(table, DAY)
    slots = _unpivot(run, table, table.layout) if isinstance(table.layout, Wide) else None
    days = table.frame.group_by(DAY).agg(
        _hours=_hour.n_unique(),
        _highest=_hour.max(),
        _third=((_hour == 3) & (_value != 0)).any(),
        _last=((_hour == 24) & (_value != 0)).any(),
        _again=_repeated.any(),
    )
    days = days.with_columns(_length=pl.Series([len(hour_endings(day)) for day in days[DAY]], dtype=pl.Int8))
    days = days.with_columns(_straight=_numbered_straight(table, slots))
    if slots is not None:
        _require_columns(table, days, slots)
    if (days["_length"] == 24).all():
        table.frame = table.frame.with_columns(_length=24, _straight=False)
    else:
        table.frame = table.frame.join(
            days.select(DAY, "_length", "_straight"), on=DAY, maintain_order="left"
        )
    for day in days.filter(_spring & _straight & pl.lit(table.layout is not NUMBERED))[DAY].sort():
        run.warn(f"{table.name}: {day} is numbered 1 to 23, and was read as the day's 23 hours in order")
    _drop_absent_hours(table)
    later = pl.when(_spring & (_hour > 3)).then(-1).when(_autumn & (_repeated | (_hour > 2))).then(1)
    position = _hour - 1 + pl.when(_straight).then(0).otherwise(later.otherwise(0))
    table.frame = table.frame.with_columns(position.alias(POSITION))


def _numbered_straight(table: Table, slots: set[Slot] | None) -> pl.Expr:
    """Whether a day on which the clocks change counts its hours from 1, whatever the clock says."""
    if table.layout is TIMES:
        return pl.lit(False)
    if table.layout is NUMBERED:
        return _autumn | (_spring & ~pl.col("_last"))
    all_23 = (pl.col("_hours") == 23) & (pl.col("_highest") == 23)
    padded = (pl.col("_hours") == 24) & pl.col("_third") & ~pl.col("_last")
    has_25 = pl.col("_highest") == 25 if slots is None else pl.lit(Slot(25) in slots) & ~pl.col("_again")
    return (_spring & (all_23 | padded)) | (_autumn & has_25)


def _drop_absent_hours(table: Table) -> None:
    """A file may pad an hour that the day does not have with zeros, but no quantity may be lost there."""
    skipped = _spring & pl.when(_straight).then(_hour == 24).otherwise(_hour == 3)
    beyond = (_hour == 25) & ~(_autumn & _straight)
    second = pl.when(_straight).then(3).otherwise(2)
    not_repeated = _repeated & ~(_autumn & (_hour == second))
    table.reject((skipped | beyond) & (_value != 0), None, f"{{{DAY}}} has no hour ending {{{HOUR}}}")
    table.reject(
        not_repeated & ((_value != 0) | pl.lit(not isinstance(table.layout, Wide))),
        None,
        f"hour ending {{{HOUR}}} of {{{DAY}}} is not repeated; only hour 2 of the autumn clock change is",
    )
    table.frame = table.frame.filter(~(skipped | beyond | not_repeated))


def _unpivot(run: Import, table: Table, layout: Wide) -> set[Slot]:
    """An empty cell gives no value. Returns the slots that have a column."""
    slots = {name: slot for name, slot in layout.slots.items() if table.has(name)}
    if any(slot.hour == 0 for slot in slots.values()):
        if not (midnight := run.options["midnight"]):
            table.fail("has a column 00:00, which may begin the day or end it; say --midnight first or last")
        slots = {name: _ending(slot, begins=midnight == "first") for name, slot in slots.items()}
    table.reject(pl.all_horizontal(pl.col(list(slots)).is_null()), None, "has no values")
    cells = table.frame.unpivot(list(slots), index=[*KEYS, ROW, SHEET], variable_name="_in", value_name=VALUE)
    schema = {"_in": pl.String(), HOUR: pl.Int64(), INTERVAL: pl.Int64(), REPEATED: pl.Boolean()}
    places = pl.DataFrame([(name, *slot) for name, slot in slots.items()], schema, orient="row")
    table.frame = cells.drop_nulls(VALUE).join(places, on="_in", maintain_order="left")
    return set(slots.values())


def _ending(slot: Slot, begins: bool) -> Slot:
    if not begins:
        return slot._replace(hour=slot.hour or 24)
    if slot.interval in (None, 4):
        return slot._replace(hour=slot.hour + 1, interval=slot.interval and 1)
    return slot._replace(interval=(slot.interval or 0) + 1)


def _require_columns(table: Table, days: pl.DataFrame, slots: set[Slot]) -> None:
    intervals = {slot.interval for slot in slots}
    for day, straight in days.sort(DAY).select(DAY, "_straight").iter_rows():
        endings = hour_endings(day)
        for position, ending in enumerate(endings):
            hour, again = (position + 1, False) if straight else (ending, ending == endings[position - 1])
            if any(Slot(hour, interval, again) not in slots for interval in intervals):
                which = "the repeated hour; add HE2R, or number the day straight through" if again else ""
                table.fail(
                    f"{day} has {len(endings)} hours, and a column is missing for {which or f'hour {hour}'}"
                )


def _place_moments(table: Table, hourly: pl.Expr) -> None:
    column = START if table.layout is BY_START else END
    if both := table.has(START) and table.has(END):
        length = (moments(END) - moments(START)).dt.total_seconds().fill_null(0)
        table.reject(~length.is_in([900, 3600]), END, "is neither 15 minutes nor an hour after the start")
        hourly = length == 3600
    seconds = pl.when(hourly).then(3600).otherwise(900)
    start = moments(column) - pl.duration(seconds=seconds * int(column == END))
    local = start.dt.convert_time_zone(CLOCK.key)
    table.frame = table.frame.with_columns(
        local.dt.date().alias(DAY), _elapsed=(local - local.dt.truncate("1d")).dt.total_seconds()
    )
    elapsed = pl.col("_elapsed")
    table.reject(elapsed % seconds != 0, column, f"{{{column}}} is not a boundary of {{name}}'s periods")
    require_plausible_dates(table, DAY)
    table.frame = table.frame.with_columns(
        (elapsed // 3600).alias(POSITION), pl.when(~hourly).then(elapsed % 3600 // 900 + 1).alias(INTERVAL)
    )
    # Taken for quarter-hours, an hourly file would leave three of every four empty.
    on_the_hour = (pl.col(INTERVAL) == (1 if column == START else 4)).all().over(KEYS)
    cause = f"{{name}} comes only on the hour here; give hourly values with both {START} and {END}"
    if not both:
        table.reject(~hourly & on_the_hour & (pl.len().over(KEYS) > 4), column, cause)
