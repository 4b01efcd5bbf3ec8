"""All the prices that one day's energy settlement reads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from settlements.markets.rules.arrays import NONE, BoolArray, IntArray
from settlements.markets.rules.point_types import PointTypes
from settlements.markets.rules.prices import MISSING, Grid
from settlements.markets.rules.reserves import SERVICES


@dataclass(frozen=True)
class EnergyPrices:
    """A grid is None where the day has no such prices. For a what-if, use `dataclasses.replace`."""

    hours: int
    codes: Sequence[str]  # of settlement points, by number
    types: PointTypes
    daspp: Grid | None = None
    rtspp: Grid | None = None
    rtsppew: Grid | None = None
    rtrmpr: Grid | None = None  # these two are by the meter's number: read them with `at_meters`
    rtrmpresr: Grid | None = None
    mcpc: Grid | None = None  # these two are by the service's place in SERVICES: read them with `of_service`
    rtmcpc: Grid | None = None
    meters: Mapping[str, int] = field(default_factory=dict)
    dam_ran: bool = True
    versions: Mapping[str, int] = field(default_factory=dict)  # the id of the PriceDay behind each grid

    def at(self, name: str, points: IntArray) -> IntArray:
        """DASPP, RTSPP or RTSPPEW as [row, period], with a row for each of `points`; MISSING where absent."""
        grid: Grid | None = getattr(self, name.lower())
        if grid is None:
            return np.full((len(points), self.hours * (1 if name in ("DASPP", "MCPC") else 4)), MISSING)
        return grid.over(points).T

    def at_meters(self, name: str, points: IntArray, buses: Sequence[str]) -> tuple[IntArray, BoolArray]:
        """RTRMPR or RTRMPRESR as [row, period], and where RTSPP had to stand in for it.

        A meter's price is filed under its bus, or else under its settlement point.
        """
        by_bus, by_point = (
            self.at(name, np.array([self.meters.get(code, NONE) for code in codes], np.int64))
            for codes in (buses, [self.codes[point] for point in points])
        )
        own = np.where(by_bus == MISSING, by_point, by_bus)
        return np.where(own == MISSING, self.at("RTSPP", points), own), own == MISSING

    def of_service(self, service: str, real_time: bool = False) -> IntArray:
        """The capacity price of RU, RD, RR, NS or ECR in each period; MISSING where absent."""
        return self.at("RTMCPC" if real_time else "MCPC", np.array([SERVICES.index(service)]))[0]
