from datetime import date
from decimal import Decimal

from settlements.ledger.models import Entry, Journal
from settlements.ledger.services import balance, post
from settlements.markets.models import PriceDay
from settlements.store.overlays import Overlay
from settlements.store.snapshot import scratch_books
from tests.support.crr import set_prices
from tests.support.markets import make_market

DAY = date(2025, 6, 2)


def test_an_overlay_shows_real_rows_under_its_own_and_keeps_nothing(db):
    market = make_market()
    set_prices(market, DAY, A=20)
    post(market, DAY, "test", "", {"cash": Decimal(5), "opening": Decimal(-5)})

    def state():
        return list(market.price_days.order_by("pk").values_list("version", "current")), balance(
            market, "cash"
        )

    with scratch_books(market, *map(Overlay, (PriceDay, Journal, Entry))) as copy:
        set_prices(copy, DAY, A=21)  # which changes a real row
        set_prices(copy, DAY, A=22)  # and then one of the overlay's own
        post(copy, DAY, "test", "", {"cash": Decimal(2), "opening": Decimal(-2)})
        assert state() == ([(1, False), (2, False), (3, True)], 7)
    assert state() == ([(1, True)], 5)
