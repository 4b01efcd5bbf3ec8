"""Amending and replacing instruments, and putting on file those that are already held."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from django.db import transaction

from settlements.billing.models import CollateralMovement
from settlements.billing.services import Books, record_collateral, take_in
from settlements.billing.signals import collateral_moved
from settlements.collateral import rulebook as rb
from settlements.collateral.models import Amendment, Instrument
from settlements.collateral.rules import months_after
from settlements.collateral.services.issuers import issuer_named, require_room
from settlements.collateral.services.register import Kind, enter, follow_expiry, notify_refusal, unregistered
from settlements.collateral.services.watching import review
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, require_amount
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import lock
from settlements.store import require_same
from settlements.store.references import Conflict

AMENDABLE = ("waiting", "in force", "expired")


def announce(market: Market, parties: Iterable[CounterParty]) -> None:
    """Have their credit recalculated."""
    if changed := sorted(set(parties), key=str):
        collateral_moved.send(Instrument, market=market, counter_parties=changed)


def _locked(one: Instrument) -> Market:
    market = lock(one.market)
    one.refresh_from_db()
    one.market = one.counter_party.market = market
    return market


@transaction.atomic
def amend(
    one: Instrument,
    reference: str,
    day: date | None = None,
    *,
    change: Decimal = ZERO,
    expires: date | None = None,
    issuer: str = "",
) -> tuple[Amendment, bool]:
    """The amendment, and whether it is new. One dated ahead is judged when its day opens."""
    market = _locked(one)
    new_issuer = issuer_named(market, issuer) if issuer else None
    content = {"instrument": one, "change": require_amount(change), "expires": expires, "issuer": new_issuer}
    if stored := market.amendments.filter(reference=reference).first():
        require_same(stored, content | ({"date": day} if day else {}))
        return stored, False
    day = day or max(market.business_date, one.date)
    if not (change or expires or issuer):
        raise UserError("Give a change of amount, a new expiry or a new issuer.")
    if day < one.date:
        raise Conflict(f"{one} is dated {one.date}, so it cannot be amended before that.", "date")
    if expires and expires < one.date:
        raise Conflict(f"{one} is dated {one.date}, so it cannot expire before that.", "expires")
    _require_amendable(one)
    if expires and expires < (one.expires or date.max):  # as good as a release, with no test of credit
        words = f"Bring the expiry of {one.counter_party}'s {one.reference} forward to {expires}"
        terms = {"party": one.counter_party.code, "instrument": one.reference, "expires": expires}
        needs_approval(words, "collateral.shorten", **terms)
    movement = _move(one, reference, day, change) if change else None
    amendment = market.amendments.create(reference=reference, date=day, movement=movement, **content)
    if day <= market.business_date:
        with Books(market) as books:
            _make(books, amendment)
        take_in(market, [movement] if movement else [])
        review(market)
        announce(market, [one.counter_party])
    return amendment, True


def _move(one: Instrument, reference: str, day: date, amount: Decimal) -> CollateralMovement:
    party = one.counter_party
    movement, new = record_collateral(
        party, reference, day, amount, one.kind, instrument=one.reference, book=False
    )
    if not new:
        raise Conflict(f"{movement} is already on file. Give this another reference.", "reference")
    return movement


def _require_amendable(one: Instrument) -> None:
    if one.status not in AMENDABLE:
        raise UserError(f"{one} is {one.status}, so it cannot be amended. Post a new one.")
    one.counter_party.require_not_merged()
    if one.counter_party.released:
        raise UserError(f"{one.counter_party} has left, and its collateral has been released.")


def _make(books: Books, amendment: Amendment) -> None:
    """Change the terms, or raise UserError having written nothing. Its movement changes the amount."""
    one = amendment.instrument
    _require_amendable(one)
    expiry, issuer = one.expires, one.issuer
    one.expires, one.issuer = amendment.expires or expiry, amendment.issuer or issuer
    extended = expiry is not None and one.expires is not None and one.expires > expiry
    if one.issuer != issuer:
        one.over_limit_since = None
        if issuer and one.amount + one.lapsed:  # naming an issuer for the first time only tells what was so
            require_room(books.market, one, one.amount + one.lapsed)
    elif extended and expiry and one.lapsed and amendment.date > expiry:  # after a gap, it is new cover
        require_room(books.market, one, one.lapsed)
    elif extended and (since := one.over_limit_since):
        last = months_after(since, books.rules[rb.GRACE_MONTHS])
        if amendment.date >= last:
            raise UserError(f"{issuer} has been over a limit since {since}, so amendments ended on {last}.")
    one.save(update_fields=["expires", "issuer", "over_limit_since"])
    amendment.taken, amendment.earlier_expiry, amendment.earlier_issuer = books.date, expiry, issuer
    amendment.save()
    follow_expiry(books, one, amendment=amendment)


def make_due_amendments(books: Books) -> list[CounterParty]:
    due = books.market.amendments.filter(taken=None, reversed_by=None, date__lte=books.date)
    parties = []
    for amendment in due.order_by("date", "reference"):
        try:
            _make(books, amendment)
            parties.append(amendment.instrument.counter_party)
        except UserError as error:
            amendment.taken, amendment.refusal = books.date, f"{amendment} is refused: {error}"
            amendment.save(update_fields=["taken", "refusal"])
            waiting = CollateralMovement.objects.filter(pk=amendment.movement_id or 0, reversed_by=None)
            waiting.update(taken=books.date, refusal=amendment.refusal)
            notify_refusal(books, amendment.instrument, amendment.reference, amendment.refusal)
    return parties


@transaction.atomic
def release(one: Instrument, reference: str, amount: Decimal | None = None) -> CollateralMovement:
    """Give back all of it, or `amount`, on the open day."""
    market = _locked(one)
    stored = market.collateral_movements.filter(reference=reference, instrument=one.reference).first()
    if stored and stored.amount < 0 and amount in (None, -stored.amount):
        return stored
    if not one.amount:
        raise UserError(f"{one} is {one.status}, so there is nothing to release.")
    if amount is not None and amount <= 0:
        raise UserError("The amount to release must be more than 0.")
    take_in(market, [movement := _move(one, reference, market.business_date, -(amount or one.amount))])
    movement.refresh_from_db()
    return movement


@transaction.atomic
def replace(
    old: Instrument, reference: str, amount: Decimal, kind: str, issuer: str = "", expires: date | None = None
) -> CollateralMovement:
    """Post cash or a new instrument and release the old one on the open day: both, or neither."""
    market = _locked(old)
    if amount <= 0:
        raise UserError("The amount that replaces it must be more than 0.")
    today = market.business_date
    new, created = record_collateral(
        old.counter_party, reference, today, amount, kind, issuer=issuer, expires=expires, book=False
    )
    released = f"{reference[:190]}/replaced"
    if not created:
        if market.collateral_movements.filter(reference=released, instrument=old.reference).exists():
            return new
        raise Conflict(f"{new} is already on file. Give this another reference.", "reference")
    if not (old.amount or old.lapsed):
        raise UserError(f"{old} is {old.status}, so there is nothing to replace.")
    market.instruments.filter(posting=new).update(replaces=old)
    both: Sequence[CollateralMovement] = [
        new,
        *([_move(old, released, today, -old.amount)] if old.amount else []),
    ]
    take_in(market, both)
    new.refresh_from_db()
    return new


@transaction.atomic
def register_held(
    party: CounterParty,
    reference: str,
    kind: str,
    amount: Decimal,
    issuer: str = "",
    expires: date | None = None,
    over_limit_since: date | None = None,
) -> tuple[Instrument, bool]:
    """Name collateral that the ledger already holds, such as an opening balance. No limit refuses it."""
    market = lock(party.market)
    named = issuer_named(market, issuer) if issuer else None
    if stored := market.instruments.filter(reference=reference).first():
        require_same(stored, {"counter_party": party, "kind": kind})
        if not (registered := stored.entries.filter(kind=Kind.REGISTERED).order_by("pk").last()):
            raise Conflict(f"{stored} is already on file, as a posting.", "reference")
        undone = stored.entries.filter(
            kind=Kind.REVERSED, application=None, movement=None, pk__gt=registered.pk
        )
        if not undone.exists():
            require_same(registered, {"amount": amount})
            require_same(stored, {} if stored.amendments.exists() else {"issuer": named, "expires": expires})
            return stored, False
    if not 0 < require_amount(amount) <= (rest := unregistered(market, [party.code])[party.code, kind]):
        raise Conflict(
            f"{party} has {dollars(rest)} of that kind with no instrument on file, and the amount must be "
            "above 0 and within that. New collateral is posted as `collateral`.",
            "amount",
        )
    if expires and expires <= market.business_date:
        words = f"Put {party}'s {reference} of {dollars(amount)} on file as expired on {expires}"
        terms = {"party": party.code, "instrument": reference, "amount": amount, "expires": expires}
        needs_approval(words, "collateral.register_expired", **terms)
    day = min(market.business_date, expires or date.max)
    one = stored or Instrument(market=market, reference=reference, counter_party=party, kind=kind, date=day)
    one.issuer, one.expires, one.over_limit_since = named, expires, over_limit_since
    one.save()
    with Books(market) as books:
        enter(books, one, Kind.REGISTERED, amount)
        follow_expiry(books, one)
    if one.lapsed:
        announce(market, [party])
    return one, True
