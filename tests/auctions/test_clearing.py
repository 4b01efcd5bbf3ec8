from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

from crr.auctions.rules import simplex
from crr.auctions.rules.clearing import clear
from crr.auctions.rules.problem import NO_CREDIT, BidArrays, ClearingProblem, Network, NotCleared, Paths
from crr.auctions.rules.verify import faults
from tests.support.networks import random_auction

A, B, C = range(3)  # a MW from A to B puts 1 MW on the line; from C to B, 0.3


def bid(mw, price, source=A, sink=B, *, option=False, sell=False, party=NO_CREDIT, covers=(True,)):
    path = {"source": source, "sink": sink, "option": option, "covers": covers, "tenths": round(mw * 10)}
    return path | {"sell": sell, "price": float(price), "party": party, "exposure": 10.0}


def one_line(*bids, held=(), limit=100, share=1, hours=(100,), credit=()):
    def columns(rows, kind):
        return kind(**{name: np.array([row[name] for row in rows]) for name in kind.__dataclass_fields__})

    limits = np.broadcast_to(np.reshape(limit, (-1, 1, 1)), (len(hours), 2, 1)).astype(float)
    network = Network(sparse.csc_array([[1.0], [0.0], [0.3]]), limits, np.array(hours, float))
    outstanding = columns([bid(0, 0, covers=[True] * len(hours)), *held], Paths)
    return ClearingProblem(network, share, outstanding, columns(bids, BidArrays), np.array(credit, float))


def cleared(problem):
    result = clear(problem)
    assert list(faults(problem, result)) == []
    hours = problem.network.hours
    prices = result.path_prices @ hours / (problem.bids.covers @ hours)
    return (result.tenths / 10).tolist(), np.round(prices, 6).tolist()


def test_the_dearer_bid_takes_the_whole_line():
    assert cleared(one_line(bid(150, 20), bid(20, 10))) == ([100, 0], [20, 20])


def test_the_cheaper_bid_takes_what_is_left_and_sets_the_price():
    assert cleared(one_line(bid(150, 10), bid(20, 20))) == ([80, 20], [10, 10])


def test_a_holder_sells_as_much_as_the_dearer_bid_needs():
    problem = one_line(bid(150, 10), bid(20, 20), bid(90, 15, sell=True), held=[bid(90, 0)])
    assert cleared(problem) == ([0, 20, 10], [15, 15, 15])


def test_only_the_auctions_share_of_the_line_is_sold():
    assert cleared(one_line(bid(150, 20), share=0.7, held=[bid(30, 0)])) == ([40], [20])


def test_an_oversold_limit_is_raised_to_what_is_outstanding():
    assert cleared(one_line(bid(50, 20), bid(5, -1, B, A), held=[bid(130, 0)])) == ([5, 5], [20, -20])


def test_an_option_against_the_flow_makes_no_room_and_costs_nothing():
    assert cleared(one_line(bid(150, 20), bid(30, 1, B, A, option=True))) == ([100, 30], [20, 0])


def test_a_bid_for_two_months_is_limited_by_the_tighter_and_priced_by_hours():
    both, second = bid(80, 6, covers=(True, True)), bid(100, 7, covers=(False, True))
    # The line is free for 100 hours and worth $7 for 300, so the longer bid pays $5.25.
    assert cleared(one_line(both, second, hours=(100, 300))) == ([80, 20], [5.25, 7])
    assert cleared(one_line(both, second, hours=(100, 300), limit=(50, 100)))[0] == [50, 50]


@pytest.mark.parametrize(
    ("order", "mw"),
    [
        (bid(90, 5, option=True, party=0), 60),  # $5 × 100 h a MW
        (bid(90, 5, party=0), 20),  # ($5 + $10) × 100 h
        (bid(90, -2, B, A, party=0), 30),  # $10 × 100 h
        (bid(90, -6, sell=True, party=0), 50),  # $6 × 100 h
        (bid(90, 2, sell=True, party=0), 90),
        (bid(90, -6, sell=True, option=True, party=0), 90),
    ],
)
def test_awards_stay_within_the_credit_limit(order, mw):
    rival = bid(500, 3)
    assert cleared(one_line(order, rival, held=[bid(90, 0)], limit=200, credit=[30_000]))[0][0] == mw


def test_a_cut_counter_flow_does_not_overload_the_line():
    # 1 MW more needs 3.33 MW of relief from B to C. Cut to 3.3, that would leave the line 0.01 MW over.
    awards, _ = cleared(one_line(bid(101, 20), bid(50, -1, B, C)))
    assert awards[0] == 101 and awards[0] - 0.3 * awards[1] <= 100


def test_awards_are_trimmed_where_a_line_has_no_room_either_way():
    awards, _ = cleared(one_line(bid(1, 20), bid(50, -1, B, C), limit=0))
    assert awards == [pytest.approx(0.9), 3]


def test_a_solve_that_is_out_of_time_says_so():
    with pytest.raises(NotCleared, match="ran out of time"):
        clear(one_line(bid(150, 20)), seconds=0)


def test_an_infeasible_auction_says_so():
    with pytest.raises(NotCleared, match="infeasible"):
        clear(one_line(bid(150, 20, party=0), credit=[-1]))


