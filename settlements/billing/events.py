"""Billing's events."""

from collections.abc import Sequence
from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver

from settlements.billing.models import Application, CollateralMovement, Invoice, PaidBy, Payment
from settlements.billing.services import Books
from settlements.billing.signals import invoices_issued, invoices_paid, payments_booked
from settlements.kernel.money import dollars
from settlements.notices.feed import News, announce


def invoice_news(type: str, invoice: Invoice, subject: str, key: str = "", **data: Any) -> News:
    participant = invoice.participant
    data = {"invoice": invoice.number, "participant": participant.code, "stream": invoice.stream, **data}
    return News(type, participant.counter_party_id, invoice.number, subject, invoice, data, key)


@receiver(invoices_issued)
def announce_invoices(books: Books, invoices: Sequence[Invoice], **_: Any) -> None:
    announce(books.market, map(_issued, invoices), books.date)


@receiver(payments_booked)
def announce_payments(books: Books, payments: Sequence[Payment], **_: Any) -> None:
    announce(books.market, map(_received, payments), books.date)


@receiver(invoices_paid)
def announce_payouts(books: Books, applications: Sequence[Application], **_: Any) -> None:
    announce(books.market, map(_paid_out, payouts_among(applications)), books.date)


@receiver(post_save, sender=CollateralMovement)
def announce_refusal(instance: CollateralMovement, **_: Any) -> None:
    if instance.refusal:
        amount, reference = -instance.amount, instance.reference
        subject = f"Withdrawal {reference} of {dollars(amount)} is refused"
        data = {"amount": amount, "kind": instance.kind, "date": instance.date, "reason": instance.refusal}
        news = News("withdrawal.refused", instance.counter_party_id, reference, subject, instance, data)
        announce(instance.market, [news._replace(body=instance.refusal)], instance.taken)


def payouts_among(applications: Sequence[Application]) -> list[Application]:
    return [one for one in applications if one.source == PaidBy.PAYOUT and one.amount < 0]


def _issued(invoice: Invoice) -> News:
    owed = f"{dollars(abs(invoice.amount))} owed {'to' if invoice.amount >= 0 else 'by'} the operator"
    subject = (
        f"{invoice.stream} invoice {invoice.number} for {invoice.participant}: {owed}, due {invoice.due}"
    )
    return invoice_news("invoice.issued", invoice, subject, amount=invoice.amount, due=invoice.due)


def _received(payment: Payment) -> News:
    participant, reference = payment.participant, payment.reference
    subject = f"Payment {reference} of {dollars(payment.amount)} from {participant.code} is booked"
    data = {
        "participant": participant.code,
        "amount": payment.amount,
        "date": payment.date,
        "invoice": payment.invoice_number or None,
    }
    return News("payment.received", participant.counter_party_id, reference, subject, payment, data)


def _paid_out(payout: Application) -> News:
    invoice = payout.invoice
    subject = f"Payout of {dollars(-payout.amount)} to {invoice.participant} on invoice {invoice.number}"
    return invoice_news(
        "payout.made", invoice, subject, str(payout.pk), amount=-payout.amount, withheld=invoice.withheld
    )
