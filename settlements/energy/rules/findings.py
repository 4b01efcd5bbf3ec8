"""What is settled as zero, or against nobody, and so has to be named."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

import numpy as np

from settlements.energy.rules.catalog import CATALOG
from settlements.energy.rules.series import Key, Series
from settlements.markets.rules.arrays import NONE, BoolArray, price_of
from settlements.markets.rules.hours import hour_endings

SOLD, BOUGHT = TRADES = ("RTQQES", "RTQQEP")


def clock_of(day: date, period: int, per_hour: int) -> tuple[int, bool, int | None]:
    """The hour ending, whether it is the repeated one, and the interval."""
    endings, (position, quarter) = hour_endings(day), divmod(period, per_hour)
    return (
        endings[position],
        endings[position] == endings[position - 1],
        quarter + 1 if per_hour > 1 else None,
    )


def period_label(day: date, period: int, per_hour: int) -> str:
    hour, repeated, interval = clock_of(day, period, per_hour)
    return f"{'repeated ' * repeated}hour ending {hour}" + (f" interval {interval}" if interval else "")


def place_label(key: Key, points: Sequence[str]) -> str:
    """As in " at LZ_NORTH (UNIT1)"; empty for a determinant that has no index."""
    _, point, sink, *labels = key
    path = "" if point == NONE else f" at {points[point]}"
    path = path if sink == NONE else f" from {points[point]} to {points[sink]}"
    return path + (f" ({', '.join(filter(None, labels))})" if any(labels) else "")


def missing_readings(
    day: date, given: Mapping[str, Series], participants: Mapping[int, str], points: Sequence[str]
) -> Iterator[str]:
    """Each meter that has readings for only a part of the day."""
    for name in sorted(name for name in given if CATALOG[name].metered):
        partial = given[name].take(~given[name].given.all(axis=1))
        for key, held in zip(partial.keys(), partial.given, strict=True):
            yield (
                f"{name} of {participants[key[0]]}{place_label(key, points)} is missing for {day}, "
                f"{_listed(day, ~held)}. A missing reading is settled as 0."
            )


def one_sided_trades(
    day: date, given: Mapping[str, Series], participants: Mapping[int, str], points: Sequence[str]
) -> Iterator[str]:
    """Each point at which the MW sold in trades are not the MW bought. Only a whole market can tell."""
    if not (sides := {name: given[name] for name in TRADES if name in given}):
        return
    totals = {name: np.zeros((len(points), len(hour_endings(day)) * 4), np.int64) for name in TRADES}
    for name, series in sides.items():
        np.add.at(totals[name], series.point, series.values)
    differing = totals[SOLD] != totals[BOUGHT]
    for point in np.flatnonzero(differing.any(axis=1)).tolist():
        first, told = int(differing[point].argmax()), []
        for name, verb in zip(TRADES, ("sold", "bought"), strict=True):
            side = sides.get(name)
            ids = (
                [] if side is None else side.participant[(side.point == point) & (side.values[:, first] != 0)]
            )
            codes = sorted(participants[int(pk)] for pk in ids)
            who = f" by {', '.join(codes[:5])}{' and others' * (len(codes) > 5)}" if codes else ""
            told.append(f"{price_of(totals[name][point, first]).normalize():f} MW are {verb}{who}")
        yield (
            f"A trade at {points[point]} has no other side on {day}, {_listed(day, differing[point])}. "
            f"In the first, {' and '.join(told)}."
        )


def _listed(day: date, intervals: BoolArray) -> str:
    edges = np.flatnonzero(np.diff(intervals, prepend=False, append=False)).reshape(-1, 2).tolist()
    spans = [
        " to ".join(dict.fromkeys(period_label(day, period, 4) for period in (start, end - 1)))
        for start, end in edges
    ]
    rest = f", and more: {int(intervals.sum())} intervals in all" if len(spans) > 3 else ""
    return ", ".join(spans[:3]) + rest
