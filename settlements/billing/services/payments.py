"""Which payments are accepted, and which invoices they pay."""

import re
from collections import defaultdict
from datetime import date
from decimal import Decimal

from settlements.billing.models import OPEN, Invoice, InvoiceCounter, Payment
from settlements.billing.services.books import Books
from settlements.kernel.errors import UserError
from settlements.kernel.money import require_amount
from settlements.markets.models import Market, Participant
from settlements.store import require_same


def invoice_number(market: Market, serial: int) -> str:
    return f"{market.code}-{serial:06d}"


def checked_payment(
    participant: Participant, reference: str, day: date, amount: Decimal, invoice: str, stored: Payment | None
) -> Payment:
    """The payment `stored` under this reference, if it is the same; or with none, a new one, not yet saved.

    The caller has locked `participant.market`.
    """
    market = participant.market
    if require_amount(amount) < 0:
        raise UserError(f"A payment cannot be negative, as {reference} is.")
    content = {"participant": participant, "date": day, "amount": amount, "invoice_number": invoice}
    if stored:
        require_same(stored, content)
        return stored
    if invoice:
        require_payable(participant, invoice, may_be_ahead=day > (market.last_closed or date.min))
    return Payment(market=market, reference=reference, **content)


def require_payable(participant: Participant, number: str, *, may_be_ahead: bool) -> None:
    """A payment may name its participant's invoice, or, in an imported history, one still to come."""
    market = participant.market
    invoice = market.invoices.filter(number=number).first()
    if invoice is None:
        if not (may_be_ahead and _is_still_to_come(market, number)):
            raise UserError(f"There is no invoice {number} in {market}.")
    elif invoice.participant_id != participant.pk:
        raise UserError(f"Invoice {number} is not {participant}'s.")
    elif invoice.amount < 0:
        raise UserError(f"Invoice {number} is owed to {participant}, not by it.")


def use_credit(books: Books, *, invoiced: bool = False) -> None:
    """Pay open invoices from what participants have sent: the invoice named first, then the oldest.

    A payment that names an invoice still to come waits until the day's invoices are out (`invoiced`).
    """
    books.write()
    market = books.market
    credit = market.payments.filter(unapplied__gt=0).select_related("participant")
    payments = list(credit.order_by("date", "reference"))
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
    for payment in payments:
        if payment.unapplied and (invoiced or not _is_still_to_come(market, payment.invoice_number)):
            for invoice in owing[payment.participant_id]:
                books.pay(invoice, payment)


def _is_still_to_come(market: Market, number: str) -> bool:
    found = re.fullmatch(rf"{re.escape(market.code)}-([0-9]{{6,15}})", number)
    return bool(found and not InvoiceCounter.objects.filter(market=market, last__gte=int(found[1])).exists())
