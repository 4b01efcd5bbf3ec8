"""A day's CRRs hour by hour: deration, CRRs with refund, and each holder's credits and charges."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from crr.rules.arrays import MICROS, TENTHS, BoolArray, IntArray, run_starts
from crr.rules.blocks import blocks_of_hours
from crr.rules.book import FGR, OPT, Crrs
from crr.rules.deration import FINE, Deration, joined
from crr.rules.settlement import DayPrices
from settlements.markets.rules.prices import MISSING

Holding = tuple[int, int, int, int]  # owner, hedge type, source, sink


@dataclass(frozen=True)
class Terms:
    """What a day's settlement takes besides prices."""

    deration: Deration | None = None
    with_refund: Sequence[int] = ()  # CRRs' ids
    used: Mapping[Holding, Sequence[int]] = field(default_factory=dict)  # by hour, in millionths of a MW
    stream: str = "DAM"  # of the statement that carries the amounts
    lacking: str = ""  # an input without which some deration is left out


@dataclass(frozen=True)
class Hourly:
    """Exact amounts in 1 ÷ `unit` dollars, positive if owed to the operator."""

    unit: int
    credits: dict[int, list[int]]  # by party, for each hour
    charges: dict[int, list[int]]
    cut: IntArray  # [row, digit]: what deration took from each CRR over the day, per MW
    refundable: BoolArray
    unused: dict[int, Fraction]  # by row: the dollars that a CRR with refund gave up


def by_hour(party: IntArray, crrs: Crrs, prices: DayPrices, unpriced: BoolArray, terms: Terms) -> Hourly:
    """`party` has a value for each CRR. A path's MW are never negative, so its CRRs can be taken singly."""
    blocks, parties = blocks_of_hours(prices.day), np.unique(party).tolist()
    found = Hourly(
        unit=prices.scale * TENTHS * FINE,
        credits={one: [0] * len(blocks) for one in parties},
        charges={one: [0] * len(blocks) for one in parties},
        cut=np.zeros((len(crrs), 3), np.int64),
        refundable=np.isin(crrs.id, terms.with_refund) & (crrs.hedge != FGR),
        unused={},
    )
    for block in np.unique(blocks):
        hours, due = np.flatnonzero(blocks == block).tolist(), (crrs.block == block) & ~unpriced
        for kind in (crrs.hedge != FGR, crrs.hedge == FGR):
            if len(rows := np.flatnonzero(due & kind & ~found.refundable)):
                rows = rows[np.argsort(party[rows], kind="stable")]
                _add_ordinary(found, rows, party[rows], crrs[rows], hours, prices, terms.deration)
        _add_refundable(found, np.flatnonzero(due & found.refundable), party, crrs, hours, prices, terms)
    return found


def spreads(crrs: Crrs, prices: DayPrices, hour: int) -> IntArray:
    """What each earns per MW before deration. They are all flowgate rights, or none is."""
    if crrs.hedge[0] == FGR and prices.flowgates is not None:
        return prices.flowgates[hour, crrs.flowgate]
    option, point = crrs.hedge == OPT, prices.points[hour]
    spread = point[crrs.sink] - point[crrs.source]
    if prices.intervals is None:
        return np.where(option & (spread < 0), 0, spread)
    floored = sum(np.maximum(part[crrs.sink] - part[crrs.source], 0) for part in prices.intervals[hour])
    return np.where(option, floored, spread)


def _add_ordinary(
    found: Hourly,
    rows: IntArray,
    party: IntArray,
    crrs: Crrs,
    hours: list[int],
    prices: DayPrices,
    deration: Deration | None,
) -> None:
    starts, all_tenths = run_starts(party), float(crrs.tenths.sum(dtype=np.int64))
    parties, tenths = party[starts].tolist(), crrs.tenths.astype(np.int64)
    cut = np.zeros((len(crrs), 3), np.int64)
    for hour in hours:
        spread = spreads(crrs, prices, hour)
        # Python's own integers, wherever a total might not fit in 64 bits.
        mw = tenths if max(np.abs(spread).max(), MICROS) * all_tenths < 2.0**62 else tenths.astype(object)
        won, net = (np.add.reduceat(part * mw, starts).tolist() for part in (np.maximum(spread, 0), spread))
        for one, gain, whole in zip(parties, won, net, strict=True):
            found.credits[one][hour] -= gain * FINE
            found.charges[one][hour] += (gain - whole) * FINE
        if deration and hour in deration.hours and crrs.hedge[0] != FGR:
            point = np.where(prices.points[hour] == MISSING, 0, prices.points[hour])
            hit, digits = deration.cuts(hour, point, crrs.source, crrs.sink, spread)
            if len(hit):
                cut[hit] += digits
                firsts = run_starts(party[hit])
                sums = np.add.reduceat(digits * mw[hit, None], firsts).tolist()
                for one, lost in zip(party[hit[firsts]].tolist(), sums, strict=True):
                    found.credits[one][hour] += joined(lost)
    found.cut[rows] = cut


def _add_refundable(
    found: Hourly,
    rows: IntArray,
    party: IntArray,
    crrs: Crrs,
    hours: list[int],
    prices: DayPrices,
    terms: Terms,
) -> None:
    """Each path settles on the lesser of the MW held and the MW used."""
    if not len(rows):
        return
    own, paths = crrs[rows], defaultdict(list)
    keys = zip(*(column.tolist() for column in (own.owner, own.hedge, own.source, own.sink)), strict=True)
    for place, key in enumerate(keys):
        paths[key].append(place)
    per_mw = np.array([spreads(own, prices, hour) for hour in hours])
    for key, places in paths.items():
        tenths, one = int(own.tenths[places].sum()), int(party[rows[places[0]]])
        held, used, given_up = tenths * MICROS // TENTHS, terms.used.get(key), 0
        for hour, price in zip(hours, per_mw[:, places[0]].tolist(), strict=True):
            mw = min(held, int(used[hour])) if used is not None else 0
            (found.credits if price > 0 else found.charges)[one][hour] -= price * mw * TENTHS * MICROS
            given_up += price * (held - mw)
        for place in places:
            share = Fraction(int(own.tenths[place]), tenths)
            found.unused[int(rows[place])] = Fraction(given_up, prices.scale * MICROS) * share
