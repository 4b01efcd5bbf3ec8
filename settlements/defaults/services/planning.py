"""What is left to uplift, and the sets that it will take. Nothing here is stored, so it is never stale."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from settlements.billing.rules import DISTRIBUTIONS
from settlements.defaults import rulebook as settings
from settlements.defaults.models import Case, Claim, Debt, Shortfall, UpliftSet
from settlements.defaults.rules.schedule import PlannedSet, ScheduleTerms, ShortPayment, plan
from settlements.defaults.services.plans import kept_plans
from settlements.kernel.money import ZERO, total
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import Market
from settlements.markets.services import RuleHistory, calendars_for, rulebook_for

ISSUED, PLANNED = "issued", "planned"


@dataclass(frozen=True)
class ScheduledSet:
    number: int
    date: date
    amount: Decimal
    status: str


def short_claims(market: Market) -> QuerySet[Claim]:
    """What creditors or the operator are short, that a fund or uplift has yet to cover, oldest first."""
    return _uncovered(market).filter(shortfall__on_revenue=False)


def may_be_uplifted(shortfall: Shortfall, rules: Rulebook) -> bool:
    streams = rules[settings.STREAMS]
    if shortfall.stream in DISTRIBUTIONS:  # its payees bear it, and the protocols prescribe no uplift
        return False
    return not shortfall.on_revenue and (settings.ALL in streams or shortfall.stream in ("", *streams))


def _uncovered(market: Market) -> QuerySet[Claim]:
    claims = Claim.objects.filter(shortfall__market=market, holder=Claim.Holder.SHORT, amount__gt=0)
    return claims.select_related("shortfall", "debt__case", "origin").order_by("shortfall__date", "pk")


def left_to_uplift(market: Market, rules: Rulebook) -> list[ShortPayment[Claim]]:
    """A plan holds out its case's earliest debts, since those are what its instalments will repay."""
    claims = list(_uncovered(market))
    held = {kept.case.pk: kept.to_come for kept in kept_plans(market)} if claims else {}
    shorts = []
    for claim in claims:
        case_id, shortfall = claim.debt.case_id, claim.shortfall
        promised = min(claim.amount, held.get(case_id, ZERO))
        held[case_id] = held.get(case_id, ZERO) - promised
        if claim.amount > promised and may_be_uplifted(shortfall, rules):
            shorts.append(ShortPayment(shortfall.date, claim.amount - promised, claim))
    return shorts


def amount_left_to_uplift(market: Market) -> Decimal:
    return total(short.amount for short in left_to_uplift(market, rulebook_for(market)))


def planned_sets(
    market: Market, start: date, shorts: Iterable[ShortPayment[Claim]]
) -> Iterator[PlannedSet[Claim]]:
    history, last = RuleHistory(market), last_set(market)
    changes = sorted({start} | {effective for effective, _, _ in history.changes if effective > start})
    terms = [_terms(day, history.on(day)) for day in changes]
    return plan(shorts, start, last.date if last else None, terms, calendars_for(market).business)


def last_set(market: Market) -> UpliftSet | None:
    return market.uplift_sets.order_by("number").last()


def schedule(market: Market) -> list[ScheduledSet]:
    """Every set, issued and planned, as the books stand."""
    sets = [
        ScheduledSet(one.number, one.date, one.amount, ISSUED)
        for one in market.uplift_sets.order_by("number")
    ]
    start = market.business_date
    shorts = left_to_uplift(market, rulebook_for(market))
    coming = enumerate(planned_sets(market, start, shorts), len(sets) + 1)
    return sets + [ScheduledSet(number, one.date, one.amount, PLANNED) for number, one in coming]


def short_payers(case: Case, origin: Case) -> frozenset[int]:
    """The Counter-Parties that take no share of a levy because it is for their own short payment."""
    own = {case.counter_party_id, origin.counter_party_id}
    if case != origin:
        # The same dollars may have gone unpaid several times over; none of those recipients gets them again.
        debts = Debt.objects.filter(kind=Debt.Kind.UPLIFT, outstanding__gt=0, claims__origin=origin)
        own.update(debts.values_list("case__counter_party", flat=True))
    return frozenset(own)


def _terms(day: date, rules: Rulebook) -> ScheduleTerms:
    return ScheduleTerms(day, rules[settings.WAIT_DAYS], rules[settings.SPACING_DAYS], rules[settings.CAP])
