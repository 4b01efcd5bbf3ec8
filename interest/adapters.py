"""Interest's answers to the ports of billing and defaults."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from interest.services.accruals import note_late_payments, note_refunds
from interest.services.shortfalls import non_performance_parts
from settlements.billing.models import Application, Cycle, Invoice
from settlements.billing.services import Books
from settlements.markets.models import Market


def follow_invoices(books: Books, cycle: Cycle, invoices: Sequence[Invoice]) -> None:
    note_refunds(books, cycle)


def follow_applications(books: Books, applications: Sequence[Application]) -> None:
    note_late_payments(books.market, applications)


def set_apart(market: Market, unpaid: Mapping[Invoice, Decimal]) -> dict[int, Decimal]:
    return non_performance_parts(market, unpaid)
