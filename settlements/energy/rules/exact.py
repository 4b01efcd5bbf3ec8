"""Whole columns of exact numbers, with the arithmetic that the protocols' formulas need.

A column has a row for each key, such as a participant and a point, and a value for each hour or interval.
Values are integers over one `scale`. They stay in int64 while a bound proves that they fit, and otherwise
become Python's own integers, so nothing overflows and no float is ever made.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from settlements.markets.rules.arrays import IntArray, run_starts
from settlements.markets.rules.prices import INTERVALS

Integers = NDArray[Any]  # int64, or Python's integers
Keys = Mapping[str, IntArray]

CENTS = 100
_FITS = 2**62
_FINE = 10**8  # a quotient is carried this far, so that its remainder seldom decides a cent


@dataclass(frozen=True)
class Remainder:
    """What a division left over: `over ÷ under ÷ scale`, less than 1 ÷ `scale`, is to be added to `rows`."""

    rows: IntArray
    over: Integers
    under: Integers
    scale: int


@dataclass(frozen=True, eq=False)
class Column:
    """`values[row, period] ÷ scale`. No two rows have the same keys, and a row that is absent is 0."""

    keys: Keys
    values: Integers
    scale: int = 1
    remainders: tuple[Remainder, ...] = ()

    @classmethod
    def empty(cls, index: Iterable[str], periods: int) -> "Column":
        return cls({name: np.zeros(0, np.int64) for name in index}, np.zeros((0, periods), np.int64))

    @classmethod
    def summed(cls, keys: Keys, values: Integers, scale: int) -> "Column":
        """From rows whose keys may repeat."""
        return cls(keys, values, scale).by(*keys)

    def __len__(self) -> int:
        return len(self.values)

    @property
    def periods(self) -> int:
        return int(self.values.shape[1])

    @cached_property
    def peak(self) -> int:
        return _peak(self.values)

    def __neg__(self) -> "Column":
        remainders = tuple(replace(one, over=-one.over) for one in self.remainders)
        return Column(self.keys, -self.values, self.scale, remainders)

    def __add__(self, other: "Column") -> "Column":
        if set(self.keys) != set(other.keys):
            raise ValueError(f"cannot add a column by {list(self.keys)} to one by {list(other.keys)}")
        periods, scale = max(self.periods, other.periods), lcm(self.scale, other.scale)
        if not (len(self) and len(other)):
            return (self if len(self) else other).widened(periods)
        a, b = (one.rescaled(scale).widened(periods) for one in (self, other))
        if a.keys is b.keys:
            kind = _kind(a.peak + b.peak)
            values = a.values.astype(kind, copy=False) + b.values.astype(kind, copy=False)
            return Column(a.keys, values, scale, (*a.remainders, *b.remainders))
        keys = {name: np.concatenate([a.keys[name], b.keys[name]]) for name in a.keys}
        _, first, row = np.unique(_codes(keys, len(a) + len(b)), return_index=True, return_inverse=True)
        values = np.zeros((len(first), periods), _kind(a.peak + b.peak))
        of_a, of_b = row[: len(a)], row[len(a) :]
        values[of_a] = a.values
        values[of_b] += b.values.astype(values.dtype, copy=False)
        remainders = (*a._moved(of_a), *b._moved(of_b))
        return Column({name: key[first] for name, key in keys.items()}, values, scale, remainders)

    def __sub__(self, other: "Column") -> "Column":
        return self + -other

    def __mul__(self, other: "Column | Decimal | int") -> "Column":
        """The product has the rows of the factor with the finer index."""
        if not isinstance(other, Column):
            over, under = other.as_integer_ratio()
            return Column(self.keys, _times(self._whole, over), self.scale * under)
        fine, coarse = (self, other) if len(self.keys) >= len(other.keys) else (other, self)
        periods = max(self.periods, other.periods)
        a, b = fine.widened(periods), coarse.at(fine).widened(periods)
        return Column(fine.keys, _times(a._whole, b.values), a.scale * b.scale)

    __rmul__ = __mul__

    def __truediv__(self, divisor: int) -> "Column":
        return Column(self.keys, self._whole, self.scale * divisor)

    def at(self, like: "Column") -> "Column":
        """Its values on the rows of `like`, whose index must hold its own."""
        if self.keys is like.keys:
            return Column(like.keys, self._whole, self.scale)
        both = {name: np.concatenate([key, like.keys[name]]) for name, key in self.keys.items()}
        own, wanted = np.split(_codes(both, len(self) + len(like)), [len(self)])
        values = np.zeros((len(like), self.periods), self.values.dtype)
        if len(self):
            order = np.argsort(own)
            row = order[np.minimum(np.searchsorted(own, wanted, sorter=order), len(own) - 1)]
            held = own[row] == wanted
            values[held] = self._whole[row[held]]
        return Column(like.keys, values, self.scale)

    def by(self, *index: str) -> "Column":
        """Its sum over every index but these."""
        keys = {name: self.keys[name] for name in index}
        if not len(self):
            return Column(keys, self.values, self.scale)
        codes = _codes(keys, len(self))
        if (codes[1:] > codes[:-1]).all():
            return Column(keys, self.values, self.scale, self.remainders)
        order = np.argsort(codes, kind="stable")
        starts = run_starts(codes[order])
        sizes = np.diff(starts, append=len(self))
        values = self.values[order]
        if len(starts) < len(self):
            values = np.add.reduceat(values.astype(_kind(self.peak * int(sizes.max())), copy=False), starts)
        row = np.empty(len(self), np.int64)
        row[order] = np.repeat(np.arange(len(starts)), sizes)
        keys = {name: key[order[starts]] for name, key in keys.items()}
        return Column(keys, values, self.scale, self._moved(row))

    def renamed(self, **new_for_old: str) -> "Column":
        return replace(self, keys={new_for_old.get(name, name): key for name, key in self.keys.items()})

    def take(self, rows: NDArray[Any]) -> "Column":
        return Column({name: key[rows] for name, key in self.keys.items()}, self._whole[rows], self.scale)

    def positive(self) -> "Column":
        """max(0, it)."""
        return Column(self.keys, np.maximum(self._whole, 0), self.scale)

    def size(self) -> "Column":
        return Column(self.keys, np.abs(self._whole), self.scale)

    def is_positive(self) -> "Column":
        """1 where it is above 0, and elsewhere 0."""
        return Column(self.keys, (self._whole > 0).astype(np.int64))

    def widened(self, periods: int) -> "Column":
        """An hourly value holds in all four intervals."""
        if periods == self.periods:
            return self
        return Column(self.keys, np.repeat(self._whole, periods // self.periods, axis=1), self.scale)

    def rescaled(self, scale: int) -> "Column":
        if scale == self.scale:
            return self
        return Column(self.keys, _times(self.values, scale // self.scale), scale, self.remainders)

    def share(self, part: "Column", whole: "Column") -> "Column":
        """It × `part` ÷ `whole`, on the rows of `part`. No part is negative, and a whole of 0 gives 0."""
        amount = self.at(part).rescaled(lcm(self.scale, _FINE))
        scale = lcm(part.scale, whole.scale)
        under = whole.at(part).rescaled(scale).values
        over, under = np.where(under == 0, 0, part.rescaled(scale)._whole), np.where(under == 0, 1, under)
        # Dividing first keeps the products small.
        quotient = amount.values // under
        left = _times(amount.values % under, over)
        values = _times(quotient, over)
        values = values.astype(_kind(_peak(values) + _peak(over)), copy=False) + left // under
        rest = Remainder(np.arange(len(part)), left % under, under, amount.scale)
        return Column(part.keys, values, amount.scale, (rest,) if rest.over.any() else ())

    def to_cents(self) -> "Column":
        """Each value rounded to the cent, half away from zero."""
        if self.scale == CENTS and not self.remainders:
            return self
        fine = self.rescaled(lcm(self.scale, 2 * CENTS))
        cent = fine.scale // CENTS
        size = np.abs(fine.values).astype(_kind(fine.peak + cent), copy=False)
        cents = (size + cent // 2) // cent
        if fine.remainders:
            slack = np.zeros(size.shape, _kind(cent * sum(len(one.rows) for one in fine.remainders)))
            for one in fine.remainders:
                np.add.at(slack, one.rows, (one.over != 0).astype(slack.dtype) * (fine.scale // one.scale))
            for row, period in np.argwhere(np.abs(size % cent - cent // 2) < slack):
                cents[row, period] = int(abs(fine.exact(row, period)) * CENTS + Fraction(1, 2))
        cents = np.where(fine.values < 0, -cents, cents)
        return Column(self.keys, cents.astype(_kind(_peak(cents)), copy=False), CENTS)

    def exact(self, row: int, period: int) -> Fraction:
        value = Fraction(int(self.values[row, period]), self.scale)
        for one in self.remainders:
            for n in np.flatnonzero(one.rows == row):
                value += Fraction(int(one.over[n, period]), int(one.under[n, period]) * one.scale)
        return value

    @property
    def _whole(self) -> Integers:
        if self.remainders:
            raise ValueError("a share can only be added, summed, negated and rounded")
        return self.values

    def _moved(self, new_rows: IntArray) -> tuple[Remainder, ...]:
        return tuple(replace(one, rows=new_rows[one.rows]) for one in self.remainders)


# A formula's signature says which of its columns are by hour, and which by interval.
Hourly = Column
Interval = Column


def stack(columns: Sequence[Column]) -> Column:
    """The sum of columns with one index and the same periods, such as the shards' parts of one."""
    scale = lcm(*(one.scale for one in columns))
    keys = {name: np.concatenate([one.keys[name] for one in columns]) for name in columns[0].keys}
    return Column.summed(keys, np.concatenate([one.rescaled(scale)._whole for one in columns]), scale)


