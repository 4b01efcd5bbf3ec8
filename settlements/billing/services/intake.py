"""Payments and collateral: recorded when they arrive, booked when their date comes."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.db import transaction

from settlements.billing import accounts
from settlements.billing.models import CollateralKind, CollateralMovement, Payment
from settlements.billing.services.books import Books
from settlements.billing.services.payments import checked_payment, use_credit
from settlements.billing.signals import collateral_moved, payment_arrived, payments_booked, withdrawing
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, require_amount
from settlements.markets.models import CounterParty, Market, Participant
from settlements.markets.services import lock
from settlements.store import has_rows, record_once, update_all


@transaction.atomic
def record_payment(
    participant: Participant,
    reference: str,
    day: date,
    amount: Decimal,
    invoice: str = "",
    *,
    book: bool = True,
) -> tuple[Payment, bool]:
    """Record a payment, and say whether it is new. For many, pass `book=False` and then call `take_in`."""
    market = lock(participant.market)
    stored = market.payments.filter(reference=reference).first()
    payment = checked_payment(participant, reference, day, amount, invoice, stored)
    if created := stored is None:
        payment.save()
    if created and book:
        take_in(market, [payment])
        payment.refresh_from_db(fields=["taken", "unapplied"])
    return payment, created


@transaction.atomic
def record_collateral(
    party: CounterParty,
    reference: str,
    day: date,
    amount: Decimal,
    kind: str = CollateralKind.CASH,
    *,
    book: bool = True,
) -> tuple[CollateralMovement, bool]:
    """Record collateral posted, or withdrawn if `amount` is negative. `book` is as for a payment."""
    market = lock(party.market)
    if kind not in CollateralKind.values:
        raise UserError(f"Collateral is one of {', '.join(CollateralKind.values)}, not {kind!r}.")
    content = {"counter_party": party, "date": day, "amount": require_amount(amount), "kind": kind}
    movement, created = record_once(CollateralMovement, {"market": market, "reference": reference}, content)
    if created and amount < 0:
        needs_approval(
            f"Release {dollars(-amount)} of {party}'s collateral ({kind}) on {day}, as {reference}"
        )
    if created and book:
        take_in(market, [movement])
        movement.refresh_from_db(fields=["taken", "refusal"])
    return movement, created


@transaction.atomic(savepoint=False)
def take_in(market: Market, arriving: Sequence[Payment | CollateralMovement]) -> None:
    """Book rows that have just been recorded, if their date has come, and have credit recalculated.

    Rows from before the books began wait for the first close. A withdrawal that is refused now is an error.
    """
    lock(market)
    earliest = date.min if market.last_closed else market.start
    if not any(earliest <= row.date <= market.business_date for row in arriving):
        return
    movements, payments = book_due(market)
    for movement in movements:
        if movement.refusal and movement in arriving:
            raise UserError(movement.refusal)
    if parties := {movement.counter_party for movement in movements}:
        collateral_moved.send(CollateralMovement, market=market, counter_parties=sorted(parties, key=str))
    if parties := {payment.participant.counter_party for payment in payments}:
        payment_arrived.send(Payment, market=market, counter_parties=sorted(parties, key=str))


def book_due(market: Market) -> tuple[list[CollateralMovement], list[Payment]]:
    """Book everything dated up to the open day. Withdrawals go last, against the day's other money."""
    if not any(
        has_rows(model, market, "taken IS NULL AND date <= %(day)s", day=market.business_date)
        for model in (CollateralMovement, Payment)
    ):
        return [], []
    due = {"taken": None, "date__lte": market.business_date}
    order = ("date", "reference")
    movements = list(
        market.collateral_movements.filter(**due).select_related("counter_party").order_by(*order)
    )
    payments = list(
        market.payments.filter(**due).select_related("participant__counter_party").order_by(*order)
    )
    with Books(market) as books:
        deposits = [movement for movement in movements if movement.amount >= 0]
        for movement in deposits:
            _move(books, movement)
        update_all(deposits, ["taken"])
        for payment in payments:
            books.book(payment)
        if payments:
            payments_booked.send(Payment, books=books, payments=payments)
            use_credit(books)
        for movement in movements:
            if movement.amount < 0:
                _withdraw(books, movement)
    return movements, payments


def _move(books: Books, movement: CollateralMovement) -> None:
    account = accounts.collateral(movement.counter_party.code, movement.kind)
    entries = {accounts.holding(movement.kind): movement.amount, account: -movement.amount}
    books.post("collateral_movement", entries, movement.reference)
    movement.taken = books.date


def _withdraw(books: Books, movement: CollateralMovement) -> None:
    books.flush()
    party, wanted = movement.counter_party, dollars(-movement.amount)
    try:
        if (held := books.collateral(party)[movement.kind]) < -movement.amount:
            raise UserError(f"{party} has only {dollars(held)} of that kind ({movement.kind}).")
        withdrawing.send(CollateralMovement, movement=movement)
    except UserError as refusal:
        movement.taken = books.date
        movement.refusal = f"Withdrawal {movement.reference} of {wanted} is refused: {refusal}"
    else:
        _move(books, movement)
    movement.save(update_fields=["taken", "refusal"])
