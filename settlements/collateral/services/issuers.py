"""Issuers and their ratings, and how instruments stand against their limits."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q, Sum

from settlements.billing.models import CollateralKind
from settlements.collateral import rulebook as rb
from settlements.collateral import rules
from settlements.collateral.models import Instrument, Issuer, Rating
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars
from settlements.markets.models import Market
from settlements.markets.services import rulebook_for

LETTER, BOND = CollateralKind.LETTER_OF_CREDIT.value, CollateralKind.SURETY_BOND.value


def issuer_named(market: Market, code: str) -> Issuer:
    """One that is not on file is added, with no rating. Capitals do not make another issuer."""
    return market.issuers.filter(code__iexact=code).first() or market.issuers.create(code=code)


def save_issuer(market: Market, code: str, **facts: Any) -> tuple[Issuer, bool]:
    """The issuer, and whether anything changed. The caller holds the lock, and then calls `review`."""
    known = market.issuers.filter(code__iexact=code).exists()
    issuer = issuer_named(market, code)
    if group := facts.get("group"):
        spelt = market.issuers.filter(group__iexact=group).exclude(pk=issuer.pk).first()
        facts["group"] = spelt.group if spelt else group
    changed = [name for name, value in facts.items() if getattr(issuer, name) != value]
    for name in changed:
        setattr(issuer, name, facts[name])
    issuer.save(update_fields=changed)
    return issuer, bool(changed) or not known


def save_rating(issuer: Issuer, agency: str, effective: date, rating: str) -> tuple[Rating, bool]:
    """As `save_issuer`. Another rating for the same agency and day corrects the first."""
    rules.grade(rating)
    if spelt := issuer.ratings.filter(agency__iexact=agency).first():
        agency = spelt.agency
    key: dict[str, Any] = {"agency": agency, "effective": effective}
    if same := issuer.ratings.filter(**key, rating=rating).first():
        return same, False
    return issuer.ratings.update_or_create(**key, defaults={"rating": rating})[0], True


@dataclass(frozen=True)
class LimitUse:
    name: str
    used: Decimal
    limit: Decimal
    basis: str
    counter_party: str = ""


class Standing:
    """Ratings, and the use of limits, on the open day. `only` narrows it to one issuer and its group."""

    def __init__(self, market: Market, only: Issuer | None = None) -> None:
        self.market, self.rules = market, rulebook_for(market, market.business_date)
        near = Q(issuer__market=market)
        if only:
            near &= Q(issuer__group=only.group) if only.group else Q(issuer=only)
        # By issuer: its lowest rating after each day on which an agency spoke, or "" for none.
        self.history: dict[int, dict[date, str]] = defaultdict(dict)
        agencies: dict[int, dict[str, str]] = defaultdict(dict)
        for one in Rating.objects.filter(near, effective__lte=market.business_date).order_by("effective"):
            agencies[one.issuer_id][one.agency] = rules.grade(one.rating)
            grades = set(agencies[one.issuer_id].values()) - {rules.WITHDRAWN}
            self.history[one.issuer_id][one.effective] = max(grades, key=rules.SCALE.index, default="")
        self._used: dict[tuple[Any, ...], Decimal] = defaultdict(lambda: ZERO)
        held = Instrument.objects.filter(near, amount__gt=0)
        sums = held.values_list("kind", "issuer", "issuer__group", "counter_party").annotate(Sum("amount"))
        for kind, issuer, group, party, amount in sums:
            self._count(kind, issuer, group, party, amount)

    def _count(self, kind: str, issuer: int, group: str, party: int, amount: Decimal) -> None:
        for key in ((kind, issuer), (kind, issuer, party), (kind, "group", group or issuer)):
            self._used[key] += amount

    def leave_out(self, one: Instrument) -> None:
        if one.issuer:
            self._count(one.kind, one.issuer.pk, one.issuer.group, one.counter_party_id, -one.amount)

    def rating(self, issuer: Issuer) -> str:
        return next(reversed(self.history[issuer.pk].values()), "")

    def downgrade(self, issuer: Issuer) -> tuple[date, str, str] | None:
        """When, from and to, if its lowest rating last moved down or was withdrawn."""
        found, before = None, ""
        for day, now in self.history[issuer.pk].items():
            if now != before:
                fell = before and (not now or rules.is_below(now, before))
                found, before = (day, before, now) if fell else None, now
        return found

    def letter_limit(self, issuer: Issuer) -> LimitUse | None:
        if not (rating := self.rating(issuer)):
            return None
        terms = self.rules[rb.LOWEST_RATING], self.rules[rb.NET_WORTH_PERCENTS], self.rules[rb.ISSUER_CAP]
        limit = rules.letter_limit(rating, issuer.net_worth, *terms)
        return LimitUse(
            f"{issuer}'s letters of credit", self.used(LETTER, issuer), limit.value, limit.formula
        )

    def used(self, kind: str, issuer: Issuer) -> Decimal:
        return self._used[kind, issuer.pk]

    def limits(self, one: Instrument) -> list[LimitUse]:
        if (issuer := one.issuer) and one.kind == LETTER:
            return [use] if (use := self.letter_limit(issuer)) else []
        if not issuer or one.kind != BOND:
            return []
        party, group = one.counter_party, f"the group {issuer.group}" if issuer.group else issuer
        own, all_ = (
            self._used[BOND, issuer.pk, party.pk],
            self._used[BOND, "group", issuer.group or issuer.pk],
        )
        each, whole = self.rules[rb.BOND_CAP], self.rules[rb.GROUP_CAP]
        return [
            LimitUse(f"{issuer}'s bonds for {party}", own, each, "the cap for one Counter-Party", party.code),
            LimitUse(f"The bonds of {group}", all_, whole, "the cap for one insurer group"),
        ]

    def faults(self, one: Instrument, adding: Decimal = ZERO) -> Iterator[str]:
        """What speaks against its issuer, with `adding` more of it. A guarantor has no limits."""
        if not (issuer := one.issuer) or one.kind not in (LETTER, BOND):
            return
        floor, smallest = self.rules[rb.LOWEST_RATING], self.rules[rb.SMALLEST_INSURER]
        if (rating := self.rating(issuer)) and rules.is_below(rating, floor):
            yield f"{issuer} is rated {rating}, below the {floor} that is needed."
            return
        if one.kind == BOND and issuer.size in rules.SIZES[: smallest - 1]:
            yield f"{issuer} is of AM Best size {issuer.size}, below the {rules.SIZES[smallest - 1]} needed."
        for use in self.limits(one):
            if (used := use.used + adding) > use.limit:
                verb = "would come" if adding else "come"
                yield f"{use.name} {verb} to {dollars(used)}, over the limit of {dollars(use.limit)}."


def require_room(market: Market, one: Instrument, adding: Decimal) -> None:
    """Refuse new cover that its issuer may not give."""
    if not one.issuer:
        return
    standing = Standing(market, one.issuer)
    if one.replaces and not one.amount:
        standing.leave_out(one.replaces)
    if faults := list(standing.faults(one, adding)):
        raise UserError(" ".join(faults))
