"""Prices in the shapes that the rules take."""

from datetime import date

import numpy as np

from credit import rulebook as rb
from credit.rules.adders import Samples, block_samples, first_needed, with_proxies
from credit.rules.book import Floats
from credit.rules.marks import History, history_days
from credit.services.daily_means import load_means, price_stamps
from crr.rules.blocks import PEAK_WE, hour_endings, peak_block
from crr.services import load_flowgate_prices, load_prices
from settlements.kernel.months import each_day
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import Market
from settlements.markets.rules.prices import PriceCube
from settlements.store import fetch

# Where each hour ending is found in a day of so many hours: spring's third copies the second, and autumn's
# repeated hour is dropped.
_POSITIONS = {23: [0, 1, 1, *range(2, 23)], 24: list(range(24)), 25: [0, 1, *range(3, 25)]}

# By market and day, the hourly prices of `load_history`, all but one day of which the next close needs
# again. Each is kept with its checksums, which hold good whatever is corrected or rolled back.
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
# The latest samples, with all that they rest on. Every run between two closes needs the same ones.
_samples: tuple[object, list[Samples]] = None, []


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
    """Each block's samples for the first `columns` point numbers, with proxies standing in."""
    global _samples
    stamps = price_stamps(market, target, rules)
    proxies = dict(market.proxy_points.values_list("point__number", "proxy__number"))
    settings = rules[rb.ADDER_YEARS], rules[rb.ADDER_WINDOWS], rules[rb.ADDER_COVERAGE]
    inputs = market.pk, target, columns, stamps, proxies, settings, rules[rb.ADDER_PERCENTILE]
    if (latest := _samples)[0] != inputs:
        days = list(each_day(first_needed(target, rules), target))
        means = np.full((len(days), 2, columns), np.nan)
        for day, own in load_means(market, stamps, rules).items():
            means[(day - days[0]).days, :, : own.shape[1]] = own[:, :columns]
        weekend = np.array([peak_block(day) == PEAK_WE for day in days])
        latest = _samples = inputs, block_samples(with_proxies(means, proxies), weekend, target, rules)
    return list(latest[1])
