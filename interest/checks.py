"""Lines are reconciled with the events' totals, the invoices and the ledger."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django.db.models import F, Max, OuterRef, Subquery, Sum
from django.db.models.functions import Coalesce

from interest import accounts
from interest.models import Distribution, Line, MonthTotal
from interest.rules.assessment import Pot
from interest.services.assessments import assessments
from interest.services.month_totals import OWN_COLUMNS, own_amounts
from interest.services.planning import POT, charged, lines_of, standing
from settlements.billing.models import Source
from settlements.kernel.money import ZERO, dollars, total
from settlements.kernel.months import month_label
from settlements.ledger.checks import accounts_agree
from settlements.markets.checks import books_check
from settlements.markets.models import Market


@books_check("performance instalments")
def instalments_follow_the_totals(market: Market) -> Iterator[str]:
    """Each event has been charged by the totals that were in force on its latest bill."""
    billed = charged(market)
    events = market.performance_events.annotate(
        last_month=Max("distributions__billing_month"), last_issued=Max("distributions__issued")
    )
    for event in events.exclude(last_month=None):
        counted = Distribution.objects.filter(event=event).aggregate(most=Max("totals_in_force"))["most"]
        (assessment,) = assessments([event], event.last_issued, first=counted)
        due = {pot: payers for pot, payers in assessment.charges().items() if pot.month <= event.last_month}
        for pot in sorted({*due, *(pot for pot in billed if pot.assessment == event.pk)}):
            wanted, found = due.get(pot, {}), billed.get(pot, {})
            for member in sorted({*wanted, *found}):
                if wanted.get(member, ZERO) != found.get(member, ZERO):
                    yield (
                        f"{member} owes {dollars(wanted.get(member, ZERO))} of {pot.component} in {event} "
                        f"for {month_label(pot.month)}, not the {dollars(found.get(member, ZERO))} billed."
                    )


@books_check("performance credits")
def charges_are_paid_out_or_set_aside(market: Market) -> Iterator[str]:
    left: dict[Pot, Decimal] = defaultdict(lambda: ZERO)
    for *pot, amount in lines_of(market).values_list(*POT).annotate(Sum("amount")):
        left[Pot(*pot)] = amount
    pots = standing(market)
    for pot, row in pots.items():
        if left[pot] != (aside := total(getattr(row, field) for field in accounts.SET_ASIDE.values())):
            yield f"{row}: charges less credits are {dollars(left[pot])}, but {dollars(aside)} is set aside."
    expected = {
        account: -total(getattr(row, field) for row in pots.values())
        for account, field in accounts.SET_ASIDE.items()
    }
    yield from accounts_agree(market, accounts.POOL, expected, "the performance events")


@books_check("performance lines")
def lines_agree_with_invoices(market: Market) -> Iterator[str]:
    lines = Line.objects.filter(item=OuterRef("pk"), participant=OuterRef("participant")).values("item")
    summed = Coalesce(Subquery(lines.annotate(sum=Sum("amount")).values("sum")), ZERO)
    items = market.items.filter(source=Source.PERFORMANCE).annotate(lines=summed)
    for item in items.exclude(amount=F("lines")):
        yield (
            f"{item.participant} was billed {dollars(item.amount)} for {item}, "
            f"but its lines come to {dollars(item.lines)}."
        )


@books_check("billing month totals")
def latest_versions_agree_with_the_lines(market: Market) -> Iterator[str]:
    months: set[date] = set(lines_of(market).values_list("distribution__for_month", flat=True).distinct())
    key = ("billing_month", "area", "participant")
    latest = MonthTotal.objects.filter(market=market).order_by(*key, "-version").distinct(*key)
    shown = {tuple(row.pop(name) for name in key): row for row in latest.values(*key, *OWN_COLUMNS.values())}
    for (month, area), members in own_amounts(market, months).items():
        if wrong := sum(shown.get((month, area, member)) != own for member, own in members.items()):
            yield f"{month_label(month)}, {area}: the latest version is not what {wrong} members were billed."


@books_check("interest")
def interest_was_billed_as_worked_out(market: Market) -> Iterator[str]:
    charges = market.interest_charges.exclude(amount=None).annotate(billed=Coalesce("item__amount", ZERO))
    for charge in charges.exclude(amount=F("billed")):
        yield f"{charge} is {dollars(charge.amount or ZERO)}, but {dollars(charge.billed)} was billed."
