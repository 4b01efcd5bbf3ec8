"""Where each event stands: its schedule, its money and its unpaid bills."""

from collections.abc import Iterable
from typing import Any

from interest.services.assessments import assessments
from interest.services.planning import standing
from interest.services.shortfalls import shortfalls
from settlements.files import columns as c
from settlements.files.reporting import PUBLIC, Request, by_participant, report
from settlements.kernel.months import add_months


@report(
    "performance-schedule",
    columns=[
        "event",
        "area",
        "participant",
        c.Money("charge"),
        c.Money("bonus"),
        c.Integer("instalments"),
        c.Month("first_month"),
        c.Month("last_month"),
        c.Number("annual_rate", places=4),
        c.Money("interest"),
    ],
    scope=by_participant(),
    date="the totals in force on this day; the open day if not given",
)
def performance_schedule(request: Request) -> Iterable[tuple[Any, ...]]:
    """Each member's totals for each event, with its schedule and the interest that this bears."""
    events = list(request.market.performance_events.order_by("date", "code", "area"))
    for event in events:
        (assessment,) = assessments([event], request.date or max(request.market.business_date, event.date))
        for code, member in sorted(assessment.members.items()):
            bills, interest = assessment.bills_of(member), assessment.interest_of(member)
            plan = (
                bills,
                event.first_month,
                add_months(event.first_month, bills - 1),
                member.annual_rate,
                interest,
            )
            yield (
                event.code,
                event.area,
                code,
                member.charge,
                member.bonus,
                *(plan if member.charge else [None] * 5),
            )


@report(
    "performance-balances",
    columns=[
        "event",
        "area",
        c.Month("for_month"),
        "component",
        *map(c.Money, ("billed", "unpaid", "credits", "holdback", "undistributed", "rounding")),
    ],
    scope=PUBLIC,
)
def performance_balances(request: Request) -> Iterable[tuple[Any, ...]]:
    """Where each month's charges and interest stand: billed = unpaid + credits + the three amounts kept."""
    events = {event.pk: event for event in request.market.performance_events.all()}
    rows = []
    for pot, now in standing(request.market).items():
        credits = now.split.distributed - now.undistributed - now.odd_cents
        event, kept = events[pot.assessment], (now.held, now.undistributed, now.odd_cents)
        rows.append(
            (event.code, event.area, pot.month, now.component, now.billed, now.unpaid, credits, *kept)
        )
    return sorted(rows)


@report(
    "performance-defaults",
    columns=[
        c.Month("billing_month"),
        "participant",
        "invoice",
        c.Date("due"),
        *map(c.Money, ("bill", "unpaid", "ordinary", "non_performance", "own_cut", "total", "still_unpaid")),
    ],
    scope=by_participant(),
)
def performance_defaults(request: Request) -> Iterable[tuple[Any, ...]]:
    """Each bill that went unpaid with a non-performance charge on it, and how it was split."""
    for short in shortfalls(request.market):
        invoice = short.invoice
        parts = (
            short.unpaid,
            short.ordinary,
            short.non_performance,
            short.own_cut,
            short.total,
            short.still_unpaid,
        )
        yield (
            short.billing_month,
            invoice.participant.code,
            invoice.number,
            invoice.due,
            invoice.amount,
            *parts,
        )
