from collections import Counter
from datetime import date
from decimal import Decimal

import numpy as np
import pytest
from django.db import transaction
from hypothesis import given
from hypothesis import strategies as st

from crr import services
from crr.models import Crr
from crr.rules.blocks import PEAK_WD, day_of, month_number
from crr.rules.book import Crrs, Cuts, remaining
from tests.support.crr import crr, hold
from tests.support.markets import make_market

JULY, AUGUST = (date(2025, 7, 1), date(2025, 7, 31)), (date(2025, 8, 1), date(2025, 8, 31))
SUMMER = (date(2025, 7, 1), date(2025, 9, 30))


def held(market, **filters):
    book = services.load_crrs(market, **filters)
    return sorted(zip(map(day_of, book.start), map(day_of, book.end), book.mw.tolist(), strict=True))


spans = st.tuples(st.integers(0, 12), st.integers(0, 12), st.integers(1, 9)).map(
    lambda drawn: (min(drawn[:2]), max(drawn[:2]), drawn[2])
)


@pytest.mark.slow
@given(st.lists(spans, min_size=1, max_size=5), st.lists(st.tuples(st.integers(0, 6), spans), max_size=8))
def test_what_remains_agrees_with_a_day_by_day_count(bought, sold):
    expected = Counter({(pk, d): mw for pk, (a, b, mw) in enumerate(bought) for d in range(a, b + 1)})
    for pk, (first, last, mw) in sold:
        expected -= Counter({(pk, day): mw for day in range(first, last + 1)})
    start, end, tenths = zip(*bought, strict=True)
    cuts = np.array([(pk, *span) for pk, span in sold], int).reshape(-1, 4).T

    left = remaining(Crrs.of(id=range(len(bought)), start=start, end=end, tenths=tenths), Cuts(*cuts))

    rows = zip(left.id, left.start, left.end, left.tenths, strict=True)
    assert sorted(((pk, d), mw) for pk, a, b, mw in rows for d in range(a, b + 1)) == sorted(expected.items())


def test_a_crr_is_stored_exactly_and_loads_as_it_was_given(market):
    pk = hold(market, "X", *JULY, hedge="OPT", block="Off-peak", mw="645.3", price="-1234.567891")
    row, book = Crr.objects.get(pk=pk), services.load_crrs(market)
    assert (row.mw, row.price, row.source.code, row.sink.code) == (
        Decimal("645.3"),
        Decimal("-1234.567891"),
        "A",
        "B",
    )
    assert (row.hedge_type, row.block, row.start, row.end) == ("OPT", "Off-peak", *JULY)
    assert (book.id[0], book.owner[0], book.tenths[0], book.micros[0]) == (
        pk,
        row.owner_id,
        6453,
        -1234567891,
    )


def test_a_sale_reduces_only_the_days_that_it_covers(market):
    pk = hold(market, "X", *SUMMER, mw=10)
    services.record_awards(market, "AUG", Crrs.of(), crr(market, "X", *AUGUST, mw=4).replace(id=pk))
    assert held(market) == [(*JULY, 10), (*AUGUST, 6), (date(2025, 9, 1), date(2025, 9, 30), 10)]
    assert held(market, first=AUGUST[0], last=AUGUST[0]) == [(*AUGUST, 6)]


def test_scheduled_awards_count_from_their_date_and_are_owned_once_paid_for(market):
    sale = crr(market, "X", *JULY, mw=4).replace(id=hold(market, "X", *JULY, mw=10))
    purchase = crr(market, "Y", *JULY, mw=3)
    batch = services.record_awards(market, "JUL", purchase, sale)
    services.schedule_batch(batch, date(2025, 6, 19))
    services.grant_ownership(batch, purchase.owner.tolist(), date(2025, 6, 25))

    assert held(market, as_of=date(2025, 6, 18)) == [(*JULY, 10)]
    assert held(market, as_of=date(2025, 6, 19)) == [(*JULY, 3), (*JULY, 6)]
    paid = [services.load_crrs(market, date(2025, 6, day), owners=purchase.owner).paid[0] for day in (24, 25)]
    assert paid == [False, True]
    assert [len(side) for side in services.load_awards(market, batches=[batch.pk])] == [1, 1]
    assert [len(side) for side in services.load_awards(market)] == [0, 0]


def test_repossessed_crrs_leave_their_owners_book(market):
    pk = hold(market, "X", *SUMMER, mw=2)
    services.end_crrs(market, [pk], date(2025, 7, 10))
    services.add_crrs(market, crr(market, "X", *AUGUST, mw=2), held_for=7)
    assert held(market) == [(JULY[0], date(2025, 7, 10), 2)]
    assert services.load_crrs(market, first=AUGUST[0], repossessed=True).held_for.tolist() == [7]


def test_one_markets_crrs_stay_out_of_anothers_book(market):
    hold(market, "X", *JULY)
    assert held(make_market(code="OTHER")) == []


def test_a_path_takes_both_ends_from_the_latest_auction_that_priced_them(market):
    services.ensure_points(market, "ABCD")
    sheet = (JULY[0], PEAK_WD)
    services.record_auction_prices(
        market, "2025.JUL.Monthly.Auction", {sheet: ([0, 1], [9_000_000, 2_000_000])}
    )
    older = {sheet: ([0, 1, 2], [5_000_000, 1_000_000, 500_000])}
    services.record_auction_prices(market, "2025.2nd6.AnnualAuction.Seq6", older)

    prices = services.load_auction_prices(market)

    found = prices.path(month_number(JULY[0]), PEAK_WD, np.array([0, 0, 0]), np.array([1, 2, 3]))
    np.testing.assert_array_equal(found, [7, 4.5, np.nan])
    assert np.isnan(prices.path(month_number(AUGUST[0]), PEAK_WD, np.array([0]), np.array([1]))).all()
    assert services.record_auction_prices(market, "2025.2nd6.AnnualAuction.Seq6", older) is None


def test_ids_given_out_here_run_on_within_each_market_and_undone_work_uses_none(db):
    def issue(market):
        ids = services.add_crrs(market, Crrs.concat([crr(market, "X", *JULY)] * 2))
        return sorted(services.references_of(ids.tolist()).values())

    first, second = make_market(), make_market(code="OTHER")
    services.record_crrs(first, "holdings", services.NewCrrs(crr(first, "X", *JULY), references=["GS-77"]))
    with transaction.atomic():
        issue(first)
        transaction.set_rollback(True)
    assert issue(first) == issue(second) == ["GS-000000001", "GS-000000002"]
    assert issue(first) == ["GS-000000003", "GS-000000004"]
