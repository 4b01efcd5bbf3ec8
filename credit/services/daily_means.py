"""Each point's daily mean prices, kept for as long as the prices behind them stay the same.

Three years of hourly prices are too many to read for every run. A close stores the means for other processes,
and each process holds those that it has used. Either copy counts only while its stamp is the day's own.
"""

from collections.abc import Collection, Iterator, Mapping
from datetime import date, timedelta
from itertools import groupby

import numpy as np

from credit import rulebook as rb
from credit.models import DailyMeans
from credit.rules.adders import daily_means, first_needed
from credit.rules.book import Floats
from crr.rules.blocks import hour_endings
from crr.services import load_prices
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import Market
from settlements.store import copy_rows, fetch
from settlements.store.binary import binary_rows
from settlements.store.snapshot import in_snapshot

EDITION = 1  # raise it when the means are worked out differently, so that stored ones are not used
STORED_FROM_PRICES = 1000  # a day with fewer is as quick to read whole
_DAYS_AT_ONCE = 32
_DOUBLE = "<f8"

# A rolled-back version's number is used again, so the checksum is needed too.
_STAMPS = """
    SELECT day, %(method)s || string_agg(concat(' ', kind, ':', version, ':', checksum), '' ORDER BY kind)
           AS stamp, max(count) AS prices
    FROM crr_priceday
    WHERE market_id = %(market)s AND current AND day BETWEEN %(first)s AND %(last)s
      AND kind IN ('dam', 'dam_first', 'real_time') AND (kind = 'real_time') = (
          day IN (SELECT day FROM crr_damoutage WHERE market_id = %(market)s AND NOT withdrawn)
      )
    GROUP BY day
"""
_NOT_STORED = f"""
    SELECT day, stamp FROM ({_STAMPS}) wanted WHERE prices >= %(fewest)s
    EXCEPT SELECT day, stamp FROM credit_dailymeans WHERE market_id = %(market)s
"""
_STORED = """
    SELECT day, stamp, means FROM credit_dailymeans WHERE market_id = %(market)s AND day = ANY(%(days)s)
"""

_held: dict[int, dict[date, tuple[str, Floats]]] = {}  # by market and day


def _scope(market: Market, target: date, rules: Rulebook) -> dict[str, object]:
    method = f"{EDITION} {rules[rb.ADDER_AUTUMN]}"
    return {"market": market.pk, "first": first_needed(target, rules), "last": target, "method": method}


def price_stamps(market: Market, target: date, rules: Rulebook) -> dict[date, str]:
    """For each day with prices that the adders of `target` read, all that its means rest on."""
    return dict(fetch(f"SELECT day, stamp FROM ({_STAMPS}) stamps", **_scope(market, target, rules)))


def load_means(market: Market, stamps: Mapping[date, str], rules: Rulebook) -> dict[date, Floats]:
    """[(peak, off-peak), point] for each of these days. Nothing is stored."""
    held = {day: one for day, one in _held.get(market.pk, {}).items() if stamps.get(day) == one[0]}
    if lacking := sorted(stamps.keys() - held.keys()):
        for day, stamp, packed in binary_rows(_STORED, {"market": market.pk, "days": lacking}, _DAYS_AT_ONCE):
            if stamp == stamps[day]:
                held[day] = stamp, np.frombuffer(packed, _DOUBLE).reshape(2, -1)
    for day, means in _work_out(market, stamps.keys() - held.keys(), rules):
        held[day] = stamps[day], means
    _held[market.pk] = held
    return {day: means for day, (_, means) in held.items()}


def store_means(market: Market, target: date, rules: Rulebook) -> None:
    """Store the days that are new or have changed, and drop old ones. The caller holds the market's lock."""
    if in_snapshot():
        return
    scope = _scope(market, target, rules)
    if stamps := dict(fetch(_NOT_STORED, fewest=STORED_FROM_PRICES, **scope)):
        stored = market.credit_daily_means
        (stored.filter(day__in=list(stamps)) | stored.filter(day__lt=first_needed(target, rules))).delete()
        found = dict(_work_out(market, stamps, rules))
        rows = (
            (market.pk, day, stamps[day], means.astype(_DOUBLE).tobytes()) for day, means in found.items()
        )
        copy_rows(DailyMeans, ["market", "day", "stamp", "means"], rows)


def _work_out(market: Market, wanted: Collection[date], rules: Rulebook) -> Iterator[tuple[date, Floats]]:
    """ERCOT works its adders from prices as first posted, whatever is corrected later."""
    for _, group in groupby(sorted(wanted), lambda day: (day - date.min) // timedelta(_DAYS_AT_ONCE)):
        days = list(group)
        cube = load_prices(market, days[0], days[-1], first_posting=True)
        for day in days:
            yield day, daily_means(cube.values[(day - cube.first).days, : len(hour_endings(day))], rules)
