"""What the liability formulas need to know of one Counter-Party's dealings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from credit import rulebook as rb
from credit.rules.computed import Computed
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, total
from settlements.kernel.rulebook import Rulebook

LISTED = 20  # an explanation names this many invoices or estimates, and sums the rest
UNBILLED = UNBILLED_DAM, UNBILLED_CRR, UNBILLED_RESETTLEMENTS, UNBILLED_OTHER = (
    "Unbilled DAM statements",
    "Unbilled CRR amounts",
    "Unbilled Final and True-Up differences",
    "Other unbilled items",
)
_RUNS = {"final": "Final ", "true_up": "True-Up ", "resettlement": "resettlement "}


class Invoiced(NamedTuple):
    """An invoice's statements of one kind, without CRR amounts."""

    number: str
    issued: date
    net: Decimal
    statements: int


class StatementTotal(NamedTuple):
    """What the statements of one operating day and date billed, over all a Counter-Party's participants."""

    operating_day: date
    issued: date
    net: Decimal


@dataclass
class CreditAccount:
    code: str
    unsecured_limit: Decimal = ZERO
    initial_liability: Decimal = ZERO
    first_priority_lien: bool = False
    roles: frozenset[str] = frozenset()
    first_invoice: date | None = None
    collateral: dict[str, Decimal] = field(default_factory=dict)  # by kind
    unpaid: dict[str, Decimal] = field(default_factory=dict)  # by invoice
    paid_today: Decimal = ZERO  # the part of `unpaid` that is in only until the day ends
    unbilled_dam: Decimal = ZERO
    unbilled_crr: Decimal = ZERO
    unbilled_resettlements: Decimal = ZERO
    unbilled_other: Decimal = ZERO
    estimates: dict[str, Decimal] = field(default_factory=dict)  # by reference
    # The 2008 rules work by participant and invoice, oldest first.
    rtm_invoices: dict[str, list[Invoiced]] = field(default_factory=dict)
    dam_invoices: dict[str, list[Invoiced]] = field(default_factory=dict)
    # The 2026 rules work by Counter-Party and operating day.
    initial: list[StatementTotal] = field(default_factory=list)
    final: list[StatementTotal] = field(default_factory=list)
    true_up: list[StatementTotal] = field(default_factory=list)
    dam: list[StatementTotal] = field(default_factory=list)
    inputs: dict[str, dict[date, Decimal]] = field(default_factory=dict)
    auction_requested: Decimal = ZERO
    auction_assigned: Decimal = ZERO
    first_activity: date | None = None
    terminated: bool = False
    released: bool = False  # nothing further can fall due from it
    unbilled_shortfalls: Decimal = ZERO  # the part of `unbilled_crr` that is shortfall charges
    computed: Computed = field(default_factory=Computed)
    unbilled_lines: dict[str, dict[str, Decimal]] = field(default_factory=dict)  # by figure and `line_name`


def initial_estimated_liability(account: CreditAccount, day: date, rules: Rulebook) -> tuple[Figure, bool]:
    """IEL, and whether it still takes part in the maximum."""
    if rules[rb.IEL_FROM] == rb.FIRST_ACTIVITY:
        event, first = "activity", account.first_activity
    else:
        event, first = "invoice", account.first_invoice
    ends = first and first + timedelta(days=rules[rb.IEL_DAYS])
    inputs = {"initial_liability": account.initial_liability, f"first {event}": first}
    settings = rules.cite(rb.IEL_DAYS, rb.IEL_FROM)
    if account.released:
        return Figure("IEL", ZERO, note="The Counter-Party has left."), False
    if ends and day >= ends:
        return Figure("IEL", ZERO, "", inputs, settings, note=f"It dropped out on {ends}."), False
    note = f"It drops out on {ends}." if ends else f"There has been no {event} yet."
    return Figure("IEL", account.initial_liability, "", inputs, settings, note=note), True


def unpaid_invoices(account: CreditAccount) -> Figure:
    note = (
        f"{account.paid_today} of this was paid today, and drops out tomorrow." if account.paid_today else ""
    )
    return listed("Unpaid invoices", account.unpaid, note)


def line_name(participant: str, source: str, kind: str, run: str, corrects: bool, day: date) -> str:
    """What an explanation calls a participant's unbilled lines of one sort and operating day."""
    if kind == "statement":
        what = f"{'Corrected ' if corrects else ''}{source} {_RUNS.get(run, '')}statement"
    else:
        what = f"{source} {kind.replace('_', ' ').replace('crr', 'CRR')} line"
    return f"{what} of {participant} for {day}"


def unbilled_figure(account: CreditAccount, name: str, amount: Decimal) -> Figure:
    """A sum of unbilled lines. Invoicing keeps them few, so all are named."""
    return Figure(name, amount, inputs=dict(sorted(account.unbilled_lines.get(name, {}).items())))


def listed(name: str, amounts: Mapping[str, Decimal], note: str = "") -> Figure:
    """A sum whose inputs name its largest members."""
    ranked = sorted(amounts.items(), key=lambda item: (-abs(item[1]), item[0]))
    inputs, rest = dict(ranked[:LISTED]), ranked[LISTED:]
    if rest:
        inputs[f"{len(rest)} others"] = total(amount for _, amount in rest)
    return Figure(name, total(amounts.values()), inputs=inputs, note=note)


def summed(name: str, formula: str, parts: Sequence[Figure]) -> Figure:
    """The sum of `parts`, leaving out those with nothing to show."""
    shown = [part for part in parts if part.value or part.inputs]
    return Figure(name, total(part.value for part in parts), formula, parts=shown)


# The first release's names.
Stated = StatementTotal
Account = CreditAccount
