"""Constraints and shift factors: the market's standing network, and any that one auction has for itself."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np
from django.db import transaction
from django.db.models import F
from scipy import sparse

from crr.auctions.models import Auction, Constraint, ShiftFactors
from crr.auctions.rules.grid import GridModel
from crr.auctions.rules.problem import Branches, Flags, Floats, Ints, NotCleared
from crr.auctions.rules.snapshot import NetworkModel, Periods
from crr.auctions.services.dating import OLDEST_FIRST, begun_by, effective_day, require_open
from crr.auctions.services.grids import Part, rows_in_force
from crr.rules.blocks import BLOCKS
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.markets.services.points import FLOWGATE, count_points, load_points


@transaction.atomic
def save_constraints(
    market: Market, auction: Auction | None, constraints: Sequence[Constraint], effective: date | None = None
) -> int:
    """Add limits, or follow those of the same name, month and block. Says how many are new or changed."""
    market = lock(market)
    day = effective_day(market, auction, effective)
    known = _latest_limits(market, auction, day)
    changed, replaced = [], []
    for new in constraints:
        new.market, new.auction, new.effective = market, auction, day
        old = known.get((new.name, new.month, new.tou))
        if old and _stands(old, day):
            same = (old.limit, old.reverse_limit) == (new.limit, new.reverse_limit)
            if same and effective in (None, old.effective):
                continue
            new.removed_on = old.removed_on  # a change dated back does not undo a removal since
        changed.append(new)
        replaced += [old.pk] if old and old.effective == day else []
    if changed:
        require_open(market, auction, day)
    market.network_constraints.filter(pk__in=replaced).delete()
    return len(Constraint.objects.bulk_create(changed))


@transaction.atomic
def save_shift_factors(
    market: Market,
    auction: Auction | None,
    given: Mapping[str, tuple[Ints, Floats]],
    effective: date | None = None,
) -> int:
    """Lay {constraint: (point numbers, factors)} over those in force. Says how many constraints changed."""
    market = lock(market)
    day = effective_day(market, auction, effective)
    known = _latest_factors(market, auction, day, list(given))
    changed = []
    for name, (points, factors) in given.items():
        old_points, old_factors = _arrays(known[name]) if name in known else (points[:0], factors[:0])
        points, first = np.unique(np.concatenate([points, old_points]), return_index=True)
        factors = np.concatenate([factors, old_factors])[first]
        same = np.array_equal(points, old_points) and np.array_equal(factors, old_factors)
        if not same or (effective and known[name].effective != effective):
            packed = {"points": points.astype("<i4").tobytes(), "factors": factors.astype("<f8").tobytes()}
            place = {"market": market, "auction": auction, "effective": day}
            changed.append(ShiftFactors(constraint=name, count=len(points), **place, **packed))
    if changed:
        require_open(market, auction, day)
    names = [one.constraint for one in changed]
    market.shift_factors.filter(auction=auction, effective=day, constraint__in=names).delete()
    return len(ShiftFactors.objects.bulk_create(changed, batch_size=200))


@transaction.atomic
def remove_constraint(market: Market, auction: Auction | None, name: str) -> None:
    """Take a constraint, with all its months and blocks, out of one network. Earlier days keep it."""
    market = lock(market)
    require_open(market, auction, None)
    rows, today = market.network_constraints.filter(auction=auction, name=name), market.business_date
    unused, _ = (rows if auction else rows.filter(effective__gte=today)).delete()
    if not unused + rows.filter(removed_on=None).update(removed_on=today):
        raise UserError(f"There is no constraint {name!r} in the {auction or 'standing'} network.")


def load_grid(auction: Auction, periods: Periods, day: date | None = None) -> NetworkModel:
    """The network on `day`, or else the open day: the listed constraints, and then any grid's branches.

    An auction with constraints of its own uses only those. Its own factors override standing ones.
    """
    market = auction.market
    day = day or market.business_date
    latest = _latest_limits(market, auction, day) or _latest_limits(market, None, day)
    rows = [row for row in latest.values() if _stands(row, day)]
    buses, lines = (rows_in_force(market, auction, part, day) for part in (Part.BUSES, Part.BRANCHES))
    if lines is None and not rows:
        raise NotCleared("No constraints are on file for it.")
    # A row that names a branch changes its rating, and lapses while the branch is out of service.
    names = sorted({row.name for row in rows} - set([] if lines is None else lines["name"]))
    factors, known = _listed_factors(auction, day, names)
    ratings, branches = [np.full(len(names), np.inf)], Branches()
    if lines is not None:
        points = rows_in_force(market, auction, Part.POINTS, day)
        if buses is None or points is None:
            raise NotCleared(f"The grid has no {Part.BUSES if buses is None else Part.POINTS} on file.")
        grid = GridModel(buses, lines)
        on_branches, known = _by_number(market, *grid.factors(points))
        factors = sparse.hstack([factors, on_branches], format="csr")
        normal, short_term = grid.ratings()
        in_service = grid.in_service["name"].to_list()
        branches = replace(grid.branches, limits=_limits(in_service, short_term, rows, periods))
        names, ratings = names + in_service, [*ratings, normal]
    place = {name: number for number, name in enumerate(names)}
    flowgates = np.array([place.get(code, -1) for code in load_points(market, FLOWGATE).codes], np.int64)
    limits = _limits(names, np.concatenate(ratings), rows, periods)
    return NetworkModel(names, factors, limits, known, flowgates, branches)


def _limits(names: list[str], ratings: Floats, rows: list[Constraint], periods: Periods) -> Floats:
    place = {name: number for number, name in enumerate(names)}
    limits = np.tile(ratings, (len(periods.labels), 2, 1))
    for row in sorted(rows, key=lambda row: (row.month is not None, bool(row.tou))):
        chosen = [row.month in (None, month) and row.tou in ("", BLOCKS[n]) for month, n in periods.labels]
        if row.name in place:
            limits[chosen, :, place[row.name]] = row.limit, row.reverse_limit
    return limits


def _listed_factors(auction: Auction, day: date, names: list[str]) -> tuple[sparse.csr_array, Flags]:
    """Points × these constraints, and which points they name."""
    market, count = auction.market, count_points(auction.market)
    if not names:
        return sparse.csr_array((count, 0)), np.zeros(count, bool)
    stored = _latest_factors(market, None, day, names) | _latest_factors(market, auction, day, names)
    if missing := [name for name in names if name not in stored]:
        raise NotCleared(f"{len(missing)} of its constraints have no shift factors, such as {missing[0]}.")
    columns = [_arrays(stored[name]) for name in names]
    points, factors = (np.concatenate(part) for part in zip(*columns, strict=True))
    starts = np.cumsum([0, *(len(named) for named, _ in columns)])
    matrix = sparse.csc_array((factors, points, starts), shape=(count, len(names))).tocsr()
    matrix.eliminate_zeros()
    return matrix, np.bincount(points, minlength=count) > 0


def _by_number(market: Market, codes: list[str], factors: Floats) -> tuple[sparse.csr_array, Flags]:
    """These points' factors among all of the market's, and which points they are."""
    count, numbers = count_points(market), load_points(market).numbers
    places = np.array([numbers[code] for code in codes], np.int64)
    matrix = np.zeros((count, factors.shape[1]))
    matrix[places] = factors
    return sparse.csr_array(matrix), np.bincount(places, minlength=count) > 0


def _latest_limits(
    market: Market, auction: Auction | None, day: date | None
) -> dict[tuple[str, date | None, str], Constraint]:
    rows = market.network_constraints.filter(begun_by(day), auction=auction).order_by(*OLDEST_FIRST)
    return {(one.name, one.month, one.tou): one for one in rows}


def _stands(row: Constraint, day: date | None) -> bool:
    return not (row.removed_on and day and row.removed_on <= day)


def _latest_factors(
    market: Market, auction: Auction | None, day: date | None, names: list[str]
) -> dict[str, ShiftFactors]:
    rows = market.shift_factors.filter(begun_by(day), auction=auction, constraint__in=names)
    newest = rows.order_by("constraint", F("effective").desc(nulls_last=True)).distinct("constraint")
    return {one.constraint: one for one in newest}


def factors_by_point(stored: ShiftFactors) -> dict[str, float]:
    codes, (points, factors) = load_points(stored.market).codes, _arrays(stored)
    return {codes[point]: factor for point, factor in zip(points.tolist(), factors.tolist(), strict=True)}


def _arrays(stored: ShiftFactors) -> tuple[Ints, Floats]:
    return np.frombuffer(stored.points, "<i4").astype(np.int64), np.frombuffer(stored.factors, "<f8")
