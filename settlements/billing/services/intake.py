"""Payments and collateral: recorded when they arrive, booked when their date comes."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import TypeVar

from django.db import IntegrityError, transaction

from settlements.billing import accounts
from settlements.billing.models import ARRIVED, CollateralKind, CollateralMovement, Payment
from settlements.billing.ports import BANK, DEFAULT_PROCESS, INSTRUMENT_REGISTER, WITHDRAWAL_GUARDS
from settlements.billing.services.books import Books
from settlements.billing.services.payments import checked_payment, use_credit
from settlements.billing.signals import collateral_moved, payment_arrived, payments_booked
from settlements.jobs.models import InboxEntry
from settlements.jobs.services import inbox
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, require_amount
from settlements.markets.models import CounterParty, Market, Participant
from settlements.markets.services import lock
from settlements.markets.services.locks import lock_if_free
from settlements.store import fetch, require_same, update_all
from settlements.store.references import Conflict

PAYMENT, DEPOSIT = "payment", "collateral deposit"  # kinds of inbox entry
Money = TypeVar("Money", Payment, CollateralMovement)

_ANY_DUE = """
    SELECT FROM billing_payment
    WHERE market_id = %(market)s AND taken IS NULL AND date <= %(day)s AND reversed_by_id IS NULL
    UNION ALL
    SELECT FROM billing_collateralmovement
    WHERE market_id = %(market)s AND taken IS NULL AND date <= %(day)s AND reversed_by_id IS NULL
    LIMIT 1
"""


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
    """Record a payment, and say whether it is new. For many, pass `book=False` and then call `take_in`.

    It never waits for busy books: it joins the inbox, and is booked as soon as they are free.
    """
    market = participant.market
    free = lock_if_free(market) if book else bool(lock(market))

    def checked() -> Payment:
        stored = market.payments.filter(reference=reference).first()
        return checked_payment(participant, reference, day, amount, invoice, stored)

    payment, created = _store_once(checked, None if free else PAYMENT)
    if created and book and free:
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
    issuer: str = "",
    expires: date | None = None,
    instrument: str = "",
    book: bool = True,
    from_bank: bool = False,
) -> tuple[CollateralMovement, bool]:
    """Record collateral posted, or withdrawn if `amount` is negative. `book` is as for a payment.

    A posting that is not cash makes an instrument of its own reference, unless it names one to add to.
    A deposit joins the inbox if the books are busy. What may be refused waits for them: a withdrawal, or a
    posting that names an issuer or an instrument. Cash that a bank statement has posted is not posted again.
    """
    market = party.market
    if kind not in CollateralKind.values:
        raise UserError(f"Collateral is one of {', '.join(CollateralKind.values)}, not {kind!r}.")
    content = {"counter_party": party, "date": day, "amount": require_amount(amount), "kind": kind}
    if kind == CollateralKind.CASH and (issuer or expires or instrument):
        raise Conflict("Cash has no issuer, expiry or instrument. Give the kind of collateral.", "kind")
    if expires and amount > 0 and expires < day:
        raise Conflict(f"It is dated {day}, so it cannot expire on {expires}.", "expires")
    content |= {"issuer": issuer, "expires": expires, "instrument": instrument}
    may_queue = book and amount >= 0 and not (issuer or instrument)
    free = lock_if_free(market) if may_queue else bool(lock(market))

    def checked() -> CollateralMovement:
        stored = market.collateral_movements.filter(reference=reference).first()
        keyed_cash = kind == CollateralKind.CASH and amount > 0 and not from_bank
        if keyed_cash and (posted := BANK.get().posted_from_bank(party, reference, day, amount, stored)):
            return posted
        if stored:
            require_same(stored, content)
        else:
            party.require_not_merged()
        return stored or CollateralMovement(market=market, reference=reference, **content)

    movement, created = _store_once(checked, None if free else DEPOSIT)
    if created and free and kind != CollateralKind.CASH:
        INSTRUMENT_REGISTER.get().admit(movement)
    if created and amount < 0:
        named = {name: content[name] for name in ("instrument", "issuer", "expires") if content[name]}
        which = ", ".join([kind, *(f"{name} {value}" for name, value in named.items())])
        needs_approval(
            f"Release {dollars(-amount)} of {party}'s collateral ({which}) on {day}, as {reference}",
            "billing.release_collateral",
            party=party.code,
            kind=kind,
            amount=-amount,
            day=day,
            reference=reference,
            **named,
        )
    if created and book and free:
        take_in(market, [movement])
        movement.refresh_from_db(fields=["taken", "refusal"])
    return movement, created


def _store_once(checked: Callable[[], Money], inbox_kind: str | None) -> tuple[Money, bool]:
    """`checked` gives the row on file, or a new one. Two may race, since the inbox takes no lock."""
    if (row := checked()).pk:
        return row, False
    try:
        with transaction.atomic():
            if inbox_kind:
                row.inbox_entry = inbox.accept(row.market, inbox_kind, {"reference": row.reference}, str(row))
            row.save()
    except IntegrityError:
        if not (row := checked()).pk:
            raise
        return row, False
    return row, True


def book_accepted(entry: InboxEntry) -> None:
    """Take in a payment or a deposit whose turn in the inbox has come."""
    rows = entry.market.payments if entry.kind == PAYMENT else entry.market.collateral_movements
    take_in(entry.market, [rows.get(reference=entry.request["reference"])])


@transaction.atomic(savepoint=False)
def take_in(market: Market, arriving: Sequence[Payment | CollateralMovement]) -> None:
    """Book rows that have just been recorded, if their date has come, and have credit recalculated.

    Rows from before the books began wait for the first close. A movement that is refused now is an error.
    """
    lock(market)
    earliest = date.min if market.last_closed else market.start
    if not any(earliest <= row.date <= market.business_date for row in arriving):
        return
    movements, payments = book_due(market)
    for movement in movements:
        if movement.refusal and movement in arriving:
            raise UserError(movement.refusal)
    _announce(market, movements, payments)


def open_day(market: Market, *, closes_next: bool) -> None:
    """Book what is dated the day that has just opened. A close that follows at once recalculates everyone."""
    movements, payments = book_due(market)
    if not closes_next:
        _announce(market, movements, payments)


def _announce(market: Market, movements: Sequence[CollateralMovement], payments: Sequence[Payment]) -> None:
    if parties := {movement.counter_party for movement in movements}:
        collateral_moved.send(CollateralMovement, market=market, counter_parties=sorted(parties, key=str))
    if parties := {payment.participant.counter_party for payment in payments}:
        payment_arrived.send(Payment, market=market, counter_parties=sorted(parties, key=str))


def book_due(market: Market) -> tuple[list[CollateralMovement], list[Payment]]:
    """Book everything dated up to the open day. Withdrawals go last, against the day's other money."""
    if not fetch(_ANY_DUE, market=market.pk, day=market.business_date):
        return [], []
    due = {"taken": None, "reversed_by": None, "date__lte": market.business_date}
    order = ("date", "reference")
    movements = list(
        market.collateral_movements.filter(ARRIVED, **due).select_related("counter_party").order_by(*order)
    )
    payments = list(
        market.payments.filter(ARRIVED, **due).select_related("participant__counter_party").order_by(*order)
    )
    with Books(market) as books:
        deposits = [movement for movement in movements if movement.amount >= 0]
        for movement in sorted(deposits, key=lambda one: bool(one.instrument)):  # increases follow postings
            _deposit(books, movement)
        update_all(deposits, ["taken", "refusal"])
        for payment in payments:
            books.book(payment)
        if payments:
            DEFAULT_PROCESS.get().route_payments(books, payments)
            payments_booked.send(Payment, books=books, payments=payments)
            use_credit(books, new={payment.pk for payment in payments}, at_hand=payments)
        for movement in movements:
            if movement.amount < 0:
                _withdraw(books, movement)
        if instruments := [movement for movement in movements if movement.kind != CollateralKind.CASH]:
            INSTRUMENT_REGISTER.get().booked(books, instruments)
    return movements, payments


