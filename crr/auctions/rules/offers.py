"""Offers to sell: the holdings that back a participant's, and the operator's of repossessed CRRs."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from crr.rules.arrays import FloatArray, IntArray
from crr.rules.blocks import day_number, day_of
from crr.rules.book import Crrs, Cuts, remaining
from settlements.kernel.months import each_month, month_end

EVERY_BLOCK = 3  # in a bid's `block` column: all three


@dataclass(frozen=True)
class OperatorOffers:
    """Repossessed CRRs. Pieces with the same `offer` are sold as one CRR between generic points."""

    elsewhere: Crrs = field(default_factory=Crrs.of)  # on the network, but not offered in this auction
    pieces: Crrs = field(default_factory=Crrs.of)  # each within one month
    offer: IntArray = field(default_factory=lambda: np.zeros(0, int))  # of each piece, counted from 0
    price: FloatArray = field(default_factory=lambda: np.zeros(0))  # of each offer
    key: IntArray = field(
        default_factory=lambda: np.zeros(0, int)
    )  # by which each offer's result is returned


@dataclass(frozen=True)
class Sale:
    crr: int
    block: int
    start: int
    end: int
    tenths: int


def backing(offers: Crrs, holdings: Crrs, named: Mapping[int, set[int]]) -> list[list[Sale] | None]:
    """For each offer, the CRRs that it would sell month by month; None if too little is held.

    The oldest CRR goes first. `named` gives, by an offer's id, the only CRRs that it may sell. Those offers
    are served first, as the others can sell any.
    """
    holdings = holdings[np.argsort(holdings.id, kind="stable")]
    wanted = set(_paths(offers))
    held: dict[tuple[int, ...], list[Sale]] = defaultdict(list)
    for row, path in enumerate(_paths(holdings)):
        if path in wanted and holdings.paid[row]:
            columns = holdings.id, holdings.block, holdings.start, holdings.end, holdings.tenths
            held[path].append(Sale(*(int(column[row]) for column in columns)))
    used: Counter[tuple[int, int]] = Counter()
    found: list[list[Sale] | None] = [None] * len(offers)
    for row, path in sorted(enumerate(_paths(offers)), key=lambda one: int(offers.id[one[0]]) not in named):
        only = named.get(int(offers.id[row]))
        sales = _take(offers[row : row + 1], [c for c in held[path] if only is None or c.crr in only], used)
        used.update({(sale.crr, sale.start): sale.tenths for sale in sales or ()})
        found[row] = sales
    return found


def less(held: Crrs, cuts: Cuts) -> Crrs:
    """What `cuts` leave of a book in which a CRR may already take several rows."""
    order = np.argsort(held.id, kind="stable")
    first, beyond = (np.searchsorted(held.id[order], cuts.crr, side) for side in ("left", "right"))
    count = beyond - first
    cut = np.repeat(np.arange(len(count)), count)
    row = order[np.arange(len(cut)) + (beyond - count.cumsum())[cut]]
    by_row = Cuts(row, cuts.start[cut], cuts.end[cut], cuts.tenths[cut])
    left = remaining(held.replace(id=np.arange(len(held))), by_row)
    return left.replace(id=held.id[left.id])


def _paths(crrs: Crrs) -> Iterator[tuple[int, ...]]:
    columns = crrs.owner, crrs.hedge, crrs.source, crrs.sink, crrs.flowgate
    return zip(*(column.tolist() for column in columns), strict=True)


def _take(offer: Crrs, held: list[Sale], used: Counter[tuple[int, int]]) -> list[Sale] | None:
    sales = []
    for month in each_month(day_of(offer.start[0]), day_of(offer.end[0])):
        start, end = day_number(month), day_number(month_end(month))
        for block in range(EVERY_BLOCK) if offer.block[0] == EVERY_BLOCK else [int(offer.block[0])]:
            needed = int(offer.tenths[0])
            for crr in held:
                if crr.block == block and crr.start <= start and end <= crr.end:
                    taken = min(needed, crr.tenths - used[crr.crr, start])
                    sales += [Sale(crr.crr, block, start, end, taken)] if taken else []
                    needed -= taken
            if needed:
                return None
    return sales
