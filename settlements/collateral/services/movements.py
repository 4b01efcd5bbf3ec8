"""The instruments' side of the postings and releases that billing books, and of their reversal."""

from collections.abc import Sequence
from decimal import Decimal

from django.db.models import Q, Sum

from settlements.billing.correcting import Change
from settlements.billing.models import CollateralKind, CollateralMovement
from settlements.billing.services import Books
from settlements.collateral.models import Instrument, InstrumentEntry
from settlements.collateral.services import register
from settlements.collateral.services.issuers import issuer_named, require_room
from settlements.collateral.services.register import Kind, enter, follow_expiry, in_force, unregistered
from settlements.collateral.services.watching import review, warnings
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, total
from settlements.markets.models import CounterParty, Market
from settlements.store.references import Conflict


def _holder(movement: CollateralMovement) -> CounterParty:
    return movement.counter_party.merged_into or movement.counter_party


def find_instrument(market: Market, reference: str) -> Instrument:
    if one := market.instruments.filter(reference=reference).first():
        return one
    raise Conflict(f"There is no instrument {reference}.", "instrument")


def instrument_of(movement: CollateralMovement) -> Instrument | None:
    """The one that it names, or else the one that a posting makes."""
    market = movement.market
    if movement.instrument:
        one = find_instrument(market, movement.instrument)
        if (one.counter_party_id, one.kind) != (_holder(movement).pk, movement.kind):
            raise Conflict(f"{one} is {one.counter_party}'s, of the kind {one.kind}.", "instrument")
        return one
    if movement.amount <= 0:
        return None
    if stored := market.instruments.filter(reference=movement.reference).first():
        if stored.posting_id != movement.pk:
            raise Conflict(f"{stored} is already on file. Give this one another reference.", "reference")
        return stored
    return market.instruments.create(
        reference=movement.reference,
        counter_party=_holder(movement),
        kind=movement.kind,
        date=movement.date,
        issuer=issuer_named(market, movement.issuer) if movement.issuer else None,
        expires=movement.expires,
        posting=movement,
    )


def admit(movement: CollateralMovement) -> None:
    one = instrument_of(movement)
    if one and movement.instrument:
        other_issuer = movement.issuer and movement.issuer.upper() != str(one.issuer or "").upper()
        if other_issuer or movement.expires not in (None, one.expires):
            raise Conflict(f"{one} has another issuer or expiry. An amendment changes those.", "instrument")


def post(books: Books, movement: CollateralMovement) -> None:
    if not (one := instrument_of(movement)):
        return
    if movement.instrument and register.has_expired(books, one):
        raise UserError(f"{one} expired on {one.expires}. Renew it first.")
    if movement.instrument and one.status not in ("in force", "ended"):
        raise UserError(f"{one} is not in force: its posting is {one.status}.")
    # One from before the books began was accepted then, and stands.
    if movement.date >= books.market.start and not register.has_expired(books, one):
        require_room(books.market, one, movement.amount)
    enter(books, one, Kind.POSTED, movement.amount, movement=movement)
    follow_expiry(books, one)


def released_by(movement: CollateralMovement) -> list[tuple[Instrument, Decimal]]:
    """What a release takes from each instrument. The rest is collateral with no instrument on file."""
    party, wanted = _holder(movement), -movement.amount
    which = {"reference": movement.instrument, "issuer__code__iexact": movement.issuer}
    named = {name: value for name, value in (which | {"expires": movement.expires}).items() if value}
    held = list(in_force(movement.market, counter_party=party, kind=movement.kind, **named))
    if named and (most := total(one.amount for one in held)) < wanted:
        raise UserError(f"{party} has only {dollars(most)} in force on the instrument that it names.")
    if whole := [one for one in held if one.amount == wanted]:
        return [(whole[0], wanted)]
    if not named:
        wanted -= unregistered(movement.market, [party.code])[party.code, movement.kind]
    parts = []
    for one in held:
        if (part := min(one.amount, wanted)) > 0:
            parts.append((one, part))
            wanted -= part
    return parts


def release(books: Books, movement: CollateralMovement) -> None:
    for one, part in released_by(movement):
        enter(books, one, Kind.RELEASED, -part, movement=movement)


def booked(books: Books, movements: Sequence[CollateralMovement]) -> None:
    for movement in (one for one in movements if one.refusal and one.amount > 0):
        if one := books.market.instruments.filter(
            reference=movement.instrument or movement.reference
        ).first():
            register.notify_refusal(books, one, movement.reference, movement.refusal)
    review(books.market)


def remarks(market: Market, movements: Sequence[CollateralMovement]) -> list[str]:
    made = market.instruments.filter(posting__in=[one.pk for one in movements])
    return [one.text for one in warnings(market, made, to_come=True)]


def before_reversal(change: Change, books: Books, movements: Sequence[CollateralMovement]) -> None:
    """Bring back what has expired of these postings, since their reversal takes it out again."""
    posted = InstrumentEntry.objects.filter(movement__in=movements, kind=Kind.POSTED).values("instrument")
    for one in books.market.instruments.filter(pk__in=posted).order_by("reference"):
        register.reinstate(books, one)
        later = books.market.collateral_movements.filter(
            instrument=one.reference, reversed_by=None, refusal="", taken__isnull=False
        )
        taken_out = total(each.amount for each in movements if each.instrument == one.reference)
        if one.posting in movements or (taken_out > one.amount and later.filter(amount__lt=0).exists()):
            for other in later.order_by("reference"):
                change.cannot(f"{other} has changed {one} since. Reverse that first.")


def after_reversal(books: Books, movements: Sequence[CollateralMovement]) -> None:
    """What a reversed instrument had given falls on the others of its kind, as it has in the ledger."""
    books.flush()
    for entry in InstrumentEntry.objects.filter(movement__in=movements).order_by("-pk"):
        enter(books, entry.instrument, Kind.REVERSED, -entry.amount, movement=entry.movement)
    market, codes = books.market, {_holder(one).code for one in movements}
    theirs = market.instruments.filter(counter_party__code__in=codes).order_by("reference")
    for one in theirs.filter(amount__gt=0, posting__reversed_by__isnull=False):
        _hand_back(books, one)
    for one in theirs.filter(amount__lt=0):
        enter(books, one, Kind.MOVED, -one.amount)
    for (code, kind), rest in unregistered(market, codes).items():
        register.take(books, in_force(market, counter_party__code=code, kind=kind), Kind.MOVED, -rest)
    for one in theirs.filter(amount__gt=0, expires__lte=books.date):
        follow_expiry(books, one)
    review(market)


def _hand_back(books: Books, mistaken: Instrument) -> None:
    """What comes back to an instrument that is reversed belongs to those that had stood in for it."""
    left = mistaken.amount
    enter(books, mistaken, Kind.MOVED, -left)
    others = books.market.instruments.filter(counter_party=mistaken.counter_party, kind=mistaken.kind)
    stood_in = others.annotate(gave=-Sum("entries__amount", filter=Q(entries__kind=Kind.MOVED)))
    for one in stood_in.filter(gave__gt=0).exclude(pk=mistaken.pk).order_by("reference"):
        if part := min(left, one.gave):
            enter(books, one, Kind.MOVED, part)
            left -= part


def returns_an_instrument(movement: CollateralMovement) -> bool:
    """Whether a release would leave nothing of some instrument."""
    is_cash = movement.kind == CollateralKind.CASH
    return not is_cash and any(part == one.amount for one, part in released_by(movement))