def _deposit(books: Books, movement: CollateralMovement) -> None:
    try:
        if movement.kind != CollateralKind.CASH:
            INSTRUMENT_REGISTER.get().post(books, movement)
    except UserError as refusal:
        movement.taken = books.date
        movement.refusal = f"Posting {movement.reference} of {dollars(movement.amount)} is refused: {refusal}"
    else:
        _move(books, movement)


def _move(books: Books, movement: CollateralMovement) -> None:
    account = accounts.collateral(movement.counter_party.code, movement.kind)
    entries = {accounts.holding(movement.kind): movement.amount, account: -movement.amount}
    reference = movement.reference
    books.post("collateral_movement", entries, reference, key=(reference,), once=True, cause=movement)
    if successor := movement.counter_party.merged_into:  # it joined the inbox while the merger was being made
        passed = {
            account: movement.amount,
            accounts.collateral(successor.code, movement.kind): -movement.amount,
        }
        books.post("merger", passed, reference, key=(movement.counter_party.code, reference), cause=movement)
    movement.taken = books.date


def _withdraw(books: Books, movement: CollateralMovement) -> None:
    books.flush()
    party, wanted = movement.counter_party, dollars(-movement.amount)
    try:
        if (held := books.collateral(party)[movement.kind]) < -movement.amount:
            raise UserError(f"{party} has only {dollars(held)} of that kind ({movement.kind}).")
        for guard in WITHDRAWAL_GUARDS.get():
            guard.check_withdrawal(movement)
        if movement.kind != CollateralKind.CASH:
            INSTRUMENT_REGISTER.get().release(books, movement)
    except UserError as refusal:
        movement.taken = books.date
        movement.refusal = f"Withdrawal {movement.reference} of {wanted} is refused: {refusal}"
    else:
        _move(books, movement)
    movement.save(update_fields=["taken", "refusal"])
