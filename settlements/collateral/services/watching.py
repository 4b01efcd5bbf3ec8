"""Warnings about instruments: on pages and in reports, and as notices."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Q, QuerySet

from settlements.collateral import rulebook as rb
from settlements.collateral.models import DRAW_ORDER, Instrument
from settlements.collateral.rules import months_after
from settlements.collateral.services.issuers import BOND, LETTER, Standing
from settlements.collateral.services.register import notify_about
from settlements.kernel.money import dollars
from settlements.markets.models import Market

SHOWN_FOR = timedelta(30)  # after an expiry or a downgrade


@dataclass(frozen=True)
class Concern:
    instrument: Instrument
    text: str
    notice: str = ""  # the kind of notice that the Counter-Party gets, if any
    occasion: object = ""  # it gets one for each
    subject: str = ""
    urgent: bool = True


def warnings(market: Market, instruments: QuerySet[Instrument], *, to_come: bool = False) -> list[Concern]:
    """The urgent ones first. `to_come` takes in instruments that count for nothing today."""
    if not to_come:
        lately = Q(lapsed__gt=0, expires__gte=market.business_date - SHOWN_FOR, replacements=None)
        instruments = instruments.filter(Q(amount__gt=0) | lately)
    if not (found := list(instruments.select_related("issuer", "counter_party").order_by(*DRAW_ORDER))):
        return []
    standing = Standing(market)
    return sorted((each for one in found for each in _concerns(standing, one)), key=lambda c: not c.urgent)


def _concerns(standing: Standing, one: Instrument) -> Iterator[Concern]:
    today, issuer = standing.market.business_date, one.issuer
    if one.lapsed:
        yield Concern(one, f"{one} expired on {one.expires}, and its {dollars(one.lapsed)} no longer counts.")
        return
    if one.amount and one.expires and (one.expires - today).days <= standing.rules[rb.WARNING_DAYS]:
        text = (
            f"{one} expires on {one.expires}. Unless it is renewed, its {dollars(one.amount)} then counts 0."
        )
        yield Concern(one, text, "collateral-expiring", one.expires, f"{one} expires on {one.expires}")
    if not issuer:
        yield Concern(one, f"{one} has no issuer on file. It still counts.", urgent=False)
        return
    if not (rating := standing.rating(issuer)):
        yield Concern(
            one, f"{one} is from {issuer}, which has no rating on file. It still counts.", urgent=False
        )
    elif (one.kind == LETTER and issuer.net_worth is None) or (one.kind == BOND and not issuer.size):
        lacks = "tangible net worth" if one.kind == LETTER else "AM Best size"
        yield Concern(one, f"{one} is from {issuer}, whose {lacks} is not on file.", urgent=False)
    if (fall := standing.downgrade(issuer)) and fall[0] >= one.date:
        day, before, _ = fall
        text = f"{one} is from {issuer}, whose rating fell from {before} to {rating or 'none'} on {day}."
        subject = f"The issuer of {one.reference} is downgraded"
        recent = day >= today - SHOWN_FOR
        yield Concern(one, text, "collateral-downgrade", f"{day}/{rating}", subject, urgent=recent)
    if since := one.over_limit_since:
        last = months_after(since, standing.rules[rb.GRACE_MONTHS])
        text = f"{one} still counts, but from {last} it cannot be amended. {' '.join(standing.faults(one))}"
        yield Concern(
            one, text, "collateral-over-limit", since, f"The issuer of {one.reference} is over a limit"
        )


def review(market: Market) -> None:
    """Note which instruments are over a limit, and send the notices that are due. The market is locked."""
    watched = market.instruments.filter(amount__gt=0).exclude(issuer=None, expires=None)
    if not (found := list(watched.select_related("issuer", "counter_party").order_by("reference"))):
        return
    standing, concerns = Standing(market), list[Concern]()
    for one in found:
        since = (one.over_limit_since or market.business_date) if any(standing.faults(one)) else None
        if since != one.over_limit_since:
            one.over_limit_since = since
            one.save(update_fields=["over_limit_since"])
        concerns += [each for each in _concerns(standing, one) if each.notice]
    if not concerns:
        return
    told = market.notices.filter(kind__in={each.notice for each in concerns})
    sent = set(told.values_list("counter_party", "kind", "reference"))
    for each in concerns:
        party, reference = each.instrument.counter_party, f"{each.instrument.reference}/{each.occasion}"
        if (party.pk, each.notice, reference) not in sent:
            party.market = market
            notify_about(
                each.instrument, each.notice, each.occasion, each.subject, each.text, market.business_date
            )
