"""Path adders: how badly a path has done, over a few weeks, in the last three years.

A sample is a mean of daily means of sink less source. Where both ends have prices on the same days it is the
difference of the ends' own samples, so samples are worked once for each point. Any other path gets a row to
itself.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from credit import rulebook as rb
from credit.rules.book import BLOCKS, Flags, Floats, Ints, distinct
from settlements.kernel.rulebook import Rulebook

OFF_PEAK = BLOCKS.index("Off-peak")
_FIRST_PEAK_HOUR, _PEAK_HOURS = 6, 16
_CHUNK = 48  # paths at a time, so that their samples stay in the processor's cache


def first_sample(target: date, rules: Rulebook) -> date:
    """The first of the calendar days in the years that end on `target`."""
    day = 28 if (target.month, target.day) == (2, 29) else target.day
    return date(target.year - rules[rb.ADDER_YEARS], target.month, day) + timedelta(days=1)


def first_needed(target: date, rules: Rulebook) -> date:
    """How far back prices are read: twice what the first sample needs if no day is missing."""
    weekdays, weekend, off_peak = rules[rb.ADDER_WINDOWS]
    reach = max(weekdays * 7 / 5, weekend * 7 / 2, off_peak)
    return first_sample(target, rules) - timedelta(days=2 * int(reach) + 14)


def daily_means(hours: Floats, rules: Rulebook) -> Floats:
    """One day's [hour by position, column] as [(peak, off-peak), column]; NaN where any hour has no price.

    The 7th to 22nd hours are peak, even in spring. ERCOT's posted adders fit an autumn day whose peak comes
    one hour sooner than that, and whose 25th hour is left out.
    """
    first = _FIRST_PEAK_HOUR
    if len(hours) > 24 and rules[rb.ADDER_AUTUMN] == rb.AS_POSTED:
        hours, first = hours[:24], first - 1
    peak = np.s_[first : first + _PEAK_HOURS]
    return np.array([hours[peak].mean(axis=0), np.delete(hours, peak, axis=0).mean(axis=0)])


def with_proxies(means: Floats, proxies: Mapping[int, int]) -> Floats:
    """`means` [day, (peak, off-peak), column], each point taking its proxy's on the days that it has none."""
    points, stand_ins = list(proxies), list(proxies.values())
    filled = means.copy() if proxies else means
    filled[..., points] = np.where(np.isnan(means[..., points]), means[..., stand_ins], means[..., points])
    return filled


@dataclass(frozen=True)
class Adders:
    """By path. Without enough history the adder is NaN and `set_on` is 0."""

    adder: Floats
    set_on: Ints  # the day of the sample nearest the percentile
    coverage: Floats


