"""Grids and dated networks, through imports and closes."""

import pytest

from crr.auctions.models import Auction
from crr.auctions.rules.snapshot import Periods
from crr.auctions.services.network import load_grid, remove_constraint
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from tests.support.auctions import BIDS, calendar, day, market_with, one_line, table
from tests.support.corrections import correct
from tests.support.crr import load, real_files

pytestmark = pytest.mark.django_db

BUSES = "bus_i,type", "1,1", "2,3", "3,1"
BRANCH = "fbus,tbus,x,rateA,rateB,status"
# Two thirds of a MW from A to B go straight there. With that line lost, all of it goes through bus 3.
TRIANGLE = "1,2,0.1,100,200,1", "1,3,0.1,100,0,1", "3,2,0.1,60,80,1"


def market_for_july():
    market = market_with("2025-06-23", "XY", limit=10_000_000, auctions__monthly_share="100%")
    calendar(market, "JUL,monthly,2025-07-01,2025-07-31,2025-06-24,2025-06-26,2025-06-27")
    load(market, "auction-limits", "auction,counter_party,date,amount", "JUL,X,2025-06-23,9000000")
    return market


def triangle():
    market = market_for_july()
    load(market, "grid-buses", *BUSES)
    load(market, "grid-branches", BRANCH, *TRIANGLE)
    load(market, "grid-points", "point,bus,weight", "A,1,1", "B,2,1", "HUB,1,30", "HUB,2,10")
    return market


def cleared(market, *bids):
    bids = bids or ["OBL,A,B,PeakWD,500,20"]
    load(market, "auction-bids", BIDS, *(f"JUL,{n},X,BUY,{bid}" for n, bid in enumerate(bids)))
    run_through(market, day("2025-06-27"))
    assert check_books(market) == []
    return table(market, "auction-bids", "awarded_mw", "clearing_price")


def binding(market):
    return table(market, "auction-constraints", "constraint", "direction", "flow", "limit", "shadow_price")


def test_an_outage_sets_the_price_and_is_named():
    market = triangle()
    bids = "OBL,A,B,PeakWD,500,20", "OPT,HUB,B,PeakWD,40,30", "OPT,B,A,PeakWD,10,1"
    assert cleared(market, *bids) == ["50.0,20.000000", "40.0,15.000000", "10.0,0.000000"]
    assert binding(market) == ["3-2-1 without 1-2-1,forward,80.000,80.000,20.000000"]
    assert market.auctions.get().runs.get().explanation["inputs"]["outages studied"] == 3


def test_an_outage_that_is_not_studied_limits_nothing():
    market = triangle()
    named = (
        f"{row},{name},{name != 'MAIN'}" for row, name in zip(TRIANGLE, ("MAIN", "UP", "DOWN"), strict=True)
    )
    load(market, "grid-branches", f"{BRANCH},name,contingency", *named)
    assert cleared(market) == ["150.0,20.000000"]
    assert binding(market) == ["MAIN,forward,100.000,100.000,30.000000"]


def test_identical_rows_are_parallel_circuits_and_a_branch_out_of_service_carries_nothing():
    market = triangle()
    load(market, "grid-branches", BRANCH, *["1,2,0.1,70,0,1"] * 3, "1,2,0,70,0,0", "3,2,0.1,0,0,1")
    assert cleared(market) == ["140.0,20.000000"]


def test_a_constraint_changes_a_branchs_rating_or_stands_beside_the_grid():
    market = triangle()
    load(market, "constraints", "constraint,limit,tou", "3-2-1,30,PeakWE", "EXPORT,45,Off-peak")
    load(market, "shift-factors", "constraint,point,factor", "EXPORT,A,1", "EXPORT,LOST,0")
    bids = (f"OBL,A,B,{block},500,5" for block in ("PeakWD", "PeakWE", "Off-peak"))
    awards = cleared(market, *bids, "OBL,LOST,B,PeakWD,1,5")
    assert awards == ["80.0,5.000000", "30.0,5.000000", "45.0,5.000000", "0.0,"]


def test_a_flowgate_right_may_name_a_branch():
    market = triangle()
    header = "auction,reference,participant,hedge_type,flowgate,tou,mw,price"
    load(market, "auction-bids", header, "JUL,F,X,FGR,3-2-1,PeakWD,25,50")
    assert cleared(market) == ["55.0,20.000000", "25.0,20.000000"]


@pytest.mark.parametrize(
    ("kind", "lines", "message"),
    [
        ("buses", ["bus_i,type", "1,1", "2,2"], "no reference bus"),
        ("buses", ["bus_i,type", "1,3", "1,1"], "row 3.*conflicts"),
        ("buses", ["bus_i,type", "1,3", "2,5"], "row 3.*between 1 and 4"),
        ("branches", [BRANCH, *TRIANGLE, "1,9,0.1,1,0,1"], "row 5.*there is no bus 9"),
        ("branches", [BRANCH, *TRIANGLE, "1,2,0,1,0,1"], "row 5.*needs a reactance"),
        ("branches", [BRANCH, *TRIANGLE, "1,1,0.1,1,0,1"], "row 5.*to itself"),
        ("branches", [BRANCH, *TRIANGLE, "1,2,0.1,-1,0,1"], "row 5.*not between 0"),
        ("branches", [BRANCH, "1,2,0.1,1,0,1", "1,3,0.1,1,0,0"], "islands.*joins bus 3 to the rest"),
        ("branches", [BRANCH, "1,2,0.1,1,0,0"], "No branch of the grid is in service"),
        ("branches", [BRANCH, "1,2,0.1,1,0,1", "1,3,0.5,1,0,1", "1,3,-0.5,1,0,1"], "reactances cancel"),
        ("branches", [f"{BRANCH},name", *(f"{row},L" for row in TRIANGLE)], "row 3.*also named L"),
        ("points", ["point,bus", "A,1", "C,7"], "row 3.*there is no bus 7"),
        ("points", ["point,bus,weight", "A,1,0"], "every weight of A is 0"),
        ("points", ["point,bus", "a,1"], "looks like 'A'"),
    ],
)
def test_a_bad_table_is_refused_and_keeps_nothing(kind, lines, message):
    market = triangle()
    with pytest.raises(UserError, match=f"(?s){message}"):
        load(market, f"grid-{kind}", *lines)
    assert market.grid_tables.count() == 3


