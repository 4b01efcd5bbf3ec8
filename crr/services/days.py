"""Which settled days must be settled again, and which still lack prices."""

from collections.abc import Iterable
from datetime import date

import numpy as np

from crr.models import SettledDay
from crr.rules.blocks import BLOCKS
from crr.rules.settlement import Coverage
from settlements.kernel.months import each_day
from settlements.markets.models import Market
from settlements.store.binary import binary_rows


def prices_changed(market: Market, days: Iterable[date]) -> int:
    """Have the next close resettle those of `days` that were settled. Says how many are closed."""
    settled = market.settled_days.filter(day__in=list(days))
    return settled.filter(day__lt=market.business_date).count() if settled.update(stale=True) else 0


def book_changed(market: Market, first: date, last: date) -> None:
    """Have the next close resettle these days. The open day is among them, as its close may be under way."""
    days = each_day(max(first, market.start), min(last, market.business_date))
    SettledDay.objects.bulk_create(
        [SettledDay(market=market, day=day, stale=True) for day in days],
        update_conflicts=True,
        unique_fields=["market", "day"],
        update_fields=["stale"],
    )


def days_to_settle(market: Market, closing: date) -> list[date]:
    """The closing day if any batch covers it, and then the stale ones. If it must wait, they do too."""
    query = """
        SELECT %(day)s::date AS day WHERE EXISTS (
            SELECT FROM crr_batch WHERE market_id = %(market)s AND %(day)s BETWEEN first AND last
        )
        UNION SELECT day FROM crr_settledday WHERE market_id = %(market)s AND stale AND day <= %(day)s
    """
    days = [day for (day,) in binary_rows(query, {"market": market.pk, "day": closing})]
    return sorted(days, key=lambda day: (day != closing, day))


def unsettled_days(market: Market) -> list[Coverage]:
    """The days on which some CRRs are still unsettled for lack of prices, each able to say which."""
    query = (
        "SELECT day, priced_points, priced_flowgates FROM crr_settledday"
        " WHERE market_id = %(market)s AND unpriced_crrs > 0 ORDER BY day"
    )
    return [
        Coverage(day, np.frombuffer(points, bool).reshape(len(BLOCKS), len(points) // len(BLOCKS)), flowgates)
        for day, points, flowgates in binary_rows(query, {"market": market.pk})
    ]


def has_unpriced(market: Market, held_for: int) -> bool:
    """Whether any of a liquidation's CRRs still wait for the prices of a closed day."""
    return market.crr_settlements.filter(held_for=held_for, current=True, unpriced_crrs__gt=0).exists()
