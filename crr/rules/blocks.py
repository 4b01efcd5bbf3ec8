"""Time-of-use blocks.

In arrays a day is its number since 1 January 1970, and a month its number since January 1970.
"""

from calendar import SATURDAY
from datetime import date, timedelta
from functools import cache

import numpy as np

from crr.rules.arrays import IntArray
from settlements.kernel.calendars import nerc_holidays
from settlements.kernel.months import each_day
from settlements.markets.rules.hours import (  # noqa: F401 (released under this path too)
    CLOCK,
    LONGEST_DAY,
    hour_endings,
)

PEAK_WD, PEAK_WE, OFF_PEAK = range(3)
BLOCKS = ("PeakWD", "PeakWE", "Off-peak")
PEAK_HOURS = range(7, 23)

_EPOCH = date(1970, 1, 1)


def day_number(day: date) -> int:
    return (day - _EPOCH).days


def day_of(number: int) -> date:
    return _EPOCH + timedelta(days=int(number))


def month_number(day: date) -> int:
    return (day.year - _EPOCH.year) * 12 + day.month - 1


def peak_block(day: date) -> int:
    return PEAK_WE if day.weekday() >= SATURDAY or day in nerc_holidays(day.year) else PEAK_WD


def blocks_of_hours(day: date) -> IntArray:
    """The block of each of the day's hours, in order."""
    peak = peak_block(day)
    return np.array([peak if ending in PEAK_HOURS else OFF_PEAK for ending in hour_endings(day)])


@cache
def _year(year: int) -> IntArray:
    days = list(each_day(date(year, 1, 1), date(year, 12, 31)))
    hours = np.zeros((len(days), len(BLOCKS), 24), np.int8)
    for index, day in enumerate(days):
        np.add.at(hours[index], (blocks_of_hours(day), np.array(hour_endings(day)) - 1), 1)
    return hours


def hours_by_ending(first: date, last: date) -> IntArray:
    """[day, block, hour ending − 1]: how often that hour occurs in that block, from `first` to `last`."""
    years = np.concatenate([_year(year) for year in range(first.year, max(first, last).year + 1)])
    skip = (first - date(first.year, 1, 1)).days
    return years[skip : skip + max(0, (last - first).days + 1)].astype(np.int32)


def block_hours(block: IntArray | int, start: IntArray | int, end: IntArray | int) -> IntArray:
    """The hours of each block from day `start` to day `end`, both included; 0 for an empty span."""
    blocks, starts, ends = np.broadcast_arrays(block, start, end)
    if not starts.size:
        return np.zeros(starts.shape, np.int64)
    stops = np.maximum(ends + 1, starts)
    low = int(starts.min())
    daily = hours_by_ending(day_of(low), day_of(stops.max())).sum(axis=2, dtype=np.int64)
    before = daily.cumsum(axis=0) - daily
    return before[stops - low, blocks] - before[starts - low, blocks]
