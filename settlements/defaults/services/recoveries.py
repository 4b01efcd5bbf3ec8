"""Money that repays a debt, and its way to those who are out of pocket for it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from settlements.billing.models import Application, Invoice, PaidBy, Payment
from settlements.billing.ports import INSTRUMENT_REGISTER
from settlements.billing.services import Books
from settlements.defaults import accounts
from settlements.defaults.models import Claim, Debt, Event
from settlements.defaults.ports import SEPARATE_DEBTS
from settlements.defaults.rules.waterfall import by_tiers, in_order
from settlements.defaults.services.cases import settle_up
from settlements.defaults.services.funds import restore
from settlements.defaults.services.queries import any_debt_on
from settlements.defaults.services.refunds import WAITING, Tiers, return_uplift, unpaid_uplift
from settlements.defaults.services.reopening import reopen_invoice_debts
from settlements.defaults.services.shortfalls import make_good
from settlements.kernel.money import ZERO, total
from settlements.markets.models import Market
from settlements.store import insert_all, update_all

Holder = Claim.Holder
Due = Invoice | Debt  # an overdue invoice, or a debt that is on none


def set_apart(market: Market, unpaid: Mapping[Invoice, Decimal]) -> dict[int, Decimal]:
    """By invoice id, the part of what is unpaid that stays out of the default process."""
    parts: dict[int, Decimal] = defaultdict(lambda: ZERO)
    if not unpaid:
        return parts
    for separate in SEPARATE_DEBTS.get():
        for invoice_id, part in separate.set_apart(market, unpaid).items():
            parts[invoice_id] += part
    return parts


def pay_due(
    books: Books,
    due: Due,
    amount: Decimal,
    source: str,
    account: str,
    how: str,
    payment: Payment | None = None,
) -> None:
    """Pay from `account`. What an invoice gets is followed up when the books are flushed."""
    if isinstance(due, Invoice):
        books.apply(due, amount, source, account, payment=payment)
    elif amount:
        paid = pay_uninvoiced(books, due, amount, source, account, payment)
        recover(books, {due.pk: paid}, Event.Kind.RECOVERED, how)


def pay_uninvoiced(
    books: Books, debt: Debt, amount: Decimal, source: str, account: str, payment: Payment | None = None
) -> Decimal:
    """The entry on `account` names the `payment`, if it is one, so that a reversal can find it."""
    journal = books.journal(source, str(debt), key=debt.journal_key, cause=debt)
    journal.add({account: amount}, payment.reference if payment else str(debt))
    journal.add({accounts.debt(debt.case.counter_party.code): -amount}, str(debt))
    debt.outstanding -= amount  # only so that the caller's copy keeps up; `recover` stores it
    return amount


def follow_applications(books: Books, applications: Sequence[Application]) -> None:
    """Treat whatever has been paid into short-paid invoices as a recovery, and follow any reversals."""
    if reversals := [one for one in applications if one.reverses_id]:
        invoices = {one.invoice_id: one.invoice for one in reversals}
        debts = list(Debt.objects.filter(invoice__in=invoices).order_by("date", "invoice__number"))
        unpaid = {one: one.outstanding for one in (invoices[debt.invoice_id or 0] for debt in debts)}
        reopen_invoice_debts(books, debts, reversals, set_apart(books.market, unpaid))
    late = [one for one in applications if one.amount > 0 and one.invoice.due <= books.date]
    if not late or not any_debt_on({one.invoice_id for one in late}):
        return
    ways: dict[int, dict[str, None]] = defaultdict(dict)
    instruments = INSTRUMENT_REGISTER.get().drawn_on(books, late)
    for one in late:
        by_payment = one.payment and one.source == PaidBy.PAYMENT and f"payment {one.payment.reference}"
        way = by_payment or one.get_source_display().lower()
        if one.source == PaidBy.COLLATERAL and (named := instruments.get(one.invoice_id)):
            way += f" ({', '.join(named)})"
        ways[one.invoice_id][way] = None
    written_off = all(one.source == PaidBy.WRITE_OFF for one in late)
    kind = Event.Kind.WRITTEN_OFF if written_off else Event.Kind.RECOVERED
    repaid = repaid_on(books, [one.invoice for one in late])
    how = {debt.pk: ", ".join(ways[debt.invoice_id or 0]) for debt in repaid}
    recover(books, {debt.pk: amount for debt, amount in repaid.items()}, kind, how)


def repaid_on(books: Books, invoices: Sequence[Invoice]) -> dict[Debt, Decimal]:
    """How far these invoices' debts have yet to fall, to match what is now unpaid on them."""
    by_id = {invoice.pk: invoice for invoice in invoices}
    debts = Debt.objects.filter(invoice__in=by_id, outstanding__gt=0).order_by("pk") if by_id else ()
    pairs = [(debt, by_id[debt.invoice_id or 0]) for debt in debts]
    mixed = [(debt, invoice) for debt, invoice in pairs if debt.apart]
    parts = set_apart(books.market, {invoice: invoice.outstanding for _, invoice in mixed})
    for debt, invoice in mixed:
        least = max(ZERO, invoice.outstanding - debt.outstanding)
        debt.apart = max(least, min(parts[invoice.pk], debt.apart, invoice.outstanding))
    update_all([debt for debt, _ in mixed], ["apart"])
    fallen = {debt: debt.outstanding + debt.apart - invoice.outstanding for debt, invoice in pairs}
    return {debt: amount for debt, amount in fallen.items() if amount}


