"""What the liquidation of a defaulter's CRRs does to its case. The caller holds the market's lock."""

from datetime import date
from decimal import Decimal

from settlements.billing.accounts import collateral
from settlements.billing.models import CollateralKind, Invoice, PaidBy
from settlements.billing.services import Books
from settlements.defaults import accounts
from settlements.defaults.models import Case, Debt, Event
from settlements.defaults.services.cases import reopen, settle_up
from settlements.defaults.services.collection import dues_of, fill
from settlements.defaults.services.recoveries import pay_uninvoiced, recover, repaid_on
from settlements.defaults.services.shortfalls import carry
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars

RESULTS = {"dam": Event.Kind.DAM, "auction": Event.Kind.AUCTION}


def start_liquidation(case: Case) -> None:
    """Keep the case open, and any surplus held, until `finish_liquidation`."""
    case.liquidating = True
    case.save(update_fields=["liquidating"])


def finish_liquidation(case: Case, day: date) -> None:
    case.liquidating = False
    case.save(update_fields=["liquidating"])
    with Books(case.market, day) as books:
        settle_up(books, [case.pk])
    case.refresh_from_db()


def book_liquidation(case: Case, day: date, kind: str, amount: Decimal, account: str, memo: str) -> None:
    """Book a loss (positive) or a gain from the DAM or an auction. `account` takes the other side."""
    if not amount:
        return
    case.refresh_from_db(fields=["gains_held", "closed_on"])
    if case.closed_on:
        # While its Counter-Party has a newer case open, a gain must not be paid out past what it owes there.
        case = case.counter_party.default_cases.filter(closed_on=None).first() or case
    if case.closed_on and amount > case.gains_held:
        reopen(case, day)
    code = case.counter_party.code
    from_held = min(amount, case.gains_held)  # a gain is negative, and so adds to what is held
    case.gains_held -= from_held
    case.save(update_fields=["gains_held"])
    event = case.events.create(date=day, kind=RESULTS[kind], amount=amount, surplus=-from_held, memo=memo)
    with Books(case.market, day) as books:
        if amount < 0:
            through = collateral(code, CollateralKind.CASH)
            books.post(
                "liquidation", {account: -amount, through: amount}, memo, key=(code, kind), cause=event
            )
            held = {through: -amount, accounts.gains(code): amount}
            books.post("gains_held", held, case.reference, key=(code, kind), cause=event)
            use_gains(books, case)
        else:
            loss = amount - from_held
            entries = {accounts.gains(code): from_held, accounts.debt(code): loss, account: -amount}
            books.post("liquidation", entries, memo, key=(code, kind), cause=event)
            if loss:
                carry(books, case, Debt.Kind.LOSS, day, loss)
        settle_up(books, [case.pk])
    case.refresh_from_db(fields=["gains_held", "closed_on"])


def use_gains(books: Books, case: Case) -> None:
    """Pass the gains held to the case's debts, earliest first. They are not counted as a recovery."""
    if not case.gains_held or case.closed_on:
        return
    books.flush()  # so that no earlier payment is taken for a gain
    case.refresh_from_db(fields=["gains_held"])
    party, account = case.counter_party_id, accounts.gains(case.counter_party.code)
    ordinary = set(case.debts.filter(outstanding__gt=0).values_list("invoice", flat=True))
    dues = [
        due for due in dues_of(books, [party]).get(party, ()) if isinstance(due, Debt) or due.pk in ordinary
    ]
    repaid, invoices = {}, []
    for due, amount in fill(case.gains_held, dues):
        case.gains_held -= amount
        if isinstance(due, Debt):
            repaid[due.pk] = pay_uninvoiced(books, due, amount, PaidBy.LIQUIDATION, account)
        else:
            books.apply(due, amount, PaidBy.LIQUIDATION, account)
            invoices.append(due)
    case.save(update_fields=["gains_held"])
    repaid |= {debt.pk: amount for debt, amount in repaid_on(books, invoices).items()}
    recover(books, repaid, Event.Kind.GAINS_USED, "liquidation gains")


def credit_note(invoice: Invoice, day: date, amount: Decimal, account: str, memo: str) -> None:
    """Cancel part of what is unpaid on an invoice, at the cost of `account`. It is then not uplifted."""
    with Books(invoice.market, day) as books:
        [fresh] = books.invoices(Invoice.objects.filter(pk=invoice.pk))
        if not 0 <= amount <= fresh.outstanding:
            unpaid = dollars(fresh.outstanding)
            raise UserError(f"A credit note of {dollars(amount)} does not fit {fresh}, with {unpaid} unpaid.")
        books.apply(fresh, amount, PaidBy.CREDIT_NOTE, account)
        cancelled = {debt.pk: part for debt, part in repaid_on(books, [fresh]).items()}
        recover(books, cancelled, Event.Kind.CANCELLED, f"a credit note: {memo.rstrip('.')}")
    invoice.paid = fresh.paid
