"""What billing asks of the apps above, with the market locked. `config.wiring` says who answers.

A method that is given `books` works on them, and never opens others inside them.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Protocol

from django.db.models import Q, QuerySet

from settlements.billing.models import Application, CollateralMovement, Cycle, Invoice, Payment, Statement
from settlements.kernel.ports import Port
from settlements.markets.models import CounterParty, Market, Participant

if TYPE_CHECKING:
    from settlements.billing.correcting import Change
    from settlements.billing.services.books import Books
    from settlements.billing.services.charges import Charge


class ComputedStatements(Protocol):
    def check_statement(
        self, participant: Participant, stream: str, day: date, run: str, itemised: bool
    ) -> None:
        """Raise UserError if this statement is to be computed, and so cannot be recorded by hand."""

    def statements_undone(self, change: "Change", statements: QuerySet[Statement]) -> None:
        """The import of these statements is being undone."""


class DefaultProcess(Protocol):
    def route_payments(self, books: "Books", payments: Sequence[Payment]) -> None:
        """Spend newly booked payments on debts. What is left of them goes on to pay invoices."""

    def close_cycle(self, books: "Books", cycle: Cycle, unpaid: Sequence[Invoice]) -> None:
        """Run the waterfall as a cycle's due date closes. `unpaid` still owe the operator, if any do."""

    def take_up(self, books: "Books", cycle: Cycle, unpaid: Sequence[Invoice]) -> None:
        """Run the waterfall on a closed cycle's invoices that a correction has opened again."""

    def reverse_repayments(self, books: "Books", payments: Sequence[Payment]) -> Mapping[int, Decimal]:
        """Undo what these payments repaid of debts that are on no invoice. Returns that, by payment id."""

    def open_debt(self, books: "Books", party: CounterParty, amount: Decimal, account: str) -> None:
        """Book as owed what `party` was paid out of `account`, from money that is now reversed."""


class InvoiceFollower(Protocol):
    def follow_invoices(self, books: "Books", cycle: Cycle, invoices: Sequence[Invoice]) -> None:
        """Book what follows from new invoices, before participants' credit is used on them."""


class ApplicationFollower(Protocol):
    def follow_applications(self, books: "Books", applications: Sequence[Application]) -> None:
        """Book what follows from money applied to invoices. Whatever this applies is followed in turn."""


class WithdrawalGuard(Protocol):
    def check_withdrawal(self, movement: CollateralMovement) -> None:
        """Raise UserError if this collateral may not be released."""


class InstrumentRegister(Protocol):
    """Follows the movements of all collateral but cash, instrument by instrument."""

    def admit(self, movement: CollateralMovement) -> None:
        """It has just been recorded. Raise UserError if it does not fit the instrument that it names."""

    def post(self, books: "Books", movement: CollateralMovement) -> None:
        """A posting is about to be booked. Raise UserError, having entered nothing, to refuse it."""

    def release(self, books: "Books", movement: CollateralMovement) -> None:
        """As `post`, for a release."""

    def booked(self, books: "Books", movements: Sequence[CollateralMovement]) -> None:
        """These have been booked or refused."""

    def remarks(self, market: Market, movements: Sequence[CollateralMovement]) -> list[str]:
        """Warnings for whoever posted these."""

    def drawn_on(self, books: "Books", draws: Sequence[Application]) -> Mapping[int, Sequence[str]]:
        """By invoice id, the instruments that these draws of the same Books took from, with the amounts."""

    def before_reversal(
        self, change: "Change", books: "Books", movements: Sequence[CollateralMovement]
    ) -> None:
        """These are about to be taken out of the ledger."""

    def after_reversal(self, books: "Books", movements: Sequence[CollateralMovement]) -> None:
        """They have been."""


class PayoutGuard(Protocol):
    def parties_not_to_pay(self, market: Market) -> Collection[int]:
        """The ids of the Counter-Parties that are left out when creditors are paid."""


class Payee(Protocol):
    def payment_instructions(self, invoices: Sequence[Invoice]) -> Mapping[int, Sequence[str]]:
        """By invoice id, the operator's address and how to pay it, as they stood at issue."""


class ChargeSource(Protocol):
    def charges(self, market: Market, who: Q, first: date, last: date) -> "Iterable[Charge]":
        """Its amounts that are billed beside statements. `who` narrows rows that have a `participant`."""


class Bank(Protocol):
    def amounts_booked(self, market: Market, first: date, last: date) -> set[tuple[int, Decimal]]:
        """Each participant's id and amount for which `booked_from_bank` may have an answer on these days."""

    def booked_from_bank(
        self,
        participant: Participant,
        reference: str,
        day: date,
        amount: Decimal,
        invoice: str,
        stored: Payment | None,
    ) -> Payment | None:
        """The payment that a statement has already booked for this one. The market may not be locked."""

    def posted_from_bank(
        self,
        party: CounterParty,
        reference: str,
        day: date,
        amount: Decimal,
        stored: CollateralMovement | None,
    ) -> CollateralMovement | None:
        """The same, for cash collateral."""

    def follow_payments(self, market: Market) -> None:
        """Payments have been booked or reversed, which may explain entries that are in suspense."""


BANK: Port[Bank] = Port("billing.bank")
CHARGE_SOURCES: Port[Sequence[ChargeSource]] = Port("billing.charge_sources")
COMPUTED_STATEMENTS: Port[ComputedStatements] = Port("billing.computed_statements")
DEFAULT_PROCESS: Port[DefaultProcess] = Port("billing.default_process")
INVOICE_FOLLOWERS: Port[Sequence[InvoiceFollower]] = Port("billing.invoice_followers")
APPLICATION_FOLLOWERS: Port[Sequence[ApplicationFollower]] = Port("billing.application_followers")
WITHDRAWAL_GUARDS: Port[Sequence[WithdrawalGuard]] = Port("billing.withdrawal_guards")
INSTRUMENT_REGISTER: Port[InstrumentRegister] = Port("billing.instrument_register")
PAYOUT_GUARDS: Port[Sequence[PayoutGuard]] = Port("billing.payout_guards")
PAYEE: Port[Payee] = Port("billing.payee")
