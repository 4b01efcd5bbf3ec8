"""The DAM's constraints, packed by day: shadow prices, deration factors and shift factors."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from crr.congestion.models import ConstraintDay
from crr.rules.deration import Oversold
from crr.services.days import prices_changed
from settlements.markets.models import Market
from settlements.markets.ports import WAITING_JOBS
from settlements.markets.rules.prices import MISSING, Grid, Merged, merge
from settlements.markets.services.grids import grid_of, pack_grid

Kind = ConstraintDay.Kind
Key = tuple[int, str]  # the hour's place in its day, and the constraint


@dataclass(frozen=True)
class Sheet:
    """A row of `grid` for each key. Only shift factors have more than one column."""

    keys: Sequence[Key]
    grid: Grid

    def over(self, keys: Sequence[Key]) -> Grid:
        places = {key: row for row, key in enumerate(self.keys)}
        padded = np.vstack([self.grid.values, np.full(len(self.grid.points), MISSING)])
        return Grid(self.grid.points, padded[[places.get(key, -1) for key in keys]])

    def figures(self) -> dict[Key, int]:
        return dict(zip(self.keys, self.grid.values[:, 0].tolist(), strict=True))


def sheet_of(row: ConstraintDay) -> Sheet:
    return Sheet([(hour, name) for hour, name in row.keys], grid_of(row))


def record_sheet(market: Market, kind: str, day: date, sheet: Sheet, origin: str = "") -> Merged:
    """Lay these figures over the day's, as a new version if any changes. The market must be locked."""
    stored = market.constraint_days.filter(kind=kind, day=day, current=True).first()
    old = sheet_of(stored) if stored else None
    keys = sorted({*sheet.keys, *(old.keys if old else ())})
    merged = merge(old.over(keys) if old else None, sheet.over(keys))
    if merged.added or merged.corrected:
        market.constraint_days.filter(kind=kind, day=day, current=True).update(current=False)
        market.constraint_days.create(
            kind=kind,
            day=day,
            version=stored.version + 1 if stored else 1,
            keys=keys,
            origin=origin[-255:],
            recorded=market.business_date,
            **pack_grid(merged.grid),
        )
        prices_changed(market, [day])
        WAITING_JOBS.get().wake(market)
    return merged


def oversold_hours(market: Market, day: date, points: int) -> tuple[dict[int, Oversold], str]:
    """By the hour's place in the day; and the input that some of them lack, if any."""
    sheets = {row.kind: sheet_of(row) for row in market.constraint_days.filter(day=day, current=True)}
    factors = {key: value for key, value in sheets[Kind.DERATION_FACTORS].figures().items() if value}
    if not factors:
        return {}, ""
    if Kind.SHADOW_PRICES not in sheets:
        return {}, f"the shadow prices of {day} (import dam-shadow-prices)"
    prices, shifts = sheets[Kind.SHADOW_PRICES].figures(), sheets.get(Kind.SHIFT_FACTORS)
    binding, known = [key for key in factors if prices.get(key)], set(shifts.keys if shifts else ())
    lacking = next((name for hour, name in binding if (hour, name) not in known), "")
    hours = {}
    if shifts and (usable := [key for key in binding if key in known]):
        table = shifts.over(usable).over(np.arange(points), absent=0)
        for hour in {hour for hour, _ in usable}:
            rows = [row for row, key in enumerate(usable) if key[0] == hour]
            own = [usable[row] for row in rows]
            hours[hour] = Oversold(
                [name for _, name in own],
                [prices[key] for key in own],
                [factors[key] for key in own],
                np.ascontiguousarray(table[rows].T),
            )
    return hours, lacking and f"the shift factors of {lacking} on {day} (import dam-shift-factors)"
