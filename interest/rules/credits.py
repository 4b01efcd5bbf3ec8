"""Where the money in one pot goes: credits, the holdback and its true-up, and cuts for what is unpaid."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from interest.rules.assessment import Assessment
from settlements.kernel.allocation import PER_LINE, allocate
from settlements.kernel.money import ZERO, cents, total

UNCLAIMED = ""  # stands, among the members, for the charges that no bonus claims


@dataclass(frozen=True)
class Split:
    """A pot as it stands on one bill: billed = distributed + held + unpaid."""

    revision: int
    holdback_rate: Decimal
    rounding: str
    billed: Decimal
    holdback: Decimal
    unpaid: Decimal
    held: Decimal

    @property
    def absorbed(self) -> Decimal:
        """The holdback bears an unpaid charge first."""
        return min(self.unpaid, self.holdback)

    @property
    def cut(self) -> Decimal:
        return self.unpaid - self.absorbed

    @property
    def released(self) -> Decimal:
        return self.holdback - self.absorbed - self.held

    @property
    def distributed(self) -> Decimal:
        return self.billed - self.held - self.unpaid


@dataclass(frozen=True)
class PotShares:
    """Each member's part of a pot, all as positive amounts. Its net credit is credit + true-up − cut."""

    credits: Mapping[str, Decimal]
    true_ups: Mapping[str, Decimal]
    cuts: Mapping[str, Decimal]
    undistributed: Decimal
    odd_cents: Decimal


def split_pot(
    revision: int, holdback_rate: Decimal, rounding: str, billed: Decimal, unpaid: Decimal, awaited: Decimal
) -> Split:
    """The holdback is kept while charges are not yet due. What was collected of it is then released."""
    holdback = cents(billed * holdback_rate)
    held = max(min(holdback - unpaid, cents(awaited * holdback_rate)), ZERO)
    return Split(revision, holdback_rate, rounding, billed, holdback, unpaid, held)


def share_out(split: Split, assessment: Assessment) -> PotShares:
    """Credit = (all charges billed − holdback) × own potential bonus ÷ the event's total charges."""
    weights = {**assessment.bonuses, UNCLAIMED: assessment.total_charges - total(assessment.bonuses.values())}
    credits = allocate(split.billed - split.holdback, weights, split.rounding)
    true_ups = allocate(split.released, weights, split.rounding)
    cuts = _cuts(split, credits)
    net = total(credits.values()) + total(true_ups.values()) - total(cuts.values())
    undistributed = credits.pop(UNCLAIMED) + true_ups.pop(UNCLAIMED) - cuts.pop(UNCLAIMED)
    return PotShares(credits, true_ups, cuts, undistributed, split.distributed - net)


def _cuts(split: Split, credits: Mapping[str, Decimal]) -> dict[str, Decimal]:
    """As PJM prints it: the unpaid charge ÷ the month's charges × the member's own credit."""
    if split.cut and split.rounding == PER_LINE:
        part = Fraction(split.cut) / Fraction(split.billed - split.holdback)
        return {code: cents(part * Fraction(credit)) for code, credit in credits.items()}
    return allocate(split.cut, credits)


# The first release's name.
Shares = PotShares