def test_tables_that_no_longer_agree_warn_and_then_stop_the_clearing():
    market = triangle()
    with pytest.raises(UserError, match="import grid-buses first"):
        load(market, "grid-branches", BRANCH, *TRIANGLE, effective="2025-06-01")
    assert "joins bus 4 to the rest" in load(market, "grid-buses", *BUSES, "4,1").warnings[0]
    assert cleared(market) == [","]
    assert "The grid has islands" in table(market, "auctions", "note")[0]


def test_an_isolated_bus_takes_its_branches_and_its_points_out():
    market = triangle()
    load(market, "grid-buses", "bus_i,type", "1,1", "2,3", "3,4")
    log = load(market, "grid-points", "point,bus", "A,1", "A,3", "B,2", "C,3")
    assert log.warnings == ["C has no bus in service, so bids on it are left out."]
    assert cleared(market, "OBL,A,B,PeakWD,500,20", "OBL,C,B,PeakWD,1,1") == ["100.0,20.000000", "0.0,"]


def weaker(market, limit, **options):
    return load(market, "grid-branches", BRANCH, *TRIANGLE[:2], f"3,2,0.1,{limit},0,1", **options)


def test_a_clearing_uses_the_grid_of_its_day_and_an_import_can_be_undone_until_it_posts():
    market = triangle()
    weaker(market, 10, effective="2025-06-27")
    used = weaker(market, 20, effective="2025-06-26")
    weaker(market, 30, effective="2025-06-25")
    weaker(market, 20, effective="2025-06-26")
    assert market.grid_tables.count() == 6
    correct(market, "undo_import", weaker(market, 40, effective="2025-06-26").pk)
    assert cleared(market) == ["20.0,20.000000"]
    with pytest.raises(UserError, match="JUL was cleared on these branches"):
        correct(market, "undo_import", used.pk)
    with pytest.raises(UserError, match="must take effect after that day"):
        weaker(market, 50, effective="2025-06-26")


def test_an_auctions_own_table_overrides_the_standing_one():
    market = triangle()
    weaker(market, 15, auction="JUL")
    weaker(market, 25)
    with pytest.raises(UserError, match="takes no effective date"):
        weaker(market, 15, auction="JUL", effective="2025-06-25")
    assert cleared(market) == ["15.0,20.000000"]
    with pytest.raises(UserError, match="has posted its results"):
        weaker(market, 16, auction="JUL")


def network_on(market, when):
    """{constraint: (its limit, its factor at A)}"""
    auction = Auction.objects.get(market=market)
    network = load_grid(auction, Periods(auction.start, auction.end), day(when))
    return {name: (network.limits[0, 0, n], network.factors[0, n]) for n, name in enumerate(network.names)}


def test_limits_and_factors_may_be_dated_ahead_and_earlier_days_keep_theirs():
    market = market_for_july()
    one_line(market, 100)
    market.network_constraints.update(effective=None)  # as the first release stored it
    load(market, "constraints", "constraint,limit,effective", "L,10,2025-06-27", "L,60,2025-06-26")
    load(
        market, "shift-factors", "constraint,point,factor,effective", "L,A,0.5,2025-06-26", "L,A,2,2025-07-01"
    )
    assert cleared(market, "OBL,A,B,PeakWD,500,20", "OBL,C,B,PeakWD,20,30") == [
        "100.0,20.000000",
        "20.0,20.000000",
    ]
    load(market, "constraints", "constraint,limit", "L,10")
    assert market.network_constraints.count() == 3
    load(market, "constraints", "constraint,limit", "L,5", "M,7")
    load(market, "shift-factors", "constraint,point,factor", "M,A,1")
    run_through(market, day("2025-06-28"))
    remove_constraint(market, None, "L")
    with pytest.raises(UserError, match="no constraint 'L'"):
        remove_constraint(market, None, "L")
    assert [network_on(market, f"2025-06-{n}") for n in range(25, 30)] == [
        {"L": (100, 1)},
        {"L": (60, 0.5)},
        {"L": (10, 0.5)},
        {"L": (5, 0.5), "M": (7, 1)},
        {"M": (7, 1)},
    ]
    load(market, "constraints", "constraint,limit", "L,5")
    assert network_on(market, "2025-07-01") == {"L": (5, 2), "M": (7, 1)}
    with pytest.raises(UserError, match=r"row 2.*must take effect after that day"):
        load(market, "constraints", "constraint,limit,effective", "L,1,2025-06-26")


def test_matpowers_own_tables_are_read_without_a_warning():
    market = market_for_july()
    for kind, part in (("buses", "bus"), ("branches", "branch")):
        [path] = real_files(f"data/networks/case5_pjm-{part}.csv.gz")
        log = run_import(market, f"grid-{kind}", [SourceFile(path.name, path.read_bytes())])
        assert log.warnings == []
    assert log.counts == {"branches recorded": 6, "outages studied": 6}
