"""A Counter-Party's credit: where it stands, how it got there, and why it moved."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.db.models import Case as Branch
from django.db.models import When
from django.http import HttpRequest

from config.console import charts
from config.console.pages.days import day_asked
from config.console.pages.exposure import shortage
from credit.forecast.services.requests import next_foreseen_call
from credit.models import Call, Result
from credit.rules.changes import largest_causes
from credit.services import latest_result, why_changed
from settlements.access.callers import ANALYSTS, PARTICIPANT, Caller, caller_of
from settlements.billing.models import OPEN, Invoice
from settlements.collateral.models import Instrument
from settlements.collateral.services.watching import warnings
from settlements.defaults.models import Breach, Case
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
        return {
            **super().row_context(request, row),
            **(_credit(row, result, since) if result else {}),
            **_defaults_and_calls(row, caller),
            "concerns": warnings(row.market, visible(Instrument, caller).filter(counter_party=row)),
            "foreseen": None if day else next_foreseen_call(row),
            "may_forecast": caller.has(ANALYSTS | PARTICIPANT),
            "day": day,
            "since": since,
            "chart": _history(row),
            "invoices": _invoices(row, caller),
        }


def _credit(party: CounterParty, result: Result, since: date | None) -> dict[str, Any]:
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
    largest = tree.find(POSITIONS)
    return {
        "result": result,
        "shortage": shortage(result),
        "tiles": tiles,
        "before": before,
        "changes": found.changes if before else [],
        "movers": largest_causes(found.changes) if before else [],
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


def _defaults_and_calls(party: CounterParty, caller: Caller) -> dict[str, Any]:
    resource = resource_for(Case)
    cases = list(resource.narrow(resource.queryset(), caller).filter(counter_party=party, closed_on=None))
    if any(case.declared_on for case in cases):  # the default has overtaken the calls and breaches
        return {"cases": cases}
    calls = visible(Call, caller).filter(counter_party=party, met=None).defer("explanation").order_by("due")
    breaches = visible(Breach, caller).filter(counter_party=party, cured_on=None).order_by("cure_by")
    found = {"calls": list(calls), "breaches": list(breaches)}
    return {
        "cases": cases,
        **{name: rows[:NOTICES] for name, rows in found.items()},
        "more": {name: len(rows[NOTICES:]) for name, rows in found.items()},
    }


def _invoices(party: CounterParty, caller: Caller) -> str:
    """The unpaid ones first."""
    resource = resource_for(Invoice)
    rows = resource.rows(caller, detail=False).filter(participant__counter_party=party)
    rows = rows.order_by(Branch(When(OPEN, then=0), default=1), "-issued", "-pk")
    return table_of(resource, rows[:INVOICES], INVOICE_COLUMNS)
