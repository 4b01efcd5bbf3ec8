"""A Counter-Party's credit: where it stands, how it got there, and why it moved."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.db.models import Case as Branch
from django.db.models import Q, When
from django.http import HttpRequest

from config.console import charts
from config.console.pages.days import day_asked
from config.console.pages.exposure import shortage
from config.console.pages.sources import Sources
from credit.forecast.services.requests import next_foreseen_call
from credit.models import Call, Result
from credit.rules.changes import largest_causes as largest_causes  # the first release had it here
from credit.services import latest_result, why_changed
from credit.services.calls import left_to_post
from settlements.access.callers import ANALYSTS, PARTICIPANT, Caller, caller_of
from settlements.billing.models import OPEN, Invoice
from settlements.collateral.models import Instrument
from settlements.collateral.services.watching import warnings
from settlements.defaults.models import Breach, Case
from settlements.defaults.services import with_still_late
from settlements.kernel.explain import Figure
from settlements.kernel.rulebook import PJM
from settlements.markets.models import CounterParty
from settlements.web.admin import ResourceAdmin
from settlements.web.relatives import table_of
from settlements.web.resources import resource_for, visible

CHART_DAYS = 365
INVOICES = 10
NOTICES = 3
POSITIONS = "Largest positions"  # a heading in the explanation of FCE
INVOICE_COLUMNS = ("number", "participant", "stream", "issued", "due", "amount", "outstanding")
# A result's field, its title, what its explanation may call it, and which direction is good.
TERMS = (
    ("tpe", "Exposure (TPE)", ("TPE",), "down"),
    ("collateral", "Collateral", ("Collateral",), "up"),
    ("acl", "Available (ACL)", ("ACL",), "up"),
    ("eal", "Liability (EAL)", ("EAL",), "down"),
    ("fce", "CRR exposure (FCE)", ("FCE",), "down"),
    ("dam_limit", "DAM limit", ("DAM limit", "ACLD"), "up"),
    ("crr_limit", "CRR auction limit", ("CRR auction limit",), ""),
)
NOT_IN_PJM = ("fce", "dam_limit", "crr_limit")


@dataclass(frozen=True)
class Tile:
    title: str
    amount: Decimal
    moved: Decimal | None
    good: str
    path: tuple[str, ...]  # to its figure in the explanation


class CounterPartyAdmin(ResourceAdmin):
    model = CounterParty
    row_template = "console/counter_party.html"

    def row_context(self, request: HttpRequest, row: CounterParty) -> dict[str, Any]:
        caller, day, since = caller_of(request), day_asked(request, "date"), day_asked(request, "since")
        result = latest_result(row, day)
        past = day if day and day < row.market.business_date else None
        instruments = visible(Instrument, caller).filter(counter_party=row)
        return {
            **super().row_context(request, row),
            **(_credit(row, caller, result, since) if result else {}),
            **_defaults_and_calls(row, caller, past),
            "concerns": [] if past else warnings(row.market, instruments),
            "foreseen": None if past else next_foreseen_call(row),
            "may_forecast": caller.has(ANALYSTS | PARTICIPANT),
            "day": day,
            "past": past,
            "since": since,
            "chart": _history(row),
            "invoices": _invoices(row, caller, past),
        }


class ResultAdmin(ResourceAdmin):
    model = Result
    row_template = "console/credit_result.html"

    def row_context(self, request: HttpRequest, row: Result) -> dict[str, Any]:
        tree = Figure.from_json(row.explanation)
        linked = Sources(caller_of(request), row.counter_party, row, tree).linked(tree)
        return super().row_context(request, row) | {"explanation": None, "tree": linked}


def _credit(party: CounterParty, caller: Caller, result: Result, since: date | None) -> dict[str, Any]:
    found, tree = why_changed(result, since), Figure.from_json(result.explanation)
    before, paths = found.before, {path[-1]: path for path in sorted(_paths(tree), key=len, reverse=True)}
    tiles = [
        Tile(
            title,
            getattr(result, term),
            getattr(result, term) - getattr(before, term) if before else None,
            good,
            next((paths[name] for name in called if name in paths), ()),
        )
        for term, title, called, good in TERMS
        if party.market.rulebook != PJM or term not in NOT_IN_PJM or result.fce
    ]
    largest, moved = tree.find(POSITIONS), found.changes if before else []
    sources = Sources(
        caller, party, result, tree, *([Figure.from_json(before.explanation)] if before else [])
    )
    tables: dict[str, Any] = {"cause_rows": found.causes, "cover_rows": found.cover, "change_rows": moved}
    return {
        "result": result,
        "shortage": shortage(result),
        "tiles": tiles,
        "before": before,
        "changes": moved,
        "movers": found.causes,
        "tpe_moved": before and result.tpe - before.tpe,
        "acl_moved": before and result.acl - before.acl,
        **{
            name: [(one, sources.because(one.name, one.causes)) for one in rows]
            for name, rows in tables.items()
        },
        "tree": sources.linked(tree),
        "positions": [(part, (*paths[POSITIONS], part.name)) for part in largest.parts] if largest else [],
    }


def _paths(figure: Figure, above: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    yield (path := (*above, figure.name))
    for part in figure.parts:
        yield from _paths(part, path)


def _history(party: CounterParty) -> dict[str, Any] | None:
    """The result in force at the end of each day."""
    results = party.credit_results.filter(date__gte=party.market.business_date - timedelta(CHART_DAYS))
    last_of_day = results.order_by("date", "-id").distinct("date")
    return charts.history(list(last_of_day.values_list("date", "tpe", "collateral", "cover")))


def _defaults_and_calls(party: CounterParty, caller: Caller, past: date | None) -> dict[str, Any]:
    """Those that stand now, or that stood at the end of a `past` day."""

    def standing(ended: str) -> Q:
        still = Q(**{ended: None})
        return Q(counter_party=party) & (
            Q(date__lte=past) & (still | Q(**{f"{ended}__gt": past})) if past else still
        )

    resource = resource_for(Case)
    cases = list(resource.narrow(resource.queryset(), caller).filter(standing("closed_on")))
    for case in cases:
        case.declared = case.declared_on and case.declared_on <= (past or date.max)
    if any(case.declared for case in cases):  # the default has overtaken the calls and breaches
        return {"cases": cases}
    calls = list(visible(Call, caller).filter(standing("met")).defer("explanation").order_by("due", "pk"))
    left = left_to_post(calls, past)
    for call in calls:
        call.left = left[call.pk]
    breaches = with_still_late(visible(Breach, caller).filter(standing("cured_on"))).order_by("cure_by")
    found = {"calls": [call for call in calls if call.left], "breaches": list(breaches)}
    return {
        "cases": cases,
        "covered": [call for call in calls if not call.left],
        **{name: rows[:NOTICES] for name, rows in found.items()},
        "more": {name: len(rows[NOTICES:]) for name, rows in found.items()},
    }


def _invoices(party: CounterParty, caller: Caller, past: date | None) -> str:
    """The unpaid ones first. For a past day, the latest issued by then, without what is unpaid today."""
    resource = resource_for(Invoice)
    rows = resource.rows(caller, detail=False).filter(participant__counter_party=party)
    if past:
        rows = rows.filter(issued__lte=past).order_by("-issued", "-pk")
        return table_of(resource, rows[:INVOICES], INVOICE_COLUMNS[:-1])
    rows = rows.order_by(Branch(When(OPEN, then=0), default=1), "-issued", "-pk")
    return table_of(resource, rows[:INVOICES], INVOICE_COLUMNS)
