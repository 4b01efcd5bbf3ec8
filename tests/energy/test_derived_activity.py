"""Uplift is shared by the determinants' MWh, unless activity is imported."""

from datetime import date
from decimal import Decimal

import pytest

from settlements.defaults.rules.shares import CannotShare
from settlements.defaults.services.bases import Bases, Basis
from settlements.energy.services.activity import monthly_activity
from settlements.markets.services import rulebook_for
from tests.support.crr import load
from tests.support.energy import put
from tests.support.markets import make_market, make_participant

MAY, DAY, NEXT = date(2025, 5, 1), date(2025, 5, 5), date(2025, 5, 6)


@pytest.fixture
def market(db):
    market = make_market()
    put(market, DAY, "L", "RTAML", {0: 200}, "LZ_A")
    put(market, NEXT, "L", "RTAML", {0: 100}, "LZ_A")
    put(market, DAY, "G", "DAES", {0: 100}, "N")
    return market


def shares(market, method="max_activity", estimate=False, month=MAY):
    bases, basis = Bases(market, market.business_date, rulebook_for(market)), Basis(method, month, month)
    found = bases.share_out(bases.estimate(basis) if estimate else basis, Decimal(1000), [])
    return {code: share.value for code, share in found.items()}


def test_each_category_is_in_mwh(market):
    put(market, DAY, "G", "RTQQES", {0: 9}, "N")
    put(market, DAY, "G", "RTMG", {0: 27}, "N")
    put(market, DAY, "G", "MEB", {0: 10, 1: 1}, "N", site="S", bus="B1")
    put(market, DAY, "G", "MEB", {0: -4, 1: -5}, "N", site="S", bus="B2")
    put(market, DAY, "G", "RTOBL", 2, "N", "LZ_A")
    put(market, DAY, "G", "PCRU", {3: 50})
    own = market.participants.get(code="G").pk
    assert {name: mwh for (pk, name), mwh in monthly_activity(market, MAY, False).items() if pk == own} == {
        "dam_sales": 100,
        "trade_sales": Decimal("2.25"),
        "generation": 33,
        "ptp_obligations": 48,
        "dam_ancillary": 50,
    }


def test_the_classic_rule_waits_for_every_days_true_up_and_an_estimate_does_not(market):
    put(market, DAY, "L", "RTAML", {0: 300}, "LZ_A", run="true_up")
    with pytest.raises(CannotShare, match="no true-up activity"):
        shares(market)
    assert shares(market, estimate=True, month=date(2025, 3, 1)) == {"G": 200, "L": 800}
    put(market, NEXT, "L", "RTAML", {0: 600}, "LZ_A", run="true_up")
    assert shares(market) == {"G": 100, "L": 900}
    load(market, "activity", "participant,month,category,mwh", "L,2025-05,load,150")
    assert shares(market) == {"G": 400, "L": 600}


def test_those_with_determinants_do_not_pay_for_one_whose_activity_is_yet_to_come(market):
    assert shares(market, "load_ratio") == {"L": 1000}
    make_participant(market, "M")
    load(market, "statements", "participant,stream,operating_day,amount", f"M,RTM,{DAY},10")
    with pytest.raises(CannotShare, match="no activity on file"):
        shares(market, "load_ratio")
    load(market, "activity", "participant,month,category,mwh", "M,2025-05,load,100")
    assert shares(market, "load_ratio") == {"L": 750, "M": 250}
