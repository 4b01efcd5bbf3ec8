"""The default process's answers to the ports of billing."""

from collections.abc import Sequence

from settlements.billing.models import CollateralMovement, Cycle, Invoice
from settlements.billing.services import Books
from settlements.defaults.services.collection import require_no_debt, route_payments
from settlements.defaults.services.funds import take_in_billed
from settlements.defaults.services.queries import debtors
from settlements.defaults.services.recoveries import follow_applications
from settlements.defaults.services.reopening import open_debt, reverse_repayments
from settlements.defaults.services.waterfall import run_waterfall, take_up
from settlements.markets.models import Market

__all__ = [
    "check_withdrawal",
    "close_cycle",
    "follow_applications",
    "open_debt",
    "parties_not_to_pay",
    "reverse_repayments",
    "route_payments",
    "take_up",
]


def close_cycle(books: Books, cycle: Cycle, unpaid: Sequence[Invoice]) -> None:
    take_in_billed(books, cycle)
    run_waterfall(books, cycle, unpaid)


def check_withdrawal(movement: CollateralMovement) -> None:
    require_no_debt(movement.counter_party)


def parties_not_to_pay(market: Market) -> set[int]:
    return set(debtors(market))
