"""Reading the books, and working out what a bill would hold. Nothing here writes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from django.db.models import F, Q, QuerySet, Sum

from interest.models import Distribution, Event, Line
from interest.rulebook import HOLDBACK, INTEREST_HOLDBACK, PART_PAYMENT
from interest.rules.assessment import Assessment, Component, Pot
from interest.rules.bill import EarlierBills, Part, PotChange, PotTerms, monthly_bill
from interest.rules.unpaid import OpenBill
from interest.services.assessments import assessments
from interest.services.calendar import bill_date, next_billing_month
from settlements.jobs.services import Day
from settlements.kernel.months import month_end
from settlements.markets.models import Market
from settlements.markets.rulebook import ROUNDING
from settlements.markets.services import RuleHistory, calendars_for

POT = ("distribution__for_month", "distribution__event", "distribution__component")
RATE_PLACES = Decimal(1).scaleb(-12)  # as a distribution stores it


@dataclass(frozen=True)
class BillPlan:
    events: Mapping[int, Event]
    assessments: Mapping[int, Assessment]
    standing: Mapping[Pot, Distribution]
    changes: list[PotChange]


def plan_bill(market: Market, month: date, day: date) -> BillPlan:
    """What the bill for `month` would add if it were issued on `day`.

    A bill whose due date has yet to close is taken to be paid, if it falls due before `day`.
    """
    events = {event.pk: event for event in market.performance_events.filter(first_month__lte=month)}
    if not events:
        return BillPlan({}, {}, {}, [])
    current = assessments(events.values(), day)
    latest, history = standing(market), RuleHistory(market)

    @cache
    def terms(for_month: date) -> PotTerms:
        rules = history.on(month_end(for_month))
        principal, interest = rules[HOLDBACK], rules[INTEREST_HOLDBACK]
        rates = {
            Component.PRINCIPAL: principal,
            Component.INTEREST: principal if interest is None else interest,
        }
        return PotTerms({key: rate.quantize(RATE_PLACES) for key, rate in rates.items()}, rules[ROUNDING])

    splits = {pot: distribution.split for pot, distribution in latest.items()}
    books = EarlierBills(splits, charged(market), _credited, _open_bills(market, day, history))
    changes = monthly_bill(month, current, books, terms)
    return BillPlan(events, {assessment.id: assessment for assessment in current}, latest, changes)


def plan_next_bill(market: Market) -> tuple[date, BillPlan]:
    """The next bill's month, and what it will add if nothing overdue is paid and no total is revised."""
    today = Day(market, market.business_date)
    month = next_billing_month(today)
    return month, plan_bill(market, month, bill_date(today, month))


def standing(market: Market) -> dict[Pot, Distribution]:
    """The latest distribution of every pot."""
    key = ("event", "for_month", "component")
    rows = Distribution.objects.filter(event__market=market).defer("explanation")
    latest = rows.order_by(*key, "-billing_month").distinct(*key)
    return {Pot(row.for_month, row.event_id, Component(row.component)): row for row in latest}


def lines_of(market: Market) -> QuerySet[Line]:
    return Line.objects.filter(distribution__event__market=market)


def charged(market: Market) -> dict[Pot, dict[str, Decimal]]:
    """What each member has been charged into each pot, revisions included."""
    charges = lines_of(market).filter(part=Part.CHARGE)
    found: dict[Pot, dict[str, Decimal]] = defaultdict(dict)
    for *pot, member, amount in charges.values_list(*POT, "participant__code").annotate(Sum("amount")):
        found[_pot(pot)][member] = amount
    return dict(found)


def _credited(pot: Pot) -> dict[Part, dict[str, Decimal]]:
    lines = Line.objects.filter(**dict(zip(POT, pot, strict=True))).exclude(part=Part.CHARGE)
    found: dict[Part, dict[str, Decimal]] = defaultdict(dict)
    for part, member, amount in lines.values_list("part", "participant__code").annotate(Sum("amount")):
        found[Part(part)][member] = amount
    return found


def _open_bills(market: Market, day: date, history: RuleHistory) -> list[OpenBill]:
    overdue = calendars_for(market).overdue_through(day)
    unpaid = market.invoices.filter(Q(cycle__closed=True) | Q(due__gt=overdue), paid__lt=F("amount"))
    invoices = {invoice.pk: invoice for invoice in unpaid.select_related("participant")}
    lines = Line.objects.filter(item__invoice__in=list(invoices), part=Part.CHARGE)
    charges: dict[int, dict[Pot, Decimal]] = defaultdict(dict)
    for *pot, invoice, amount in lines.values_list(*POT, "item__invoice").annotate(Sum("amount")):
        charges[invoice][_pot(pot)] = amount
    return [
        OpenBill(
            bill.participant.code,
            charges[pk],
            bill.due <= overdue,
            bill.amount,
            bill.outstanding,
            history.on(bill.issued)[PART_PAYMENT],
        )
        for pk, bill in sorted(invoices.items())
        if pk in charges
    ]


def _pot(columns: Iterable[Any]) -> Pot:
    month, event, component = columns
    return Pot(month, event, Component(component))


# The first release's name.
Plan = BillPlan
