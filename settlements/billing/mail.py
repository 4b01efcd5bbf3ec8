"""Invoices go out by e-mail. An invoice is its own record, so one that is not mailed makes no notice."""

from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver

from settlements.billing.models import Cycle, Invoice
from settlements.billing.services import Books
from settlements.billing.signals import invoices_issued
from settlements.kernel.money import dollars
from settlements.notices.models import Notice
from settlements.notices.services import Attachment, attachment, notify, sends_mail

INVOICE = "invoice"


@receiver(invoices_issued)
def mail_invoices(
    sender: Any, books: Books, cycle: Cycle, invoices: Sequence[Invoice], **kwargs: Any
) -> None:
    if not sends_mail(books.market):
        return
    reachable = {party.code: party for party in books.market.counter_parties.exclude(email="")}
    for invoice in invoices:
        if party := reachable.get(invoice.counter_party_code):
            subject = f"{invoice.stream} invoice {invoice.number} for {invoice.participant}"
            payer = "to" if invoice.amount >= 0 else "by"
            body = (
                f"{subject}, issued on {invoice.issued}, is attached.\n\n"
                f"Owed {payer} the operator: {dollars(abs(invoice.amount))}\nDue: {invoice.due}\n"
            )
            notify(party, INVOICE, invoice.number, subject, body, date=invoice.issued)


@attachment(INVOICE)
def invoice_document(notice: Notice) -> Attachment:
    from settlements.billing.documents import invoices_pdf  # fpdf2 is slow to load

    content = invoices_pdf(notice.market.invoices.filter(number=notice.reference))
    return f"{notice.reference}.pdf", content, "application/pdf"
