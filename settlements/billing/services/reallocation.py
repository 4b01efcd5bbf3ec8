"""After a reversal, later payments go where they would have gone had the reversed one never come."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal

from django.db.models import Q

from settlements.billing.models import STANDING, Application, Invoice, PaidBy, Payment
from settlements.billing.ports import DEFAULT_PROCESS, PAYOUT_GUARDS
from settlements.billing.services.books import Books
from settlements.billing.services.payments import is_still_to_come
from settlements.kernel.money import ZERO

Shares = dict[tuple[Payment, Invoice], Decimal]


def reallocate(books: Books, undone: Sequence[Application], payers: Collection[int]) -> None:
    """`undone` of these `payers` were just reversed. Only invoices not yet paid out take part."""
    market = books.market
    recent = market.invoices.filter(amount__gt=0, cycle__pay_on__gte=books.date)
    invoices = {one.pk: one for one in books.invoices(recent.filter(participant__in=payers))}
    first: dict[int, int] = {}
    for one in (one for one in undone if one.invoice_id in invoices):
        first.setdefault(invoices[one.invoice_id].participant_id, one.pk)
    if not first:
        return
    later = market.applications.filter(
        STANDING, source=PaidBy.PAYMENT, invoice__in=recent.filter(participant__in=first)
    )
    movable = [one for one in later.order_by("pk") if one.pk > first[invoices[one.invoice_id].participant_id]]
    spendable = market.payments.filter(
        Q(unapplied__gt=0) | Q(pk__in={one.payment_id for one in movable}),
        participant__in=first,
        reversed_by=None,
    )
    payments = {one.pk: one for one in spendable.select_related("participant").order_by("date", "reference")}

    now: Shares = defaultdict(Decimal)
    for one in movable:
        now[payments[one.payment_id or 0], invoices[one.invoice_id]] += one.amount
    wanted = _as_they_arrived(books, list(payments.values()), list(invoices.values()), now)
    moved = {pair for pair in {*now, *wanted} if now.get(pair) != wanted.get(pair)}
    books.unapply(
        [one for one in movable if (payments[one.payment_id or 0], invoices[one.invoice_id]) in moved],
        payments,
    )
    for (payment, invoice), amount in wanted.items():
        if (payment, invoice) in moved:
            books.pay(invoice, payment, amount)


def route_again(books: Books, undone: Sequence[Payment]) -> set[int]:
    """Where a payment had repaid a debt or collateral since the last payouts, the others since then now do.

    Returns their ids, for `use_credit` to treat them as new.
    """
    market, process = books.market, DEFAULT_PROCESS.get()
    last_payouts = books.day.calendars.both.add(books.date, -1)
    if not (recent := [payment for payment in undone if payment.taken and payment.taken > last_payouts]):
        return set()
    debtors = {party for guard in PAYOUT_GUARDS.get() for party in guard.parties_not_to_pay(market)}
    parties = {
        one.participant.counter_party_id
        for one in recent
        if one.restored or one.recovered or one.participant.counter_party_id in debtors
    }
    others = market.payments.filter(
        taken__gt=last_payouts, reversed_by=None, participant__counter_party__in=parties
    )
    found = others.select_related("participant__counter_party").order_by("date", "reference")
    if payments := {payment.pk: payment for payment in found}:
        applied = market.applications.filter(STANDING, payment__in=others)
        books.invoices(Invoice.objects.filter(pk__in=applied.values("invoice")))
        books.unapply(list(applied.order_by("pk")), payments)
        process.route_payments(books, list(payments.values()))
    return set(payments)


def _as_they_arrived(
    books: Books, payments: Sequence[Payment], invoices: Sequence[Invoice], movable: Shares
) -> Shares:
    """Day by day, as `use_credit` does: the invoice named first, and then the oldest."""
    left = {payment: payment.unapplied for payment in payments}
    room = {invoice: invoice.outstanding for invoice in invoices}
    for (payment, invoice), amount in movable.items():
        left[payment] += amount
        room[invoice] += amount
    own: dict[int, list[Invoice]] = defaultdict(list)
    for invoice in invoices:
        own[invoice.participant_id].append(invoice)
    shares: Shares = {}
    days = {payment.taken or date.max for payment in payments} | {invoice.issued for invoice in invoices}
    for day in sorted(days):
        arrived = [payment for payment in payments if left[payment] and (payment.taken or date.max) <= day]
        for by_name in (True, False):
            for payment in arrived:
                if day == books.date and is_still_to_come(books.market, payment.invoice_number):
                    continue
                for invoice in own[payment.participant_id]:
                    fits = invoice.issued <= day and (not by_name or invoice.number == payment.invoice_number)
                    if fits and (amount := min(left[payment], room[invoice])):
                        shares[payment, invoice] = shares.get((payment, invoice), ZERO) + amount
                        left[payment] -= amount
                        room[invoice] -= amount
    return shares
