"""DAM, real-time and flowgate prices: recording, correcting and loading them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np
from django.db import transaction

from settlements.kernel.errors import UserError
from settlements.kernel.months import each_day
from settlements.markets.models import DamOutage, Market, PriceDay
from settlements.markets.ports import PRICE_HOLDS, RESETTLEMENTS, WAITING_JOBS
from settlements.markets.rulebook import HOLD_CORRECTIONS
from settlements.markets.rules.arrays import MICROS, IntArray
from settlements.markets.rules.hours import LONGEST_DAY, hour_endings
from settlements.markets.rules.prices import (
    INTERVALS,
    Grid,
    PriceCube,
    grid_from,
    hourly_mean,
    merge,
    without,
)
from settlements.markets.services import lock, rulebook_for
from settlements.markets.services.grids import GRID_COLUMNS, grid_of, pack_grid, unpack_grid
from settlements.markets.services.points import FLOWGATE, count_points
from settlements.store.binary import binary_rows

DAM, REAL_TIME, FLOWGATES, FIRST_POSTED = PriceDay.Kind.values[:4]
WEIGHTED, METERS, STORAGE_METERS, DAM_RESERVES, REAL_TIME_RESERVES = PriceDay.Kind.values[4:]
BILLED = (
    DAM,
    REAL_TIME,
    WEIGHTED,
    METERS,
    STORAGE_METERS,
    DAM_RESERVES,
)  # a change to a final one can be held
_DAYS_AT_ONCE = 32


@dataclass
class Recorded:
    added: int = 0
    corrected: int = 0
    days_to_resettle: int = 0
    incomplete: list[date] = field(default_factory=list)  # some point has prices for only part of the day
    overruled: list[date] = field(default_factory=list)  # DAM prices for a day on which it did not run
    superseded: int = 0  # they differ from a corrected price, which stays
    undone: int = 0  # of the corrected, those that went back to an earlier version's price
    first_posted: int = 0
    reposted: int = 0  # they replace another first posting
    held: int = 0  # changes to final prices, which wait for an approval


@transaction.atomic
def record_prices(
    market: Market, kind: str, grids: Mapping[date, Grid], origin: str = "", first_posting: bool = False
) -> Recorded:
    """Lay each day's grid over what is on file. A day that changes gets a new version.

    A price that has a timed correction stays. A first posting is kept apart, and settles only where there is
    no other price.
    """
    if first_posting and kind != DAM:
        raise UserError("Only DAM prices have a first posting of their own.")
    lock(market)
    result, days = Recorded(), sorted(grids)
    holds = kind in BILLED and holds_corrections(market)
    for offset in range(0, len(days), _DAYS_AT_ONCE):
        some = {day: grids[day] for day in days[offset : offset + _DAYS_AT_ONCE]}
        if first_posting:
            posted = Recorded()
            add_versions(market, FIRST_POSTED, some, origin, posted)
            result.first_posted += posted.added
            result.reposted += posted.corrected
        kept = dict((stored_grids if first_posting else corrected_grids)(market, kind, list(some)))
        for day in kept:
            some[day], differing = without(some[day], kept[day])
            result.superseded += differing
        for day in some if holds else ():
            some[day], held = PRICE_HOLDS.get().hold_prices(market, kind, day, some[day], origin)
            result.held += held
        add_versions(market, kind, some, origin, result)
    WAITING_JOBS.get().wake(market)
    return result


def holds_corrections(market: Market) -> bool:
    return rulebook_for(market)[HOLD_CORRECTIONS]


def add_versions(
    market: Market, kind: str, grids: Mapping[date, Grid], origin: str, result: Recorded
) -> None:
    """Store the days that these prices change, and count into `result`. The market must be locked."""
    current = market.price_days.filter(kind=kind, current=True)
    versions = dict(current.filter(day__in=list(grids)).values_list("day", "version"))
    stored = dict(stored_grids(market, kind, list(versions)))
    new = []
    for day in sorted(grids):
        merged = merge(stored.get(day), grids[day])
        result.added += merged.added
        result.corrected += merged.corrected
        if merged.corrected and versions[day] > 1:
            result.undone += _undone(market, kind, day, stored[day], merged.grid)
        if merged.added or merged.corrected:
            row = PriceDay(market=market, kind=kind, day=day, **pack_grid(merged.grid))
            row.version, row.corrected = versions.get(day, 0) + 1, merged.corrected
            row.origin, row.recorded = origin[-255:], market.business_date
            new.append(row)
            if kind != FLOWGATES and row.count < merged.grid.values.size:
                result.incomplete.append(day)
    changed = {row.day for row in new}
    current.filter(day__in=changed).update(current=False)
    PriceDay.objects.bulk_create(new)
    if not changed or kind == FIRST_POSTED:
        return
    if kind == DAM:
        result.overruled += sorted(changed & outage_days(market, min(changed), max(changed)))
    result.days_to_resettle += sum(app.prices_changed(market, kind, changed) for app in RESETTLEMENTS.get())


def _undone(market: Market, kind: str, day: date, before: Grid, after: Grid) -> int:
    seen = np.zeros(after.values.shape, bool)
    for version in market.price_days.filter(kind=kind, day=day, current=False):
        seen |= grid_of(version).over(after.points) == after.values
    return int((seen & (before.over(after.points) != after.values)).sum())


def per_hour(kind: str) -> int:
    return 1 if kind in (DAM, FLOWGATES, FIRST_POSTED, DAM_RESERVES) else INTERVALS


def periods_of(kind: str, day: date) -> int:
    return len(hour_endings(day)) * per_hour(kind)


def corrected_grids(
    market: Market, kind: str, days: Sequence[date], originals: bool = False
) -> Iterator[tuple[date, Grid]]:
    """The prices that have timed corrections: as the latest left them, or as the earliest found them."""
    price, order = ("original", "ASC") if originals else ("corrected", "DESC")
    query = f"""
        SELECT day, array_agg(period), array_agg(number), array_agg(micros) FROM (
            SELECT DISTINCT ON (day, point_id, period) day, period, number,
                   ({price} * {MICROS})::bigint AS micros
            FROM crr_pricecorrection c JOIN crr_point p ON p.id = point_id
            WHERE c.market_id = %(market)s AND c.kind = %(kind)s AND day = ANY(%(days)s)
            ORDER BY day, point_id, period, time {order}
        ) counting GROUP BY day
    """
    for day, *cells in binary_rows(query, {"market": market.pk, "kind": kind, "days": list(days)}):
        yield day, grid_from(periods_of(kind, day), *map(np.array, cells))


@transaction.atomic
def record_outage(market: Market, day: date, reason: str = "") -> tuple[DamOutage, bool]:
    """Record that the DAM did not run for `day`. Also says whether the record is new."""
    lock(market)
    if outage := market.dam_outages.filter(day=day, withdrawn=False).first():
        return outage, False
    if market.price_days.filter(kind=DAM, day=day).exists():
        raise UserError(f"The DAM did run for {day}: its prices are on file.")
    for app in RESETTLEMENTS.get():
        app.outage_changed(market, day)
    WAITING_JOBS.get().wake(market)
    return market.dam_outages.create(day=day, reason=reason), True


@transaction.atomic
def withdraw_outage(market: Market, day: date) -> bool:
    """Take such a record back, so that the day settles on DAM prices. Says whether there was one."""
    lock(market)
    if not market.dam_outages.filter(day=day, withdrawn=False).update(withdrawn=True):
        return False
    for app in RESETTLEMENTS.get():
        app.outage_changed(market, day)
    WAITING_JOBS.get().wake(market)
    return True


def outage_days(market: Market, first: date, last: date) -> set[date]:
    query = "SELECT day FROM crr_damoutage WHERE market_id = %(market)s AND NOT withdrawn"
    return {day for (day,) in binary_rows(query, {"market": market.pk}) if first <= day <= last}


def stored_grids(market: Market, kind: str, days: Sequence[date]) -> Iterator[tuple[date, Grid]]:
    if not days:
        return
    query = (
        f"SELECT day, {GRID_COLUMNS} FROM crr_priceday"
        " WHERE market_id = %(market)s AND kind = %(kind)s AND current AND day = ANY(%(days)s)"
    )
    for day, *packed in binary_rows(query, {"market": market.pk, "kind": kind, "days": list(days)}):
        yield day, unpack_grid(*packed)


def load_prices(
    market: Market, first: date, last: date, points: IntArray | None = None, first_posting: bool = False
) -> PriceCube:
    """DAM prices, or the hourly mean of real-time ones where the DAM did not run.

    The last axis follows `points` where they are given, and is otherwise the point's number. With
    `first_posting`, a DAM price is the one first posted wherever that is known.
    """
    wanted = np.arange(count_points(market)) if points is None else np.asarray(points)
    days, outages = list(each_day(first, last)), outage_days(market, first, last)
    values = np.full((len(days), LONGEST_DAY, len(wanted)), np.nan)
    ran = [day for day in days if day not in outages]
    posted = dict(stored_grids(market, FIRST_POSTED, ran)) if first_posting else {}
    for day, latest in stored_grids(market, DAM, ran):
        grid = merge(latest, posted[day]).grid if day in posted else latest
        values[(day - first).days, : len(grid.values)] = grid.dollars(wanted)
    for day, grid in stored_grids(market, REAL_TIME, list(outages)):
        means = hourly_mean(grid).dollars(wanted)
        values[(day - first).days, : len(means)] = means
    return PriceCube(first, values, np.array([day in outages for day in days], bool))


def load_flowgate_prices(market: Market, first: date, last: date) -> PriceCube:
    """Only binding constraints are published, so a flowgate that a day's file leaves out has a price of 0."""
    wanted, days = np.arange(count_points(market, FLOWGATE)), list(each_day(first, last))
    values = np.full((len(days), LONGEST_DAY, len(wanted)), np.nan)
    for day, grid in stored_grids(market, FLOWGATES, days):
        values[(day - first).days, : len(grid.values)] = grid.dollars(wanted, absent=0)
    return PriceCube(first, values, np.zeros(len(days), bool))
