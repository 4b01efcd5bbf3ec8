"""Cells that hold a date and a time of day: when a price was corrected, or when an interval starts."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, time

import polars as pl

from settlements.files.columns import Column, Style
from settlements.files.importing import Table
from settlements.files.spellings.dates import parse_date
from settlements.markets.imports.hours import DAY, POSITION
from settlements.markets.imports.shared import require_plausible_dates
from settlements.markets.rules.hours import CLOCK

START, END = "Interval Start", "Interval End"
_PARTS = re.compile(r"(.+?)(?:T|,?\s+)(\d\d?:\d\d\S*?)\s*([AP]M)?\s*(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?")


@dataclass(eq=False, kw_only=True)
class Timestamp(Column):
    """Read as ISO text in Central time, which is also what a time without an offset is taken to be."""

    exact: bool = False  # refuse a time that the clock change repeats or skips, unless it has an offset

    def parse(self, text: str, style: Style) -> str:
        parts = _PARTS.fullmatch(text[:64].upper())
        day = parse_date(parts[1] if parts else text, style.order)
        clock = (
            _time_of(*parts.groups()[1:]) if parts else time()
        )  # a workbook writes midnight as a bare date
        moment = datetime.combine(day, clock, clock.tzinfo or CLOCK)
        if self.exact and moment.utcoffset() != moment.replace(fold=1).utcoffset():
            raise ValueError("falls in the clock change; give its offset, as in 2025-11-02 01:00:00-05:00")
        return moment.astimezone(UTC).astimezone(CLOCK).isoformat()


def _time_of(digits: str, half: str | None, offset: str | None) -> time:
    hour, rest = digits.split(":", 1)
    hours = int(hour) % 12 + 12 * (half == "PM") if half and int(hour) <= 12 else int(hour)
    offset = "Z" if offset in ("UTC", "GMT") else offset
    with suppress(ValueError):
        return time.fromisoformat(f"{hours:02d}:{rest}{offset or ''}")
    raise ValueError("is not a date and time; write it as 06/04/2025 10:00:00")


def moments(column: str) -> pl.Expr:
    return pl.col(column).str.to_datetime("%Y-%m-%dT%H:%M:%S%.f%:z", time_zone="UTC")


def place_intervals(table: Table, minutes: int) -> None:
    """Add each row's DAY and POSITION, from the moment at which its interval starts."""
    start, step = moments(START).dt.convert_time_zone(CLOCK.key), minutes * 60
    table.reject(
        (moments(END) - moments(START)).dt.total_seconds() != step,
        END,
        f"is not {minutes} minutes after the start; DAM prices are dam-prices, and real-time ones rt-prices",
    )
    elapsed = (start - start.dt.truncate("1d")).dt.total_seconds()
    table.reject(elapsed % step != 0, START, f"{{{START}}} does not start an interval of {minutes} minutes")
    table.frame = table.frame.with_columns(start.dt.date().alias(DAY), (elapsed // step).alias(POSITION))
    require_plausible_dates(table, DAY)
