"""The DC model of a grid: how a MW spreads over its branches, and where it goes when one is lost."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from crr.auctions.rules.problem import Branches, Flags, Floats, Ints, NotCleared

PLACES = 10  # beyond these a factor is the solve's noise, which would fill the matrix and part equal bids
CANCELLED = "The grid has no power flow{}: its negative reactances cancel the others."


def shift_factors(branches: Branches, injections: Floats) -> Floats:
    """Points × branches. Each row of `injections` puts a MW in at its buses, and bus 0 takes it out."""
    return np.round(_flows(branches, branches.susceptance, injections.T).T, PLACES)


def outages(branches: Branches) -> Ints:
    """The branches whose loss is studied. One that alone joins two parts of the grid is not among them."""
    return np.flatnonzero(branches.studied & ~radial(branches))


def radial(branches: Branches) -> Flags:
    # With equal reactances, any other route between a branch's ends takes at least 1 ÷ buses of a transfer.
    kept = np.diagonal(_flows(branches, np.ones(len(branches)), _incidence(branches).T.toarray()))
    return kept > 1 - 0.5 / branches.buses


def outage_factors(branches: Branches, lost: Ints) -> Floats:
    """Branches × `lost`: the part of a lost branch's flow that each branch takes on."""
    moved = _flows(branches, branches.susceptance, _incidence(branches)[lost].T.toarray())
    own = lost, np.arange(len(lost))
    elsewhere = 1 - moved[own]
    if np.any(np.abs(elsewhere) < 1e-12):
        raise NotCleared(CANCELLED.format(" after one of its outages"))
    moved /= elsewhere
    moved[own] = -1
    moved[np.abs(moved) < 10.0**-PLACES] = 0
    return moved


def _incidence(branches: Branches) -> sparse.csr_array:
    count = len(branches)
    places = np.tile(np.arange(count), 2), np.concatenate([branches.start, branches.end])
    return sparse.csr_array((np.repeat([1.0, -1.0], count), places), shape=(count, branches.buses))


def _flows(branches: Branches, susceptance: Floats, injections: Floats) -> Floats:
    """Branches × cases, for buses × cases."""
    incidence = _incidence(branches)[:, 1:]
    weighted = sparse.diags_array(susceptance) @ incidence
    try:
        solver = splu((incidence.T @ weighted).tocsc())
    except RuntimeError:
        raise NotCleared(CANCELLED.format("")) from None
    return weighted @ solver.solve(injections[1:])
