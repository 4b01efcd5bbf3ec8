"""The CRR inventory's answers to the ports of markets, defaults and disputes."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal

from settlements.markets.models import Market, PriceDay


def monthly_activity(market: Market, month: date) -> dict[tuple[int, str], Decimal]:
    from crr.services import activity  # only an uplift needs it

    return activity.monthly_activity(market, month)


def prices_changed(market: Market, kind: str, days: Collection[date]) -> int:
    """Real-time prices count only where the DAM did not run, and DAM prices only where it did."""
    from crr.services import days as settled  # polars stays out of every command's start-up
    from settlements.markets.services.prices import outage_days

    if kind not in (PriceDay.Kind.DAM, PriceDay.Kind.REAL_TIME, PriceDay.Kind.FLOWGATE):
        return 0
    changed = set(days)
    if kind != PriceDay.Kind.FLOWGATE:
        outages = outage_days(market, min(changed), max(changed))
        changed = changed & outages if kind == PriceDay.Kind.REAL_TIME else changed - outages
    return settled.prices_changed(market, changed)


def outage_changed(market: Market, day: date) -> None:
    from crr.services import days as settled

    settled.prices_changed(market, [day])


def amounts_at_current_prices(market: Market, day: date) -> dict[int, Decimal]:
    from crr.services import settlement

    return settlement.amounts_at_current_prices(market, day)
