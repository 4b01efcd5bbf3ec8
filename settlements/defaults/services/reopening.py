"""Debts that come back when the money that had paid them is reversed."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal

from settlements.billing.accounts import PREPAID
from settlements.billing.models import Application, Invoice, Payment
from settlements.billing.services import Books
from settlements.defaults import accounts
from settlements.defaults.models import Breach, Case, Claim, Debt, Event, Plan, Shortfall
from settlements.defaults.services.cases import open_cases, reopen
from settlements.defaults.services.news import announce_cuts
from settlements.defaults.services.shortfalls import carry, deepen_shortfall, take_back_relief
from settlements.kernel.money import ZERO, total
from settlements.ledger.models import Entry
from settlements.markets.models import CounterParty
from settlements.store import insert_all


def reopen_invoice_debts(
    books: Books, debts: Sequence[Debt], reversals: Sequence[Application], apart: Mapping[int, Decimal]
) -> None:
    """Raise each debt to what is now unpaid on its invoice. `apart` is what is no ordinary debt of that."""
    undone: dict[int, list[Application]] = defaultdict(list)
    for reversal in reversals:
        undone[reversal.invoice_id].append(reversal)
    for debt in debts:
        own = undone[debt.invoice_id or 0]
        invoice = own[0].invoice
        if (more := invoice.outstanding - debt.outstanding - debt.apart) <= 0:
            continue
        ordinary = max(ZERO, min(more, invoice.outstanding - apart[invoice.pk] - debt.outstanding))
        debt.apart += more - ordinary
        debt.save(update_fields=["apart"])
        came_later = (one for one in own if ((one.payment and one.payment.taken) or one.date) > debt.date)
        _raise(books, debt, ordinary, -total(one.amount for one in came_later), invoice)


def reverse_repayments(books: Books, payments: Sequence[Payment]) -> dict[int, Decimal]:
    """Undo what these payments repaid of debts that are on no invoice. Returns that, by payment id."""
    ids = {payment.reference: payment.pk for payment in payments}
    entries = Entry.objects.filter(
        journal__market=books.market,
        journal__cause_type=Debt._meta.label_lower,
        journal__reverses=None,
        account__code__startswith=PREPAID,
    )
    by_payment, by_debt = (defaultdict[int, Decimal](Decimal) for _ in range(2))
    own = [entry for entry in entries.select_related("journal").order_by("pk") if entry.memo in ids]
    for entry in own:
        by_payment[ids[entry.memo]] += entry.amount
        by_debt[entry.journal.cause_id or 0] += entry.amount
    books.reverse([(entry.journal, entry.journal.cause) for entry in own])
    for debt in Debt.objects.filter(pk__in=by_debt).order_by("date", "pk"):
        _raise(books, debt, by_debt[debt.pk], by_debt[debt.pk], None)
    return by_payment


def open_debt(books: Books, party: CounterParty, amount: Decimal, account: str) -> None:
    """`party` was paid `amount` out of `account`, from money that turns out never to have been there."""
    case = open_cases(books.market, [party], books.date, books.date)[party.pk]
    memo = f"Paid out of money that was reversed by {books.correction}."
    event = case.events.create(date=books.date, kind=Event.Kind.SHORT_PAID, amount=amount, memo=memo)
    entries = {accounts.debt(party.code): amount, account: -amount}
    books.post("reversed_debt", entries, str(case), key=(party.code,), cause=event)
    carry(books, case, Debt.Kind.REVERSED, books.date, amount)


def _raise(books: Books, debt: Debt, amount: Decimal, recovered: Decimal, invoice: Invoice | None) -> None:
    """`recovered` of `amount` had been paid after the debt arose. The rest was never part of it."""
    if not amount:
        return
    recovered = min(recovered, amount, debt.amount - debt.outstanding)
    case = _open_case(books, Case.objects.get(pk=debt.case_id))
    if not invoice and case.counter_party_id != debt.case.counter_party_id:  # it was merged since
        old, new = (accounts.debt(one.counter_party.code) for one in (debt.case, case))
        books.post_correction({old: -amount, new: amount}, str(debt), debt)
    counted = recovered if case.pk == debt.case_id else ZERO
    memo = f"{f'Invoice {invoice}' if invoice else debt} is owed again, by {books.correction}."
    amounts = {Event.Kind.RECOVERED: -counted, Event.Kind.SHORT_PAID: amount - counted}
    insert_all(
        [Event(case=case, date=books.date, kind=k, amount=v, memo=memo) for k, v in amounts.items() if v]
    )
    debt.case, debt.amount, debt.outstanding = (
        case,
        debt.amount + amount - recovered,
        debt.outstanding + amount,
    )
    debt.save(update_fields=["case", "amount", "outstanding"])
    Breach.objects.filter(pk=debt.breach_id or 0).update(cured_on=None)

    parts: dict[Shortfall, Decimal] = defaultdict(Decimal)
    for shortfall in Shortfall.objects.filter(pk__in=debt.claims.values("shortfall")).order_by(
        "-date", "-pk"
    ):
        parts[shortfall] += take_back_relief(books, shortfall, recovered - total(parts.values()))
    cycle = invoice.cycle if invoice else None
    for shortfall, part in deepen_shortfall(books, cycle, amount - total(parts.values())).items():
        parts[shortfall] += part
    announce_cuts(books, cycle)
    insert_all(
        [
            Claim(debt=debt, holder=Claim.Holder.SHORT, shortfall=shortfall, origin=case, amount=part)
            for shortfall, part in parts.items()
            if part
        ]
    )


def _open_case(books: Books, case: Case) -> Case:
    """The debt's own case, opened again if need be, unless its Counter-Party has had a newer one opened."""
    if successor := case.counter_party.merged_into:
        return open_cases(books.market, [successor], books.date, books.date)[successor.pk]
    if case.closed_on:
        if newer := case.counter_party.default_cases.filter(closed_on=None).first():
            return newer
        reopen(case, books.date, "A payment that had settled it is reversed.")
    # A plan that the reversed money had completed is judged again at the next close.
    if (plan := case.plans.order_by("date", "reference").last()) and plan.status == Plan.Status.COMPLETED:
        case.plans.filter(pk=plan.pk).update(status=Plan.Status.KEPT, ended_on=None)
    return case
