"""Adding days up into windows, and what is said of the windows' losses."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np

from crr.rules.arrays import FloatArray, IntArray
from crr.rules.blocks import hour_endings
from settlements.kernel.money import cents, from_cents

LEVEL = Fraction(99, 100)


def positions(past: date) -> list[int]:
    """Where each of 24 hour endings is among the day's hours. A missing spring hour is the one before it."""
    endings = hour_endings(past)
    return [endings.index(ending if ending in endings else ending - 1) for ending in range(1, 25)]


def whole_cents(amounts: FloatArray, in_a_cent: float = 1) -> IntArray:
    """Half away from zero, as a day's settlement is rounded."""
    return (np.sign(amounts) * ((np.abs(amounts) + in_a_cent / 2) // in_a_cent)).astype(np.int64)


class Tally:
    """Cents owed and MWh without prices, as [owner, window]. Window w begins on day w of the history."""

    def __init__(self, owners: int, windows: int) -> None:
        self.cents, self.unpriced = np.zeros((owners, windows), np.int64), np.zeros((owners, windows))

    def add(self, offset: int, days: IntArray, owed: IntArray, unpriced: FloatArray) -> None:
        """What these `days` of the history come to, as [owner, day], on day `offset` of the horizon."""
        inside = (days >= offset) & (days - offset < self.cents.shape[1])
        self.cents[:, days[inside] - offset] += owed[:, inside]
        self.unpriced[:, days[inside] - offset] += unpriced[:, inside]


@dataclass(frozen=True)
class Tail:
    var_99: Decimal
    es_99: Decimal
    worst: Decimal
    worst_window: int


def tail_of(losses: IntArray) -> Tail:
    """From each window's loss in cents. The percentile is interpolated exactly, and then rounded."""
    ordered, rank = np.sort(losses).tolist(), LEVEL * (len(losses) - 1)
    low, high = ordered[int(rank)], ordered[min(int(rank) + 1, len(ordered) - 1)]
    percentile = low + (high - low) * (rank - int(rank))
    beyond = [loss for loss in ordered if loss >= (high if percentile > low else low)]
    mean = Fraction(sum(beyond), len(beyond))
    return Tail(cents(percentile / 100), cents(mean / 100), from_cents(ordered[-1]), int(losses.argmax()))


def apart(amounts: Sequence[Decimal], horizon: int, count: int) -> list[int]:
    """The worst windows that share no day, so that one storm is not listed thirty times."""
    found: list[int] = []
    for window in sorted(range(len(amounts)), key=lambda at: -amounts[at]):
        if len(found) < count and amounts[window] > 0 and all(abs(window - at) >= horizon for at in found):
            found.append(window)
    return found
