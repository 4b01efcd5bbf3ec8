from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver

from settlements.billing.models import Application, CollateralMovement, Cycle, Invoice, Payment
from settlements.billing.services import Books
from settlements.billing.signals import cycle_due, invoices_paid, paying_out, payments_booked, withdrawing
from settlements.defaults.services.collection import require_no_debt, route_payments
from settlements.defaults.services.funds import take_in_billed
from settlements.defaults.services.looks import debtors
from settlements.defaults.services.recoveries import follow_applications
from settlements.defaults.services.waterfall import run_waterfall
from settlements.markets.models import Market


@receiver(payments_booked)
def repay_debts_first(books: Books, payments: Sequence[Payment], **_: Any) -> None:
    route_payments(books, payments)


@receiver(cycle_due)
def short_pay(books: Books, cycle: Cycle, unpaid: Sequence[Invoice], **_: Any) -> None:
    take_in_billed(books, cycle)
    run_waterfall(books, cycle, unpaid)


@receiver(invoices_paid)
def pass_recoveries_on(books: Books, applications: Sequence[Application], **_: Any) -> None:
    follow_applications(books, applications)


@receiver(withdrawing)
def keep_a_defaulters_collateral(movement: CollateralMovement, **_: Any) -> None:
    require_no_debt(movement.counter_party)


@receiver(paying_out)
def pay_no_debtor(market: Market, **_: Any) -> set[int]:
    return set(debtors(market))
