"""A grid as MATPOWER's bus and branch tables, and the buses of each settlement point."""

from datetime import date
from typing import Any

import polars as pl

from crr.auctions.models import Auction, GridTable
from crr.auctions.models.bidding import MOST_MW
from crr.auctions.models.calendar import NAME_LENGTH
from crr.auctions.services.calendar import find_auction
from crr.auctions.services.grids import Part, rows_in_force, save_table
from settlements.files import columns as c
from settlements.files.importing import SETTLEMENT, Import, Layout, Table, import_kind
from settlements.kernel.errors import UserError
from settlements.markets.imports.shared import introduce
from settlements.markets.services.points import POINT

LEAST_REACTANCE = 1e-6  # per unit
TERMS: dict[str, Any] = {
    "options": [
        c.Date(
            "effective", optional=True, help="The first day on which it counts; by default, the open day."
        ),
        c.Text("auction", max_length=NAME_LENGTH, optional=True, help="Use it for this auction alone."),
    ],
    "roles": SETTLEMENT,
    "sealed": False,
}


@import_kind(
    "grid-buses",
    Layout(
        c.Integer("bus", aliases=["bus_i"], minimum=0),
        c.Integer("type", aliases=["bus_type"], minimum=1, maximum=4, help="3 is the reference, 4 isolated."),
        ignore=[
            *("Pd", "Qd", "Gs", "Bs", "area", "bus_area", "Vm", "Va", "baseKV", "zone", "Vmax", "Vmin"),
            *("lam_P", "lam_Q", "mu_Vmax", "mu_Vmin", "bus_name"),
        ],
    ),
    unique=["bus"],
    **TERMS,
)
def grid_buses(run: Import, table: Table) -> None:
    """All of a grid's buses, as MATPOWER lists them."""
    from crr.auctions.rules.grid import REFERENCE, GridModel

    if REFERENCE not in table.frame["type"]:
        table.fail(f"no bus has type {REFERENCE}, so the grid has no reference bus")
    buses = table.frame.select("bus", "type").sort("bus")
    _save(run, table, Part.BUSES, buses)
    if (branches := _in_force(run, Part.BRANCHES)) is not None:
        # Not refused, since the tables of a grid that changes arrive one after another.
        try:
            GridModel(buses, branches).check(_in_force(run, Part.POINTS))
        except UserError as error:
            run.warn(f"{error} No auction can be cleared on the grid until its tables agree.")


