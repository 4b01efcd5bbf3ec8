"""One market at a glance."""

from datetime import timedelta
from typing import Any

from django.db.models import Count, F, Min, Q, Sum
from django.db.models.functions import Greatest
from django.http import HttpRequest, HttpResponse

from config.console import charts
from config.console.markets import market_of_page
from config.console.pages.exposure import ranked, shortage, with_moves
from config.console.pages.today import tasks
from credit.models import Call, Result
from credit.services.calls import left_to_post
from interest.models import Event as PerformanceEvent
from settlements.access.callers import ANALYSTS, SETTLEMENT, SUPERUSER, Caller, caller_of
from settlements.billing.models import OPEN, Invoice
from settlements.collateral.models import Instrument
from settlements.collateral.services.watching import warnings
from settlements.defaults import services as defaults
from settlements.defaults.models import Breach, Case
from settlements.defaults.services import with_still_late
from settlements.jobs.models import Job
from settlements.kernel.money import ZERO, total
from settlements.kernel.rulebook import PJM
from settlements.markets.models import Market
from settlements.markets.services import calendars_for
from settlements.web.resources import resource_for, visible
from settlements.web.site import site

NEAREST = 7
ROWS = 5
CHART_DAYS = 90


def dashboard(request: HttpRequest) -> HttpResponse:
    caller = caller_of(request)
    if (market := market_of_page(request)) is None:
        return site.page(request, "console/welcome.html", "Welcome", may_add=caller.has(SUPERUSER))
    context: dict[str, Any] = {
        "market": market,
        "party": caller.counter_party,
        "is_analyst": caller.has(ANALYSTS),
        "may_close": caller.has(SETTLEMENT) and not market.live,
        "credit": _credit(market, caller),
        "chart": _history(market, caller),
        "demands": _demands(market, caller),
        "concerns": warnings(market, visible(Instrument, caller).filter(market=market)),
        "money": _money(market, caller),
        "defaults": _defaults(market, caller),
        "uplift": _uplift(market),
        "jobs": _jobs(market, caller),
        "events": _performance(market, caller) if market.rulebook == PJM else None,
    }
    today = tasks(market, caller, context)
    return site.page(request, "console/dashboard.html", "Dashboard", today=today, **context)


def _credit(market: Market, caller: Caller) -> dict[str, Any]:
    every = ranked(market, caller)
    results = [one.result for one in every]
    short = [one for one in results if one.standing == Result.Standing.SHORT]
    return {
        "count": len(results),
        "nearest": with_moves(every[:NEAREST]),
        "short": len(short),
        "shortage": total(shortage(one) for one in short),
        "near": sum(one.standing == Result.Standing.WARNING for one in results),
        "tpe": total(max(ZERO, one.tpe) for one in results),
        "collateral": total(one.collateral for one in results),
        "unsecured": total(one.cover - one.collateral for one in results),
    }


def _history(market: Market, caller: Caller) -> dict[str, Any] | None:
    """One Counter-Party's negative exposure covers nobody else's."""
    since = market.business_date - timedelta(CHART_DAYS)
    closes = visible(Result, caller).filter(market=market, closing=True, date__gte=since).values_list("date")
    sums = closes.annotate(exposed=Sum(Greatest("tpe", ZERO)), held=Sum("collateral"), covered=Sum("cover"))
    return charts.history(list(sums.order_by("date")))


