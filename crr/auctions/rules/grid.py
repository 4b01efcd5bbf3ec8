"""From a grid's three tables, which keep MATPOWER's numbers, to the solver's terms."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from crr.auctions.rules.powerflow import shift_factors
from crr.auctions.rules.problem import Branches, Floats, Ints, NotCleared

REFERENCE, ISOLATED = 3, 4  # bus types
MOST_NAMED = 10


@dataclass(frozen=True)
class GridModel:
    """The buses and branches in service. Its properties raise NotCleared where the tables do not fit."""

    bus_table: pl.DataFrame
    branch_table: pl.DataFrame

    @cached_property
    def buses(self) -> pl.Series:
        """Their numbers, the reference first."""
        live = self.bus_table.filter(pl.col("type") != ISOLATED)
        return live.sort(pl.col("type") != REFERENCE, "bus")["bus"]

    @cached_property
    def in_service(self) -> pl.DataFrame:
        """The branches, by name. One that touches an isolated bus is out with it."""
        self._require_known(pl.concat([self.branch_table["fbus"], self.branch_table["tbus"]]), "branches")
        live = pl.col("fbus", "tbus").is_in(self.buses.implode())
        return self.branch_table.filter("status", pl.all_horizontal(live)).sort("name")

    @cached_property
    def branches(self) -> Branches:
        rows, count = self.in_service, len(self.buses)
        start, end = self._places(rows["fbus"]), self._places(rows["tbus"])
        if rows.is_empty():
            raise NotCleared("No branch of the grid is in service.")
        links = sparse.csr_array((np.ones(len(rows)), (start, end)), shape=(count, count))
        _, island = connected_components(links, directed=False)
        if len(apart := self.buses.filter(island != np.bincount(island).argmax())):
            raise NotCleared(
                f"The grid has islands: no branch in service joins {_named(apart)} to the rest."
                f" Join them, or give them type {ISOLATED}."
            )
        tap = rows["ratio"].replace(0, 1)  # MATPOWER writes 0 for a line
        return Branches(start, end, 1 / (rows["x"] * tap).to_numpy(), rows["contingency"].to_numpy())

    def ratings(self) -> tuple[Floats, Floats]:
        """Each branch's MW with nothing lost, and after an outage."""
        normal, short_term = (self.in_service[name].to_numpy() for name in ("rate_a", "rate_b"))
        normal = np.where(normal > 0, normal, np.inf)
        return normal, np.where(short_term > 0, short_term, normal)

    def injections(self, points: pl.DataFrame) -> tuple[list[str], Floats]:
        """The points, and points × buses: how a MW is shared among a point's buses that are in service."""
        self._require_known(points["bus"], "points")
        live = points.filter(pl.col("bus").is_in(self.buses.implode()), pl.col("weight") > 0)
        codes, place = np.unique(live["point"].to_numpy(), return_inverse=True)
        weights = np.zeros((len(codes), len(self.buses)))
        weights[place, self._places(live["bus"])] = live["weight"].to_numpy()
        return codes.tolist(), weights / weights.sum(axis=1, keepdims=True)

    def factors(self, points: pl.DataFrame) -> tuple[list[str], Floats]:
        """The points that have a bus in service, and their shift factors on each branch."""
        codes, injections = self.injections(points)
        return codes, shift_factors(self.branches, injections)

    def check(self, points: pl.DataFrame | None = None) -> None:
        """Raises what a clearing would."""
        shift_factors(self.branches, np.zeros((1, len(self.buses))))
        if points is not None:
            self._require_known(points["bus"], "points")

    def _places(self, numbers: pl.Series) -> Ints:
        return numbers.replace_strict(self.buses, pl.int_range(len(self.buses), eager=True)).to_numpy()

    def _require_known(self, numbers: pl.Series, table: str) -> None:
        if len(unknown := numbers.filter(~numbers.is_in(self.bus_table["bus"].implode()))):
            raise NotCleared(f"The grid's {table} name {_named(unknown)}, which its buses lack.")


def _named(buses: pl.Series) -> str:
    numbers = buses.unique().sort()
    more = f" and {len(numbers) - MOST_NAMED:,} more" if len(numbers) > MOST_NAMED else ""
    return f"{'bus' if len(numbers) == 1 else 'buses'} {', '.join(map(str, numbers[:MOST_NAMED]))}{more}"
