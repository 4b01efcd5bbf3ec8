"""Made-up meshed networks and the auctions held on them."""

import numpy as np
from scipy import sparse
from scipy.spatial import Delaunay

from crr.auctions.rules.problem import BidArrays, ClearingProblem, Network, Paths

BLOCK_HOURS = (352.0, 144.0, 248.0)


def meshed_factors(rng, points, constraints):
    """DC shift factors, points × lines, of a planar grid: a spanning tree and its shortest further lines."""
    place = rng.random((points, 2))
    triangles = Delaunay(place).simplices
    ends = np.unique(np.sort(np.vstack([triangles[:, pair] for pair in ([0, 1], [1, 2], [0, 2])])), axis=0)
    length = np.linalg.norm(place[ends[:, 0]] - place[ends[:, 1]], axis=1)
    tree = sparse.csgraph.minimum_spanning_tree(sparse.csr_array((length, ends.T), shape=(points, points)))
    kept = np.lexsort((length, tree.toarray()[ends[:, 0], ends[:, 1]] == 0))[:constraints]
    incidence = np.zeros((len(kept), points))
    incidence[np.arange(len(kept)), ends[kept, 0]] = 1
    incidence[np.arange(len(kept)), ends[kept, 1]] = -1
    admittance = incidence / (length[kept, None] + 0.01)
    return np.round(np.linalg.pinv(incidence.T @ admittance, hermitian=True) @ admittance.T, 5)


def random_paths(rng, count, points, months, options):
    source = rng.integers(points, size=count)
    first = rng.integers(months, size=count)
    last = rng.integers(first, months)
    month, block = np.divmod(np.arange(3 * months), 3)
    covers = (
        (month >= first[:, None]) & (month <= last[:, None]) & (block == rng.integers(3, size=(count, 1)))
    )
    return Paths(
        source=source,
        sink=(source + rng.integers(1, points, size=count)) % points,
        option=rng.random(count) < options,
        covers=covers,
        tenths=np.ceil(rng.lognormal(4, 1, count)).astype(np.int64),
    )


def random_auction(seed, *, bids, points, constraints, months=1, options=0.75, parties=5, tightness=0.1):
    """Bidders who roughly agree on what congestion is worth, and ask for more than the lines can carry.

    A tenth of the bids are offers of outstanding CRRs, and some of the credit limits bind.
    """
    rng = np.random.default_rng(seed)
    factors = meshed_factors(rng, points, constraints)
    wanted = random_paths(rng, bids, points, months, options)
    sell = rng.random(bids) < 0.1
    worth = factors @ (rng.normal(0, 12, factors.shape[1]) * (rng.random(factors.shape[1]) < 0.15))
    spread = (worth[wanted.source] - worth[wanted.sink]) * rng.lognormal(0, 0.3, bids) + rng.normal(
        0, 1, bids
    )
    premium = rng.lognormal(0, 1, bids)
    price = np.round(np.where(wanted.option, np.maximum(spread, 0) + premium + 0.01, spread), 2)
    party = rng.integers(parties, size=bids)
    hours = np.tile(BLOCK_HOURS, months)

    sample = slice(0, 2000)
    typical = np.abs(factors[wanted.source[sample]] - factors[wanted.sink[sample]]).mean(axis=0)
    asked = typical * (wanted.mw @ wanted.covers).mean() / 2
    rating = np.round(asked * tightness * rng.lognormal(0.5, 0.5, len(asked)) + 0.1, 1)
    needed = np.bincount(party, (np.abs(price) + 3) * wanted.mw * (wanted.covers @ hours), parties)
    return ClearingProblem(
        network=Network(sparse.csc_array(factors), np.tile(rating, (3 * months, 2, 1)), hours),
        share=0.9,
        outstanding=Paths(**{name: column[sell] for name, column in vars(wanted).items()}),
        bids=BidArrays(**vars(wanted), sell=sell, price=price, party=party, exposure=np.full(bids, 10.0)),
        credit_limits=np.round(needed * rng.uniform(0.2, 1.5, parties), 2),
    )
