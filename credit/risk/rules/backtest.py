"""Moving a month of a book to another month, and counting the days on which FCE fell short."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import numpy as np

from crr.rules.arrays import IntArray
from crr.rules.blocks import day_number
from crr.rules.book import Crrs
from settlements.kernel.money import from_cents
from settlements.kernel.months import month_end
from settlements.kernel.rulebook import ERCOT_2026, ERCOT_CLASSIC

RULEBOOKS = (ERCOT_CLASSIC, ERCOT_2026)


def moved(crrs: Crrs, month: date, to: date) -> Crrs:
    """Each CRR keeps its days of the month, and one that lasts to the month's end still does."""
    first, last, new_last = day_number(month), day_number(month_end(month)), day_number(month_end(to))
    shift = day_number(to) - first
    end = np.where(crrs.end >= last, new_last, np.minimum(crrs.end + shift, new_last))
    found = crrs.replace(start=np.maximum(crrs.start, first) + shift, end=end)
    return found[found.start <= found.end]


def merged(crrs: Crrs) -> Crrs:
    """One row for all that differ only in their MW."""
    names = ("owner", "hedge", "block", "source", "sink", "flowgate", "start", "end", "micros")
    keys = np.column_stack([getattr(crrs, name) for name in names])
    _, first, index = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    return crrs[first].replace(tenths=np.bincount(index.ravel(), crrs.tenths))


def shortfalls(loss: IntArray, fce: IntArray) -> IntArray:
    """A negative FCE secures nothing, and a month that gains needs no security."""
    return np.maximum(loss - np.maximum(fce, 0), 0)


@dataclass(frozen=True)
class Score:
    """One rulebook's record over some days, for some Counter-Parties together."""

    days: int
    days_short: int  # on which any of them was short
    party_days: int
    party_days_short: int
    parties_short: int
    mean_fce: Decimal
    worst_shortfall: Decimal  # their total, on the worst day
    worst_day: date | None


def score(days: list[date], loss: IntArray, fce: IntArray) -> Score:
    """`loss` and `fce` are cents, as [party, day]."""
    short = shortfalls(loss, fce)
    daily = short.sum(axis=0)
    return Score(
        len(days),
        int(np.count_nonzero(daily)),
        short.size,
        int(np.count_nonzero(short)),
        int(short.any(axis=1).sum()),
        from_cents(round(np.maximum(fce, 0).sum(axis=0).mean())),
        from_cents(daily.max()),
        days[daily.argmax()] if daily.any() else None,
    )
