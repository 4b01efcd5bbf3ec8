"""Stored amounts are added up afresh, without the formulas that made them."""

from collections.abc import Iterator

from settlements.markets.checks import books_check
from settlements.markets.models import Market


@books_check("energy")
def amounts_balance_and_agree_with_statements(market: Market) -> Iterator[str]:
    if market.energy_runs.exists():
        from settlements.energy.services.audit import audit_runs  # numpy stays out of start-up

        yield from audit_runs(market)
