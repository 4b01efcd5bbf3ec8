"""The default process's answers to the ports of billing."""

from collections.abc import Sequence

from settlements.billing.models import Application, CollateralMovement, Cycle, Invoice
from settlements.billing.services import Books
from settlements.defaults.services import recoveries, waterfall
from settlements.defaults.services.collection import require_no_debt, route_payments
from settlements.defaults.services.funds import take_in_billed
from settlements.defaults.services.news import announce_short_payments, notify_recoveries
from settlements.defaults.services.queries import debtors
from settlements.defaults.services.reopening import open_debt, reverse_repayments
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
    waterfall.run_waterfall(books, cycle, unpaid)
    announce_short_payments(books, cycle, unpaid)


def take_up(books: Books, cycle: Cycle, unpaid: Sequence[Invoice]) -> None:
    waterfall.take_up(books, cycle, unpaid)
    announce_short_payments(books, cycle, unpaid)


def follow_applications(books: Books, applications: Sequence[Application]) -> None:
    notify_recoveries(books, applications)
    recoveries.follow_applications(books, applications)


def check_withdrawal(movement: CollateralMovement) -> None:
    require_no_debt(movement.counter_party)


def parties_not_to_pay(market: Market) -> set[int]:
    return set(debtors(market))