@import_kind(
    "grid-branches",
    Layout(
        c.Integer("fbus", aliases=["f_bus", "from_bus"]),
        c.Integer("tbus", aliases=["t_bus", "to_bus"]),
        c.Float("x", aliases=["br_x", "reactance"], minimum=-10_000, maximum=10_000, help="Per unit."),
        c.Float("rate_a", minimum=0, maximum=MOST_MW, help="MW; 0 for no limit."),
        c.Float("rate_b", default=0.0, minimum=0, maximum=MOST_MW, help="MW after an outage; 0 for rate_a."),
        c.Float("ratio", aliases=["tap"], default=0.0, minimum=0, maximum=10, help="0 for a line."),
        c.Float("angle", aliases=["shift"], default=0.0),
        c.Flag("status", aliases=["br_status"], default=True, help="0 if it is out of service."),
        c.Code("name", optional=True, help="By default its buses and its circuit, as in 1001-1064-2."),
        c.Flag("contingency", default=True, help="0 if its loss is not to be studied."),
        ignore=[
            *("r", "br_r", "b", "br_b", "rateC", "angmin", "angmax", "Pf", "Qf", "Pt", "Qt"),
            *("mu_Sf", "mu_St", "mu_angmin", "mu_angmax"),
        ],
        repeats=True,  # parallel circuits
    ),
    **TERMS,
)
def grid_branches(run: Import, table: Table) -> None:
    """All of a grid's lines and transformers, as MATPOWER lists them. Import its buses first."""
    from crr.auctions.rules.grid import GridModel
    from crr.auctions.rules.powerflow import radial

    buses = _known_buses(run, table, "fbus", "tbus")
    live, ratio = pl.col("status"), pl.col("ratio")
    table.reject(pl.col("fbus") == pl.col("tbus"), "tbus", "the branch joins bus {tbus} to itself")
    cause = f"a branch in service needs a reactance of at least {LEAST_REACTANCE:f}, and this has {{x:g}}"
    table.reject(live & (pl.col("x").abs() < LEAST_REACTANCE), "x", cause)
    table.reject(live & (ratio > 0) & (ratio < 0.1), "ratio", "{ratio:g} is too low for a tap ratio")
    circuit = pl.int_range(1, pl.len() + 1).over("fbus", "tbus")
    usual = pl.concat_str("fbus", "tbus", circuit, separator="-")
    table.frame = table.frame.with_columns(pl.col("name").fill_null(usual))
    table.reject(~pl.col("name").is_first_distinct(), "name", "an earlier branch is also named {name}")

    kept = "name", "fbus", "tbus", "x", "ratio", "rate_a", "rate_b", "status", "contingency"
    grid = GridModel(buses, table.frame.select(kept).sort("name"))
    try:
        grid.check()
    except UserError as error:
        table.fail(str(error))
    if shifters := table.frame.filter(live, pl.col("angle") != 0).height:
        run.warn(f"Phase shifts are taken as 0. Branches that have one: {shifters:,}.")
    _save(run, table, Part.BRANCHES, grid.branch_table)
    run.count("outages studied", (grid.branches.studied & ~radial(grid.branches)).sum())


@import_kind(
    "grid-points",
    Layout(
        c.Code("point", aliases=["settlement_point"]),
        c.Integer("bus", aliases=["bus_i"]),
        c.Float("weight", default=1.0, minimum=0, maximum=MOST_MW, help="Its part of a hub or a zone."),
    ),
    unique=["point", "bus"],
    **TERMS,
)
def grid_points(run: Import, table: Table) -> None:
    """The buses of every settlement point on a grid. A hub or a zone takes a row for each."""
    from crr.auctions.rules.grid import ISOLATED

    buses = _known_buses(run, table, "bus")
    table.reject(pl.col("weight").sum().over("point") == 0, "weight", "every weight of {point} is 0")
    introduce(run, table, POINT, ["point"])
    isolated = buses.filter(type=ISOLATED)["bus"].implode()
    dead = table.frame.filter((pl.col("bus").is_in(isolated) | (pl.col("weight") == 0)).all().over("point"))
    for point in dead["point"].unique().sort():
        run.warn(f"{point} has no bus in service, so bids on it are left out.")
    _save(run, table, Part.POINTS, table.frame.select("point", "bus", "weight").sort("point", "bus"))


def _network(run: Import) -> tuple[Auction | None, date | None]:
    name = run.options.get("auction")
    return find_auction(run.market, name) if name else None, run.options.get("effective")


def _in_force(run: Import, part: str) -> pl.DataFrame | None:
    auction, effective = _network(run)
    today = run.market.business_date
    return rows_in_force(
        run.market, auction, part, max(auction.bids_close, today) if auction else effective or today
    )


def _known_buses(run: Import, table: Table, *columns: str) -> pl.DataFrame:
    buses = _in_force(run, Part.BUSES)
    if buses is None:
        table.fail("the grid has no buses on file for that day; import grid-buses first")
    for column in columns:
        table.reject(~pl.col(column).is_in(buses["bus"].implode()), column, f"there is no bus {{{column}}}")
    return buses


def _save(run: Import, table: Table, part: str, rows: pl.DataFrame) -> None:
    if rows.is_empty():
        table.fail(f"it has no {part}")
    auction, effective = _network(run)
    new = save_table(run.market, auction, part, rows, effective)
    run.made(GridTable, [new] if new else [])
    noun = "buses of points" if part == Part.POINTS else part
    run.count(f"{noun} {'recorded' if new else 'already on file'}", len(rows))
