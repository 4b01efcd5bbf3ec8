"""A payment that comes after collateral or the operator has paid in its place repays them."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from django.db.models import Sum

from settlements.billing import accounts
from settlements.billing.models import CollateralKind, PaidBy, Payment
from settlements.billing.services.books import Books
from settlements.kernel.money import ZERO
from settlements.ledger.services import balances
from settlements.store import update_all


def repay_for_named_invoices(books: Books, payments: Sequence[Payment]) -> None:
    """What was written off the invoice comes first. Then the collateral that paid it is put back, as cash."""
    if not (payments := [payment for payment in payments if payment.invoice_number and payment.unapplied]):
        return
    market, numbers = books.market, {payment.invoice_number for payment in payments}
    others = market.applications.filter(
        invoice__number__in=numbers, source__in=(PaidBy.WRITE_OFF, PaidBy.COLLATERAL)
    )
    sums = others.values_list("invoice__number", "invoice__participant", "source").annotate(Sum("amount"))
    owed = defaultdict(Decimal, {(number, payer, source): amount for number, payer, source, amount in sums})
    if not owed:
        return
    earlier = market.payments.filter(invoice_number__in=numbers, reversed_by=None)
    for number, payer, recovered, restored in earlier.values_list(
        "invoice_number", "participant", "recovered", "restored"
    ):
        owed[number, payer, PaidBy.WRITE_OFF] -= recovered
        owed[number, payer, PaidBy.COLLATERAL] -= restored
    unrecovered = _unrecovered(books, payments)
    for payment in payments:
        named = payment.invoice_number, payment.participant_id
        owed[*named, PaidBy.WRITE_OFF] -= _recover(
            books, payment, unrecovered, owed[*named, PaidBy.WRITE_OFF]
        )
        restored = books.spend(payment, owed[*named, PaidBy.COLLATERAL])
        payment.restored += restored
        owed[*named, PaidBy.COLLATERAL] -= restored
        account = accounts.collateral(payment.participant.counter_party.code, CollateralKind.CASH)
        _post(books, "collateral_restored", payment, account, restored)
    update_all(payments, ["recovered", "restored"])


def repay_write_offs(books: Books, payments: Sequence[Payment]) -> None:
    """What is left of a payment that names no invoice goes to whatever was written off for its payer."""
    if not (
        payments := [payment for payment in payments if payment.unapplied and not payment.invoice_number]
    ):
        return
    unrecovered = _unrecovered(books, payments)
    update_all([one for one in payments if _recover(books, one, unrecovered, one.amount)], ["recovered"])


def _unrecovered(books: Books, payments: Sequence[Payment]) -> dict[str, Decimal]:
    books.write()
    codes = {accounts.written_off(payment.participant.code) for payment in payments}
    return defaultdict(Decimal, balances(books.market, codes=codes))


def _recover(books: Books, payment: Payment, unrecovered: dict[str, Decimal], most: Decimal) -> Decimal:
    account = accounts.written_off(payment.participant.code)
    amount = books.spend(payment, min(most, unrecovered[account]))
    payment.recovered += amount
    unrecovered[account] -= amount
    _post(books, "write_off_recovered", payment, account, amount)
    return amount


def _post(books: Books, kind: str, payment: Payment, account: str, amount: Decimal) -> None:
    if amount > ZERO:
        entries = {accounts.prepaid(payment.participant.code): amount, account: -amount}
        books.post(kind, entries, payment.reference, key=(payment.reference,), cause=payment)
