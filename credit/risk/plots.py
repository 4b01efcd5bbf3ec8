"""The lines of each plot. A page draws them with Chart.js, and `pictures.draw` makes a picture of them."""

from datetime import date
from decimal import Decimal

from credit.pictures import Chart
from credit.risk.models import Backtest, RiskResult, RiskRun
from credit.risk.services.results import Record
from crr.rules.arrays import IntArray
from settlements.kernel.money import from_cents


def of_party(result: RiskResult) -> Chart:
    run = result.run
    lines = {"Loss": _dollars(result.cents.sum(axis=0)), "Collateral": [result.collateral] * result.windows}
    return _chart(f"{result.counter_party}: loss in the {run.horizon} days from each date", run.starts, lines)


def of_run(run: RiskRun) -> Chart:
    if run.counter_party:
        return of_party(run.results.get())
    rows = run.market_windows.order_by("start").values_list("start", "uncovered", "two_largest")
    lines = {"All Counter-Parties": [row[1] for row in rows], "The two largest": [row[2] for row in rows]}
    title = f"Loss beyond collateral in the {run.horizon} days from each date"
    return _chart(title, [row[0] for row in rows], lines)


def of_backtest(test: Backtest, party: str | None = None) -> Chart:
    record = Record(test, party)
    names = ("Next month's loss", "FCE, 2008 rules", "FCE, 2026 rules")
    figures = (record.loss, *record.fce.values())
    alone = len(record.results) == 1  # one party's gain covers no other's loss
    lines = {
        n: _dollars(own[0] if alone else own.clip(0).sum(axis=0))
        for n, own in zip(names, figures, strict=True)
    }
    return _chart("FCE on each day, and what the next month went on to lose", record.days, lines)


def _dollars(cents: IntArray) -> list[Decimal]:
    return [*map(from_cents, cents.tolist())]


def _chart(title: str, days: list[date], lines: dict[str, list[Decimal]]) -> Chart:
    return {"title": title, "days": days, "lines": [{"label": n, "values": v} for n, v in lines.items()]}
