"""What each instrument counts for. The ledger holds each kind's total, and this follows it.

An expiry leaves the ledger by a journal, so whatever reads collateral there needs to know of no dates.
Collateral in the ledger beyond its instruments is `unregistered`: it counts, and never expires.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet, Sum

from settlements.billing import accounts
from settlements.billing.models import Application, CollateralKind, PaidBy
from settlements.billing.services import Books, collateral_by_kind
from settlements.collateral.models import DRAW_ORDER, Instrument, InstrumentEntry
from settlements.kernel.money import ZERO, dollars
from settlements.ledger.models import Entry
from settlements.markets.models import Market
from settlements.notices.services import notify

Kind = InstrumentEntry.Kind


def in_force(market: Market, **which: Any) -> QuerySet[Instrument]:
    """In the order of drawing: the soonest to expire first."""
    found = market.instruments.filter(amount__gt=0, **which)
    return found.select_related("counter_party", "issuer").order_by(*DRAW_ORDER)


def unregistered(market: Market, codes: Iterable[str] | None = None) -> dict[tuple[str, str], Decimal]:
    """By Counter-Party code and kind: what the ledger holds beyond the instruments on file."""
    rest: dict[tuple[str, str], Decimal] = defaultdict(lambda: ZERO)
    codes = None if codes is None else list(codes)
    for code, kinds in collateral_by_kind(market, codes).items():
        rest.update({(code, kind): amount for kind, amount in kinds.items() if kind != CollateralKind.CASH})
    named = market.instruments.filter(**({} if codes is None else {"counter_party__code__in": codes}))
    for code, kind, amount in named.values_list("counter_party__code", "kind").annotate(Sum("amount")):
        rest[code, kind] -= amount
    return rest


def enter(books: Books, one: Instrument, kind: str, amount: Decimal, **links: Any) -> InstrumentEntry:
    one.amount += amount
    if kind in (Kind.EXPIRED, Kind.REINSTATED):
        one.lapsed -= amount
    one.save(update_fields=["amount", "lapsed"])
    return one.entries.create(date=books.date, kind=kind, amount=amount, correction=books.correction, **links)


def take(books: Books, instruments: Iterable[Instrument], kind: str, most: Decimal, **links: Any) -> None:
    """Take up to `most` from the instruments in turn."""
    for one in instruments:
        if (part := min(one.amount, most)) > 0:
            enter(books, one, kind, -part, **links)
            most -= part


def has_expired(books: Books, one: Instrument) -> bool:
    return one.expires is not None and one.expires <= books.date


def follow_expiry(books: Books, one: Instrument, **links: Any) -> None:
    """Have it count 0 if its date has come, and again in full if that date has been put off."""
    if not has_expired(books, one):
        reinstate(books, one, **links)
    elif (amount := one.amount) > 0:
        _post(books, enter(books, one, Kind.EXPIRED, -amount, **links))
        one.counter_party.market = books.market
        body = f"{one} expired on {one.expires}. Its {dollars(amount)} no longer counts as your collateral."
        notify_about(one, "collateral-expired", one.expires, f"{one} has expired", body, books.date)


def reinstate(books: Books, one: Instrument, **links: Any) -> None:
    if one.lapsed:
        _post(books, enter(books, one, Kind.REINSTATED, one.lapsed, **links))


def _post(books: Books, entry: InstrumentEntry) -> None:
    one = entry.instrument
    account = accounts.collateral(one.counter_party.code, one.kind)
    amounts = {accounts.INSTRUMENTS: entry.amount, account: -entry.amount}
    books.post(f"instrument_{entry.kind}", amounts, one.reference, key=(one.reference,), cause=entry)


def follow_draws(books: Books, applications: Sequence[Application]) -> None:
    """Put each draw down to named instruments, and give them back one that is reversed."""
    if not (draws := [one for one in applications if one.source == PaidBy.COLLATERAL]):
        return
    lines = Entry.objects.filter(
        journal__cause_type=Application._meta.label_lower,
        journal__cause_id__in=[one.pk for one in draws],
        account__code__startswith=accounts.COLLATERAL,
    ).exclude(account__code__startswith=accounts.collateral("", CollateralKind.CASH))
    debited = dict(lines.values_list("journal__cause_id", "account__code"))
    followed = InstrumentEntry.objects.filter(application__in=debited).values_list("application", flat=True)
    waiting = set(debited) - set(followed)
    for draw in (one for one in draws if one.pk in waiting):
        if draw.reverses_id:
            for entry in InstrumentEntry.objects.filter(application=draw.reverses_id).order_by("pk"):
                enter(books, entry.instrument, Kind.REVERSED, -entry.amount, application=draw)
        else:
            _, kind, code = debited[draw.pk].split(":", 2)
            held = in_force(books.market, counter_party__code=code, kind=kind)
            take(books, held, Kind.DRAWN, draw.amount, application=draw)


def drawn_on(books: Books, draws: Sequence[Application]) -> dict[int, list[str]]:
    """By invoice id. Draws that the Books have yet to follow up are put down to instruments now."""
    named = defaultdict(list)
    if draws := [one for one in draws if one.source == PaidBy.COLLATERAL]:
        books.write()
        follow_draws(books, draws)
        entries = InstrumentEntry.objects.filter(application__in=draws, kind=Kind.DRAWN).order_by("pk")
        for invoice, reference, amount in entries.values_list(
            "application__invoice", "instrument__reference", "amount"
        ):
            named[invoice].append(f"{dollars(-amount)} on {reference}")
    return named


def notify_about(one: Instrument, kind: str, occasion: object, subject: str, body: str, day: date) -> None:
    data = {"instrument": one.reference, "expires": one.expires}
    notify(
        one.counter_party, kind, f"{one.reference}/{occasion}", subject, body, date=day, about=one, data=data
    )


def notify_refusal(books: Books, one: Instrument, reference: str, refusal: str) -> None:
    """For what was dated ahead: whoever sent it has had no error."""
    one.counter_party.market = books.market
    notify_about(
        one, "collateral-refused", reference[:50], f"Collateral {reference} is refused", refusal, books.date
    )
