"""Sharing MW pro rata, in whole tenths."""

import numpy as np

from crr.rules.arrays import IntArray


def share_out(tenths: int, among: IntArray) -> IntArray:
    """`tenths` in proportion to `among`, by largest remainder; a tie goes to the earlier."""
    if not tenths:
        return np.zeros(len(among), np.int64)
    shares, remainders = np.divmod(among.astype(np.int64) * tenths, among.sum(dtype=np.int64))
    shares[np.argsort(-remainders, kind="stable")[: tenths - shares.sum()]] += 1
    return shares


def share_within(tenths: int, among: IntArray, most: IntArray) -> IntArray:
    """The same, but none gets over its `most`. What that frees goes to the others."""
    capped = np.zeros(len(among), bool)
    while True:
        left, weight = tenths - int(most[capped].sum()), int(among[~capped].sum())
        over = ~capped & (among * float(left) > most * float(weight))
        if not over.any():
            shares = most.astype(np.int64)
            shares[~capped] = share_out(left, among[~capped])
            return shares
        capped |= over
