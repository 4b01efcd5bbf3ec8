"""Reading a risk run or a backtest."""

from typing import Any

from django.http import HttpRequest

from credit.risk import plots
from credit.risk.models import Backtest, BacktestResult, RiskResult, RiskRun, RiskWindow
from credit.risk.rules.windows import apart
from credit.risk.services.results import Record, bearers
from settlements.kernel.money import total
from settlements.web.admin import ResourceAdmin

SHOWN, WINDOWS = 25, 5


class RiskRunAdmin(ResourceAdmin):
    model = RiskRun
    row_template = "console/risk.html"

    def row_context(self, request: HttpRequest, row: RiskRun) -> dict[str, Any]:
        context = super().row_context(request, row)
        if row.status != "done":
            return context
        results = row.results.select_related("counter_party").defer("packed", "explanation")
        windows = list(row.market_windows.select_related("largest", "second").order_by("start"))
        worst = [windows[at] for at in apart([one.uncovered for one in windows], row.horizon, WINDOWS)]
        context |= {"chart": plots.of_run(row), "results": results.order_by("-uncovered", "-worst")[:SHOWN]}
        return context | {"worst": worst} | (_borne(worst[0]) if worst else {})


class RiskResultAdmin(ResourceAdmin):
    model = RiskResult
    row_template = "console/risk_row.html"

    def row_context(self, request: HttpRequest, row: RiskResult) -> dict[str, Any]:
        return super().row_context(request, row) | {"chart": plots.of_party(row)}


class RiskWindowAdmin(ResourceAdmin):
    model = RiskWindow
    row_template = "console/risk_row.html"

    def row_context(self, request: HttpRequest, row: RiskWindow) -> dict[str, Any]:
        return super().row_context(request, row) | (_borne(row) if row.uncovered else {})


class BacktestAdmin(ResourceAdmin):
    model = Backtest
    row_template = "console/backtest.html"

    def row_context(self, request: HttpRequest, row: Backtest) -> dict[str, Any]:
        context = super().row_context(request, row)
        if row.status != "done":
            return context
        record = Record(row)
        results = sorted(record.results, key=lambda one: -one.worst_loss)[:SHOWN]
        return context | {"chart": plots.of_backtest(row), "scores": record.scores(), "results": results}


class BacktestResultAdmin(ResourceAdmin):
    model = BacktestResult
    row_template = "console/risk_row.html"

    def row_context(self, request: HttpRequest, row: BacktestResult) -> dict[str, Any]:
        chart = plots.of_backtest(row.backtest, row.counter_party.code)
        return super().row_context(request, row) | {"chart": chart}


def _borne(window: RiskWindow) -> dict[str, Any]:
    found = bearers(window)
    rest = [amount for _, _, amount in found.shares[SHOWN:]]
    return {
        "window": window,
        "borne": found,
        "shares": found.shares[:SHOWN],
        "more": len(rest),
        "rest": total(rest),
    }
