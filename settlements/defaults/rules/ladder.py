"""The late-payment ladder: each late payment in a rolling year raises the collateral required."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

# The forms of collateral that a level may require.
ANY, CASH_OR_LETTER, CASH, CASH_ABOVE_TPE = FORMS = "any", "cash_or_letter", "cash", "cash_above_tpe"


@dataclass(frozen=True)
class Rung:
    count: int  # this late payment's place in its rolling year
    factor: Decimal
    until: date  # the last day of the level's period
    terminate: bool
    form: str = ANY


def rung(
    day: date,
    earlier: Collection[date],
    factors: Sequence[Decimal],
    days: Sequence[int],
    window_days: int,
    forms: Sequence[str] = (ANY,),
) -> Rung:
    """Where a late payment on `day` stands. Several on one day count once; past the top, its terms go on."""
    count = len({late for late in (*earlier, day) if 0 <= (day - late).days < window_days})
    factor, length = (steps[min(count, len(steps)) - 1] for steps in (factors, days))
    form = forms[min(count, len(forms)) - 1]
    return Rung(count, Decimal(factor), day + timedelta(int(length)), count > len(factors), form)
