"""Reversing payments and collateral movements, any number at once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from settlements.billing import accounts
from settlements.billing.correcting import Change
from settlements.billing.models import (
    STANDING,
    Application,
    CollateralKind,
    CollateralMovement,
    Invoice,
    Payment,
)
from settlements.billing.ports import DEFAULT_PROCESS, INSTRUMENT_REGISTER
from settlements.billing.services.books import Books
from settlements.billing.services.payments import use_credit
from settlements.billing.services.reallocation import reallocate, route_again
from settlements.billing.signals import collateral_moved, payment_arrived
from settlements.kernel.money import ZERO, dollars, total
from settlements.ledger.models import Journal
from settlements.markets.models import CounterParty
from settlements.notices.services import Letter, notify_all
from settlements.store import update_all

CASH = CollateralKind.CASH.value


def reverse_payments(change: Change, wanted: QuerySet[Payment]) -> None:
    """What they paid is open again. Those not yet booked are cancelled, and reversed ones passed over."""
    found = wanted.filter(reversed_by=None).select_related("participant__counter_party")
    payments = list(found.order_by("date", "reference"))
    for payment in payments:
        payment.reversed_by = change.correction
    update_all(payments, ["reversed_by"])
    names = [f"{one} of {dollars(one.amount)} from {one.participant}" for one in payments]
    _describe(change, payments, names, "payments")
    if not (booked := [payment for payment in payments if payment.taken]):
        return
    with Books(change.market, correction=change.correction) as books:
        by_id = {payment.pk: payment for payment in booked}
        own = Application.objects.filter(STANDING, payment__reversed_by=change.correction)
        applications = list(own.order_by("pk"))
        books.invoices(Invoice.objects.filter(pk__in=own.values("invoice")))
        books.unapply(applications, by_id)
        reallocate(books, applications, {payment.participant_id for payment in booked})
        _take_out(change, books, booked)
        books.flush()
        use_credit(books, new=route_again(books, booked))
        _follow_mergers(books)
        _say_what_is_open(change, books)
    parties = _tell(change, [(one.participant.counter_party, one) for one in booked])
    payment_arrived.send(Payment, market=change.market, counter_parties=parties)


def reverse_collateral(change: Change, wanted: QuerySet[CollateralMovement]) -> None:
    """As for payments, whatever the available credit. Refused withdrawals are passed over too."""
    found = wanted.filter(reversed_by=None, refusal="").select_related("counter_party")
    movements = list(found.order_by("date", "reference"))
    for movement in movements:
        movement.reversed_by = change.correction
    update_all(movements, ["reversed_by"])
    names = [f"{one} of {dollars(one.amount)} ({one.kind}) for {one.counter_party}" for one in movements]
    _describe(change, movements, names, "movements")
    if not (booked := [movement for movement in movements if movement.taken]):
        return
    groups: dict[tuple[str, str], list[CollateralMovement]] = defaultdict(list)
    for movement in booked:
        groups[_holder(movement.counter_party).code, movement.kind].append(movement)
    instruments = [movement for movement in booked if movement.kind != CASH]
    with Books(change.market, correction=change.correction) as books:
        if instruments:
            INSTRUMENT_REGISTER.get().before_reversal(change, books, instruments)
        for (_, kind), group in sorted(groups.items()):
            since = min(movement.taken or date.max for movement in group)
            _free_collateral(
                change, books, _holder(group[0].counter_party), kind, total(m.amount for m in group), since
            )
        for movement in books.reverse_journals_of(booked):
            account = accounts.collateral(movement.counter_party.code, movement.kind)
            entries = {account: movement.amount, accounts.holding(movement.kind): -movement.amount}
            books.post_correction(entries, movement.reference, movement)
        _follow_mergers(books)
        if instruments:
            INSTRUMENT_REGISTER.get().after_reversal(books, instruments)
        _say_what_is_open(change, books)
    parties = _tell(change, [(_holder(one.counter_party), one) for one in booked])
    collateral_moved.send(CollateralMovement, market=change.market, counter_parties=parties)


def _take_out(change: Change, books: Books, payments: Sequence[Payment]) -> None:
    """Take the payments out of cash, with whatever they went to other than invoices."""
    process = DEFAULT_PROCESS.get()
    repaid = process.reverse_repayments(books, payments)
    if repaid:
        change.say(f"{dollars(total(repaid.values()))} of debts that are on no invoice is owed again.")
    if recovered := total(payment.recovered for payment in payments):
        change.say(f"{dollars(recovered)} that was written off is unrecovered again.")
    restored: dict[CounterParty, list[Payment]] = defaultdict(list)
    for payment in (payment for payment in payments if payment.restored):
        restored[payment.participant.counter_party].append(payment)
    for party, group in restored.items():
        amount, since = total(one.restored for one in group), min(one.taken or date.max for one in group)
        change.say(f"{dollars(amount)} that was put back as {party}'s cash collateral is taken out again.")
        _free_collateral(change, books, party, CASH, amount, since)

    for payment in books.reverse_journals_of(payments):
        entries = {accounts.prepaid(payment.participant.code): payment.amount, accounts.CASH: -payment.amount}
        books.post_correction(entries, payment.reference, payment)
    gone: dict[tuple[CounterParty, str], Decimal] = defaultdict(Decimal)
    for payment in payments:
        prepaid = accounts.prepaid(payment.participant.code)
        found = books.spend(payment, payment.amount) + payment.restored + payment.recovered
        gone[payment.participant.counter_party, prepaid] += (
            payment.amount - found - repaid.get(payment.pk, ZERO)
        )
    for (party, prepaid), amount in gone.items():
        _owe(change, books, party, amount, prepaid)


def _free_collateral(
    change: Change, books: Books, party: CounterParty, kind: str, amount: Decimal, since: date
) -> None:
    """See that `amount`, booked on `since`, is in hand to be taken out, by undoing the latest draws."""
    account, held = accounts.collateral(party.code, kind), books.collateral(party)[kind]
    lacking = amount - held
    if lacking > 0:
        parties = [party, *party.absorbed.all()]
        drawn = Journal.objects.filter(
            market=books.market,
            cause_type=Application._meta.label_lower,
            entries__account__code__in=[accounts.collateral(one.code, kind) for one in parties],
        )
        lacking -= _undo_draws(books, drawn.filter(date__gte=since), kind, lacking)
        # What was neither drawn nor released since has stood in for an earlier mistake, which was drawn.
        own = CollateralMovement.objects.filter(counter_party__in=parties, kind=kind, reversed_by=None)
        out = own.filter(amount__lt=0, taken__gte=since, refusal="")
        released = -total(out.values_list("amount", flat=True))
        lacking -= _undo_draws(books, drawn.filter(date__lt=since), kind, lacking - released)
    change.say(f"{party} is left with {dollars(max(ZERO, held - amount))} of collateral ({kind}).")
    if lacking > 0 and kind != CASH:
        change.cannot(f"{dollars(lacking)} of {party}'s {kind} has been released since. Reverse that first.")
    else:
        _owe(change, books, party, lacking, account)


def _undo_draws(books: Books, journals: QuerySet[Journal], kind: str, most: Decimal) -> Decimal:
    """Undo up to `most` of the draws with these journals, the latest first. Returns how much."""
    draws = Application.objects.filter(STANDING, pk__in=journals.values("cause_id")).order_by("-pk")
    undone = ZERO
    for draw in list(draws):
        if (part := min(draw.amount, most - undone)) <= 0:
            break
        [invoice] = books.invoices(Invoice.objects.filter(pk=draw.invoice_id))
        books.unapply([draw])
        books.draw_collateral(invoice, {kind: draw.amount - part}, draw.date)
        undone += part
    return undone


def _holder(party: CounterParty) -> CounterParty:
    return party.merged_into or party


def _follow_mergers(books: Books) -> None:
    """A reversal mirrors its original, and so may touch collateral that has since passed to another party."""
    merged = books.market.counter_parties.filter(merged_into__isnull=False).select_related("merged_into")
    for party in merged.order_by("code"):
        for kind, amount in books.collateral(party).items():
            old, new = (accounts.collateral(one.code, kind) for one in (party, _holder(party)))
            books.post_correction({old: amount, new: -amount}, party.code, party)


def _owe(change: Change, books: Books, party: CounterParty, amount: Decimal, account: str) -> None:
    if amount > 0:
        DEFAULT_PROCESS.get().open_debt(books, party, amount, account)
        change.say(f"{dollars(amount)} has already left, so {party} owes it and the operator carries it.")


def _describe(
    change: Change, rows: Sequence[Payment | CollateralMovement], names: Sequence[str], plural: str
) -> None:
    change.moved(amount := total(row.amount for row in rows))
    if len(rows) > 1:
        change.say(f"{len(rows):,} {plural} come to {dollars(amount)}.")
    verbs = ("is reversed" if row.taken else "is cancelled before it is booked" for row in rows)
    change.say_each([f"{name} {verb}." for name, verb in zip(names, verbs, strict=True)], f"{plural} follow")


def _say_what_is_open(change: Change, books: Books) -> None:
    books.flush()
    sentences = []
    for invoice, amount in sorted(books.reopened().items(), key=lambda pair: pair[0].number):
        late = ", and is past due" if invoice.due < books.date else ""
        sentences.append(
            f"{dollars(amount)} of invoice {invoice} is open again{late}."
            if amount > 0
            else f"{dollars(-amount)} of invoice {invoice} is paid from other payments."
        )
    change.say_each(sentences, "invoices change")


def _tell(
    change: Change, rows: Iterable[tuple[CounterParty, Payment | CollateralMovement]]
) -> list[CounterParty]:
    """Give each Counter-Party notice of its own rows. The reason may name another, so it is left out."""
    by_party: Mapping[CounterParty, list[Payment | CollateralMovement]] = defaultdict(list)
    for party, row in rows:
        by_party[party].append(row)
    letters, reference, subject = [], change.correction.reference, "A payment or collateral is reversed"
    for party, own in by_party.items():
        party.market = change.market
        sentences = [f"{row} of {dollars(row.amount)}, dated {row.date}, is reversed." for row in own]
        body = " ".join([*sentences, "Whatever that had paid is owed again."])
        data = {"reversed": [{"reference": row.reference, "amount": row.amount} for row in own]}
        letters.append(
            Letter(party, "correction", reference, subject, body, own[0], data, "payment.reversed")
        )
    notify_all(change.market, letters)
    return sorted(by_party, key=str)
