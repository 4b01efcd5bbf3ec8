"""Which payments are accepted, and which invoices they pay."""

import re
from collections import defaultdict
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from functools import cache, partial

from settlements.billing.models import OPEN, Invoice, InvoiceCounter, Payment
from settlements.billing.ports import BANK
from settlements.billing.services.books import Books
from settlements.billing.services.repayments import repay_for_named_invoices, repay_write_offs
from settlements.kernel.errors import UserError
from settlements.kernel.money import require_amount
from settlements.kernel.unlikely import unlikely
from settlements.markets.models import Market, Participant
from settlements.store import require_same


def invoice_number(market: Market, serial: int) -> str:
    return f"{market.code}-{serial:06d}"


class ReadAhead:
    """What checking a whole file of payments asks of the locked books, in a few queries."""

    def __init__(self, market: Market, days: Collection[date], invoices: Collection[str]) -> None:
        self.invoices = {one.number: one for one in market.invoices.filter(number__in=invoices)}
        self.banked = BANK.get().amounts_booked(market, min(days), max(days)) if days else set()


def checked_payment(
    participant: Participant,
    reference: str,
    day: date,
    amount: Decimal,
    invoice: str,
    stored: Payment | None,
    read: ReadAhead | None = None,
) -> Payment:
    """The payment `stored` under this reference, if it is the same; or with none, a new one, not yet saved.

    If a bank statement has booked the same wire, under whatever reference, it is that payment instead.
    The caller has brought `participant.market` up to date, as locking it does.
    """
    market = participant.market
    if require_amount(amount) < 0:
        raise UserError(f"A payment cannot be negative, as {reference} is.")
    content = {"participant": participant, "date": day, "amount": amount, "invoice_number": invoice}
    may_be_banked = not read or (participant.pk, amount) in read.banked
    if may_be_banked and (
        booked := BANK.get().booked_from_bank(participant, reference, day, amount, invoice, stored)
    ):
        return booked
    if stored:
        require_same(stored, content)
        return stored
    if invoice:
        require_payable(participant, invoice, may_be_ahead=day > (market.last_closed or date.min), read=read)
    return Payment(market=market, reference=reference, **content)


def require_payable(
    participant: Participant, number: str, *, may_be_ahead: bool, read: ReadAhead | None = None
) -> None:
    """A payment may name its participant's invoice, or, in an imported history, one still to come."""
    market = participant.market
    invoice = read.invoices.get(number) if read else market.invoices.filter(number=number).first()
    if invoice is None:
        if not (may_be_ahead and is_still_to_come(market, number)):
            raise UserError(f"There is no invoice {number} in {market}.")
        unlikely("unissued invoice", f"{participant} is paying invoice {number}, which has not been issued.")
    elif invoice.participant_id != participant.pk:
        raise UserError(f"Invoice {number} is not {participant}'s.")
    elif invoice.amount < 0:
        raise UserError(f"Invoice {number} is owed to {participant}, not by it.")
    elif not invoice.outstanding:
        unlikely("paid invoice", f"{participant} is paying invoice {number}, which is already paid.")


def use_credit(
    books: Books, *, invoiced: bool = False, new: Collection[int] = (), at_hand: Collection[Payment] = ()
) -> None:
    """Pay open invoices from what participants have sent: the invoice named first, then the oldest.

    A payment that names an invoice still to come waits until the day's invoices are out (`invoiced`).
    Those that are `new`, by id, also repay what collateral or the operator has paid in their payer's place.
    Those `at_hand` are up to date in memory, and are not read again.
    """
    books.write()
    market = books.market
    if new or books.correction:
        BANK.get().follow_payments(market)
    credit = market.payments.filter(unapplied__gt=0).select_related("participant__counter_party")
    payments = [
        *credit.exclude(pk__in=[one.pk for one in at_hand]),
        *(one for one in at_hand if one.unapplied),
    ]
    payments.sort(key=lambda one: (one.date, one.reference))
    if not payments:
        return
    owing: dict[int, list[Invoice]] = defaultdict(list)
    payers = {payment.participant_id for payment in payments}
    for invoice in books.invoices(market.invoices.filter(OPEN, participant__in=payers, amount__gt=0)):
        owing[invoice.participant_id].append(invoice)

    for payment in payments:
        for invoice in owing[payment.participant_id]:
            if invoice.number == payment.invoice_number:
                books.pay(invoice, payment)
    arrived = [payment for payment in payments if payment.pk in new]
    repay_for_named_invoices(books, arrived)
    to_come = cache(partial(is_still_to_come, market))
    for payment in payments:
        if payment.unapplied and (invoiced or not to_come(payment.invoice_number)):
            for invoice in owing[payment.participant_id]:
                books.pay(invoice, payment)
    repay_write_offs(books, arrived)


def is_still_to_come(market: Market, number: str) -> bool:
    found = re.fullmatch(rf"{re.escape(market.code)}-([0-9]{{6,15}})", number)
    return bool(found and not InvoiceCounter.objects.filter(market=market, last__gte=int(found[1])).exists())