def best_value(problem):
    """The whole programme, written out densely and given to scipy."""
    bids, network = problem.bids, problem.network
    factors, sign = network.factors.toarray(), np.where(bids.sell, -1, 1)

    def per_mw(paths):
        flow = np.multiply.outer([1, -1], (factors[paths.source] - factors[paths.sink]).T)
        flow = np.where(paths.option, flow.clip(min=0), flow)
        return (flow[None] * paths.covers.T[:, None, None, :]).reshape(-1, len(paths))

    room = problem.share * network.limits.ravel() - per_mw(problem.outstanding) @ problem.outstanding.mw
    hours = bids.covers @ network.hours
    rate = [
        (0 if option else max(0, -price)) if sell else (price if option else max(0, price) + 10)
        for sell, option, price in zip(bids.sell, bids.option, bids.price, strict=True)
    ]
    credit = (bids.party == np.arange(len(problem.credit_limits))[:, None]) * hours * rate
    best = linprog(
        -sign * bids.price * hours,
        A_ub=np.vstack([per_mw(bids) * sign, credit]),
        b_ub=np.concatenate([room.clip(min=0), problem.credit_limits]),
        bounds=[(0, mw) for mw in bids.mw],
    )
    return -best.fun


@pytest.mark.parametrize("few_columns", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_random_networks_clear_feasibly_at_the_best_value(seed, few_columns, monkeypatch):
    if few_columns:
        monkeypatch.setattr(simplex, "FEWEST_COLUMNS", 40)
        monkeypatch.setattr(simplex, "COLUMNS_PER_ROW", 1)
    options = (0, 0.5, 0.75)[seed % 3]
    problem = random_auction(
        seed, bids=400, points=12, constraints=20, months=1 + seed % 2, options=options, tightness=0.03
    )
    result = clear(problem)
    assert list(faults(problem, result)) == []
    assert result.shadow_prices.any() and not result.trimmed.any()
    # With every MW a thousand times larger, cutting to 0.1 MW costs next to nothing.
    large = ClearingProblem(
        replace(problem.network, limits=problem.network.limits * 1000),
        problem.share,
        replace(problem.outstanding, tenths=problem.outstanding.tenths * 1000),
        replace(problem.bids, tenths=problem.bids.tenths * 1000),
        problem.credit_limits * 1000,
    )
    assert clear(large).value == pytest.approx(1000 * best_value(problem), rel=1e-4)


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        (lambda r: {"tenths": np.add(r.tenths, [1, 0])}, "overloaded"),
        (lambda r: {"tenths": np.add(r.tenths, [-10, 10])}, "larger than their bids"),
        (lambda r: {"tenths": np.add(r.tenths, [10, -10])}, "not filled"),
        (lambda r: {"tenths": np.add(r.tenths, [-100, 0])}, "unused capacity"),
        (lambda r: {"tenths": np.add(r.tenths, [100, 0])}, "credit limits are exceeded"),
        (lambda r: {"path_prices": r.path_prices + 1}, "not the sum"),
        (lambda r: {"point_prices": -r.point_prices}, "source's shadow price"),
        (lambda r: {"shadow_prices": r.shadow_prices * 1.5}, "worse price"),
    ],
)
def test_the_check_finds_a_tampered_result(damage, fault):
    problem = one_line(bid(150, 10, party=0), bid(20, 20), credit=[170_000])
    result = clear(problem)
    assert any(fault in found for found in faults(problem, replace(result, **damage(result))))


@pytest.mark.parametrize(
    ("orders", "terms", "awards"),
    [
        ([bid(150, 20), bid(50, 20)], {}, [75, 25]),
        ([bid(100, 20), bid(10, 30), bid(50, 20), bid(40, 5)], {}, [60, 10, 30, 0]),
        ([bid(50, 20)] * 3, {}, [33.4, 33.3, 33.3]),
        ([bid(60, 20, option=True), bid(140, 20, option=True)], {}, [30, 70]),
        ([bid(20, 30), bid(60, 5, sell=True), bid(40, 5, sell=True)], {"held": [bid(100, 0)]}, [20, 12, 8]),
        # A MW takes $3,000 of credit.
        ([bid(100, 20, party=0), bid(100, 20, party=1)], {"credit": [90_000, 10**6]}, [30, 70]),
        ([bid(30, 20, party=0), bid(10, 20, party=0)], {"credit": [60_000]}, [15, 5]),
        (
            [bid(60, 20, party=0), bid(40, 20, party=0), bid(100, 20), bid(50, 20)],
            {"credit": [60_000]},
            [12, 8, 53.3, 26.7],
        ),
    ],
)
def test_equal_bids_fill_pro_rata_within_their_credit(orders, terms, awards):
    assert cleared(one_line(*orders, **terms))[0] == awards


def test_bids_on_different_points_are_equal_only_if_their_flows_are():
    problem = one_line(bid(150, 20), bid(50, 20, C, B))
    assert cleared(problem)[0] == [85, 50]
    twins = replace(problem.network, factors=sparse.csc_array([[1.0], [0.0], [1.0]]))
    assert cleared(replace(problem, network=twins))[0] == [75, 25]


@pytest.mark.parametrize("seed", range(3))
def test_on_a_random_network_each_bid_gets_what_its_twin_does(seed):
    problem = random_auction(seed, bids=100, points=12, constraints=20, months=2, options=0.5, tightness=0.03)
    buying = ~problem.bids.sell
    twice = BidArrays(
        **{name: np.concatenate([column[buying]] * 2) for name, column in vars(problem.bids).items()}
    )
    problem = replace(problem, bids=twice)
    result = clear(problem)
    assert list(faults(problem, result)) == []
    assert ((result.tenths > 10) & (result.tenths < twice.tenths)).any()
    assert np.abs(np.subtract(*np.split(result.tenths, 2))).max() <= 1
