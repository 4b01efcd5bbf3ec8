"""Energy's answer to month-end, for the days that have determinants and no statement yet."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from settlements.energy.rules.catalog import CATALOG, RTM
from settlements.jobs.services import Waiting
from settlements.kernel.errors import UserError
from settlements.markets.models import Market


def estimate_statements(market: Market, stream: str, days: Sequence[date]) -> dict[tuple[int, date], Decimal]:
    if not (ready := sorted(market.determinant_days.filter(day__in=days).values_list("day", flat=True))):
        return {}
    from settlements.energy.services.amounts import settle_day  # numpy is slow to load

    if stream == RTM:
        # DAM awards come first. Without the meters, they would look like energy that was never delivered.
        names = [name for name, one in CATALOG.items() if one.metered]
        metered = market.determinants.filter(name__in=names, batch__withdrawn=False)
        if metered.exists():
            ready = [day for day in ready if metered.filter(batch__day=day).exists()]
    found: dict[tuple[int, date], Decimal] = {}
    for day in ready:
        try:
            amounts = settle_day(market, day, stream).by_participant()
        except (Waiting, UserError):  # an estimate never holds up a close
            continue
        found |= {(who, day): amount for who, amount in amounts.items()}
    return found
