"""A market that computes its statements moves, and says what it leaves."""

from datetime import date

import pytest

from settlements.files.reporting import build
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.jobs.services import run_through
from settlements.markets.checks import check_books
from tests.support.auctions import holdings
from tests.support.crr import load
from tests.support.energy import price
from tests.support.energy_books import DAY, SHORT, Books
from tests.support.markets import make_market

pytestmark = [pytest.mark.django_db, pytest.mark.slow]


def moved(old):
    new = make_market(old.business_date, "ercot-2026", "NEW", settings=SHORT | {"energy.admin_fee": "0"})
    for (kind,) in build("moving-out", old).rows:
        content = build("moving-out", old, params={"kind": kind}).render("csv")
        run_import(new, kind, [SourceFile(f"{kind}.csv", content)])
    return new


def billed(market, since):
    rows = market.invoices.filter(issued__gte=since).exclude(amount=0)
    return sorted(rows.values_list("issued", "participant__code", "amount"))


@pytest.mark.parametrize("closed", [3, 7])
def test_the_new_market_makes_the_runs_that_were_still_to_come(closed):
    books = Books()
    books.put()
    books.state("G", "DAM", 12, "OTHERAMT")
    books.put("M,RTAML,1,1,LZ_A,,9", run="final", name="final.csv")
    old = books.run(closed).market
    new = books.market = moved(old)
    price(new, DAY, "DASPP", N=30, LZ_A=40, DC_E=30)
    books.price_real_time()
    for market in (old, new):
        run_through(market, date(2026, 8, 11))
    assert check_books(new) == []
    assert billed(new, new.start) == billed(old, new.start) != []


def test_reference_data_and_revenue_move_and_the_rest_is_named():
    books = Books()
    old = books.market
    books.put("G,DAES,1,,N,,100", "L,DAEP,1,,LZ_A,,100")
    load(old, "participants", "code,role", "H,CRRAH")
    holdings(old, "1,H,OBL,N,LZ_A,2026-09-01,2026-09-30,PeakWD,1,2")
    bank = "routing_number,account_number"
    for kind, *lines in (
        ("pre-assigned-crrs", "crr_id,with_refund", "1,Y"),
        ("fuel-prices", "date,price", f"{DAY},3"),
        ("node-resources", "point,category", "N,wind"),
        ("point-zones", "point,zone", "N,WEST", "LZ_A,WEST"),
        ("account-map", "account,number", "cash,1000"),
        ("payment-instructions", f"name,address,{bank}", "Operator,1 Main St,021000021,123456"),
        ("bank-details", f"participant,{bank}", "G,021000021,654321"),
        ("bank-statements", "date,amount,reference,text", f"{DAY},77,X1,Nobody knows"),
    ):
        load(old, kind, *lines)
    old = books.run(3).market
    said = " ".join(build("moving-out", old).warnings)
    for words in ("bank accounts of 1 ", "$77.00 in suspense", "balancing account's $1,000.00"):
        assert words in said
    new = moved(old)
    assert build("moving-in", new).warnings == []
    assert dict(build("trial-balance", new, date=new.start).rows)["operator:earlier_suspense"] == -77
    # September 2026 has 21 peak weekdays of 16 hours, and the CRR cost $2.
    assert list(build("moving-out", new, params={"kind": "crr-pools"}).rows) == [
        ("2026-09", "CRRZREV", "WEST", None, 672)
    ]
    assert new.pre_assigned.get().with_refund
    for rows in (new.fuel_prices, new.node_resources, new.account_mappings, new.operator_details):
        assert rows.count() == 1
