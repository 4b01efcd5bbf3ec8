from decimal import Decimal

import numpy as np
import pytest

from crr.auctions import signals
from crr.auctions.services.calendar import record_auction
from crr.auctions.services.limits import raise_limit, request_limit
from crr.services import ensure_points
from settlements.jobs.services import run_due
from settlements.kernel.errors import UserError
from tests.support.credit import CreditDesk, flat_prices, store_prices
from tests.support.crr import crr
from tests.support.defaults import day

pytestmark = pytest.mark.django_db
JULY = (day("07-01"), day("07-31"))


def bidding(rulebook, requested):
    """$1,000,000 posted and $100,000 owed. Bids close on 12 June, so a 2008 limit is assigned on the 10th."""
    desk = CreditDesk("AH", rulebook, "06-05")
    desk.post("06-05", A=1_000_000)
    desk.owe("06-05", 100_000)
    auction, _ = record_auction(
        desk.market, "JUL", "monthly", *JULY, day("06-10"), day("06-12"), day("06-18")
    )
    request_limit(auction, desk.party("A"), Decimal(requested), day("06-06"))
    return desk, auction


@pytest.mark.parametrize(("requested", "limit"), [(300_000, 300_000), (5_000_000, 810_000)])
def test_the_auction_limit_is_the_lower_of_the_request_and_90_per_cent_of_acl_until_the_results(
    requested, limit
):
    desk, _ = bidding("ercot-classic", requested)
    desk.run("06-18")
    found = [desk.terms(on, "crr_limit dam_limit") for on in ("06-05", "06-06", "06-17", "06-18")]
    assert found == [[0, 810_000], [limit, 810_000 - limit], [limit, 810_000 - limit], [0, 810_000]]


def test_an_assigned_limit_holds_as_exposure_rises_and_keeps_collateral_in():
    desk, auction = bidding("ercot-classic", 300_000)
    desk.run("06-10")
    with pytest.raises(UserError, match=r"at most \$600,000\.00"):
        desk.post("06-11", A=-600_001)
    desk.owe("06-11", 800_000)
    raise_limit(auction, desk.party("A"), Decimal(350_000), day("06-11"), "Agreed")
    run_due(desk.market)
    assert desk.terms(None, "acl crr_limit dam_limit") == [100_000, 350_000, 0]


def test_today_a_lock_comes_out_of_acld_and_not_aclc():
    desk, _ = bidding("ercot-2026", 5_000_000)
    desk.run("06-12")
    assert desk.terms("06-11", "aclc lock acld") == [340_000, 0, 340_000]
    assert desk.terms("06-12", "aclc lock acld") == [340_000, 340_000, 0]


def exposure(desk, *bids):
    numbers = ensure_points(desk.market, "ABC")[0].numbers
    source, sink = (np.array([numbers[bid[end]] for bid in bids]) for end in (0, 1))
    month, price = (
        np.array(["2025-07"] * len(bids), "datetime64[M]"),
        np.array([bid[2] for bid in bids], float),
    )
    paths = {"source": source, "sink": sink, "block": np.full(len(bids), 2), "month": month, "price": price}
    return signals.ask(signals.obligation_exposure, market=desk.market, day=day("06-27"), **paths).tolist()


def test_a_bids_exposure_is_acpe_of_the_paths_last_price_or_else_of_its_own():
    desk = CreditDesk("AH", start="06-27")
    header = "SourceSink,CalendarPeriod,TimeOfUse,ShadowPricePerMWH"
    desk.load("auction-prices", "A,JUL_2025,Off-peak,1", "B,JUL_2025,Off-peak,5", header=header)
    assert exposure(desk, ("A", "B", 50), ("A", "C", 50)) == [14, 3]


def test_today_a_bids_exposure_is_its_paths_adder():
    desk = CreditDesk("AH", "ercot-2026", "06-27", credit__adder__years=1)
    store_prices(desk.market, flat_prices("2024-05-01", "06-27", A=30, B=24))
    desk.load("adders", "06/04/2025,A,C,Off-peak,-2.5", header="TargetDate,Source,Sink,TimeOfUse,ACI99")
    assert exposure(desk, ("A", "B", 1), ("B", "A", 1), ("A", "C", 1), ("C", "B", 1)) == [6, 0, 2.5, 0]


@pytest.mark.parametrize(
    ("rulebook", "left"), [("ercot-classic", 600_000 - 4224 - 50), ("ercot-2026", 50_000 - 774.4 - 50)]
)
def test_a_portfolio_is_checked_with_its_future_exposure_and_its_price(rulebook, left):
    desk = CreditDesk("AH B", rulebook, "06-27")
    desk.post("06-27", A=600_000)
    offered = crr(desk.market, "B", *JULY, price=-2)
    asked = {"market": desk.market, "day": day("06-27"), "counter_party": desk.party("A")}
    figure = signals.ask(signals.portfolio_credit, crrs=offered, price=Decimal(50), **asked)
    assert float(figure.value) == pytest.approx(left)
