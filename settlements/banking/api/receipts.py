"""The operator's bank account is its own, and so for staff only."""

from datetime import date
from typing import Any

from django.db.models import Q

from settlements.banking.models import BankEntry, BankMatch, BankStatement, EntryStatus, MatchKind
from settlements.banking.services import suspense
from settlements.banking.services.reconciliation import Item, reconcile
from settlements.billing.models import Invoice
from settlements.ledger.api import JournalCause
from settlements.markets.models import CounterParty, Participant
from settlements.web.declare import (
    CREDIT,
    SETTLEMENT,
    STAFF,
    ActionCall,
    Resource,
    fields,
    list_action,
    row_action,
)

PART = {"amount": fields.Money(required=False, help_text="To split it. All that is in suspense, if empty.")}
NOTE = {"reason": fields.Text(max_length=2000, required=False, allow_blank=True)}
REASON = {"reason": fields.Text(max_length=2000)}


def _in_suspense(row: BankEntry) -> bool:
    return row.status == EntryStatus.SUSPENSE


def _received(row: BankEntry) -> bool:
    return _in_suspense(row) and row.amount > 0


def _lines(items: list[Item]) -> list[dict[str, Any]]:
    return [{"date": x.date, "reference": x.reference, "what": x.what, "amount": x.amount} for x in items]


class BankStatements(Resource):
    """One for each account in each file that was imported."""

    model = BankStatement
    columns = ("date", "account", "format", "opening", "closing", "file", "withdrawn")
    search = ("account", "file")
    hidden = ("digest",)
    inlines = ("entries",)


class BankEntries(JournalCause):
    """What the bank has shown. Open one that is in suspense to clear it."""

    model = BankEntry
    key = "number"
    columns = ("number", "date", "amount", "reference", "text", "status", "participant", "note")
    search = ("number", "reference", "sender_reference", "text", "participant__code")
    conditions = {"to_clear": Q(status=EntryStatus.SUSPENSE)}
    inlines = ("matches",)

    @list_action("Reconcile", STAFF, {"date": fields.Date(required=False)}, reads=True)
    def reconciliation(self, call: ActionCall, date: date | None = None) -> dict[str, Any]:
        """The ledger's cash and the items add up to the bank's balance. By default, for the open day."""
        found = reconcile(call.market, date or call.market.business_date)
        return {
            "date": found.day,
            "cash_in_the_ledger": found.ledger,
            "balance_at_the_bank": found.bank,
            "unexplained": found.unexplained,
            "items": _lines(found.items),
            "accounts": _lines(found.accounts),
            "the_cash_includes": [{"what": what, "amount": x} for what, x in found.of_which.items()],
        }

    @row_action(
        "Assign to a participant or invoice",
        SETTLEMENT,
        {
            "participant": fields.Ref(Participant, required=False),
            "invoice": fields.Ref(Invoice, required=False),
            **PART,
            **NOTE,
        },
        when=_received,
    )
    def assign(self, call: ActionCall, **given: Any) -> BankEntry:
        """It is booked as a payment with the bank's date. With no invoice, it pays the oldest."""
        return suspense.assign(call.row, **given)

    @row_action(
        "Post as collateral",
        SETTLEMENT | CREDIT,
        {
            "counter_party": fields.Ref(CounterParty, required=False),
            "for_call": fields.Text(
                max_length=40, required=False, allow_blank=True, help_text="Such as CALL-2025-06-10."
            ),
            **PART,
            **NOTE,
        },
        when=_received,
    )
    def collateral(self, call: ActionCall, for_call: str = "", **given: Any) -> BankEntry:
        """It becomes cash collateral, and so meets the Counter-Party's calls."""
        return suspense.post_as_collateral(call.row, call=for_call, **given)

    @row_action("Reverse the payment", SETTLEMENT, when=lambda row: row.to_reverse)
    def reverse(self, call: ActionCall) -> BankEntry:
        """What the returned payment had paid is open again. A second person approves it."""
        return suspense.reverse_returned(call.row, call.user, call.approver)

    @row_action(
        "Match to the books",
        SETTLEMENT,
        {
            "reference": fields.Text(
                max_length=400, help_text="Of a payment, collateral, a wire, another entry or a journal."
            ),
            **NOTE,
        },
        when=_in_suspense,
    )
    def match(self, call: ActionCall, **given: Any) -> BankEntry:
        """For what is on the books already, so that it does not count twice."""
        return suspense.match_to(call.row, **given)

    @row_action("Return to sender", SETTLEMENT, {**REASON, **PART}, when=_received)
    def return_to_sender(self, call: ActionCall, **given: Any) -> BankEntry:
        """A second person approves it. Then have the bank send it back, quoting this entry's number."""
        return suspense.return_to_sender(call.row, **given)

    @row_action("Book as a bank fee", SETTLEMENT, {**PART, **NOTE}, when=_in_suspense)
    def fee(self, call: ActionCall, **given: Any) -> BankEntry:
        """A fee, or the refund of one. A second person approves it."""
        return suspense.book_as(call.row, MatchKind.FEE.value, **given)

    @row_action("Book as bank interest", SETTLEMENT, {**PART, **NOTE}, when=_in_suspense)
    def interest(self, call: ActionCall, **given: Any) -> BankEntry:
        """A second person approves it."""
        return suspense.book_as(call.row, MatchKind.INTEREST.value, **given)

    @row_action(
        "Put back into suspense",
        SETTLEMENT,
        REASON,
        when=lambda row: (
            row.status in (EntryStatus.MATCHED, EntryStatus.SUSPENSE) and row.in_suspense != row.amount
        ),
    )
    def unmatch(self, call: ActionCall, reason: str) -> BankEntry:
        """For a wrong match. Reverse first any payment or collateral that it booked."""
        return suspense.unmatch(call.row, reason)


class BankMatches(JournalCause):
    """What each entry, or each part of one, is in the books, and why."""

    model = BankMatch
    columns = ("date", "entry", "kind", "amount", "reason", "payment", "movement", "wire", "undone")
