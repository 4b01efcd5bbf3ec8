"""Energy's answer to `markets.ports.RESETTLEMENTS`: a day whose prices change is settled again."""

from collections.abc import Collection
from datetime import date

from settlements.markets.models import Market, PriceDay

_UNREAD = (PriceDay.Kind.FLOWGATE, PriceDay.Kind.REAL_TIME_RESERVES)


def prices_changed(market: Market, kind: str, days: Collection[date]) -> int:
    from settlements.energy.services.determinants import mark_changed  # numpy stays out of start-up

    if kind in _UNREAD or not mark_changed(market, days):
        return 0
    return market.determinant_days.filter(day__in=list(days), day__lt=market.business_date).count()


def outage_changed(market: Market, day: date) -> None:
    prices_changed(market, PriceDay.Kind.DAM, [day])