def lesser(a: Column, b: Column) -> Column:
    """min(a, b)."""
    return a - (a - b).positive()


def quartered(hourly: Column) -> Column:
    """Each hour's amount in four parts of whole cents. The first intervals take the odd ones."""
    cents = hourly.to_cents().values[:, :, None]
    size = abs(cents)
    parts = size // INTERVALS + (np.arange(INTERVALS) < size % INTERVALS)
    return Column(hourly.keys, np.where(cents < 0, -parts, parts).reshape(len(hourly), -1), CENTS)


def first_of_runs(flag: Column, committed: Column) -> Column:
    """1 in the first flagged hour of each unbroken run of hours in which `committed` is positive."""
    on = committed.values > 0
    first, seen = on & (flag.at(committed).values > 0), np.zeros(len(committed), bool)
    for hour in range(committed.periods):
        first[:, hour], seen = first[:, hour] & ~seen, (seen | first[:, hour]) & on[:, hour]
    return Column(committed.keys, first.astype(np.int64))


def over_runs(hourly: Column, committed: Column) -> Column:
    """In each hour in which `committed` is positive, the sum of `hourly` over that unbroken run of hours."""
    on, found = committed.values > 0, hourly.at(committed)
    sums = np.where(on, found.values, 0).astype(_kind(found.peak * found.periods))
    for hour in range(1, found.periods):
        sums[:, hour] += np.where(on[:, hour], sums[:, hour - 1], 0)
    for hour in range(found.periods - 2, -1, -1):
        sums[:, hour] = np.where(on[:, hour] & on[:, hour + 1], sums[:, hour + 1], sums[:, hour])
    return Column(committed.keys, sums, found.scale)