def _demands(market: Market, caller: Caller) -> dict[str, Any]:
    """Open calls and breaches not cured, apart from those that a declared default has overtaken."""
    declared = market.default_cases.filter(closed_on=None).exclude(declared_on=None).values("counter_party")
    here = Q(market=market) & ~Q(counter_party__in=declared)
    found = visible(Call, caller).filter(here, met=None).select_related("counter_party")
    unmet = list(found.defer("explanation").order_by("due", "pk"))
    left = left_to_post(unmet)
    for call in unmet:
        call.left = left[call.pk]
    # A missed call has become a breach. Those that are covered come last.
    calls = sorted(
        (call for call in unmet if call.status == Call.Status.OPEN), key=lambda call: not call.left
    )
    found = with_still_late(visible(Breach, caller).filter(here, cured_on=None))
    breaches = list(found.select_related("counter_party").order_by("cure_by", "pk"))
    return {
        "calls": calls[:ROWS],
        "called": {"count": sum(bool(one.left) for one in calls), "amount": total(one.left for one in calls)},
        "breaches": breaches[:ROWS],
        "last_bank_day": calendars_for(market).bank.add(market.business_date, -1),
        "breached": {"count": len(breaches), "amount": total(one.still_late for one in breaches)},
        "every_call": calls,
        "every_breach": breaches,
        "unmet_calls": unmet,
    }


def _money(market: Market, caller: Caller) -> dict[str, Any]:
    today, left = market.business_date, F("amount") - F("paid")
    unpaid = visible(Invoice, caller).filter(OPEN, market=market)
    owed, owing = Q(amount__gt=0), Q(amount__lt=0)
    calendars = calendars_for(market)
    past = calendars.overdue_through(today)
    falls_due = Q(due__gt=past, due__lte=today) if calendars.both.is_open(today) else Q(pk=None)
    sums = unpaid.aggregate(
        due_in=Sum(left, filter=owed & falls_due, default=ZERO),
        invoices=Count("pk", filter=owed & falls_due),
        due_out=Sum(
            -left - F("withheld"), filter=owing & Q(cycle__pay_on__lte=today, due__lte=past), default=ZERO
        ),
        overdue=Sum(left, filter=owed & Q(due__lte=past), default=ZERO),
        held_back=Sum("withheld", default=ZERO),
        next_due=Min("due", filter=owed & Q(due__gt=past) & ~falls_due),
    )
    largest = unpaid.filter(owed, falls_due).select_related("participant").order_by(left.desc(), "pk")
    if sums["next_due"]:
        sums["next_due"] = calendars.both.roll(sums["next_due"])
    return sums | {"largest": list(largest[:ROWS])}


def _defaults(market: Market, caller: Caller) -> dict[str, Any]:
    resource = resource_for(Case)
    cases = resource.narrow(resource.queryset(), caller).filter(market=market, closed_on=None)
    found = list(cases.select_related("counter_party").order_by("-outstanding", "pk"))
    return {"count": len(found), "outstanding": total(c.outstanding for c in found), "largest": found[:ROWS]}


def _uplift(market: Market) -> dict[str, Any]:
    sets = defaults.schedule(market)
    planned = [one for one in sets if one.status == defaults.PLANNED]
    return {
        "next": planned[0] if planned else None,
        "last": planned[-1] if planned else None,
        "planned": len(planned),
        "to_come": total(one.amount for one in planned),
        "issued": len(sets) - len(planned),
        "so_far": total(one.amount for one in sets if one.status == defaults.ISSUED),
    }


def _jobs(market: Market, caller: Caller) -> dict[str, Any]:
    status = Job.Status
    unfinished = visible(Job, caller).filter(market=market).exclude(status=status.DONE)
    counts = dict(unfinished.values_list("status").annotate(Count("pk")))
    stuck = unfinished.filter(status__in=[status.FAILED, status.WAITING])
    return {
        "failed": counts.get(status.FAILED, 0),
        "waiting": counts.get(status.WAITING, 0),
        "under_way": counts.get(status.PENDING, 0) + counts.get(status.RUNNING, 0),
        "stuck": list(stuck.order_by("status", "-pk")[:ROWS]),
        "with_causes": resource_for(Job).shows(caller, "error"),
    }


def _performance(market: Market, caller: Caller) -> list[PerformanceEvent]:
    return list(visible(PerformanceEvent, caller).filter(market=market).order_by("-date", "pk")[:ROWS])
