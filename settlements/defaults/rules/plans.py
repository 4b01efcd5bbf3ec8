"""Payment and bankruptcy plans: a promise to repay by dates."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from settlements.kernel.allocation import allocate
from settlements.kernel.money import ZERO, total
from settlements.kernel.months import add_months, month_end

Instalments = Sequence[tuple[date, Decimal]]


def monthly(amount: Decimal, first_due: date, count: int) -> dict[date, Decimal]:
    """Equal instalments on the same day of each month, or on its last. The earliest take the odd cents."""
    months = (add_months(first_due, number) for number in range(count))
    return allocate(
        amount, {month.replace(day=min(first_due.day, month_end(month).day)): 1 for month in months}
    )


def arrears(instalments: Instalments, repaid: Decimal, due_by: date) -> Decimal:
    """What should have been repaid by `due_by` and was not. A plan in arrears is broken."""
    return max(ZERO, total(amount for due, amount in instalments if due <= due_by) - repaid)


def still_to_come(instalments: Instalments, repaid: Decimal, after: date = date.min) -> Decimal:
    """What is still to be paid under the plan after `after`. Repayments go to its earliest instalments."""
    left = max(ZERO, total(amount for _, amount in instalments) - repaid)
    return min(left, total(amount for due, amount in instalments if due > after))