def largest_remainder(cents: IntArray, weights: Integers) -> Integers:
    """Each period's `cents` split among the rows of `weights`. Ties go to the earlier row.

    A weight may be negative. Where the weights add up to 0, nothing is handed out.
    """
    weights = weights.astype(_kind(_peak(weights) * len(weights)), copy=False)
    whole = weights.sum(axis=0)
    size = np.where(whole == 0, 0, np.abs(cents))
    weights, whole = np.where(whole < 0, -weights, weights), np.where(whole == 0, 1, np.abs(whole))
    exact = _times(weights, size)
    shares, left = exact // whole, exact % whole
    place = np.argsort(np.argsort(-left, axis=0, kind="stable"), axis=0)
    shares = shares + (place < left.sum(axis=0, dtype=_kind(_peak(whole) * len(left))) // whole)
    return np.where(cents < 0, -shares, shares).astype(_kind(_peak(shares)))


def _peak(values: Integers) -> int:
    return max(int(values.max()), -int(values.min())) if values.size else 0


def _kind(bound: int) -> Any:
    return np.int64 if bound < _FITS else object


def _times(a: Integers, b: Integers | int) -> Integers:
    kind = _kind(max(_peak(a), 1) * max(abs(b) if isinstance(b, int) else _peak(b), 1))
    product: Integers = a.astype(kind, copy=False) * (b if isinstance(b, int) else b.astype(kind, copy=False))
    return product


def _codes(keys: Keys, count: int) -> IntArray:
    """One integer for each row, in the order of its keys, which are at least −1."""
    codes, size = np.zeros(count, np.int64), 1
    for key in keys.values():
        span = int(key.max(initial=0)) + 2
        if size * span >= _FITS:
            codes, size = np.unique(codes, return_inverse=True)[1], count
        codes, size = codes * span + key + 1, size * span
    return codes
