"""Matching what left the bank: payment runs' wires, and receipts that were taken back or sent back."""

from collections.abc import Sequence
from decimal import Decimal

from django.db.models import Q

from settlements.banking.models import BankEntry, EntryStatus, MatchKind, Wire
from settlements.banking.services.clerk import Clerk
from settlements.banking.services.clues import NEAR, Clues, matched
from settlements.billing.models import Payment
from settlements.kernel.money import dollars, total

UNKNOWN = "No wire, and nothing else that the books have paid, fits it."


def match_debits(clerk: Clerk, entries: Sequence[BankEntry]) -> None:
    clues = Clues(clerk.market, entries)
    left = [entry for entry in entries if not _named_wires(clerk, clues, entry)]
    unnamed = []
    for entry in left:
        if named := clues.wires(entry):
            clerk.suspend(entry, f"It names {named[0]}, which has another amount or has been shown already.")
        elif not entry.returned:
            unnamed.append(entry)
        elif not (_sent_back(clerk, clues, entry) or _taken_back(clerk, clues, entry)):
            clerk.suspend(entry, "It is marked as a return, and no single receipt fits it.")
    for entry in unnamed:
        if not (_sent_back(clerk, clues, entry) or _wire_of_its_amount(clerk, clues, entry)):
            clerk.suspend(entry, UNKNOWN)


def _named_wires(clerk: Clerk, clues: Clues, entry: BankEntry) -> bool:
    """A bank may show a whole run as one debit."""
    wires = clues.unshown(clues.wires(entry), entry) if clues.wires(entry) else clues.run_wires(entry)
    for group in (wires, [wire for wire in wires if wire.details_id]):
        if group and total(wire.amount for wire in group) == -entry.amount:
            return _confirm(clerk, clues, entry, group, "It gives the reference of the wire, or of its run.")
    return False


def _wire_of_its_amount(clerk: Clerk, clues: Clues, entry: BankEntry) -> bool:
    wires, payees = clues.wires_of_its_amount(entry), clues.participants(entry)
    if payees:
        wires = [wire for wire in wires if wire.participant in payees]
    else:
        wires = [wire for wire in wires if entry.date - (wire.run.released or wire.date) <= 2 * NEAR]
    return len(wires) == 1 and _confirm(clerk, clues, entry, wires, "No other wire that is out fits it.")


def _confirm(clerk: Clerk, clues: Clues, entry: BankEntry, wires: Sequence[Wire], reason: str) -> bool:
    for wire in wires:
        clues.used.add((wire, False))
        clerk.match_wire(entry, wire, reason, whole_run=len(wires) > 1)
    return True


def _names(clues: Clues, entry: BankEntry, *references: str) -> bool:
    return any(reference.upper() in clues.said[entry.pk].words for reference in references)


def _sent_back(clerk: Clerk, clues: Clues, entry: BankEntry) -> bool:
    """The debit for a receipt that staff returned to its sender."""
    if not (same := clues.sent_back.get(-entry.amount)):
        return False
    named = [(j, one) for j, one in same if _names(clues, entry, one.number, one.reference)]
    if len(found := named or (same if entry.returned else [])) != 1:
        return False
    same.remove(found[0])
    journal, receipt = found[0]
    clerk.match(entry, MatchKind.ON_BOOKS, f"It sends back {receipt}.", journal=journal)
    return True


def _taken_back(clerk: Clerk, clues: Clues, entry: BankEntry) -> bool:
    """A return reverses no payment by itself: it proposes that, and waits in suspense."""
    clerk.write()  # so that what this batch has claimed is not found again
    receipts = _receipts(clerk, clues, entry, -entry.amount)
    named = [one for one in receipts if _names(clues, entry, *one[2])]
    if not named and (invoices := {invoice.number for invoice in clues.invoices(entry)}):
        named = [one for one in receipts if invoices & {payment.invoice_number for payment in one[1]}]
    if not named and (payers := {payer.pk for payer in clues.participants(entry)}):
        named = [one for one in receipts if payers & {payment.participant_id for payment in one[1]}]
    if len(named) != 1:
        return False
    receipt, payments, _ = named[0]
    if not payments:
        if not receipt or receipt.in_suspense != receipt.amount:
            return False
        clerk.offset(entry, receipt, f"{entry} returns {receipt}, which was in suspense.")
        return True
    entry.to_reverse, entry.participant = [one.reference for one in payments], payments[0].participant
    if not match_reversed(clerk, entry):
        what = ", ".join(f"{one.reference} of {dollars(one.amount)}" for one in payments)
        clerk.suspend(
            entry, f"It returns {entry.participant}'s payment {what}. Proposed: reverse the payment."
        )
    return True


def _receipts(
    clerk: Clerk, clues: Clues, entry: BankEntry, amount: Decimal
) -> list[tuple[BankEntry | None, list[Payment], list[str]]]:
    """What came in for this amount and has not been taken back: its entry, payments and references."""
    market, recent = clerk.market, Q(amount=amount, date__range=(clues.since, entry.date))
    proposed = (
        market.bank_entries.filter(status=EntryStatus.SUSPENSE).exclude(to_reverse=[]).exclude(pk=entry.pk)
    )
    claimed = {reference for one in proposed.values_list("to_reverse", flat=True) for reference in one}
    free = market.payments.filter(~matched("payment", received=False)).exclude(reference__in=claimed)
    found: list[tuple[BankEntry | None, list[Payment], list[str]]] = []
    for receipt in market.bank_entries.filter(recent, status__in=[EntryStatus.MATCHED, EntryStatus.SUSPENSE]):
        payments = list(free.filter(bank_matches__entry=receipt, bank_matches__undone=None).order_by("pk"))
        if total(one.amount for one in payments) == amount or receipt.in_suspense == amount:
            own = [receipt.number, receipt.reference, receipt.sender_reference]
            found.append((receipt, payments, own + [one.reference for one in payments]))
    keyed = free.filter(recent).exclude(bank_matches__isnull=False)
    return found + [(None, [payment], [payment.reference]) for payment in keyed.order_by("pk")]


def match_reversed(clerk: Clerk, entry: BankEntry) -> bool:
    """Match a return to its payments, once all of them are reversed."""
    payments = list(clerk.market.payments.filter(reference__in=entry.to_reverse).order_by("pk"))
    if not all(payment.reversed_by_id for payment in payments):
        return False
    for payment in payments:
        reason = f"It returns {payment}, which is reversed."
        clerk.match(entry, MatchKind.ON_BOOKS, reason, -payment.amount, payment=payment)
    return True
