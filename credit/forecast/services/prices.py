"""Prices for the days that have none."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

import numpy as np

from credit.forecast.rules import estimates
from credit.forecast.services.scenarios import Scenario
from settlements.kernel.money import dollars
from settlements.kernel.months import each_day
from settlements.markets.models import Market, PriceDay
from settlements.markets.rules.prices import MISSING, Grid
from settlements.markets.services import prices
from settlements.markets.services.points import load_points
from settlements.markets.services.prices import DAM, FIRST_POSTED, FLOWGATES, REAL_TIME

DAY_AHEAD = (DAM, FLOWGATES, prices.DAM_RESERVES)
ORIGIN = "estimate"


class PriceEstimates:
    def __init__(self, market: Market, scenario: Scenario) -> None:
        self.market, self.replay = market, scenario.replay
        self.scale = Decimal(1) if scenario.scale is None else scenario.scale
        self.on_file: dict[str, set[date]] = defaultdict(set)
        current = market.price_days.filter(current=True).exclude(kind=FIRST_POSTED)
        for kind, day in current.values_list("kind", "day"):
            self.on_file[kind].add(day)
        self.hubs = estimates.hub_points(list(load_points(market).codes))
        self.days: set[tuple[str, date]] = set()  # the streams and days that were given estimated prices
        self.notes: list[str] = []
        self._means: dict[tuple[str, date], Decimal | None] = {}

    def fill(self, earlier: set[date], through: date) -> None:
        """From the open day on; and real-time prices for the `earlier` days, which are still to settle."""
        market, coming = self.market, set(each_day(self.market.business_date, through))
        outages = prices.outage_days(market, market.business_date, through)
        for kind in list(self.on_file):
            days = sorted(coming - outages if kind in DAY_AHEAD else coming | earlier)
            if not (grids := {day: grid for day in days if (grid := self._lacking(kind, day))}):
                continue
            prices.add_versions(market, kind, grids, ORIGIN, prices.Recorded())
            self.days |= {("DAM" if kind in DAY_AHEAD or day in outages else "RTM", day) for day in grids}
            if kind in (DAM, REAL_TIME):
                self._note(kind, grids)

    def ratio(self, stream: str, day: date, earlier: list[date]) -> Decimal:
        """The hub average price on `day` over that of the `earlier` days."""
        kinds = [DAM, REAL_TIME] if stream == "DAM" else [REAL_TIME, DAM]
        if self.replay and day not in self.on_file[kinds[0]]:
            kinds.sort(key=lambda kind: self._replayed(day) not in self.on_file[kind])
        for kind in kinds:
            # An estimate in the divisor would be scaled too, and undo the scale.
            past = [self._hub_mean(kind, one) if one in self.on_file[kind] else None for one in earlier]
            if (ratio := estimates.price_ratio(self._hub_mean(kind, day), past)) is not None:
                return ratio
        return Decimal(1) if day in self.on_file[kinds[0]] else self.scale

    def _replayed(self, day: date) -> date | None:
        if not self.replay or day < self.market.business_date:
            return None
        past = self.replay[0] + (day - self.market.business_date)
        return past if past <= self.replay[1] else None

    def _source(self, kind: str, day: date) -> date | None:
        past = self._replayed(day)
        return past if past in self.on_file[kind] else estimates.day_like(day, self.on_file[kind])

    def _stored(self, kind: str, day: date) -> Grid:
        return next(prices.stored_grids(self.market, kind, [day]))[1]

    def _estimate(self, kind: str, day: date) -> Grid | None:
        source = self._source(kind, day)
        return estimates.moved_prices(self._stored(kind, source), source, day, self.scale) if source else None

    def _lacking(self, kind: str, day: date) -> Grid | None:
        """The estimate for a day with no prices, or for the periods of a day that has only begun."""
        if day not in self.on_file[kind]:
            return self._estimate(kind, day)
        if kind == FLOWGATES:  # only binding hours are published
            return None
        empty = (self._stored(kind, day).values == MISSING).all(axis=1)
        if not empty.any() or not (grid := self._estimate(kind, day)):
            return None
        return Grid(grid.points, np.where(empty[:, None], grid.values, MISSING))

    def _hub_mean(self, kind: str, day: date) -> Decimal | None:
        if (kind, day) not in self._means:
            grid = self._stored(kind, day) if day in self.on_file[kind] else self._estimate(kind, day)
            self._means[kind, day] = estimates.mean_price(grid, self.hubs) if grid else None
        return self._means[kind, day]

    def _note(self, kind: str, grids: dict[date, Grid]) -> None:
        label, sources = PriceDay.Kind(kind).label, [one for day in grids if (one := self._source(kind, day))]
        means = [mean for day in grids if (mean := self._hub_mean(kind, day)) is not None]
        level = f" The hub average peaks at {dollars(max(means))} a day." if means else ""
        self.notes.append(
            f"{label} prices are estimated for {len(grids)} of the days from {min(grids)} to {max(grids)}, "
            f"from those of {min(sources)} to {max(sources)}.{level}"
        )
        if gaps := [day for day in grids if self._replayed(day) not in (None, self._source(kind, day))]:
            self.notes.append(
                f"The replay has no {label} prices for {self._replayed(gaps[0])}, or for {len(gaps) - 1} "
                "more of its days; the latest of the same weekday stand in."
            )
