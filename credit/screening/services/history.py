"""The prices and the CRRs that a day's submissions are screened against."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from credit.screening.rules.history import UNITS, History, Prices
from crr.rules.blocks import OFF_PEAK, PEAK_HOURS, peak_block
from crr.rules.book import FGR, OPT
from crr.services import load_crrs
from settlements.markets.models import Market
from settlements.markets.rules.arrays import FloatArray
from settlements.markets.rules.hours import hour_endings
from settlements.markets.rules.prices import MISSING, hourly_mean
from settlements.markets.rules.reserves import SERVICES
from settlements.markets.services import prices
from settlements.markets.services.points import count_points, load_points
from settlements.store import fetch

_KINDS = [prices.DAM, prices.REAL_TIME, prices.DAM_RESERVES, prices.REAL_TIME_RESERVES]
_STAMP = """
    SELECT string_agg(concat_ws(' ', id, kind, day, checksum), ',' ORDER BY id) FROM crr_priceday
    WHERE market_id = %(market)s AND current AND kind = ANY(%(kinds)s) AND day BETWEEN %(first)s AND %(last)s
"""
_MOST_KEPT = 3
# A month of prices is too much to read for each submission. The key changes with any of them.
_kept: dict[tuple[object, ...], History] = {}


def load_history(market: Market, day: date, length: int) -> History:
    """The prices of the `length` days before `day`."""
    days = [day - timedelta(n) for n in range(length, 0, -1)]
    [(stamp,)] = fetch(_STAMP, market=market.pk, kinds=_KINDS, first=days[0], last=days[-1])
    key = (market.pk, day, length, count_points(market), stamp)
    if history := _kept.get(key):
        return history

    def of(places: Mapping[str, int], kinds: Sequence[str]) -> Prices:
        dam, real_time = (_by_hour(market, kind, days, len(places)) for kind in kinds)
        return Prices(places, dam, real_time)

    services = {name: number for number, name in enumerate(SERVICES)}
    history = History(of(load_points(market).numbers, _KINDS[:2]), of(services, _KINDS[2:]))
    if len(_kept) >= _MOST_KEPT:
        _kept.clear()
    _kept[key] = history
    return history


def _by_hour(market: Market, kind: str, days: list[date], places: int) -> FloatArray:
    found = np.full((places, 24, len(days)), np.nan)
    for day, grid in prices.stored_grids(market, kind, days):
        hourly = hourly_mean(grid) if prices.per_hour(kind) > 1 else grid
        values = hourly.over(np.arange(places))
        endings, first = np.unique(hour_endings(day), return_index=True)  # drops autumn's repeated hour
        scaled = np.where(values == MISSING, np.nan, values) * (UNITS // hourly.scale)
        found[:, endings - 1, (day - days[0]).days] = scaled[first].T
    return found


class Holdings:
    """The obligations and options from `sources` that Counter-Parties hold, and have paid for, on one day."""

    def __init__(
        self, market: Market, day: date, owners: Mapping[int, int], sources: Collection[int]
    ) -> None:
        """`owners` gives each participant's Counter-Party."""
        crrs = load_crrs(market, first=day, last=day, owners=owners)
        crrs = crrs[crrs.paid & (crrs.hedge != FGR) & np.isin(crrs.source, list(sources))]
        self.peak = peak_block(day)
        self.tenths: dict[tuple[int, ...], int] = defaultdict(int)
        self.options: dict[tuple[int, ...], int] = defaultdict(int)
        parties = map(owners.__getitem__, crrs.owner.tolist())
        paths = zip(parties, crrs.source.tolist(), crrs.sink.tolist(), crrs.block.tolist(), strict=True)
        for path, tenths, hedge in zip(paths, crrs.tenths.tolist(), crrs.hedge.tolist(), strict=True):
            self.tenths[path] += tenths
            if hedge == OPT:
                self.options[path] += tenths

    def mw(self, party: int, source: int, sink: int, hour_ending: int, *, options: bool = False) -> Decimal:
        path = party, source, sink, self.peak if hour_ending in PEAK_HOURS else OFF_PEAK
        return Decimal((self.options if options else self.tenths).get(path, 0)) / 10
