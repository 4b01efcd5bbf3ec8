"""Keeping a float's error out of the cents."""

from decimal import Decimal

from credit.rules.book import Floats
from settlements.kernel.money import cents

TRUSTED_PLACES = 6


def estimate(amount: float) -> Decimal:
    """To the cent. Exact half cents are common, and a float may lie slightly to either side of one."""
    return cents(round(float(amount), TRUSTED_PLACES))


def over_months(amounts: Floats) -> Floats:
    """Summed along the last axis in order, since `sum` groups by a length that others' CRRs set."""
    return amounts.cumsum(axis=-1)[..., -1]
