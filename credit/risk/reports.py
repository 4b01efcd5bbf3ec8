from collections.abc import Iterator
from dataclasses import asdict
from typing import Any, TypeVar

from credit.risk.models import Backtest, RiskRun, Study
from credit.risk.rules.backtest import shortfalls
from credit.risk.services.results import Record, bearers
from settlements.files import columns as c
from settlements.files.reporting import SELF, Request, report
from settlements.kernel.errors import UserError
from settlements.kernel.money import from_cents

S = TypeVar("S", bound=Study)
Rows = Iterator[tuple[Any, ...]]
RUN = c.Integer("risk_run", optional=True, minimum=1, help="a risk run's number; default: the latest")
TEST = c.Integer("backtest", optional=True, minimum=1, help="a backtest's number; default: the latest")
PARTY = c.Code("counter_party", optional=True, help="only this Counter-Party")
_RISK: list[c.Column] = [
    c.Integer("windows"),
    *map(c.Money, ("var_99", "es_99", "worst")),
    c.Date("worst_from"),
    *map(c.Money, ("collateral", "uncovered")),
    c.Column("unpriced_mwh"),
]
_SCORE: list[c.Column] = [
    c.Column("rulebook"),
    *map(c.Integer, ("days", "days_short", "party_days", "party_days_short", "parties_short")),
    *map(c.Money, ("mean_fce", "worst_shortfall")),
    c.Date("worst_day"),
]


@report("risk", columns=["counter_party", *_RISK], parameters=[RUN], scope=SELF)
def risk(request: Request) -> Rows:
    """Each Counter-Party's losses over a risk run's windows, against its collateral."""
    results = _chosen(request, RiskRun, RUN).results.order_by("counter_party__code")
    yield from results.values_list("counter_party__code", *(column.name for column in _RISK))


@report(
    "risk-losses",
    columns=["counter_party", c.Date("from"), *map(c.Money, ("crrs", "energy", "loss"))],
    parameters=[RUN, PARTY],
    scope=SELF,
)
def losses(request: Request) -> Rows:
    """Each Counter-Party's loss in each window of a risk run."""
    run, code = _chosen(request, RiskRun, RUN), request.params["counter_party"]
    results, starts = run.results.select_related("counter_party").order_by("counter_party__code"), run.starts
    for result in results.filter(counter_party__code=code) if code else results:
        for start, (crrs, energy) in zip(starts, result.cents.T.tolist(), strict=True):
            yield result.counter_party.code, start, *map(from_cents, (crrs, energy, crrs + energy))


@report(
    "risk-windows",
    columns=[
        c.Date("from"),
        c.Money("uncovered"),
        c.Money("two_largest"),
        c.Integer("parties"),
        "largest",
        "second",
    ],
    parameters=[RUN],
)
def windows(request: Request) -> Rows:
    """The market's uncovered loss in each window of a risk run, and that of its two largest parties."""
    yield from (
        _market_run(request)
        .market_windows.order_by("start")
        .values_list("start", "uncovered", "two_largest", "parties", "largest__code", "second__code")
    )


@report(
    "risk-shares",
    columns=[c.Date("from"), "method", "counter_party", "participant", c.Money("share")],
    parameters=[RUN],
    date="the first day of a window; default: the worst",
)
def shares(request: Request) -> Rows:
    """Who would bear one window's uncovered loss, by the uplift method in force."""
    run = _market_run(request)
    found = run.market_windows.order_by("-uncovered", "start")
    if not (window := (found.filter(start=request.date) if request.date else found).first()):
        raise UserError(f"{run} has no such window: they begin from {run.first} to {run.starts[-1]}.")
    borne = bearers(window)
    if borne.note:
        request.warn(borne.note)
    for share in borne.shares:
        yield window.start, borne.method, *share


@report("backtest", columns=_SCORE, parameters=[TEST, PARTY], scope=SELF)
def backtest(request: Request) -> Iterator[dict[str, Any]]:
    """How often FCE fell short in a backtest, under each ERCOT rulebook."""
    for name, score in _record(request).scores().items():
        yield {"rulebook": name, **asdict(score)}


@report(
    "backtest-months",
    columns=[c.Month("month"), c.Money("loss"), c.Integer("history_days"), *_SCORE],
    parameters=[TEST, PARTY],
    scope=SELF,
)
def months(request: Request) -> Iterator[dict[str, Any]]:
    """A backtest by the month of the loss. `loss` adds up those who lost, and nets no one's gain."""
    record = _record(request)
    for month, days in record.months():
        loss = from_cents(record.loss[:, days.start].clip(0).sum())
        both = {"month": month, "loss": loss, "history_days": record.history[days.stop - 1]}
        for name, score in record.scores(days).items():
            yield {**both, "rulebook": name, **asdict(score)}


@report(
    "backtest-days",
    columns=[
        "counter_party",
        c.Date("date"),
        c.Integer("history_days"),
        *map(c.Money, ("loss", "fce_classic", "fce_2026", "shortfall_classic", "shortfall_2026")),
    ],
    parameters=[TEST, PARTY],
    scope=SELF,
)
def days(request: Request) -> Rows:
    """Each day's FCE in a backtest, beside what the Counter-Party went on to lose in the next month."""
    record = _record(request)
    for result in record.results:
        figures = zip(*result.cents, *shortfalls(result.cents[0], result.cents[1:]), strict=True)
        for day, behind, amounts in zip(record.days, record.history, figures, strict=True):
            yield result.counter_party.code, day, behind, *map(from_cents, amounts)


def _chosen(request: Request, model: type[S], parameter: c.Column, **only: Any) -> S:
    done = model._base_manager.filter(market=request.market, **only).exclude(date=None).order_by("pk")
    if request.counter_party:
        done = done.filter(counter_party=request.counter_party)
    number = request.params[parameter.name]
    if not (study := (done.filter(pk=number) if number else done).last()):
        name = f"{model._meta.verbose_name}{f' {number}' if number else ''}"
        raise UserError(f"There is no finished {name}{' of the whole market' if only else ''}.")
    for note in study.notes:
        request.warn(note)
    return study


def _market_run(request: Request) -> RiskRun:
    return _chosen(request, RiskRun, RUN, counter_party=None)


def _record(request: Request) -> Record:
    test, code = _chosen(request, Backtest, TEST), request.params["counter_party"]
    if not (record := Record(test, code)).results:
        raise UserError(f"{test} has no CRRs of that Counter-Party.")
    return record
