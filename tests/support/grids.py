"""Grids as tables, a power flow that owes nothing to the product, and auctions on the Texas grid."""

from dataclasses import replace

import numpy as np
import polars as pl
from scipy import sparse

from crr.auctions.rules.grid import GridModel
from crr.auctions.rules.problem import BidArrays, ClearingProblem, Network, Paths
from crr.rules.blocks import BLOCKS
from tests.support.crr import SHARED
from tests.support.networks import BLOCK_HOURS, random_auction

TEXAS = "data/networks/ACTIVSg2000"
AWARDS = "data/auctions/Common_MarketResults_2025.2nd6.AnnualAuction.Seq6_AUCTION.csv"
BIDS_A_PATH = 10  # the real awards have seven


def power_flow(buses, branches, injected, without=None):
    """Each branch's MW, for {bus: MW} that sum to 0. `branches` are (from, to, reactance)."""
    place = {bus: n for n, bus in enumerate(buses)}
    laplacian, power = np.zeros((len(buses), len(buses))), np.zeros(len(buses))
    for n, (start, end, x) in enumerate(branches):
        if n != without:
            ends = [place[start], place[end]]
            laplacian[np.ix_(ends, ends)] += np.array([[1, -1], [-1, 1]]) / x
    for bus, mw in injected.items():
        power[place[bus]] += mw
    angle = np.append(np.linalg.solve(laplacian[:-1, :-1], power[:-1]), 0)
    return np.array(
        [(n != without) * (angle[place[a]] - angle[place[b]]) / x for n, (a, b, x) in enumerate(branches)]
    )


def model_of(buses, branches):
    """MATPOWER's tables as the imports keep them, with the branches in their order."""
    kept = branches.select(
        "fbus",
        "tbus",
        pl.col("x", "ratio").cast(float),
        name=pl.int_range(pl.len()).cast(pl.String).str.zfill(5),
        rate_a=pl.col("rateA").cast(float),
        rate_b=pl.col("rateB").cast(float),
        status=pl.col("status") == 1,
        contingency=True,
    )
    return GridModel(buses.select(bus="bus_i", type="type"), kept)


def network_of(grid, points, hours=BLOCK_HOURS):
    """The network, and its points' codes."""
    codes, factors = grid.factors(points)
    normal, short_term = (np.tile(rating, (len(hours), 2, 1)) for rating in grid.ratings())
    branches = replace(grid.branches, limits=short_term)
    return Network(sparse.csc_array(factors), normal, np.array(hours), branches), codes


