"""The default process's events. A creditor is never told who left it short."""

from collections.abc import Sequence
from datetime import date

from settlements.billing.events import invoice_news, payouts_among
from settlements.billing.models import Application, Cycle, Invoice
from settlements.billing.services import Books
from settlements.defaults.models import Case, Cut, UpliftSet
from settlements.kernel.money import dollars
from settlements.notices.feed import News, announce
from settlements.notices.services import Letter, notify_all
from settlements.store.snapshot import in_snapshot


def announce_short_payments(books: Books, cycle: Cycle, unpaid: Sequence[Invoice]) -> None:
    """After the waterfall: tell those who are still short, and the creditors who are cut for it."""
    if short := [invoice for invoice in unpaid if invoice.outstanding]:
        announce(books.market, (_short_paid(invoice, books.date) for invoice in short), books.date)
        announce_cuts(books, cycle)


def announce_cuts(books: Books, cycle: Cycle | None) -> None:
    """A cut that has not changed since it was announced is a repeat, and is not written again."""
    if cycle and not in_snapshot():
        cuts = Cut.objects.filter(shortfall__cycle=cycle, short__gt=0).select_related("invoice__participant")
        announce(books.market, map(_cut, cuts.defer("explanation").order_by("invoice")), books.date)


def notify_recoveries(books: Books, applications: Sequence[Application]) -> None:
    """Give notice of the part of each payout that had been cut, and has been made good since."""
    if in_snapshot() or not (payouts := payouts_among(applications)):
        return
    found = Cut.objects.filter(invoice__in=[one.invoice_id for one in payouts])
    cuts, letters = dict(found.values_list("invoice", "amount")), []
    for payout in (one for one in payouts if one.invoice_id in cuts):
        invoice = payout.invoice
        beyond_the_cut = cuts[invoice.pk] + invoice.outstanding
        if (amount := min(-payout.amount, beyond_the_cut)) <= 0:
            continue
        subject = f"{dollars(amount)} that was cut from invoice {invoice.number} is paid"
        body = (
            f"Money has come in for the short payment that cut invoice {invoice.number}, and "
            f"{invoice.participant} is paid {dollars(amount)} of it. "
            f"Still short: {dollars(invoice.withheld)}."
        )
        news = invoice_news("", invoice, subject, amount=amount, withheld=invoice.withheld)
        reference = f"{invoice.number}/{books.date}/{-invoice.paid:.2f}"
        party = invoice.participant.counter_party
        letters.append(Letter(party, "recovery", reference, subject, body, invoice, news.data))
    notify_all(books.market, letters, books.date)


def announce_default(case: Case, key: str, day: date | None = None, *, withdrawn: bool = False) -> None:
    """The market hears who is in default, but not what it owes."""
    party = case.counter_party
    type, what = ("default.retracted", "is withdrawn") if withdrawn else ("default.announced", "is declared")
    subject, data = f"Default {case} of {party} {what}", {"default": case.reference, "defaulter": party.code}
    announce(party.market, [News(type, None, case.reference, subject, case, data, key, public=True)], day)


def announce_uplift(uplift_set: UpliftSet) -> None:
    number, amount = uplift_set.number, uplift_set.amount
    subject, data = f"Uplift set {number} of {dollars(amount)} is issued", {"set": number, "amount": amount}
    news = News("uplift.issued", None, str(number), subject, uplift_set, data, public=True)
    announce(uplift_set.market, [news], uplift_set.date)


def _short_paid(invoice: Invoice, day: date) -> News:
    short = invoice.outstanding
    subject = f"Invoice {invoice.number} of {invoice.participant} is short by {dollars(short)}"
    return invoice_news("invoice.short_paid", invoice, subject, f"{invoice.number}/{day}", amount=short)


def _cut(cut: Cut) -> News:
    invoice = cut.invoice
    subject = (
        f"The payout to {invoice.participant} on invoice {invoice.number} is cut by {dollars(cut.short)}"
    )
    key = f"{invoice.number}/{cut.amount}/{cut.short}"
    news = invoice_news("payout.cut", invoice, subject, key, amount=cut.short, owed=-invoice.amount)
    return news._replace(about=cut)