class Samples:
    """One block's samples for each calendar day of the look-back."""

    def __init__(self, block: int, means: Floats, weekend: Flags, target: date, rules: Rulebook) -> None:
        """`means` [day, (peak, off-peak), column] and `weekend` [day] run from `first_needed` to `target`."""
        own = np.flatnonzero((~weekend, weekend, np.ones_like(weekend))[block])
        self.days = own + target.toordinal() - len(weekend) + 1
        self.calendar = np.arange(first_sample(target, rules).toordinal(), target.toordinal() + 1)
        self.window = rules[rb.ADDER_WINDOWS][block]
        self.least_coverage = float(rules[rb.ADDER_COVERAGE])
        self.percentile = float(rules[rb.ADDER_PERCENTILE]) / 100
        self.daily = np.ascontiguousarray(means[own, int(block == OFF_PEAK)].T)  # [column, day]
        self.known = ~np.isnan(self.daily)
        seen: dict[bytes, int] = {}
        self._pattern = np.array([seen.setdefault(row.tobytes(), len(seen)) for row in self.known], int)
        self._patterns = self.known[np.unique(self._pattern, return_index=True)[1]]
        self.by_column = np.empty((len(self.daily), len(self.calendar)))
        for rows in chunks(np.arange(len(self.daily))):
            self.by_column[rows] = self._rolling(self.daily[rows])

    def _rolling(self, daily: Floats) -> Floats:
        """[row, calendar day]: the mean of the latest `window` known values; NaN until there are so many."""
        known, upto = ~np.isnan(daily), np.searchsorted(self.days, self.calendar, "right")
        sums = np.zeros((len(daily), daily.shape[1] + 1))
        daily.cumsum(axis=1, out=sums[:, 1:])
        mean = (sums.take(upto, axis=1) - sums.take(np.maximum(upto - self.window, 0), axis=1)) / self.window
        mean[:, upto < self.window] = np.nan
        if (gappy := ~known.all(axis=1)).any():
            mean[gappy] = self._rolling_over_gaps(daily[gappy], known[gappy], upto)
        return mean

    def _rolling_over_gaps(self, daily: Floats, known: Flags, upto: Ints) -> Floats:
        packed = np.take_along_axis(np.nan_to_num(daily), np.argsort(~known, axis=1, kind="stable"), axis=1)
        sums = np.pad(packed.cumsum(axis=1), ((0, 0), (1, 0)))
        count = np.pad(known.cumsum(axis=1, dtype=np.int64), ((0, 0), (1, 0)))[:, upto]
        before = np.take_along_axis(sums, np.maximum(count - self.window, 0), axis=1)
        mean = (np.take_along_axis(sums, count, axis=1) - before) / self.window
        return np.where(count >= self.window, mean, np.nan)

    @cached_property
    def _coverage(self) -> Floats:
        """By the two ends' patterns of days."""
        inside = self._patterns[:, self.days >= self.calendar[0]].astype(np.float32)
        shared = (inside @ inside.T).astype(float)
        return np.where(shared >= self.window, shared / inside.shape[1], 0)

    def coverage(self, source: Ints, sink: Ints) -> Floats:
        """The part of the block's days in the look-back on which both ends have prices."""
        return self._coverage[self._pattern[source], self._pattern[sink]]

    def enough(self, source: Ints, sink: Ints) -> Flags:
        coverage = self.coverage(source, sink)
        return (coverage > 0) & (coverage >= self.least_coverage)

    def separable(self, source: Ints, sink: Ints) -> Flags:
        return self._pattern[source] == self._pattern[sink]

    def of_paths(self, source: Ints, sink: Ints) -> Floats:
        """[path, calendar day]."""
        samples = self.by_column.take(sink, axis=0)
        samples -= self.by_column.take(source, axis=0)
        if (odd := ~self.separable(source, sink)).any():
            samples[odd] = self._rolling(self.daily[sink[odd]] - self.daily[source[odd]])
        return samples

    def adders(self, source: Ints, sink: Ints) -> Adders:
        adder, nearest = self.percentiles(source, sink)
        set_on = np.zeros(len(source), int)
        for rows in chunks(np.flatnonzero(~np.isnan(adder))):
            samples = self.of_paths(source[rows], sink[rows])
            set_on[rows] = self.calendar[(samples == nearest[rows, None]).argmax(axis=1)]
        return Adders(adder, set_on, self.coverage(source, sink))

    def percentiles(self, source: Ints, sink: Ints) -> tuple[Floats, Floats]:
        """Each path's adder, and the sample nearest to it."""
        adder, nearest = np.full((2, len(source)), np.nan)
        reach = math.ceil(self.percentile * (len(self.calendar) - 1))
        for rows in chunks(np.flatnonzero(self.enough(source, sink)), _CHUNK * _CHUNK):
            sources, sinks = source[rows], sink[rows]
            lowest, counts = np.empty((len(rows), reach + 1)), np.full(len(rows), len(self.calendar))
            for some in (slice(at, at + _CHUNK) for at in range(0, len(rows), _CHUNK)):
                samples = self.of_paths(sources[some], sinks[some])
                # Only the first days can lack a sample, and NaN sorts last.
                if (late := np.isnan(samples[:, 0])).any():
                    counts[some][late] -= np.isnan(samples[late]).sum(axis=1)
                samples.partition(reach, axis=1)
                lowest[some] = samples[:, : reach + 1]
            lowest.sort(axis=1)
            rank, each = self.percentile * (counts - 1), np.arange(len(rows))
            below, above = np.floor(rank).astype(int), np.ceil(rank).astype(int)
            low, high = lowest[each, below], lowest[each, above]
            adder[rows] = low + (high - low) * (rank - below)
            nearest[rows] = np.where(rank - below < 0.5, low, high)
        return adder, nearest

    def window_of(self, source: int, sink: int, day: int) -> dict[date, float]:
        """The daily means in one path's sample for `day`."""
        rows = np.flatnonzero(self.known[source] & self.known[sink] & (self.days <= day))[-self.window :]
        spread = self.daily[sink, rows] - self.daily[source, rows]
        return dict(zip(map(date.fromordinal, self.days[rows].tolist()), spread.tolist(), strict=True))


def chunks(rows: Ints, size: int = _CHUNK) -> Iterator[Ints]:
    return (rows[at : at + size] for at in range(0, len(rows), size))


def block_samples(means: Floats, weekend: Flags, target: date, rules: Rulebook) -> list[Samples]:
    return [Samples(block, means, weekend, target, rules) for block in range(len(BLOCKS))]


def adder_values(samples: Sequence[Samples], source: Ints, sink: Ints, block: Ints) -> Floats:
    """The adder of each row, without the cost of finding the day that set it."""
    (blocks, sources, sinks), index = distinct(block, source, sink)
    found = [own.percentiles(sources[blocks == at], sinks[blocks == at])[0] for at, own in enumerate(samples)]
    return np.concatenate(found)[index]


def path_adders(samples: Sequence[Samples], source: Ints, sink: Ints, block: Ints) -> Adders:
    """The adder of each row. Repeated paths are worked once."""
    (blocks, sources, sinks), index = distinct(block, source, sink)
    found = [own.adders(sources[blocks == at], sinks[blocks == at]) for at, own in enumerate(samples)]
    columns = ("adder", "set_on", "coverage")
    return Adders(*(np.concatenate([getattr(part, name) for part in found])[index] for name in columns))
