"""One monthly bill's lines 1667 and 2667.

Each bill works out what every month so far should have come to, given today's totals and what is unpaid
today, and bills the difference from what was billed before. Instalments, true-ups, revisions, cuts and
their reversals all follow from that, and nothing can be billed twice.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from interest.rules.assessment import Assessment, Component, Pot
from interest.rules.credits import PotShares, Split, share_out, split_pot
from interest.rules.unpaid import Charges, OpenBill, uncollected
from settlements.kernel.money import ZERO, total

CHARGE_LINE, CREDIT_LINE = 1667, 2667


class Part(StrEnum):
    CHARGE = "charge"
    CREDIT = "credit"
    HOLDBACK = "holdback"
    CUT = "cut"


class LineKind(StrEnum):
    INITIAL = "initial"
    INTEREST = "interest"
    TRUE_UP = "true_up"
    DEFAULT = "default"


@dataclass(frozen=True, slots=True)
class BillLine:
    """`to_date` is what this part of the pot now comes to for the member, and `amount` the change in it."""

    pot: Pot
    member: str
    part: Part
    kind: LineKind
    amount: Decimal
    to_date: Decimal

    @property
    def line_item(self) -> int:
        return CHARGE_LINE if self.part == Part.CHARGE else CREDIT_LINE


@dataclass(frozen=True)
class PotTerms:
    """What a pot is opened under. It keeps them for life."""

    holdback_rates: Mapping[Component, Decimal]
    rounding: str


@dataclass(frozen=True)
class EarlierBills:
    """What earlier bills left. `credited` is asked only about pots that have changed."""

    splits: Mapping[Pot, Split]
    charged: Charges
    credited: Callable[[Pot], Mapping[Part, Mapping[str, Decimal]]]
    open_bills: Sequence[OpenBill]


@dataclass(frozen=True)
class PotChange:
    """A pot that is new on this bill, or stands otherwise than it did."""

    pot: Pot
    split: Split
    shares: PotShares
    lines: Sequence[BillLine]


def monthly_bill(
    month: date, assessments: Sequence[Assessment], books: EarlierBills, terms: Callable[[date], PotTerms]
) -> list[PotChange]:
    by_id = {assessment.id: assessment for assessment in assessments}
    charges: dict[Pot, Mapping[str, Decimal]] = {pot: {} for pot in books.splits}
    for assessment in assessments:
        charges |= {pot: payers for pot, payers in assessment.charges().items() if pot.month <= month}
    charge_lines = {
        pot: list(_differences(pot, Part.CHARGE, payers, books.charged.get(pot, {}), pot not in books.splits))
        for pot, payers in charges.items()
    }
    unpaid, awaited = uncollected([*books.open_bills, *_new_bills(charge_lines)], charges)

    changes = []
    for pot in sorted(charges):
        assessment, before = by_id[pot.assessment], books.splits.get(pot)
        if before:
            rate, rounding = before.holdback_rate, before.rounding
        else:
            rate, rounding = terms(pot.month).holdback_rates[pot.component], terms(pot.month).rounding
        billed = total(charges[pot].values())
        split = split_pot(
            assessment.revision, rate, rounding, billed, unpaid.get(pot, ZERO), awaited.get(pot, ZERO)
        )
        if split != before:
            shares = share_out(split, assessment)
            credit_lines = _credit_lines(pot, shares, books.credited(pot) if before else {}, not before)
            changes.append(PotChange(pot, split, shares, [*charge_lines[pot], *credit_lines]))
    return changes


def _new_bills(lines: Mapping[Pot, Sequence[BillLine]]) -> list[OpenBill]:
    by_member: dict[str, dict[Pot, Decimal]] = defaultdict(dict)
    for pot, own in lines.items():
        for line in own:
            by_member[line.member][pot] = line.amount
    return [OpenBill(member, charges) for member, charges in by_member.items()]


def _credit_lines(
    pot: Pot, shares: PotShares, before: Mapping[Part, Mapping[str, Decimal]], new: bool
) -> Iterator[BillLine]:
    owed_to_operator = {
        Part.CREDIT: {code: ZERO - amount for code, amount in shares.credits.items()},
        Part.HOLDBACK: {code: ZERO - amount for code, amount in shares.true_ups.items()},
        Part.CUT: shares.cuts,
    }
    for part, now in owed_to_operator.items():
        yield from _differences(pot, part, now, before.get(part, {}), new)


def _differences(
    pot: Pot, part: Part, now: Mapping[str, Decimal], before: Mapping[str, Decimal], new: bool
) -> Iterator[BillLine]:
    kind = _kind(pot, part, new)
    for member in sorted({*now, *before}):
        to_date = now.get(member, ZERO)
        if amount := to_date - before.get(member, ZERO):
            yield BillLine(pot, member, part, kind, amount, to_date)


def _kind(pot: Pot, part: Part, new: bool) -> LineKind:
    if part == Part.CUT:
        return LineKind.DEFAULT
    if part == Part.HOLDBACK or not new:
        return LineKind.TRUE_UP
    return LineKind.INITIAL if pot.component == Component.PRINCIPAL else LineKind.INTEREST


# The first release's names.
Kind = LineKind
Line = BillLine
Terms = PotTerms
Books = EarlierBills
Change = PotChange
