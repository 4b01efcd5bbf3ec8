"""How `undo_import` takes back what the imports of a move have made."""

from django.db.models import QuerySet

from settlements.billing import accounts
from settlements.billing.accounts import OPENING
from settlements.billing.correcting import Change, undoes
from settlements.billing.models import OPEN, Invoice, Item, PaidBy
from settlements.billing.services import Books
from settlements.billing.services.reversals import reverse_payments
from settlements.billing.signals import collateral_moved
from settlements.collateral.services.register import unregistered
from settlements.defaults.models import Breach
from settlements.defaults.services.waivers import waive_breach
from settlements.kernel.money import dollars, total
from settlements.kernel.months import ONE_DAY
from settlements.ledger.services import balance, journals_of, reverse
from settlements.moving.models import OpeningBalance


@undoes(Invoice)
def undo_open_invoices(change: Change, invoices: QuerySet[Invoice]) -> None:
    """An invoice is never removed, so each is closed against the opening account, and keeps its number."""
    since = change.market.applications.filter(invoice__in=invoices).exclude(source=PaidBy.EARLIER)
    for invoice in invoices.filter(pk__in=since.values("invoice")).order_by("number"):
        change.cannot(f"Money has moved on invoice {invoice} since it came in.")
    with Books(change.market, correction=change.correction) as books:
        closed = []
        for invoice in books.invoices(invoices.filter(OPEN).exclude(pk__in=since.values("invoice"))):
            if invoice.withheld or (invoice.outstanding > 0 and invoice.cycle.closed):
                change.cannot(f"Invoice {invoice} is part of a short payment.")
                continue
            closed.append(f"Invoice {invoice}, with {dollars(invoice.outstanding)} open, is cancelled.")
            books.apply(
                invoice, invoice.outstanding, PaidBy.EARLIER, OPENING, day=change.market.start - ONE_DAY
            )
    change.say_each(closed, "invoices are cancelled")
    _recalculate(change)


@undoes(OpeningBalance)
def undo_opening_balances(change: Change, balances: QuerySet[OpeningBalance]) -> None:
    rows, market = list(balances.filter(undone=None).order_by("account")), change.market
    rest = {accounts.collateral(*whose): amount for whose, amount in unregistered(market).items()}
    for row in rows:
        if row.account.startswith(accounts.COLLATERAL) and balance(market, row.account) > row.amount:
            change.cannot(f"Some of {row.account} has been drawn or released since.")
        elif rest.get(row.account, -row.amount) < -row.amount:
            change.cannot(f"Instruments are on file for {row.account}. Undo their import first.")
        for journal in journals_of(row):
            reverse(journal, change.reason, cause=change.correction)
    if credits := [row.payment_id for row in rows if row.payment_id]:
        reverse_payments(change, market.payments.filter(pk__in=credits))
    balances.filter(undone=None).update(undone=change.date)
    change.say_each([f"{row}, {dollars(row.amount)}, is reversed." for row in rows], "balances are reversed")
    _recalculate(change)


@undoes(Item)
def undo_earlier_lines(change: Change, lines: QuerySet[Item]) -> None:
    for line in lines.exclude(invoice=None).select_related("invoice").order_by("reference"):
        change.cannot(f"The line {line.reference} is on invoice {line.invoice}.")
    standing = lines.filter(invoice=None, cancelled=None)
    if amounts := list(standing.values_list("amount", flat=True)):
        change.say(f"{len(amounts):,} lines, of {dollars(total(amounts))} in all, are cancelled.")
        standing.update(cancelled=change.date)
        _recalculate(change)


@undoes(Breach)
def undo_late_payments(change: Change, breaches: QuerySet[Breach]) -> None:
    for breach in breaches.filter(waived_on=None).order_by("-date", "counter_party__code", "reference"):
        breach.refresh_from_db()
        waive_breach(change, breach)


def _recalculate(change: Change) -> None:
    parties = list(change.market.counter_parties.order_by("code"))
    collateral_moved.send(OpeningBalance, market=change.market, counter_parties=parties)
