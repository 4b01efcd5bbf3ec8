from datetime import date

import pytest

from settlements.jobs.services import run_through
from settlements.markets.services import create_market
from tests.support.billing import bill
from tests.support.files import imported
from tests.support.markets import make_participant


@pytest.mark.parametrize(
    ("day", "holiday", "dated", "issued"),
    [
        (date(2026, 8, 3), None, date(2026, 8, 8), date(2026, 8, 10)),
        # Thanksgiving and the day after are closed, so prices are final on Tuesday 1 December.
        (date(2026, 11, 25), None, date(2026, 12, 2), date(2026, 12, 2)),
        # Monday 30 November is both day 5 and the 1st Business Day, or here not one at all.
        (date(2026, 11, 25), date(2026, 11, 30), date(2026, 12, 3), date(2026, 12, 3)),
        (date(2026, 11, 26), None, date(2026, 12, 2), date(2026, 12, 2)),
        (date(2026, 11, 27), None, date(2026, 12, 2), date(2026, 12, 2)),
    ],
)
def test_an_initial_waits_until_its_prices_are_final(db, day, holiday, dated, issued):
    market = create_market("M", "ercot-2026", day)
    if holiday:
        imported(market, "holidays", f"calendar,date\nbusiness,{holiday}\n")
    bill(make_participant(market, "Q"), day, "100", stream="RTM")
    run_through(market, date.fromordinal(dated.toordinal() - 1))
    assert not market.items.exists()
    run_through(market, issued)
    assert (market.items.get().date, market.invoices.get().issued) == (dated, issued)
