"""A month's uplift activity, from its determinants."""

from collections import Counter
from datetime import date
from decimal import Decimal

from settlements.energy.rules.activity import CATEGORY_OF, UNITS, day_activity
from settlements.energy.services.determinants import TRUE_UP, determinant_days, load_determinants
from settlements.kernel.months import month_end
from settlements.markets.models import Market


def monthly_activity(market: Market, month: date, true_up: bool) -> dict[tuple[int, str], Decimal]:
    """From the latest values. With `true_up`, there is none until each of the month's days is trued up."""
    days = determinant_days(market, month, month_end(month))
    if not days or (true_up and set(days) - _trued_up(market, days)):
        return {}
    totals: Counter[tuple[int, str]] = Counter()
    for day in days:
        totals.update(day_activity(load_determinants(market, day, names=CATEGORY_OF)))
    return {key: Decimal(units) / UNITS for key, units in totals.items()}


def _trued_up(market: Market, days: list[date]) -> set[date]:
    """A true-up need bring no new readings, so its statement counts as well as its determinants do."""
    batches = market.determinant_batches.filter(day__in=days, run=TRUE_UP, withdrawn=False)
    stated = market.statements.filter(operating_day__in=days, run=TRUE_UP, withdrawn=None).exclude(item=None)
    return {
        *batches.values_list("day", flat=True),
        *stated.values_list("operating_day", flat=True).distinct(),
    }


def covers_everyone(market: Market, month: date) -> bool:
    """Whether each participant that has a statement for the month also has determinants in it."""
    days = month, month_end(month)
    stated = market.statements.filter(operating_day__range=days, withdrawn=None).exclude(amount=0)
    metered = market.determinants.filter(batch__day__range=days, batch__withdrawn=False)
    owners = set(metered.values_list("participant", flat=True).distinct())
    return owners.issuperset(stated.values_list("participant", flat=True).distinct())
