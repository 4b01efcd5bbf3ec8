"""Constraints and shift factors: the market's standing network, and any that one auction has for itself."""

from collections.abc import Mapping, Sequence

import numpy as np
from django.db import transaction
from django.db.models import Q
from scipy import sparse

from crr.auctions.models import Auction, ClearingRun, Constraint, ShiftFactors
from crr.auctions.rules.problem import Floats, Ints, NotCleared
from crr.auctions.rules.snapshot import NetworkModel, Periods
from crr.rules.blocks import BLOCKS
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.markets.services.points import FLOWGATE, count_points, load_points


@transaction.atomic
def save_constraints(market: Market, auction: Auction | None, constraints: Sequence[Constraint]) -> int:
    """Add limits, or replace those of the same name, month and block. Says how many are new or changed."""
    lock(market)
    stored = market.network_constraints.filter(auction=auction)
    known = {(one.name, one.month, one.tou): one for one in stored}
    changed, replaced = [], []
    for new in constraints:
        new.market, new.auction = market, auction
        old = known.get((new.name, new.month, new.tou))
        if old is None or (old.limit, old.reverse_limit) != (new.limit, new.reverse_limit):
            changed.append(new)
            replaced += [old.pk] if old else []
    if changed:
        _require_not_posted(auction)
    stored.filter(pk__in=replaced).delete()
    return len(Constraint.objects.bulk_create(changed))


@transaction.atomic
def save_shift_factors(
    market: Market, auction: Auction | None, given: Mapping[str, tuple[Ints, Floats]]
) -> int:
    """Lay {constraint: (point numbers, factors)} over those on file. Says how many constraints changed."""
    lock(market)
    stored = market.shift_factors.filter(auction=auction, constraint__in=list(given))
    known = {one.constraint: one for one in stored}
    changed = []
    for name, (points, factors) in given.items():
        old_points, old_factors = _arrays(known[name]) if name in known else (points[:0], factors[:0])
        points, first = np.unique(np.concatenate([points, old_points]), return_index=True)
        factors = np.concatenate([factors, old_factors])[first]
        if not (np.array_equal(points, old_points) and np.array_equal(factors, old_factors)):
            packed = {"points": points.astype("<i4").tobytes(), "factors": factors.astype("<f8").tobytes()}
            changed.append(
                ShiftFactors(market=market, auction=auction, constraint=name, count=len(points), **packed)
            )
    if changed:
        _require_not_posted(auction)
    stored.filter(constraint__in=[one.constraint for one in changed]).delete()
    return len(ShiftFactors.objects.bulk_create(changed, batch_size=200))


@transaction.atomic
def remove_constraint(market: Market, auction: Auction | None, name: str) -> None:
    """Take a constraint, with all its months and blocks, out of one network."""
    lock(market)
    _require_not_posted(auction)
    removed, _ = market.network_constraints.filter(auction=auction, name=name).delete()
    if not removed:
        raise UserError(f"There is no constraint {name!r} in the {auction or 'standing'} network.")


def load_grid(auction: Auction, periods: Periods) -> NetworkModel:
    """An auction with constraints of its own uses only those. Its own factors override standing ones."""
    market = auction.market
    rows = list(
        market.network_constraints.filter(auction=auction) or market.network_constraints.filter(auction=None)
    )
    if not rows:
        raise NotCleared("No constraints are on file for it.")
    names = sorted({row.name for row in rows})
    place = {name: number for number, name in enumerate(names)}
    limits = np.full((len(periods.labels), 2, len(names)), np.inf)
    for row in sorted(rows, key=lambda row: (row.month is not None, bool(row.tou))):
        chosen = [row.month in (None, month) and row.tou in ("", BLOCKS[n]) for month, n in periods.labels]
        limits[chosen, :, place[row.name]] = row.limit, row.reverse_limit

    stored = market.shift_factors.filter(Q(auction=auction) | Q(auction=None), constraint__in=names)
    columns = {one.constraint: _arrays(one) for one in sorted(stored, key=lambda one: bool(one.auction_id))}
    if missing := [name for name in names if name not in columns]:
        raise NotCleared(f"{len(missing)} of its constraints have no shift factors, such as {missing[0]}.")
    points, factors = (np.concatenate(part) for part in zip(*map(columns.__getitem__, names), strict=True))
    starts = np.cumsum([0, *(len(columns[name][0]) for name in names)])
    count = count_points(market)
    matrix = sparse.csc_array((factors, points, starts), shape=(count, len(names))).tocsr()
    matrix.eliminate_zeros()
    flowgates = np.array([place.get(code, -1) for code in load_points(market, FLOWGATE).codes], np.int64)
    return NetworkModel(names, matrix, limits, np.bincount(points, minlength=count) > 0, flowgates)


def factors_by_point(stored: ShiftFactors) -> dict[str, float]:
    codes, (points, factors) = load_points(stored.market).codes, _arrays(stored)
    return {codes[point]: factor for point, factor in zip(points.tolist(), factors.tolist(), strict=True)}


def _arrays(stored: ShiftFactors) -> tuple[Ints, Floats]:
    return np.frombuffer(stored.points, "<i4").astype(np.int64), np.frombuffer(stored.factors, "<f8")


def _require_not_posted(auction: Auction | None) -> None:
    if auction and auction.runs.filter(status=ClearingRun.Status.POSTED).exists():
        raise UserError(f"{auction} has posted its results, so its network cannot change.")
