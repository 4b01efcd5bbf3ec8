"""Banking's answers to billing, so that a wire that is both keyed and on a statement counts once."""

from datetime import date
from decimal import Decimal

from settlements.banking.models import BankMatch
from settlements.banking.services.clues import NEAR
from settlements.banking.services.matching import follow_payments
from settlements.billing.models import CollateralMovement, Payment
from settlements.kernel.money import dollars
from settlements.kernel.unlikely import unlikely
from settlements.markets.models import CounterParty, Market, Participant
from settlements.store import fetch

__all__ = ["amounts_booked", "booked_from_bank", "follow_payments", "posted_from_bank"]

_DAYS = 30  # on either side of a keyed wire, in which a statement may have booked it
_OF_THAT_AMOUNT = """
    SELECT m.id, m.keyed_as, r.id, r.reference, r.date, {invoice}, e.reference, e.sender_reference
    FROM banking_bankentry e JOIN banking_bankmatch m ON m.entry_id = e.id JOIN {table} r ON r.id = m.{link}
    WHERE e.market_id = %(market)s AND e.date BETWEEN %(day)s - %(days)s AND %(day)s + %(days)s
      AND e.amount = %(amount)s AND m.kind = '{kind}' AND m.undone IS NULL AND r.{payer} = %(payer)s
      AND r.reversed_by_id IS NULL AND m.keyed_as IN ('', %(reference)s)
    ORDER BY m.id
"""
_PAYMENTS = _OF_THAT_AMOUNT.format(
    kind="payment",
    table="billing_payment",
    link="payment_id",
    payer="participant_id",
    invoice="r.invoice_number",
)
_COLLATERAL = _OF_THAT_AMOUNT.format(
    kind="collateral",
    table="billing_collateralmovement",
    link="movement_id",
    payer="counter_party_id",
    invoice="''",
)
_AMOUNTS = """
    SELECT r.participant_id, e.amount
    FROM banking_bankentry e JOIN banking_bankmatch m ON m.entry_id = e.id
    JOIN billing_payment r ON r.id = m.payment_id
    WHERE e.market_id = %(market)s AND e.date BETWEEN %(first)s - %(days)s AND %(last)s + %(days)s
      AND m.kind = 'payment'
"""


def amounts_booked(market: Market, first: date, last: date) -> set[tuple[int, Decimal]]:
    return set(fetch(_AMOUNTS, market=market.pk, first=first, last=last, days=_DAYS))


def booked_from_bank(
    participant: Participant, reference: str, day: date, amount: Decimal, invoice: str, stored: Payment | None
) -> Payment | None:
    """The payment that a statement has booked for the wire that is now being keyed."""
    pk = _claim(_PAYMENTS, "payment", participant, reference, day, amount, invoice, stored)
    return Payment.objects.get(pk=pk) if pk else None


def posted_from_bank(
    party: CounterParty, reference: str, day: date, amount: Decimal, stored: CollateralMovement | None
) -> CollateralMovement | None:
    pk = _claim(_COLLATERAL, "collateral", party, reference, day, amount, "", stored)
    return CollateralMovement.objects.get(pk=pk) if pk else None


def _claim(
    query: str,
    what: str,
    payer: Participant | CounterParty,
    reference: str,
    day: date,
    amount: Decimal,
    invoice: str,
    stored: Payment | CollateralMovement | None,
) -> int | None:
    """The id of the row that a statement made for this wire. Each is claimed by one keyed reference."""
    terms = {"market": payer.market_id, "payer": payer.pk, "reference": reference, "days": _DAYS}
    ranked: list[tuple[int, int, int, str]] = []
    for match, keyed_as, pk, own, booked, named, *known in fetch(query, day=day, amount=amount, **terms):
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
        doubt = f"{payer}'s {dollars(amount)} may be {what} {own}, which a bank statement has booked."
        unlikely(f"{what} from the bank", doubt)
        return None
    BankMatch.objects.filter(pk=match).update(keyed_as=reference)
    return pk
