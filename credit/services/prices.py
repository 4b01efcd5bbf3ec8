"""Prices in the shapes that the rules take."""

from datetime import date, timedelta
from itertools import groupby

import numpy as np

from credit import rulebook as rb
from credit.rules.adders import Samples, block_samples, daily_means, first_needed, with_proxies
from credit.rules.book import Floats
from credit.rules.marks import History, history_days
from crr.rules.blocks import PEAK_WE, hour_endings, peak_block
from crr.services import load_flowgate_prices, load_prices
from settlements.kernel.months import each_day
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import Market, PriceDay
from settlements.markets.rules.prices import PriceCube
from settlements.store import fetch

_DAYS_AT_ONCE = 32
# Where each hour ending is found in a day of so many hours: spring's third copies the second, and autumn's
# repeated hour is dropped.
_POSITIONS = {23: [0, 1, 1, *range(2, 23)], 24: list(range(24)), 25: [0, 1, *range(3, 25)]}

# By market and day, the checksum of the prices and their daily means. Three years of hourly prices are too
# many to read again for every payment, and a checksum holds good whatever is corrected or rolled back.
_means: dict[int, dict[date, tuple[tuple[str, int, int | None, str], Floats]]] = {}
# Likewise the hourly prices of `load_history`, all but one day of which the next close needs again.
_hourly: dict[tuple[int, bool], dict[date, tuple[str, Floats]]] = {}
_STAMPS = """
    SELECT wanted, concat_ws(' ',
        (SELECT string_agg(kind || ':' || checksum, ',' ORDER BY kind) FROM crr_priceday
         WHERE market_id = %(market)s AND kind IN ('dam', 'real_time', 'flowgate') AND day = wanted
           AND current),
        EXISTS (SELECT FROM crr_damoutage WHERE market_id = %(market)s AND day = wanted AND NOT withdrawn),
        (SELECT count(*) FILTER (WHERE kind = 'flowgate') || ' of ' || count(*) FROM crr_point
         WHERE market_id = %(market)s)
    ) FROM unnest(%(days)s::date[]) wanted
"""


def load_history(market: Market, day: date, flowgates: bool) -> History:
    """Columns are the points, then one of zeros, then if asked the flowgates."""
    days = history_days(day)
    stamps = dict(fetch(_STAMPS, market=market.pk, days=days))
    kept = _hourly.get((market.pk, flowgates), {})
    held = {one: kept[one] for one in days if one in kept and kept[one][0] == stamps[one]}
    if lacking := [one for one in days if one not in held]:
        loaders = (load_prices, load_flowgate_prices) if flowgates else (load_prices,)
        cubes = [load(market, lacking[0], lacking[-1]) for load in loaders]
        for one in lacking:
            points, *rest = (_by_hour_ending(cube, one) for cube in cubes)
            prices = np.concatenate([points, np.zeros((1, 24)), *rest])
            held[one] = stamps[one], np.ascontiguousarray(prices)
    _hourly[market.pk, flowgates] = held
    return History(day, np.array([held[one][1] for one in days]).transpose(1, 2, 0))


def _by_hour_ending(cube: PriceCube, day: date) -> Floats:
    return cube.values[(day - cube.first).days, _POSITIONS[len(hour_endings(day))]].T


def load_samples(market: Market, target: date, columns: int, rules: Rulebook) -> list[Samples]:
    """Each block's samples for the first `columns` point numbers, with proxies standing in.

    ERCOT works its adders from prices as first posted, whatever is corrected later.
    """
    days = list(each_day(first_needed(target, rules), target))
    means = np.full((len(days), 2, columns), np.nan)
    for day, own in _daily_means(market, days[0], target, rules).items():
        means[(day - days[0]).days, :, : own.shape[1]] = own[:, :columns]
    proxies = dict(market.proxy_points.values_list("point__number", "proxy__number"))
    weekend = np.array([peak_block(day) == PEAK_WE for day in days])
    return block_samples(with_proxies(means, proxies), weekend, target, rules)


def _daily_means(market: Market, first: date, last: date, rules: Rulebook) -> dict[date, Floats]:
    outages = set(
        market.dam_outages.filter(day__range=(first, last), withdrawn=False).values_list("day", flat=True)
    )
    current = market.price_days.filter(day__range=(first, last), current=True)
    stored = list(current.values_list("day", "kind", "checksum"))
    posted = {day: checksum for day, kind, checksum in stored if kind == PriceDay.Kind.DAM_FIRST}
    stamps = {
        day: (kind, checksum, posted.get(day), rules[rb.ADDER_AUTUMN])
        for day, kind, checksum in stored
        if kind == (PriceDay.Kind.REAL_TIME if day in outages else PriceDay.Kind.DAM)
    }
    held = {day: one for day, one in _means.get(market.pk, {}).items() if stamps.get(day) == one[0]}
    for _, group in groupby(
        sorted(stamps.keys() - held.keys()), lambda day: (day - first) // timedelta(_DAYS_AT_ONCE)
    ):
        days = list(group)
        cube = load_prices(market, days[0], days[-1], first_posting=True)
        for day in days:
            hours = cube.values[(day - cube.first).days, : len(hour_endings(day))]
            held[day] = stamps[day], daily_means(hours, rules)
    _means[market.pk] = held
    return {day: means for day, (_, means) in held.items()}
