"""Billing's kinds of correction."""

from django.db.models import QuerySet

from settlements.access.callers import ANALYSTS, CREDIT
from settlements.billing.correcting import Change, by, correction_kind, undoes
from settlements.billing.models import (
    CollateralMovement,
    Correction,
    Invoice,
    ManualJournal,
    MiscellaneousCharge,
    Payment,
    Statement,
)
from settlements.billing.services import reversals, undoing, write_offs
from settlements.billing.services.corrections import cancel_correction
from settlements.billing.services.withdrawing import withdraw_statements
from settlements.files.models import ImportLog
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, total
from settlements.ledger import services as ledger
from settlements.markets.models import Participant

undoes(Payment)(reversals.reverse_payments)
undoes(CollateralMovement)(reversals.reverse_collateral)


@correction_kind("reverse_payment", "Reverse payment", Payment, by("reference"))
def reverse_payment(change: Change, payment: Payment) -> None:
    """For a wrong party or amount, or a returned wire: what the payment paid is open again."""
    _require_standing(payment)
    change.concerns(payment.participant.counter_party)
    reversals.reverse_payments(change, Payment.objects.filter(pk=payment.pk))


@correction_kind(
    "reverse_collateral", "Reverse collateral movement", CollateralMovement, by("reference"), roles=CREDIT
)
def reverse_collateral(change: Change, movement: CollateralMovement) -> None:
    """Undoes a posting or a release, whatever the available credit. A call follows if one is due."""
    _require_standing(movement)
    change.concerns(movement.counter_party)
    reversals.reverse_collateral(change, CollateralMovement.objects.filter(pk=movement.pk))


@correction_kind("refund", "Refund", Participant, by("code"), amount="required", once=False)
def refund(change: Change, participant: Participant) -> None:
    """Pays a participant's credit back to it, up to what it has."""
    change.concerns(participant.counter_party)
    write_offs.refund(change, participant)


@correction_kind(
    "write_off",
    "Write off invoice",
    Invoice,
    by("number"),
    roles=ANALYSTS,
    amount="optional",
    once=False,
    target_may_come_later=True,
)
def write_off(change: Change, invoice: Invoice) -> None:
    """The operator bears what is unpaid on an invoice, and pays those who were short of it."""
    change.concerns(invoice.participant.counter_party)
    write_offs.write_off(change, invoice)


@correction_kind("undo_import", "Undo import", ImportLog, undoing.find_import, roles=ANALYSTS)
def undo_import(change: Change, log: ImportLog) -> None:
    """Corrects all the rows that the import added, or names those that cannot be and corrects none."""
    undoing.undo_import(change, log)


@undoes(Correction)
def undo_corrections(change: Change, corrections: QuerySet[Correction]) -> None:
    for correction in corrections.filter(refusal="").order_by("reference"):
        if correction.booked:
            change.cannot(f"{correction} has been made, and a correction is not itself corrected.")
        else:
            cancel_correction(correction, change.reason)
            change.say(f"{correction} is cancelled.")


def _require_standing(row: Payment | CollateralMovement) -> None:
    if row.reversed_by:
        raise UserError(f"{row} is already corrected by {row.reversed_by.reference}.")
    if row.status == "refused":
        raise UserError(f"{row} was refused, so there is nothing to reverse.")


undoes(Statement)(withdraw_statements)


@correction_kind("reverse_journal", "Reverse manual journal", ManualJournal, by("reference"))
def reverse_journal(change: Change, entered: ManualJournal) -> None:
    """Posts the opposite of a manual journal."""
    for journal in ledger.journals_of(entered).filter(reverses=None, reversals=None):
        ledger.reverse(journal, change.reason)
        debits = total(journal.entries.filter(amount__gt=0).values_list("amount", flat=True))
        change.moved(debits)
        change.say(f"{entered}, for {dollars(debits)}, is reversed.")


@undoes(ManualJournal)
def undo_manual_journals(change: Change, journals: QuerySet[ManualJournal]) -> None:
    for entered in journals.order_by("reference"):
        reverse_journal(change, entered)


@correction_kind("cancel_miscellaneous", "Cancel miscellaneous invoice", MiscellaneousCharge, by("reference"))
def cancel_miscellaneous(change: Change, charge: MiscellaneousCharge) -> None:
    """Keeps a miscellaneous invoice from being issued. One that has been is answered by its opposite."""
    if charge.invoice:
        change.cannot(f"{charge} is on invoice {charge.invoice}. Raise one for the opposite amount.")
    elif not charge.item.cancelled:
        charge.item.cancelled = change.date
        charge.item.save(update_fields=["cancelled"])
        change.moved(charge.amount)
        change.say(f"{charge}, for {dollars(charge.amount)}, is never issued.")


@undoes(MiscellaneousCharge)
def undo_miscellaneous(change: Change, charges: QuerySet[MiscellaneousCharge]) -> None:
    for charge in charges.order_by("reference"):
        cancel_miscellaneous(change, charge)
