"""The two corrections that take an amount: a refund of credit, and a write-off of a debt."""

from settlements.billing import accounts
from settlements.billing.correcting import Change
from settlements.billing.models import Invoice, PaidBy, Payment
from settlements.billing.ports import PAYOUT_GUARDS
from settlements.billing.services.books import Books
from settlements.billing.signals import payment_arrived
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, total
from settlements.markets.models import Participant
from settlements.notices.services import notify


def refund(change: Change, participant: Participant) -> None:
    """The newest payments give first."""
    market, party, correction = change.market, participant.counter_party, change.correction
    payments = list(participant.payments.filter(unapplied__gt=0).order_by("-date", "-reference"))
    if not (credit := total(payment.unapplied for payment in payments)):
        raise UserError(f"{participant} has no credit to refund.")
    if any(party.pk in guard.parties_not_to_pay(market) for guard in PAYOUT_GUARDS.get()):
        raise UserError(f"{party} has overdue debts, which its participants' credit must pay first.")
    amount = left = min(correction.amount or ZERO, credit)
    with Books(market, correction=correction) as books:
        journal = books.journal(
            "refund", participant.code, key=(correction.reference,), once=True, cause=correction
        )
        journal.add({accounts.CASH: -amount}, correction.reference)
        for payment in payments:
            left -= (part := books.spend(payment, left))
            journal.add({accounts.prepaid(participant.code): part}, payment.reference)
    change.moved(amount)
    change.say(f"{participant} is paid back {dollars(amount)} of its credit of {dollars(credit)}.")
    subject, body = f"Refund of {dollars(amount)}", change.effects[-1]
    reference, data = correction.reference, {"participant": participant.code, "amount": amount}
    notify(party, "correction", reference, subject, body, about=correction, data=data, event="refund.made")
    payment_arrived.send(Payment, market=market, counter_parties=[party])


def write_off(change: Change, wanted: Invoice) -> None:
    with Books(change.market, correction=change.correction) as books:
        [invoice] = books.invoices(Invoice.objects.filter(pk=wanted.pk))
        if (unpaid := invoice.outstanding) <= 0:
            raise UserError(f"Nothing is owed to the operator on invoice {invoice}.")
        if (amount := change.correction.amount or unpaid) > unpaid:
            raise UserError(f"Only {dollars(unpaid)} is unpaid on invoice {invoice}, not {dollars(amount)}.")
        books.apply(invoice, amount, PaidBy.WRITE_OFF, accounts.written_off(invoice.participant.code))
    change.moved(amount)
    change.say(
        f"The operator bears {dollars(amount)} of {invoice.participant}'s invoice {invoice}, "
        f"which leaves {dollars(unpaid - amount)} unpaid."
    )
    payment_arrived.send(Payment, market=change.market, counter_parties=[invoice.participant.counter_party])