def random_grid(rng, count):
    """A ring with chords, a double circuit, a spur, some transformers and a series capacitor."""
    ring = count - 2
    ends = [(n, (n + 1) % ring) for n in range(ring)] + [(0, 1), (2, ring), (ring, ring + 1)]
    ends += [tuple(rng.choice(ring, 2, replace=False)) for _ in range(ring // 3)]
    fbus, tbus = 10 * np.array(ends).T + 5
    x = rng.uniform(0.02, 0.3, len(ends)).round(4)
    x[3] = -0.005
    ratio = np.where(rng.random(len(ends)) < 0.2, 1.05, 0)
    buses = pl.DataFrame({"bus_i": 10 * np.arange(count) + 5, "type": np.where(np.arange(count) == 4, 3, 1)})
    columns = {"fbus": fbus, "tbus": tbus, "x": x, "ratio": ratio, "rateA": 100, "rateB": 0, "status": 1}
    return buses, pl.DataFrame(columns)


def reactances(branches):
    return [(a, b, x * (tap or 1)) for a, b, x, tap in branches.select("fbus", "tbus", "x", "ratio").rows()]


def grid_auction(seed, *, buses, bids, months=1, options=0.7, tightness=0.01):
    """A `random_auction` on a `random_grid` with a point at each bus. Some lines are oversold."""
    rng = np.random.default_rng(seed)
    problem = random_auction(seed, bids=bids, points=buses, constraints=buses, months=months, options=options)
    bus_table, branches = random_grid(rng, buses)
    usual = tightness * (problem.bids.mw @ problem.bids.covers).mean()
    rating = (usual * rng.lognormal(0.8, 0.5, len(branches))).round(1)
    branches = branches.with_columns(rateA=rating, rateB=rating * rng.choice([0, 0.9, 1.2], len(rating)))
    points = bus_table.select(point=pl.col("bus_i").cast(pl.String).str.zfill(5), bus="bus_i", weight=1.0)
    return replace(
        problem, network=network_of(model_of(bus_table, branches), points, problem.network.hours)[0]
    )


def every_outage(network):
    """(points × constraints, their limits) of a `grid_auction`, by a power flow for each outage and point."""
    grid = network.branches
    buses, lines = range(grid.buses), list(zip(grid.start, grid.end, 1 / grid.susceptance, strict=True))
    at = [1, 2, 3, 4, 0, *buses[5:]]  # each point's bus, once the reference has gone first
    degree = np.bincount(np.append(grid.start, grid.end))
    spur = (degree[grid.start] == 1) | (degree[grid.end] == 1) | (grid.end == grid.buses - 2)
    cases = [None, *np.flatnonzero(~spur & grid.studied)]
    factors = [
        [power_flow(buses, lines, {bus: 1, 0: -1} if bus else {}, lost) for bus in at] for lost in cases
    ]
    return np.hstack(factors), np.dstack([network.limits, *[grid.limits] * (len(cases) - 1)])


def written_out(problem):
    """The whole programme of a `grid_auction`, as the arguments of scipy's linprog."""
    bids, (factors, limits) = problem.bids, every_outage(problem.network)
    sign, hours = np.where(bids.sell, -1, 1), bids.covers @ problem.network.hours

    def per_mw(paths):
        flow = np.multiply.outer([1, -1], (factors[paths.source] - factors[paths.sink]).T.round(11))
        flow = sparse.csr_array(np.where(paths.option, flow.clip(min=0), flow).reshape(-1, len(paths)))
        return sparse.vstack([flow @ sparse.diags_array(covers * 1.0) for covers in paths.covers.T])

    room = problem.share * limits.ravel() - per_mw(problem.outstanding) @ problem.outstanding.mw
    buying = np.where(bids.option, bids.price, bids.price.clip(min=0) + bids.exposure)
    rate = np.where(bids.sell, ~bids.option * (-bids.price).clip(min=0), buying)
    credit = (bids.party == np.arange(len(problem.credit_limits))[:, None]) * hours * rate
    return {
        "c": -sign * bids.price * hours,
        "A_ub": sparse.vstack([per_mw(bids) @ sparse.diags_array(sign * 1.0), sparse.csr_array(credit)]),
        "b_ub": np.concatenate([room.clip(min=0), problem.credit_limits]),
        "bounds": np.column_stack([0 * bids.mw, bids.mw]),
    }


def texas_tables():
    return [
        pl.read_csv(SHARED / f"{TEXAS}-{part}.csv.gz", infer_schema_length=None) for part in ("bus", "branch")
    ]


def texas_points(rng, buses, branches, awards):
    """ERCOT's points on the made-up grid. A hub is an area's high-voltage buses, and a zone is its load.

    A node is one transmission bus. The nodes with the most MW go to the stronger of those drawn.
    """
    ends = pl.concat([awards.select(point=end, mw="MW") for end in ("Source", "Sink")])
    busiest = ends.group_by("point").agg(pl.sum("mw").round(1)).sort("mw", "point", descending=True)["point"]
    hubs, zones = (busiest.filter(busiest.str.starts_with(prefix)) for prefix in ("HB_", "LZ_"))
    areas = buses.group_by("area").agg(pl.sum("Pd")).sort("Pd", descending=True)["area"]
    rows = []
    for codes, weight in ((hubs, pl.col("baseKV") >= 230), (zones, pl.col("Pd"))):
        for n, code in enumerate(codes):
            area = buses.filter(area=areas[n % len(areas)])
            rows.append(area.select(point=pl.lit(code), bus="bus_i", weight=weight.cast(float)))
    nodes = busiest.filter(~busiest.str.contains("^(HB|LZ)_"))
    rated = pl.concat([branches.select(bus=end, rating="rateA") for end in ("fbus", "tbus")])
    drawn = rng.choice(buses.filter(pl.col("baseKV") >= 115)["bus_i"], len(nodes), replace=False)
    strength = rated.filter(pl.col("bus").is_in(drawn)).group_by("bus").agg(pl.sum("rating").round(1))
    strongest = strength.sort("rating", "bus", descending=True)["bus"]
    rows.append(pl.DataFrame({"point": nodes, "bus": strongest, "weight": 1.0}))
    return pl.concat(rows).filter(pl.col("weight") > 0)


def texas_auction(count, seed=1, share=0.9):
    """(problem, its points' codes, their buses): a month's bids, drawn from a real auction's awards.

    Each bid has the hedge type, block, MW and bidder of an award. It has that award's path too, until each
    path would have more than BIDS_A_PATH; further paths join one award's source to another's sink. Prices
    are made up, as the real ones belong to another grid: bidders roughly agree on what congestion is worth.
    """
    rng, (buses, branches) = np.random.default_rng(seed), texas_tables()
    awards = pl.read_csv(SHARED / AWARDS, infer_schema_length=None)
    points = texas_points(rng, buses, branches, awards)
    network, codes = network_of(model_of(buses, branches), points)
    source, sink = (np.searchsorted(codes, awards[end].to_numpy().astype(str)) for end in ("Source", "Sink"))
    _, path = np.unique(source * len(codes) + sink, return_inverse=True)
    paths, drawn = path.max() + 1, rng.integers(len(awards), size=count)
    copy = rng.integers(max(1, round(count / BIDS_A_PATH / paths)), size=count)
    other = sink[rng.integers(len(awards), size=(copy.max() + 1, paths))][copy, path[drawn]]
    source, sink = source[drawn], np.where((copy > 0) & (other != source[drawn]), other, sink[drawn])
    wanted = Paths(
        source=source,
        sink=sink,
        option=(awards["HedgeType"] == "OPT").to_numpy()[drawn],
        covers=awards["TimeOfUse"].to_numpy()[drawn, None] == np.array(BLOCKS),
        tenths=np.rint(awards["MW"].to_numpy()[drawn] * 10).astype(np.int64),
    )
    sell = (awards["BidType"] == "SELL").to_numpy()[drawn]
    party = np.unique(awards["AccountHolder"].to_numpy(), return_inverse=True)[1][drawn]
    lines = network.factors.shape[1]
    worth = network.factors @ (rng.normal(0, 12, lines) * (rng.random(lines) < 0.05))
    spread = (worth[source] - worth[sink]) * rng.lognormal(0, 0.3, count) + rng.normal(0, 1, count)
    premium = rng.lognormal(-0.7, 1, count) + 0.01
    price = np.round(np.where(wanted.option, np.maximum(spread, 0) + premium, spread), 2)
    needed = np.bincount(party, (np.abs(price) + 3) * wanted.mw * (wanted.covers @ network.hours))
    problem = ClearingProblem(
        network=network,
        share=share,
        outstanding=Paths(**{name: column[sell] for name, column in vars(wanted).items()}),
        bids=BidArrays(**vars(wanted), sell=sell, price=price, party=party, exposure=np.full(count, 10.0)),
        credit_limits=np.round(needed * rng.uniform(0.2, 1.5, len(needed)), 2),
    )
    return problem, codes, points
