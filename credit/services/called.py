"""Whose a call is, for a wire that names it."""

from collections.abc import Collection
from datetime import date

from settlements.markets.models import CounterParty, Market


def parties_called(market: Market, days: Collection[date]) -> dict[date, list[CounterParty]]:
    found: dict[date, list[CounterParty]] = {}
    calls = market.collateral_calls.filter(date__in=days).select_related("counter_party__merged_into")
    for call in calls.order_by("counter_party__code"):
        found.setdefault(call.date, []).append(call.counter_party.merged_into or call.counter_party)
    return found
