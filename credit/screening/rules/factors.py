"""e1 and e2, from what a Counter-Party has cleared."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from credit.screening import rulebook as rb
from credit.screening.rules.history import hundred_percentiles
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents
from settlements.kernel.rulebook import Rulebook, Setting


class Cleared(NamedTuple):
    """One day's cleared energy. Only proportions matter, so any units serve."""

    bid_mwh: int = 0
    bid_value: int = 0
    offer_mwh: int = 0
    offer_value: int = 0
    priced: bool = True

    @property
    def ratio1(self) -> Fraction:
        if self.bid_value <= 0 or not self.priced:
            return Fraction(1)
        return min(Fraction(1), max(Fraction(0), 1 - Fraction(self.offer_value, self.bid_value)))

    @property
    def ratio2(self) -> Fraction:
        return min(Fraction(1), Fraction(self.bid_mwh, self.offer_mwh)) if self.offer_mwh else Fraction(0)


def computed(days: Sequence[Cleared], favourable: bool, rules: Rulebook) -> list[Figure]:
    """e1, e2 and e3. `days` is oldest first."""

    def factor(name: str, ratio: str, values: list[Fraction], rank: Setting[int], note: str = "") -> Figure:
        value = cents(hundred_percentiles(sorted(values), rules[rank]) / 100)
        daily = {f"{ratio} by day": " ".join(f"{float(one):.4g}" for one in values)}
        return Figure(name, value, f"P{rules[rank]} of {ratio}", daily, rules.cite(rank), note=note)

    unpriced = sum(not day.priced for day in days)
    note = f"Ratio1 is 1 on {unpriced} days for lack of a DAM price." if unpriced else ""
    e1 = factor("e1", "Ratio1", [day.ratio1 for day in days], rb.FAVOURABLE_E1 if favourable else rb.E1, note)
    e2 = Figure("e2", ZERO, note="It is 0 without favourable treatment.")
    if favourable:
        e2 = factor("e2", "Ratio2", [day.ratio2 for day in days], rb.FAVOURABLE_E2)
    return [e1, e2, Figure("e3", Decimal("1.00"))]