def recover(books: Books, amounts: Mapping[int, Decimal], kind: str, how: str | Mapping[int, str]) -> None:
    """Lower each debt, by id, and pass the money on: to those short, those charged uplift, then the fund."""
    if not amounts:
        return
    debts = list(Debt.objects.filter(pk__in=amounts).select_related("invoice").order_by("date", "pk"))
    claims: dict[int, list[Claim]] = defaultdict(list)
    for claim in Claim.objects.filter(debt__in=amounts, amount__gt=0).order_by("shortfall__date", "pk"):
        claims[claim.debt_id].append(claim)
    levy_ids = {claim.levy_id for held in claims.values() for claim in held if claim.levy_id}
    overdue = unpaid_uplift(levy_ids) if levy_ids else {}

    shortfalls, levies, fund = (defaultdict[int, Decimal](Decimal) for _ in range(3))
    changed, events = [], []
    for debt in debts:
        amount = amounts[debt.pk]
        debt.outstanding -= amount
        for claim, part in list(_repay(claims[debt.pk], amount, overdue)):
            claim.amount -= part
            changed.append(claim)
            if claim.holder in WAITING:
                shortfalls[claim.shortfall_id] += part
            if claim.levy_id:
                levies[claim.levy_id] += part
            if claim.holder == Holder.FUND:
                fund[debt.pk] += part
        what = f"Invoice {debt.invoice}" if debt.invoice else str(debt)
        memo = f"{what}, by {how if isinstance(how, str) else how[debt.pk]}."
        surplus = -amount if kind == Event.Kind.GAINS_USED else ZERO
        events.append(
            Event(case_id=debt.case_id, date=books.date, kind=kind, amount=amount, surplus=surplus, memo=memo)
        )
    update_all(debts, ["outstanding"])
    update_all(changed, ["amount"])
    insert_all(events)

    make_good(books, shortfalls)
    restore(books, fund)
    credited = return_uplift(books, levies)
    unpaid = Debt.objects.filter(invoice__in=credited).values_list("pk", "invoice") if credited else ()
    cancelled = {debt_id: credited[invoice_id] for debt_id, invoice_id in unpaid}
    recover(books, cancelled, Event.Kind.CANCELLED, "a credit note, as the uplift is no longer needed")
    settle_up(books, {debt.case_id for debt in debts})


def _repay(
    claims: Sequence[Claim], amount: Decimal, overdue: dict[int, Tiers]
) -> Iterator[tuple[Claim, Decimal]]:
    held = {holder: [claim for claim in claims if claim.holder == holder] for holder in Holder}
    sums = [(holder, total(claim.amount for claim in group)) for holder, group in held.items()]
    for holder, part in in_order(amount, sums):
        if holder != Holder.UPLIFT:
            yield from in_order(part, [(claim, claim.amount) for claim in held[holder]])
            continue
        by_levy: dict[int, list[tuple[Claim, Decimal]]] = defaultdict(list)
        for claim in held[holder]:
            by_levy[claim.levy_id or 0].append((claim, claim.amount))
        limits = {levy: total(size for _, size in group) for levy, group in by_levy.items()}
        first = [
            {levy: min(limit, total(overdue[levy][tier].values())) for levy, limit in limits.items()}
            for tier in (0, 1)
        ]
        for levy, share in by_tiers(part, [*first, limits]).items():
            yield from in_order(share, by_levy[levy])
