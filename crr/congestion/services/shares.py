"""Load ratio shares in the month's peak interval, and sharing a pool by them."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np

from crr.congestion.models import Pool
from crr.congestion.rules.monthly import NO_ZONE
from crr.congestion.services.rent import hour_labels
from settlements.energy.rules.series import Series
from settlements.energy.services.amounts import load_by_interval
from settlements.energy.services.determinants import determinant_days
from settlements.kernel.allocation import allocate
from settlements.kernel.explain import Figure
from settlements.kernel.money import cents
from settlements.kernel.months import month_end
from settlements.markets.models import Market
from settlements.markets.rules.arrays import price_of, run_starts
from settlements.markets.rules.prices import INTERVALS


@dataclass(frozen=True)
class Load:
    """By zone, where NO_ZONE is the whole market, and then by participant's code. It is stored as JSON."""

    weights: dict[str, dict[str, str]] = field(default_factory=dict)  # MWh, or imported shares
    peak: str = ""
    imported: list[str] = field(default_factory=list)  # the zones whose weights are shares
    partial: bool = False  # these books hold only some of the market, so the shares need not add up to 1
    note: str = ""

    def ratios(self, zone: str) -> dict[str, Fraction]:
        weights = {code: Fraction(weight) for code, weight in self.weights.get(zone, {}).items()}
        whole = 1 if self.partial else sum(weights.values())
        return {code: weight / whole for code, weight in weights.items() if weight}

    def share(self, name: str, pool: Figure, zone: str = NO_ZONE) -> dict[str, Figure]:
        """What each participant owes of a pool that is due to load. Empty if there are no shares."""
        if not pool.value or not (ratios := self.ratios(zone)):
            return {}
        if self.partial:
            amounts = {code: cents(-Fraction(pool.value) * ratio) for code, ratio in ratios.items()}
        else:
            amounts = allocate(-pool.value, ratios)
        mlrs, weights = "MLRSZ" if zone else "MLRS", self.weights[zone]
        formula = f"−pool × {mlrs}" + ("" if self.partial else ", by largest remainder")
        whole, found = sum(map(Decimal, weights.values())), {}
        for code, amount in amounts.items():
            ratio = round(Decimal(ratios[code].numerator) / ratios[code].denominator, 12).normalize()
            if zone in self.imported:
                why = Figure(mlrs, ratio, note="Imported.")
            else:
                inputs = {"peak interval": self.peak, "own MWh": weights[code], "all MWh": whole}
                why = Figure(mlrs, ratio, "own load ÷ all load, in the month's peak interval", inputs)
            found[code] = Figure(name, amount, formula, parts=[pool, why], note=self.note)
        return found


def zones_of(market: Market) -> dict[int, str]:
    """By point number."""
    return dict(market.point_zones.values_list("point__number", "zone"))


def month_load(market: Market, month: date, run: str, partial: bool) -> Load:
    """Imported shares take the place of those from meter data, zone by zone."""
    given: dict[str, dict[str, str]] = defaultdict(dict)
    rows = market.crr_pools.filter(month=month, name__in=(Pool.Name.MLRS, Pool.Name.MLRSZ))
    for zone, code, value in rows.values_list("zone", "participant__code", "value"):
        given[zone][code] = f"{value:f}"
    metered = Load() if partial else _peak_load(market, month, run)
    return Load({**metered.weights, **given}, metered.peak, sorted(given), partial, metered.note)


def _peak_load(market: Market, month: date, run: str) -> Load:
    best: tuple[int, date, int, Series] | None = None
    last, days = month_end(month), 0
    for day in determinant_days(market, month, last):
        if not (series := load_by_interval(market, day, run) or load_by_interval(market, day)):
            continue
        days += 1
        loads = np.maximum(np.add.reduceat(series.values, run_starts(series.participant)), 0).sum(axis=0)
        if loads.max() > (best[0] if best else 0):
            best = int(loads.max()), day, int(loads.argmax()), series
    if best is None:
        return Load()
    _, day, period, series = best
    hour, interval = divmod(period, INTERVALS)
    peak = f"{day}, {hour_labels(day)[hour].lower()}, interval {interval + 1}"
    note = f"Load is on file for only {days} of the month's {last.day} days." if days < last.day else ""
    codes = dict(market.participants.values_list("pk", "code"))
    return Load(_by_zone(series, period, zones_of(market), codes), peak, note=note)


def _by_zone(
    series: Series, period: int, zones: Mapping[int, str], codes: Mapping[int, str]
) -> dict[str, dict[str, str]]:
    sums: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
    columns = (series.participant, series.point, series.values[:, period])
    for who, point, value in zip(*(column.tolist() for column in columns), strict=True):
        for zone in {NO_ZONE, zones.get(point, NO_ZONE)}:
            sums[zone][codes[who]] += value
    return {
        zone: {code: f"{price_of(value).normalize():f}" for code, value in own.items() if value > 0}
        for zone, own in sums.items()
    }
