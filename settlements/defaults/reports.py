from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from datetime import date
from typing import Any

from django.db.models import Min, Q, QuerySet, Sum

from settlements.defaults import services
from settlements.defaults.models import Case, Charge, Cut, Event
from settlements.defaults.rules.shares import METHODS
from settlements.defaults.services.waivers import level_on
from settlements.files import columns as c
from settlements.files.reporting import PUBLIC, SELF, Request, by_counter_party, by_participant, report
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, total

Rows = Iterator[dict[str, Any] | tuple[Any, ...]]

DEFAULT = c.Code("default", optional=True, max_length=128, help="Only the case of this reference.")
TOTALS = ("initial", "dam_net", "auction_net", "recovered", "uplifted", "outstanding", "returned")


def _cases(request: Request) -> QuerySet[Case]:
    """The cases that the caller may know of, narrowed to the one asked for."""
    known = services.cases_known_to(request.market, request.counter_party)
    cases = known.select_related("counter_party").order_by("date", "reference")
    if reference := request.params.get("default"):
        named = request.market.default_declarations.filter(reference=reference).values("case")
        cases = cases.filter(Q(reference=reference) | Q(pk__in=named))
        if not cases:
            raise UserError(f"There is no default {reference!r} in {request.market}.")
    return cases


@report(
    "defaults",
    columns=["default", "counter_party", c.Date("date"), *map(c.Money, TOTALS), "status", c.Date("declared")],
    parameters=[DEFAULT],
    scope=SELF,
    date="the cases as they stood at the close of this day",
)
def defaults(request: Request) -> Rows:
    """Every default case, declared or not: what went unpaid, what came back, and what is still owed."""
    day = request.date or date.max
    cases = list(_cases(request).filter(date__lte=day))
    found = services.statements(cases, day)
    since_withdrawn = request.market.default_declarations.filter(date__lte=day, withdrawn_on__gt=day)
    declared = dict(since_withdrawn.values_list("case").annotate(Min("date")))
    for case in cases:
        case.declared_on = declared.get(case.pk, case.declared_on)
        case.declared_on, case.closed_on = (
            when if when and when <= day else None for when in (case.declared_on, case.closed_on)
        )
        yield {
            "default": case.reference,
            "counter_party": case.counter_party.code,
            "date": case.date,
            **asdict(found[case.pk]),
            "outstanding": found[case.pk].outstanding,
            "status": case.status,
            "declared": case.declared_on,
        }


@report(
    "default-timeline",
    columns=["default", "counter_party", c.Date("date"), "event", c.Money("amount"), "memo"],
    parameters=[DEFAULT],
    scope=by_counter_party(),
    date="events up to this day",
)
def default_timeline(request: Request) -> Rows:
    """What happened in each case, in order."""
    events = Event.objects.filter(case__in=_cases(request), date__lte=request.date or date.max)
    fields = ("case__reference", "case__counter_party__code", "date", "kind", "amount", "memo")
    yield from events.order_by("case__date", "case", "pk").values_list(*fields)


@report(
    "short-payments",
    columns=[c.Date("date"), "stream", "participant", "invoice", c.Money("cut"), c.Money("short")],
    scope=by_participant(),
)
def short_payments(request: Request) -> Rows:
    """Whose payment was cut, and what they are still short. The operator's rows name no participant."""
    shortfalls = list(request.market.shortfalls.order_by("date", "pk"))
    cuts = defaultdict(list)
    found = Cut.objects.filter(shortfall__market=request.market).select_related("invoice__participant")
    for cut in found.order_by("invoice__participant__code"):
        cuts[cut.shortfall_id].append(cut)
    for shortfall in shortfalls:
        when = shortfall.date, shortfall.stream
        for cut in cuts[shortfall.pk]:
            yield *when, cut.invoice.participant.code, cut.invoice.number, cut.amount, cut.short
        if shortfall.carried:
            yield *when, None, None, shortfall.carried, shortfall.operator_short


@report("uplift-schedule", columns=["set", c.Date("issue_date"), c.Money("amount"), "status"], scope=PUBLIC)
def uplift_schedule(request: Request) -> Rows:
    """The sets of uplift invoices that were issued, and those planned for what is left to uplift."""
    sets = services.schedule(request.market)
    if cause := services.set_waiting_for(request.market, request.counter_party):
        request.warn(f"The next set is waiting for {cause}. Later sets move with it.")
    for warning in services.share_warnings(request.market, request.counter_party):
        request.warn(warning)
    planned = total(one.amount for one in sets if one.status == services.PLANNED)
    if beyond := services.amount_left_to_uplift(request.market) - planned:
        request.warn(f"{dollars(beyond)} more lies beyond the end of the calendar.")
    for one in sets:
        yield one.number, one.date, one.amount, one.status


