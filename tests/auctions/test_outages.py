"""Shift factors, outage factors and clearings on a grid, held to power flows solved with the branch out."""

from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from scipy.optimize import linprog

from crr.auctions.rules import programme, simplex
from crr.auctions.rules.clearing import clear
from crr.auctions.rules.powerflow import outage_factors, outages
from crr.auctions.rules.problem import Branches
from crr.auctions.rules.verify import faults
from crr.auctions.rules.verify_flows import detours
from tests.support.crr import real_files
from tests.support.grids import (
    TEXAS,
    every_outage,
    grid_auction,
    model_of,
    power_flow,
    random_grid,
    reactances,
    texas_tables,
    written_out,
)


def hold_to_power_flows(buses, branches, source, sink, step=1):
    grid, lines, numbers = model_of(buses, branches), reactances(branches), buses["bus_i"].to_list()
    rows = [
        (name, bus, 50.0 * mw) for name, parts in (("A", source), ("B", sink)) for bus, mw in parts.items()
    ]
    _, (a, b) = grid.factors(pl.DataFrame(rows, ["point", "bus", "weight"], orient="row"))
    injected = source | {bus: -mw for bus, mw in sink.items()}
    assert a - b == pytest.approx(power_flow(numbers, lines, injected), abs=1e-9)
    lost = outages(grid.branches)
    tried = lost[np.argsort(-np.abs(a - b)[lost])][::step]
    for gone, moved in zip(tried, outage_factors(grid.branches, tried).T, strict=True):
        after = power_flow(numbers, lines, injected, without=gone)
        assert a - b + moved * (a - b)[gone] == pytest.approx(after, abs=1e-8)
    return grid.branches, lost


@pytest.mark.parametrize("seed", range(3))
def test_factors_agree_with_a_power_flow_for_every_outage(seed):
    buses, branches = random_grid(np.random.default_rng(seed), 14)
    grid, lost = hold_to_power_flows(buses, branches, {135: 1}, {5: 0.25, 45: 0.25, 75: 0.5})
    assert set(range(len(grid))) - set(lost) == {13, 14}  # the spur
    checked = detours(grid)
    assert list(checked) == lost.tolist()
    assert np.column_stack(list(checked.values())) == pytest.approx(outage_factors(grid, lost), abs=1e-9)


@pytest.mark.slow
def test_factors_on_the_texas_grid_agree_with_power_flows():
    real_files(f"{TEXAS}-*")
    hold_to_power_flows(*texas_tables(), {1004: 1}, {7001: 0.5, 5010: 0.5}, step=700)


def overload(problem, tenths):
    """The most MW by which any branch is over its limit, under any outage."""
    whole = written_out(problem)
    return (whole["A_ub"] @ (tenths / 10) - whole["b_ub"])[: -len(problem.credit_limits)].max()


@pytest.mark.parametrize("few_columns", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_grid_clears_at_the_value_of_the_whole_programme(seed, few_columns, monkeypatch):
    if few_columns:
        monkeypatch.setattr(simplex, "FEWEST_COLUMNS", 40)
        monkeypatch.setattr(simplex, "COLUMNS_PER_ROW", 1)
        monkeypatch.setattr(programme, "OUTAGES_EACH", 1)
    problem = grid_auction(seed, buses=12, bids=200, months=1 + seed % 2, options=(0, 0.5, 0.8)[seed])
    whole = programme.Programme(problem)
    mw, _ = simplex.Simplex(whole, np.inf, lambda part, doing: None).solve(whole.room)
    assert whole.value @ mw == pytest.approx(-linprog(**written_out(problem)).fun, rel=1e-7)
    result = clear(problem)
    assert list(faults(problem, result)) == []
    assert len(result.outages) and overload(problem, result.tenths) < 1e-5


@pytest.mark.parametrize("options", [0, 0.5, 1])
def test_the_check_finds_every_overload_under_outages_that_were_never_brought_in(options):
    problem = grid_auction(4, buses=12, bids=200, options=options)
    result = clear(replace(problem, network=replace(problem.network, branches=Branches())))
    whole = written_out(problem)
    excess = (whole["A_ub"] @ (result.tenths / 10) - whole["b_ub"])[: -len(problem.credit_limits)]
    assert len(excess) == every_outage(problem.network)[1].size
    assert list(faults(problem, result)) == [
        f"{np.sum(excess > 1e-5)} limits are broken after an outage, by up to {excess.max():.6f} MW."
    ]


def test_the_check_finds_a_price_put_on_the_wrong_outage():
    problem = grid_auction(1, buses=12, bids=100)
    result = clear(problem)
    assert any("not the sum" in one for one in faults(problem, replace(result, outages=result.outages[::-1])))
    spur = np.full_like(result.outages, 11)
    assert "A price is put on an outage that is not studied." in faults(
        problem, replace(result, outages=spur)
    )
