from django.db.models import QuerySet

from settlements.access.callers import CREDIT
from settlements.billing.correcting import Change, by, correction_kind, undoes
from settlements.billing.models import CollateralMovement
from settlements.billing.services import Books
from settlements.billing.services.reversals import reverse_collateral
from settlements.collateral.models import Amendment, Instrument
from settlements.collateral.services.amending import announce
from settlements.collateral.services.register import Kind, enter, follow_expiry, reinstate
from settlements.collateral.services.watching import review
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars


@correction_kind("reverse_amendment", "Reverse amendment", Amendment, by("reference"), roles=CREDIT)
def reverse_amendment(change: Change, amendment: Amendment) -> None:
    """The instrument has its earlier amount, expiry and issuer again."""
    if amendment.status not in ("waiting", "made"):
        raise UserError(f"{amendment} is {amendment.status}, so there is nothing to reverse.")
    change.concerns(amendment.instrument.counter_party)
    undo_amendments(change, Amendment.objects.filter(pk=amendment.pk))


@undoes(Amendment)
def undo_amendments(change: Change, amendments: QuerySet[Amendment]) -> None:
    standing = {"reversed_by": None, "refusal": ""}
    for amendment in amendments.filter(**standing).order_by("-taken", "-pk"):
        one = amendment.instrument
        made = one.amendments.filter(**standing, taken__isnull=False).exclude(expires=None, issuer=None)
        changed_terms = amendment.taken and (amendment.expires or amendment.issuer)
        if changed_terms and (latest := made.latest("taken", "pk")) != amendment:
            change.cannot(f"{latest} has changed {one} since. Reverse that first.")
            continue
        amendment.reversed_by = change.correction
        amendment.save(update_fields=["reversed_by"])
        change.say(f"{amendment} of {one} is {amendment.status}.")
        if amendment.movement_id:
            reverse_collateral(change, CollateralMovement.objects.filter(pk=amendment.movement_id))
            one.refresh_from_db()
        if changed_terms:
            one.expires, one.issuer = amendment.earlier_expiry, amendment.earlier_issuer
            one.save(update_fields=["expires", "issuer"])
            with Books(change.market, correction=change.correction) as books:
                follow_expiry(books, one)
            expiry = f"the expiry {one.expires}" if one.expires else "no expiry"
            change.say(f"{one} has {expiry} again, and counts for {dollars(one.amount)}.")
            announce(change.market, [one.counter_party])
    review(change.market)


@undoes(Instrument)
def undo_registrations(change: Change, instruments: QuerySet[Instrument]) -> None:
    for one in instruments.order_by("reference"):
        if one.amount or one.lapsed:
            with Books(change.market, correction=change.correction) as books:
                reinstate(books, one)
                change.say(f"{one} is taken off file, and its {dollars(one.amount)} counts with no expiry.")
                enter(books, one, Kind.REVERSED, -one.amount)
            announce(change.market, [one.counter_party])
    review(change.market)
