from collections.abc import Iterator

from settlements.markets.checks import books_check
from settlements.markets.models import Market


@books_check("congestion")
def rent_and_revenue_are_accounted_for(market: Market) -> Iterator[str]:
    from crr.congestion.services import audit

    yield from audit.unbalanced_hours(market)
    yield from audit.unshared_pools(market)
    yield from audit.misbilled(market)
    yield from audit.ledger_faults(market)
    yield from audit.damaged_constraints(market)
