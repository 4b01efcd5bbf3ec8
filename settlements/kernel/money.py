"""Exact amounts. A positive amount is owed to the operator, a negative one by the operator."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

from settlements.kernel.errors import UserError

ZERO = Decimal("0.00")
CENT = Decimal("0.01")
LARGEST = Decimal("9999999999999.99")
DIGITS = LARGEST.adjusted() + 1  # before the point


def cents(amount: Decimal | Fraction | int | float) -> Decimal:
    """Round to the cent, half away from zero. A float is only ever an estimate."""
    if isinstance(amount, Decimal):
        exact = amount
    elif isinstance(amount, float):
        exact = Decimal(repr(float(amount)))
    elif isinstance(amount, Fraction):
        whole = int(abs(amount) * 100 + Fraction(1, 2))
        return from_cents(whole if amount > 0 else -whole)
    else:
        exact = Decimal(amount)
    return exact.quantize(CENT, ROUND_HALF_UP) or ZERO  # never -0.00


def from_cents(count: int) -> Decimal:
    return Decimal(int(count)).scaleb(-2)


def to_cents(amount: Decimal) -> int:
    """The amount as a count of cents. Refuses to drop a fraction of one."""
    count = amount.scaleb(2)
    if count != count.to_integral_value():
        raise ValueError(f"{amount} is not a whole number of cents")
    return int(count)


def require_amount(amount: Decimal) -> Decimal:
    """An amount from outside, which must be whole cents and within the books' range."""
    if not Decimal(amount).is_finite() or abs(amount) > LARGEST or cents(amount) != amount:
        raise UserError(f"{amount} is not an amount in whole cents of at most {dollars(LARGEST)}.")
    return cents(amount)


def total(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)


def dollars(amount: Decimal | float) -> str:
    """For messages and pages: -$1,234.50."""
    rounded = cents(amount)
    return f"{'-' if rounded < 0 else ''}${abs(rounded):,}"
