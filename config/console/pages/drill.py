"""Setting up a default drill, and reading what came of it."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from django.db.models import Max, Min
from django.http import HttpRequest, HttpResponseBase

from config.console import charts
from config.console.markets import market_of_page
from config.console.pages.exposure import ranked
from config.console.pages.forms import redrawn
from credit.drill.models import Drill
from settlements.access.callers import caller_of
from settlements.defaults.rules.shares import METHODS
from settlements.kernel.money import ZERO, total
from settlements.markets.models import PriceDay
from settlements.web.actions import Action
from settlements.web.admin import ResourceAdmin

SHARES = 25


class DrillAdmin(ResourceAdmin):
    model = Drill
    row_template = "console/drill.html"

    def action_view(self, request: HttpRequest, action: Action, pk: int | None = None) -> HttpResponseBase:
        response = super().action_view(request, action, pk)
        return redrawn(response, "console/drill_form.html", **_choices(request))

    def row_context(self, request: HttpRequest, row: Drill) -> dict[str, Any]:
        defaulters = list(
            row.defaulters.select_related("counter_party").order_by("round", "counter_party__code")
        )
        context = super().row_context(request, row) | {"defaulters": defaulters}
        if row.loss is None:
            return context
        pushed = row.impacts.filter(pushed_over=True).select_related("counter_party")
        return context | {
            "waterfall": _waterfall(defaulters),
            "shares": _shares(row),
            "formats": ("csv", "xlsx"),
            "pushed": sorted(pushed, key=lambda one: (one.method != row.method, one.method, one.acl_after)),
        }


def _choices(request: HttpRequest) -> dict[str, Any]:
    """The market's Counter-Parties, the riskiest first, and the prices that can be replayed."""
    if (market := market_of_page(request)) is None:
        return {}
    results = {one.result.counter_party: one.result for one in ranked(market, caller_of(request))}
    rest = [party for party in market.counter_parties.order_by("code") if party not in results]
    return {
        "market": market,
        "choices": [(party, results.get(party)) for party in (*results, *rest)],
        "chosen": (request.POST or request.GET).getlist("defaulters"),
        "prices": PriceDay.objects.filter(market=market, kind=PriceDay.Kind.DAM).aggregate(
            first=Min("day"), last=Max("day")
        ),
    }


def _waterfall(defaulters: list[Any]) -> list[charts.WaterfallBar]:
    def of(term: str) -> Decimal:
        return total(getattr(one, term) for one in defaulters)

    steps = [
        ("Collateral drawn", -of("collateral_drawn")),
        ("Set off", -of("set_off")),
        ("Cut from bonus credits", -of("kept_apart")),
        ("Default fund", -of("fund_paid")),
        ("Loss to the market", None),
    ]
    return charts.waterfall(steps, ("Unpaid", of("unpaid")))


def _shares(drill: Drill) -> dict[str, Any]:
    """A row for each participant and a column for each method, the one in force first."""
    cells: dict[str, dict[str, tuple[int, Decimal]]] = defaultdict(dict)
    for code, method, pk, amount in drill.shares.values_list("participant__code", "method", "pk", "amount"):
        cells[code][method] = (pk, amount)
    methods = [name for name in METHODS if any(name in row for row in cells.values())]
    methods.sort(key=lambda name: name != drill.method)
    rows = [(code, [row.get(name, (None, ZERO)) for name in methods]) for code, row in cells.items()]
    rows.sort(key=lambda row: ([-amount for _, amount in row[1]], row[0]))

    def sums(some: list[Any]) -> list[Decimal]:
        return [total(row[column][1] for _, row in some) for column in range(len(methods))]

    return {
        "methods": methods,
        "rows": rows[:SHARES],
        "more": len(rows[SHARES:]),
        "rest": sums(rows[SHARES:]),
        "totals": sums(rows),
    }
