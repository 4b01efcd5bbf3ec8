"""Withdrawing a declaration of default, and an auction."""

import pytest

from crr.auctions.services.limits import auction_limits
from crr.rules.blocks import day_of
from crr.services import load_crrs, references_of
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from tests.support.auctions import (
    awards,
    calendar,
    day,
    debt,
    declare,
    holdings,
    market_with,
    plan,
    sell,
    spreads,
    table,
)
from tests.support.corrections import correct
from tests.support.crr import load

pytestmark = pytest.mark.django_db

JULY = "JUL,monthly,2025-07-01,2025-07-31,2025-06-09,2025-06-09,2025-06-10"
HELD = "1,X,OBL,A,B,2025-06-01,2025-07-31,PeakWD,5,0"
WHOLE = [("1", "2025-06-01", "2025-07-31", 5)]


def holder(method, spread=2):
    """X's CRR earns 5 MW × 16 hours × `spread` on each weekday."""
    market = market_with("2025-06-02", "XY", method=method)
    calendar(market, JULY)
    holdings(market, HELD)
    spreads(market, "2025-06-02", "2025-06-13", spread)
    return market


def close(market, through):
    run_through(market, day(f"2025-{through}"))


def book(market):
    """What is held, with the stretches of a CRR that have the same MW joined."""
    crrs, rows = load_crrs(market), []
    names = references_of(crrs.id.tolist())
    for pk, start, end, tenths in sorted(
        zip(crrs.id.tolist(), crrs.start, crrs.end, crrs.tenths, strict=True)
    ):
        first = (
            rows.pop()[1]
            if rows and (rows[-1][0], rows[-1][3]) == (names[pk], tenths / 10)
            else day_of(start)
        )
        rows.append((names[pk], str(first), str(day_of(end)), tenths / 10))
    return rows


def earned(market):
    return -sum(market.items.filter(kind="crr").values_list("amount", flat=True))


def test_a_declaration_withdrawn_before_the_close_never_takes_effect():
    market = holder("aggregated")
    declare(market, "2025-06-02")
    correct(market, "withdraw_default", "D1")
    close(market, "06-03")
    assert (book(market), table(market, "defaults", "default")) == (WHOLE, [])


@pytest.mark.slow
@pytest.mark.parametrize(("method", "spread"), [("aggregated", 2), ("rolling", -2), ("one_time", 2)])
def test_unsold_crrs_return_and_the_days_between_settle_to_their_holder(method, spread):
    market = holder(method, spread)
    declare(market, "2025-06-02")
    close(market, "06-04")
    assert earned(market) == 80 * spread
    correct(market, "withdraw_default", "D1")
    close(market, "06-06")
    assert (book(market), earned(market)) == (WHOLE, 5 * 80 * spread)
    assert debt(market) == (0, 0, 0, 0, 0)
    assert table(market, "defaults", "status", "declared") == ["cured,"]
    assert table(market, "defaults", "status", "declared", date="2025-06-04") == ["declared,2025-06-02"]
    assert plan(market) == {"2025-06,returned,": 5, "2025-07,returned,": 5}
    with pytest.raises(UserError, match="already corrected"):
        correct(market, "withdraw_default", "D1")


@pytest.mark.slow
def test_sales_stand_and_what_is_owed_stays_owed_until_it_is_declared_again():
    market = holder("aggregated", 0)
    declare(market, "2025-06-02", 10_000)
    sell(market, "D1,JUL,2025-07,PeakWD,OBL,2,1")
    close(market, "06-10")
    correct(market, "withdraw_default", "D1")
    close(market, "06-11")
    assert book(market) == [("1", "2025-06-01", "2025-06-30", 5), ("1", "2025-07-01", "2025-07-31", 3)]
    assert debt(market) == (10_000, 0, -2 * 352, 10_000 - 2 * 352, 0)  # July has 22 × 16 such hours
    assert table(market, "defaults", "status") == ["breach"]
    declare(market, "2025-06-12", reference="D2")
    close(market, "06-13")
    assert book(market) == [("1", "2025-06-01", "2025-06-12", 5)]
    correct(market, "withdraw_default", "D2")
    assert book(market)[1] == ("1", "2025-07-01", "2025-07-31", 3)


@pytest.mark.slow
def test_a_holder_sells_what_came_back_as_its_own():
    market = holder("aggregated", 0)
    declare(market, "2025-06-02")
    close(market, "06-03")
    correct(market, "withdraw_default", "D1")
    awards(market, "JUL", "S1,1,X,OBL,SELL,A,B,2025-07-01,2025-07-31,PeakWD,4,1")
    close(market, "06-11")
    assert book(market)[1] == ("1", "2025-07-01", "2025-07-31", 1)
    assert (debt(market), market.items.filter(kind="lapsed_sales").count()) == ((0, 0, 0, 0, 0), 0)


def test_an_auction_that_has_not_opened_leaves_the_calendar_with_its_limits_and_offers():
    market = holder("aggregated")
    load(market, "auction-limits", "auction,counter_party,date,amount", "JUL,Y,2025-06-02,500")
    declare(market, "2025-06-02")
    close(market, "06-02")
    assert plan(market)["2025-07,offer,JUL"] == 5 and auction_limits(market, day("2025-06-03"))
    correct(market, "withdraw_auction", "JUL")
    close(market, "06-03")
    assert (table(market, "auctions", "auction"), auction_limits(market, day("2025-06-03"))) == ([], {})
    assert plan(market)["2025-07,offer,"] == 5
    calendar(market, "JUL,monthly,2025-07-01,2025-07-31,2025-06-04,2025-06-12,2025-06-13")
    with pytest.raises(UserError, match="opened for bids on 2025-06-04"):
        correct(market, "withdraw_auction", "JUL")


@pytest.mark.slow
def test_imports_of_declarations_crrs_and_auctions_are_undone():
    market = holder("aggregated")
    close(market, "06-02")
    declared = declare(market, "2025-06-03", 700)
    close(market, "06-03")
    with pytest.raises(UserError, match="CRR 1 has been repossessed"):
        correct(market, "undo_import", market.imports.get(kind="crr-holdings").pk)
    correct(market, "undo_import", declared.pk)
    correct(market, "undo_import", market.imports.get(kind="auctions").pk)
    correct(market, "undo_import", holdings(market, "2,Y,OBL,A,B,2025-06-01,2025-06-30,PeakWD,1,0").pk)
    close(market, "06-04")
    assert (book(market), debt(market), market.auctions.count()) == (WHOLE, (700, 0, 0, 0, 0), 0)
