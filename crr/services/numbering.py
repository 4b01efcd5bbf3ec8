"""The CRR IDs that are given out here.

They are counted within the market, not taken from a sequence, so that work which was undone uses none up:
the same history gives the same IDs, and a later file can name them.
"""

import polars as pl

from settlements.markets.models import Market
from settlements.store import fetch

OWN_PREFIX = "GS-"
_DIGITS = 9  # a fixed width lets the index find the highest, and a leading 0 sets them apart from any other
_HIGHEST = f"""
    SELECT reference FROM crr_crr
    WHERE market_id = %(market)s AND reference ~ '^{OWN_PREFIX}0[0-9]{{{_DIGITS - 1}}}$'
    ORDER BY reference DESC LIMIT 1
"""


def next_references(market: Market, count: int) -> pl.Series:
    """The caller holds the market's lock, and stores them before it asks again."""
    highest = fetch(_HIGHEST, market=market.pk)
    first = int(highest[0][0].removeprefix(OWN_PREFIX)) + 1 if highest else 1
    return OWN_PREFIX + pl.int_range(first, first + count, eager=True).cast(pl.String).str.zfill(_DIGITS)
