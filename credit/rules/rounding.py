"""Keeping a float's error out of the cents."""

from decimal import Decimal

from credit.rules.book import Floats
from settlements.kernel.money import cents

TRUSTED_PLACES = 6


def estimate(amount: float) -> Decimal:
    """To the cent. Exact half cents are common, and a float may lie slightly to either side of one."""
    return Decimal(estimate_text(float(amount)))


def estimate_text(amount: float) -> str:
    """The same as text. Only an amount near half a cent, or near zero, needs more than formatting."""
    if 0.01 < abs(amount) < 1e11 and not 0.49 < amount * 100 % 1 < 0.51:
        return f"{amount:.2f}"
    return str(cents(round(amount, TRUSTED_PLACES))) if amount else "0.00"


def over_months(amounts: Floats) -> Floats:
    """Summed along the last axis in order, since `sum` groups by a length that others' CRRs set."""
    return amounts.cumsum(axis=-1)[..., -1]
