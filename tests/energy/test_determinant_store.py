"""What a later run or version of determinants means, and that storing them loses nothing."""

from datetime import date

import numpy as np
import pytest
from django.db import DatabaseError

from settlements.energy.rules.packing import pack, pack_lines, unpack, unpack_lines
from settlements.energy.services.determinants import batches_for, determinant_days, load_determinants
from settlements.energy.services.prices import day_prices
from settlements.kernel.errors import UserError
from settlements.markets.rules.point_types import HUB, NODE, ZONE
from settlements.markets.rules.prices import MISSING
from tests.support.energy import price, put, set_types
from tests.support.markets import make_market

DAY = date(2025, 6, 2)


@pytest.fixture
def market(db):
    return make_market()


def load(market, run=None, **more):
    """The first three readings of each meter, in MWh."""
    return (load_determinants(market, DAY, run, **more)["RTAML"].values[:, :3] / 1e6).tolist()


def test_packing_gives_back_every_value_and_every_gap():
    random = np.random.default_rng(1)
    values = random.integers(-(10**15), 10**15, (9, 100)) // 10 ** random.integers(0, 16, (9, 100))
    given = random.random(values.shape) < 0.8
    back, held = unpack([pack(values[:4], given[:4]), pack(values[4:], given[4:])], 100)
    assert (held == given).all() and (back == values * given).all()
    assert (unpack_lines(pack_lines(values), 100) == values).all()


def test_a_correction_replaces_only_the_values_that_it_gives(market):
    put(market, DAY, "L", "RTAML", 24.5, "LZ_A")
    put(market, DAY, "L", "RTAML", -0.000001, "LZ_B")
    recorded = put(market, DAY, "L", "RTAML", {1: 0, 2: 24.5}, "LZ_A", version=2)
    assert (recorded.added, recorded.corrected, recorded.confirmed) == (0, 1, 1)
    assert load(market) == [[24.5, 0, 24.5], [-0.000001] * 3]


def test_a_run_reads_nothing_of_a_later_one_whichever_came_first(market):
    put(market, DAY, "L", "RTAML", {0: 3}, "LZ_A", run="final")
    assert put(market, DAY, "L", "RTAML", 1, "LZ_A").superseded == 1
    put(market, DAY, "L", "RTAML", {1: 7}, "LZ_A", run="true_up")
    assert [load(market, run) for run in ("initial", "final", None)] == [
        [[1, 1, 1]],
        [[3, 1, 1]],
        [[3, 7, 1]],
    ]


def test_the_final_run_keeps_an_earlier_resettlement_unless_it_gives_that_value_again(market):
    put(market, DAY, "L", "RTAML", 1, "LZ_A")
    put(market, DAY, "L", "RTAML", {0: 2, 1: 2}, "LZ_A", run="resettlement")
    put(market, DAY, "L", "RTAML", {1: 3, 2: 3}, "LZ_A", run="final")
    assert (load(market, "initial"), load(market, "final")) == ([[1, 1, 1]], [[2, 3, 3]])
    put(market, DAY, "L", "RTAML", {2: 4}, "LZ_A", run="resettlement", version=2)
    assert load(market) == [[2, 3, 4]]


def test_the_same_version_again_is_nothing_new_or_is_refused(market):
    put(market, DAY, "L", "RTAML", 1, "LZ_A")
    again = put(market, DAY, "L", "RTAML", 1, "LZ_A")
    assert (again.batch, again.known, market.determinant_days.get().revision) == (None, 96, 1)
    with pytest.raises(UserError, match=r"is 2 here, but 1 on file .* give it as version 2"):
        put(market, DAY, "L", "RTAML", {5: 2}, "LZ_A")


def test_what_a_statement_read_can_be_read_again(market):
    put(market, DAY, "L", "RTAML", 1, "LZ_A")
    read = batches_for(market, DAY)
    put(market, DAY, "L", "RTAML", 2, "LZ_A", version=2)
    assert load(market, batches=read) == [[1, 1, 1]]
    assert load_determinants(market, DAY, participants=[0]) == load_determinants(market, DAY, names=[]) == {}
    assert determinant_days(market, date(2025, 1, 1), date(2026, 1, 1)) == [DAY]
    with pytest.raises(DatabaseError):
        market.determinants.update(count=0)


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        (("DAES", -1, "N"), "cannot be negative"),
        (("RTOBL", 1, "N"), "needs a sink"),
        (("PCRU", 1, "N"), "no point"),
    ],
)
def test_a_program_cannot_record_what_a_file_could_not(market, row, fault):
    with pytest.raises(UserError, match=fault):
        put(market, DAY, "G", *row)


def test_a_meter_takes_its_own_price_then_its_points_then_rtspp(market):
    price(market, DAY, "RTSPP", A=25, B=25, LZ_C=45, D=1)
    price(market, DAY, "RTRMPR", A=26, BUS1={0: 27})
    price(market, DAY, "MCPC", RD=8)
    set_types(market, D="SH")
    prices = day_prices(market, DAY)
    values, stood_in = prices.at_meters("RTRMPR", np.array([0, 1]), ["BUS1", ""])
    assert (values[:, :2] / 1e6).tolist() == [[27, 26], [25, 25]]
    assert stood_in[:, 0].tolist() == [False, True]
    assert (prices.of_service("RD")[0], prices.of_service("RU")[0]) == (8_000_000, MISSING)
    assert prices.types.sort.tolist() == [NODE, NODE, HUB, ZONE]


def test_a_changed_price_marks_the_day_to_be_settled_again(market):
    put(market, DAY, "L", "RTAML", 1, "LZ_A")
    for change in (lambda: price(market, DAY, "RTSPPEW", LZ_A=45), lambda: set_types(market, LZ_A="HU")):
        market.determinant_days.update(stale=False)
        change()
        assert market.determinant_days.get().stale
