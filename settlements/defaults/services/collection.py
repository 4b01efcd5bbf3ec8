"""Taking what a Counter-Party has with the operator, for what it owes: collateral, then set-off."""

import logging
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from django.db.models import F, Q, QuerySet

from settlements.billing.accounts import prepaid
from settlements.billing.models import OPEN, Application, Invoice, PaidBy, Payment
from settlements.billing.services import Books, collateral_by_kind
from settlements.defaults import accounts
from settlements.defaults.models import Debt, Event
from settlements.defaults.rulebook import DRAW_LATER_COLLATERAL, EARLIEST_FIRST
from settlements.defaults.rules.waterfall import in_order
from settlements.defaults.services.queries import debtors
from settlements.defaults.services.recoveries import Due, pay_due
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, total
from settlements.markets.models import CounterParty, Market

logger = logging.getLogger(__name__)

Dues = Mapping[int, Sequence[Due]]  # by Counter-Party id, earliest first


def overdue_invoices(market: Market) -> QuerySet[Invoice]:
    return market.invoices.filter(OPEN, amount__gt=0, cycle__closed=True)


def uninvoiced_debts(market: Market) -> QuerySet[Debt]:
    return Debt.objects.filter(case__market=market, outstanding__gt=0, invoice=None)


def require_no_debt(party: CounterParty) -> None:
    if debt := Debt.objects.filter(case__counter_party=party, outstanding__gt=0).first():
        raise UserError(f"{party} still owes money in default {debt.case}.")


def dues_of(books: Books, parties: Collection[int]) -> Dues:
    dues: dict[int, list[Due]] = defaultdict(list)
    debts = uninvoiced_debts(books.market).filter(case__counter_party__in=parties)
    for debt in debts.select_related("case__counter_party").order_by("pk"):
        dues[debt.case.counter_party_id].append(debt)
    for invoice in books.invoices(
        overdue_invoices(books.market).filter(participant__counter_party__in=parties)
    ):
        dues[invoice.participant.counter_party_id].append(invoice)
    for owed in dues.values():
        owed.sort(key=lambda due: due.due if isinstance(due, Invoice) else due.date)
    return dues


def fill(amount: Decimal, dues: Iterable[Due]) -> Iterator[tuple[Due, Decimal]]:
    return in_order(amount, ((due, due.outstanding) for due in dues))


def draw_collateral(books: Books, invoices: Sequence[Invoice]) -> list[Application]:
    books.write()
    held = collateral_by_kind(books.market, {invoice.participant.counter_party.code for invoice in invoices})
    draws = []
    for invoice in invoices:
        draws += books.draw_collateral(invoice, held.get(invoice.participant.counter_party.code, {}))
    return draws


def set_off(books: Books, dues: Dues, *, only_due: bool) -> Decimal:
    """Use what its participants have prepaid, then what the operator owes them and is not itself short of."""
    before = _unpaid(dues)
    for payment in _credit(books, dues).select_related("participant").order_by("date", "reference"):
        _spend(books, payment, dues[payment.participant.counter_party_id])
    for credit in books.invoices(_owed(books.market, dues, only_due)):
        for due, amount in fill(credit.payable, dues[credit.participant.counter_party_id]):
            if isinstance(due, Invoice):
                books.set_off(credit, due, amount)
                continue
            books.apply(credit, -amount, PaidBy.SET_OFF, accounts.SET_OFF)
            pay_due(books, due, amount, PaidBy.SET_OFF, accounts.SET_OFF, f"set-off of invoice {credit}")
    return before - _unpaid(dues)


def collect(books: Books) -> Decimal:
    """Apply debtors' collateral and credits to their earliest debts. Returns what was set off."""
    market = books.market
    if not (owing := debtors(market)):
        return ZERO
    if books.rules[DRAW_LATER_COLLATERAL]:
        # Only for invoices: an opening debt is stated after collateral, and a loss falls on the operator.
        held = collateral_by_kind(market, owing.values())
        if codes := [code for code, kinds in held.items() if any(kinds.values())]:
            secured = overdue_invoices(market).filter(participant__counter_party__code__in=codes)
            draw_collateral(books, books.invoices(secured))
    books.flush()
    party = "participant__counter_party"
    holding = _credit(books, owing).values_list(party).union(_owed(market, owing, True).values_list(party))
    parties = [party_id for (party_id,) in holding]
    taken = set_off(books, dues_of(books, parties), only_due=True) if parties else ZERO
    books.flush()
    return taken


def note_paused(books: Books, why: str, once: bool = False) -> None:
    """Say, in the log and in each case that has money left to set off, that collection stopped early."""
    market, memo = books.market, f"Collection is paused until the next close: {why}."
    waiting = _owed(market, debtors(market), True).values("participant__counter_party")
    cases = market.default_cases.filter(closed_on=None, counter_party__in=waiting)
    said = Event.objects.filter(kind=Event.Kind.HELD, memo=memo, **({} if once else {"date": books.date}))
    for case in cases.exclude(pk__in=said.values("case")):
        case.events.create(date=books.date, kind=Event.Kind.HELD, memo=memo)
        logger.warning("%s, %s, default %s. %s", market, books.date, case, memo)


def route_payments(books: Books, payments: Sequence[Payment]) -> None:
    """Send payments to their payers' earliest debts, before billing uses them on invoices not yet due."""
    parties = debtors(books.market).keys() & {payment.participant.counter_party_id for payment in payments}
    if not parties:
        return
    dues = dues_of(books, parties)
    others = []
    for payment in payments:
        owed = dues.get(payment.participant.counter_party_id, ())
        own = [due for due in owed if isinstance(due, Debt) or due.participant_id == payment.participant_id]
        named = [due for due in own if isinstance(due, Invoice) and due.number == payment.invoice_number]
        if named or (own and not payment.invoice_number):
            _spend(books, payment, owed if books.rules[EARLIEST_FIRST] else [*named, *own])
        elif books.rules[EARLIEST_FIRST]:
            others.append((payment, owed))
    # Money sent for something else is taken last, so that it stays put if the debts came with it.
    for payment, owed in others:
        _spend(books, payment, owed)


def _unpaid(dues: Dues) -> Decimal:
    return total(due.outstanding for owed in dues.values() for due in owed)


def _spend(books: Books, payment: Payment, dues: Sequence[Due]) -> None:
    for due, amount in fill(payment.unapplied, dues):
        if isinstance(due, Invoice) and due.participant_id == payment.participant_id:
            books.pay(due, payment)
        else:
            account, how = prepaid(payment.participant.code), f"payment {payment.reference}"
            pay_due(books, due, books.spend(payment, amount), PaidBy.SET_OFF, account, how, payment)


def _credit(books: Books, parties: Collection[int]) -> QuerySet[Payment]:
    books.write()
    return books.market.payments.filter(unapplied__gt=0, participant__counter_party__in=parties)


def _owed(market: Market, parties: Collection[int], only_due: bool) -> QuerySet[Invoice]:
    credits = market.invoices.filter(OPEN, amount__lt=F("paid") - F("withheld"))
    return credits.filter(Q(cycle__closed=True) if only_due else Q(), participant__counter_party__in=parties)
