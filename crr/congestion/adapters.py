"""Congestion's answers to the ports of markets, CRRs, energy and billing."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from django.db.models import Q

from crr.congestion.services.changes import changed_days, in_use
from settlements.jobs.services import Day
from settlements.markets.models import Market

if TYPE_CHECKING:
    from crr.rules.hourly import Terms
    from settlements.billing.services.charges import Charge


def terms_of(market: Market, operating_day: date) -> "Terms | None":
    from crr.congestion.services import terms

    return terms.terms_of(market, operating_day)


def days_with_new_terms(day: Day) -> list[date]:
    return [one.day for one in changed_days(day) if one.terms != one.settled_terms] if in_use(day) else []


def follow_settlement(day: Day, operating_day: date) -> None:
    if in_use(day):
        day.market.rent_days.filter(day=operating_day).update(stamp="")


def prices_changed(market: Market, kind: str, days: Collection[date]) -> int:
    """A point's type decides whether a CRR that sinks there is derated. CRRs see to prices themselves."""
    from crr.congestion.services.terms import deration_changed
    from settlements.markets.services.point_types import POINT_TYPES

    return deration_changed(market, min(days), max(days)) if kind == POINT_TYPES else 0


def outage_changed(market: Market, day: date) -> None:
    market.rent_days.filter(day=day).update(stamp="")


def crr_amounts_by_hour(market: Market, day: date) -> Sequence[Decimal]:
    from crr.congestion.rules.rent import in_cents
    from crr.services.settlement import totals_as_they_stand

    return in_cents(list(totals_as_they_stand(market, day).values()))


def charges(market: Market, who: Q, first: date, last: date) -> "Iterable[Charge]":
    from crr.congestion.services import charges as listing

    return listing.charges(market, who, first, last)
