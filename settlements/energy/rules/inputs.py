"""One day's determinants and prices, in the form that formulas take."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np

from settlements.energy.rules.catalog import BUS, CATALOG, POINT, RESERVES, SINK
from settlements.energy.rules.exact import Column
from settlements.energy.rules.prices import EnergyPrices
from settlements.energy.rules.series import Series
from settlements.markets.rules.arrays import MICROS, NONE, BoolArray, IntArray
from settlements.markets.rules.prices import INTERVALS, MISSING

PARTICIPANT = "participant"
METER_PRICES = ("RTRMPR", "RTRMPRESR")
SERVICE_PRICES = {f"MCPC{service}": service for service in RESERVES}
PRICES = ("DASPP", "RTSPP", "RTSPPEW", *METER_PRICES, *SERVICE_PRICES)
_CENT = MICROS // 100


class MissingPrice(Exception):
    """A quantity has no price. `place` is empty for a reserve."""

    def __init__(self, name: str, place: str, period: int, count: int) -> None:
        super().__init__(f"{name} {place}, period {period}")
        self.name, self.place, self.period, self.count = name, place, period, count


@dataclass
class Inputs:
    determinants: Mapping[str, Series]
    prices: EnergyPrices
    settings: Mapping[str, Decimal] = field(default_factory=dict)
    # Each warning, with the places that it is about.
    warnings: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    _labels: dict[str, int] = field(default_factory=lambda: {"": 0})
    _tables: dict[tuple[str, bool], tuple[IntArray, BoolArray, int]] = field(default_factory=dict)

    def column(self, name: str) -> Column:
        """A determinant. With no DAM there are no awards, whatever is on file."""
        definition, series = CATALOG[name], self.determinants.get(name)
        index = (PARTICIPANT, *definition.indices, *definition.optional)
        if series and definition.stream == "DAM" and not self.prices.dam_ran:
            self.warnings["The DAM did not run, so these determinants were left out"].add(name)
            series = None
        if not series:
            return Column.empty(index, self.prices.hours * definition.per_hour)
        keys = {one: getattr(series, one) for one in index}
        for one, texts in keys.items():
            if texts.dtype == object:
                keys[one] = np.array([self._labels.setdefault(t, len(self._labels)) for t in texts], np.int64)
        return Column.summed(keys, series.values, MICROS)

    def labels(self, index: str, keys: Iterable[int]) -> list[str]:
        """The codes of points, resources, sites or buses."""
        known = self.prices.codes if index in (POINT, SINK) else list(self._labels)
        return [known[key] if key != NONE else "" for key in keys]

    def warn(self, message: str, where: Column, index: str) -> None:
        """Warn of each point, resource or site at which `where` is not 0."""
        if len(keys := np.unique(where.keys[index][(where.values != 0).any(axis=1)])):
            self.warnings[message].update(self.labels(index, keys))

    def table(self, name: str, mean: bool) -> tuple[IntArray, BoolArray, int]:
        """A price at every point, where it is missing, and its scale."""
        if (name, mean) not in self._tables:
            values, missing, scale = _narrowed(self.prices.at(name, np.arange(len(self.prices.codes))))
            if mean:
                values = np.add.reduce([values[:, n::INTERVALS] for n in range(INTERVALS)])
                missing = np.logical_or.reduce([missing[:, n::INTERVALS] for n in range(INTERVALS)])
            self._tables[name, mean] = values, missing, scale * (INTERVALS if mean else 1)
        return self._tables[name, mean]


@dataclass(frozen=True)
class Price:
    """A price, which is looked up at the places of the quantity that it multiplies."""

    name: str
    inputs: Inputs
    reads: list[tuple[Column, str]] = field(default_factory=list)  # where it was looked up, for explanations
    negated: bool = False
    mean: bool = False

    def __neg__(self) -> "Price":
        return replace(self, negated=not self.negated)

    def __mul__(self, quantity: Column) -> Column:
        return self.at(quantity) * quantity

    def hourly_mean(self) -> "Price":
        return replace(self, mean=True)

    def spread(self, paths: Column) -> Column:
        """At each path's sink, less at its source."""
        return self.at(paths, SINK) - self.at(paths, POINT)

    def at(self, quantity: Column, index: str = POINT) -> Column:
        """On the rows of `quantity`. Raises MissingPrice if there is none for a quantity that is not 0."""
        if not len(quantity):
            return Column(quantity.keys, quantity.values)
        self.reads.append((quantity, index))
        inputs, points = self.inputs, quantity.keys.get(index)
        if points is None:
            by_hour = inputs.prices.of_service(SERVICE_PRICES[self.name])
            values, missing, scale = _narrowed(np.tile(by_hour, (len(quantity), 1)))
        elif self.name in METER_PRICES:
            buses = inputs.labels(BUS, quantity.keys[BUS]) if BUS in quantity.keys else [""] * len(points)
            found, stood_in = inputs.prices.at_meters(self.name, points, buses)
            values, missing, scale = _narrowed(found)
            needed = Column(quantity.keys, stood_in & (quantity.values != 0))
            inputs.warn(f"RTSPP stands in for {self.name}, which is not on file at", needed, POINT)
        else:
            values, missing, scale = inputs.table(self.name, self.mean)
            values, missing = values[points], missing[points]
        if missing.any() and len(lacking := np.argwhere(missing & (quantity.values != 0))):
            row, period = lacking[0]
            if points is None:
                raise MissingPrice(self.name, "", int(period), len(set(lacking[:, 1])))
            name = "RTSPP" if self.name in METER_PRICES else self.name
            if self.mean:
                period = (
                    period * INTERVALS
                    + inputs.table(name, False)[1][points[row], period * INTERVALS :].argmax()
                )
            count = len(np.unique(points[lacking[:, 0]] * quantity.periods + lacking[:, 1]))
            raise MissingPrice(name, inputs.prices.codes[points[row]], int(period), count)
        return Column(quantity.keys, -values if self.negated else values, scale)


def _narrowed(micros: IntArray) -> tuple[IntArray, BoolArray, int]:
    """Most prices are whole cents, and their products then stay well inside 64 bits."""
    micros = np.ascontiguousarray(micros)
    missing = micros == MISSING
    micros = np.where(missing, 0, micros)
    cents = micros // _CENT
    return (cents, missing, 100) if (cents * _CENT == micros).all() else (micros, missing, MICROS)