@report(
    "uplift",
    columns=["set", c.Date("issue_date"), "default", "participant", c.Money("amount"), c.Money("returned")],
    parameters=[DEFAULT],
    scope=by_participant(),
    date="sets issued up to this day",
)
def uplift(request: Request) -> Rows:
    """Each participant's charge in each set, and how much of it has since been refunded or cancelled."""
    if cause := services.set_waiting_for(request.market, request.counter_party):
        request.warn(f"The next set is waiting for {cause}.")
    charges = Charge.objects.filter(
        levy__case__in=_cases(request), levy__uplift_set__date__lte=request.date or date.max
    )
    own = Q(participant__counter_party=request.counter_party) if request.counter_party else Q()
    noted = charges.filter(own, item__explanation__has_key="note")
    for note in sorted(set(noted.values_list("item__explanation__note", flat=True))):
        request.warn(note)
    keys = (
        "levy__uplift_set__number",
        "levy__uplift_set__date",
        "levy__case__reference",
        "participant__code",
    )
    yield from charges.values_list(*keys).annotate(Sum("amount"), Sum("returned")).order_by(*keys)


@report(
    "uplift-comparison",
    columns=["default", c.Money("amount"), "counter_party", "participant", *map(c.Money, METHODS)],
    parameters=[
        DEFAULT,
        c.Code("participant", optional=True, help="Only this participant."),
        c.Money("amount", optional=True, minimum=0, help="Share this much, not the case's own loss."),
    ],
    scope=by_participant(),
)
def uplift_comparison(request: Request) -> Rows:
    """What each open case would cost a participant under each method, if nothing more is recovered."""
    bases, only = services.bases_now(request.market), request.params.get("participant")
    own = {
        code: one
        for code, one in sorted(bases.participants.items())
        if only in (None, code) and request.counter_party in (None, one.counter_party)
    }
    if only and not own:
        raise UserError(f"There is no participant {only!r} in {request.market}.")
    cases = _cases(request)
    for case in cases if request.params.get("default") else cases.filter(closed_on=None):
        amount, costs = services.case_costs(bases, case, request.params.get("amount"))
        for method, cost in costs.items():
            if cost.note:
                request.warn(f"{case}, {method}: {cost.note}")
        for code, participant in own.items():
            cells = [cost.of(code) for cost in costs.values()]
            yield case.reference, amount, participant.counter_party.code, code, *cells


@report(
    "breaches",
    columns=[
        c.Date("date"),
        "counter_party",
        "kind",
        "reference",
        c.Money("amount"),
        c.Date("cure_by"),
        c.Date("cured_on"),
        "count",
        c.Number("factor", places=2),
        c.Date("factor_until"),
        "terminate",
        "form",
        "until_ended",
        c.Date("ended_on"),
        c.Date("waived_on"),
    ],
    scope=by_counter_party(),
    date="breaches up to this day",
)
def breaches(request: Request) -> Rows:
    """Late payments and missed collateral calls, their cure, and where they stand on the ladder."""
    found = request.market.breaches.filter(date__lte=request.date or date.max).select_related("counter_party")
    for breach in found.order_by("date", "counter_party__code", "pk"):
        day = request.date or date.max
        yield {
            **vars(breach),
            **level_on(breach, day),
            "counter_party": breach.counter_party.code,
            "waived_on": breach.waived_on if breach.waived_on and breach.waived_on <= day else None,
        }


@report(
    "fund",
    columns=[
        "participant",
        c.Money("paid_in"),
        c.Money("forfeited"),
        c.Money("paid_out"),
        c.Money("balance"),
    ],
    scope=by_participant(),
    date="the fund at the close of this day",
)
def fund(request: Request) -> Rows:
    """The default fund, by contributor. Pooled money has a row with no participant."""
    entries = request.market.fund_entries.filter(date__lte=request.date or date.max)
    sums = entries.values_list("participant__code").annotate(
        forfeited=Sum("amount", filter=Q(kind="forfeited"), default=ZERO),
        paid_out=Sum("amount", filter=Q(kind__in=("paid_out", "restored")), default=ZERO),
        balance=Sum("amount"),
    )
    for code, forfeited, paid_out, balance in sums.order_by("participant__code"):
        yield code, balance - forfeited - paid_out, -forfeited, -paid_out, balance
