"""The newest awarded price of each obligation path, block and month."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from credit.rules.book import BLOCKS, Book, Floats, Ints, runs


class AwardedPrices:
    """A `PathPrices` over `months`. Of awards with the same `recency` the lowest price holds."""

    def __init__(self, awards: Book, recency: Ints, months: Sequence[date], columns: int) -> None:
        starts = np.array([month.toordinal() for month in months])
        first, last = (np.searchsorted(starts, days, "right") - 1 for days in (awards.start, awards.end))
        first = np.maximum(first, 0)
        count = np.maximum(last - first + 1, 0)
        row, month = runs(first, count)
        self._size = (len(months), len(BLOCKS), columns, columns)
        keys = np.ravel_multi_index(
            (month, awards.block[row], awards.source[row], awards.sink[row]), self._size
        )
        order = np.lexsort((awards.price[row], -recency[row], keys))
        # The closing key lies beyond every real one, so that a search always lands on a row.
        self._keys = np.append(keys[order], np.prod(self._size))
        self._prices = np.append(awards.price[row[order]], np.nan)

    def __call__(self, month: Ints, block: Ints, source: Ints, sink: Ints) -> Floats:
        """A month beyond the last has no price."""
        inside = month < self._size[0]
        wanted = np.ravel_multi_index((month * inside, block, source, sink), self._size)
        order, at = np.argsort(wanted), np.empty_like(wanted)
        at[order] = np.searchsorted(self._keys, wanted[order])  # in order, the search stays in the cache
        return np.where(inside & (self._keys[at] == wanted), self._prices[at], np.nan)
