"""Banking's answers to billing, so that a wire that is both keyed and on a statement counts once."""

from datetime import date
from decimal import Decimal

from settlements.banking.models import BankMatch
from settlements.banking.services.clues import NEAR
from settlements.banking.services.matching import follow_payments
from settlements.billing.models import Payment
from settlements.kernel.money import dollars
from settlements.kernel.unlikely import unlikely
from settlements.markets.models import Participant
from settlements.store import fetch

__all__ = ["booked_from_bank", "follow_payments"]

_OF_THAT_AMOUNT = """
    SELECT m.id, m.keyed_as, p.id, p.reference, p.date, p.invoice_number, e.reference, e.sender_reference
    FROM banking_bankentry e
    JOIN banking_bankmatch m ON m.entry_id = e.id JOIN billing_payment p ON p.id = m.payment_id
    WHERE e.market_id = %(market)s AND e.date BETWEEN %(day)s - 30 AND %(day)s + 30 AND e.amount = %(amount)s
      AND m.kind = 'payment' AND m.undone IS NULL AND p.participant_id = %(payer)s
      AND p.reversed_by_id IS NULL AND m.keyed_as IN ('', %(reference)s)
    ORDER BY m.id
"""


def booked_from_bank(
    participant: Participant, reference: str, day: date, amount: Decimal, invoice: str, stored: Payment | None
) -> Payment | None:
    """The payment that a statement has booked for the wire that is now being keyed. Each is claimed once."""
    terms = {"market": participant.market_id, "payer": participant.pk, "reference": reference}
    ranked = []
    for match, keyed_as, pk, own, booked, named, *known in fetch(
        _OF_THAT_AMOUNT, day=day, amount=amount, **terms
    ):
        near = abs(booked - day) <= NEAR and not (invoice and named and invoice != named)
        if stored and stored.pk != pk:
            continue
        if reference in (keyed_as, own, *known):
            ranked.append((0 if keyed_as else 1, match, pk, own))
        elif near:
            ranked.append((2 if booked == day or (invoice and invoice == named) else 3, match, pk, own))
    if not ranked:
        return None
    rank, match, pk, own = min(ranked)
    if rank == 3:
        doubt = f"{participant}'s {dollars(amount)} may be payment {own}, which a bank statement has booked."
        unlikely("payment from the bank", doubt)
        return None
    BankMatch.objects.filter(pk=match).update(keyed_as=reference)
    return Payment.objects.get(pk=pk)
