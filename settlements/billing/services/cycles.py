"""Due dates and payouts."""

from collections.abc import Sequence

from django.db.models import F

from settlements.billing import accounts
from settlements.billing.models import ARRIVED, OPEN, Cycle, Invoice, PaidBy
from settlements.billing.ports import DEFAULT_PROCESS, PAYOUT_GUARDS
from settlements.billing.rulebook import ASSUME_PAID
from settlements.billing.services.books import Books
from settlements.billing.signals import cycle_due
from settlements.jobs.services import Day


def close_cycles(day: Day) -> None:
    """A due date that has since become a holiday closes on the next day on which money can move."""
    take_up_reopened(day)
    if not day.calendars.both.is_open(day.date):
        return
    market = day.market
    for cycle in market.cycles.filter(closed=False, due__lte=day.date).order_by("issued", "stream"):
        with Books(market, day) as books:
            owing = books.invoices(cycle.invoices.filter(amount__gt=F("paid")))
            _assume_paid(books, owing)
            cycle.closed = True
            cycle.save(update_fields=["closed"])
            unpaid = [invoice for invoice in owing if invoice.outstanding]
            DEFAULT_PROCESS.get().close_cycle(books, cycle, unpaid)
            cycle_due.send(Cycle, books=books, cycle=cycle, unpaid=unpaid)


def take_up_reopened(day: Day) -> None:
    """Run the waterfall on past due invoices that today's corrections have opened again."""
    market = day.market
    if not market.corrections.filter(booked=day.date).exists():
        return
    reversals = market.applications.filter(correction__booked=day.date, reverses__isnull=False)
    reopened = market.invoices.filter(pk__in=reversals.values("invoice"), amount__gt=F("paid"))
    cycles = market.cycles.filter(closed=True, pk__in=reopened.values("cycle"))
    for cycle in cycles.order_by("issued", "stream"):
        with Books(market, day) as books:
            owing = books.invoices(reopened.filter(cycle=cycle))
            _assume_paid(books, owing)
            DEFAULT_PROCESS.get().take_up(books, cycle, [one for one in owing if one.outstanding])


def _assume_paid(books: Books, owing: Sequence[Invoice]) -> None:
    if len(owing) > 0 and books.rules[ASSUME_PAID]:
        numbers = [invoice.number for invoice in owing]
        naming = books.market.payments.filter(ARRIVED, invoice_number__in=numbers, reversed_by=None)
        named = set(naming.exclude(invoice_number="").values_list("invoice_number", "participant"))
        for invoice in owing:
            if (invoice.number, invoice.participant_id) not in named:
                books.apply(invoice, invoice.outstanding, PaidBy.ASSUMED, accounts.CASH)
    books.flush()


def pay_creditors(day: Day) -> None:
    """Pay all that the operator owes on cycles whose turn has come, less what is withheld."""
    if not day.calendars.both.is_open(day.date):
        return
    owed = day.market.invoices.filter(OPEN, amount__lt=F("paid") - F("withheld"))
    # A due date that a holiday has moved takes its payout along.
    owed = owed.filter(cycle__due__lte=day.calendars.overdue_through(day.date))
    with Books(day.market, day) as books:
        invoices = books.invoices(owed.filter(cycle__closed=True, cycle__pay_on__lte=day.date))
        if not invoices:
            return
        held = {party for guard in PAYOUT_GUARDS.get() for party in guard.parties_not_to_pay(day.market)}
        for invoice in invoices:
            if invoice.participant.counter_party_id not in held:
                books.pay_out(invoice)
