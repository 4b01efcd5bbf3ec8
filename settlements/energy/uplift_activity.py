"""Energy's answer to `defaults.ports.METERED_ACTIVITY`."""

from datetime import date
from decimal import Decimal

from settlements.kernel.months import month_of
from settlements.markets.models import Market


def monthly_activity(
    market: Market, month: date, true_up: bool, alone: bool
) -> dict[tuple[int, str], Decimal]:
    from settlements.energy.services import activity  # only an uplift needs it

    found = activity.monthly_activity(market, month, true_up)
    return {} if found and alone and not activity.covers_everyone(market, month) else found


def months_with_activity(market: Market, before: date) -> list[date]:
    batches = market.determinant_batches.filter(day__lt=month_of(before), withdrawn=False)
    return list(batches.dates("day", "month"))


def months_resettled(market: Market, day: date) -> list[date]:
    runs = market.energy_runs.filter(date=day, stream="DAM", operating_day__lt=month_of(day))
    return list(runs.dates("operating_day", "month"))
