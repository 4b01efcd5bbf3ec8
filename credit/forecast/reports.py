from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django.db.models import F, Q, QuerySet

from credit.forecast.models import ForecastDay
from credit.models import Call, Result
from credit.rules.terms import COUNTS, EVERY_TERM, FACTORS, TERMS
from settlements.files import columns as c
from settlements.files.reporting import SELF, Request, report
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, cents, dollars, total

OWN_COLUMNS = (
    *("call", "call_due", "estimated", "required", "invoiced", "invoices_due", "paid_out", "cash_needed"),
    *("base_tpe", "base_call", "why", "against_base"),
)
BRIEF = ("tpe", "collateral", "call", "call_due", "estimated", "invoices_due", "cash_needed")
FORECAST = c.Integer("forecast", optional=True, minimum=1, help="a stored forecast's number")
ONE_PARTY = c.Code("counter_party", optional=True, help="only this Counter-Party")


def table(days: Sequence[ForecastDay], *, brief: bool = False) -> tuple[list[str], list[tuple[Any, ...]]]:
    """The `credit` report's columns and then a forecast's own; or with `brief`, what fits a terminal."""
    present = {term for day in days for term in day.terms}
    terms = next(
        (own for own in TERMS.values() if set(own) == present), [t for t in EVERY_TERM if t in present]
    )
    columns = [*terms, *OWN_COLUMNS]
    if brief:
        beside = ["base_tpe", "base_call"] if any(day.base_tpe is not None for day in days) else []
        columns = [*BRIEF, *beside, "why"]

    def cell(day: ForecastDay, name: str) -> Any:
        if name in OWN_COLUMNS:
            value = getattr(day, name)
            return cents(value) if isinstance(value, Decimal) else value or None
        if name not in day.terms:
            return None
        term = Decimal(day.terms[name])
        return int(term) if name in COUNTS else term if name in FACTORS else cents(term)

    rows = [(day.date, day.counter_party.code, *(cell(day, name) for name in columns)) for day in days]
    return ["date", "counter_party", *columns], rows


def _days(request: Request) -> QuerySet[ForecastDay]:
    """Those that the caller may see, in the forecast that it names or else in the base cases."""
    reader, number, code = request.counter_party, request.params["forecast"], request.params["counter_party"]
    days = ForecastDay.objects.filter(
        Q(reader=reader) if reader else Q(forecast__owner=None), forecast__market=request.market
    )
    if code:
        days = days.filter(counter_party__code=code)
    days = days.filter(forecast=number) if number else days.filter(forecast__base=True)
    if (number or code) and not days.exists():
        raise UserError(f"{request.market} has no such forecast{f' of {code}' if code else ''}.")
    return days.select_related("counter_party", "forecast").defer("explanation", "forecast__notes")


def _chosen(request: Request) -> list[ForecastDay]:
    days = _days(request)
    latest = days.order_by("-forecast__date").values("forecast")[:1]
    return list(days.filter(forecast__in=latest).order_by("date", "counter_party__code"))


@report(
    "forecast",
    columns=lambda request: table(_chosen(request))[0],
    parameters=[FORECAST, ONE_PARTY],
    scope=SELF,
)
def forecast(request: Request) -> list[tuple[Any, ...]]:
    """The latest base case, or another stored forecast: exposure, calls and cash for each Business Day."""
    if not (days := _chosen(request)):
        request.warn("No base case is stored yet.")
    elif days[0].forecast.date != request.market.business_date:
        request.warn(f"This forecast was made on {days[0].forecast.date}, and days have closed since.")
    return table(days)[1]


@report(
    "forecast-scores",
    columns=[
        *(c.Date("made_on"), c.Date("date"), c.Integer("days_ahead"), "counter_party"),
        *map(c.Money, ("estimated", "forecast_tpe", "tpe", "error", "forecast_call", "call")),
        "outcome",
    ],
    parameters=[FORECAST, ONE_PARTY],
    scope=SELF,
    date="only the forecasts for this day",
)
def scores(request: Request) -> Iterator[tuple[Any, ...]]:
    """Stored base cases against the closes that followed: the error in TPE, and which calls were foreseen."""
    days = _days(request).filter(date__lt=F("forecast__market__business_date")).defer("terms")
    days = days.filter(date=request.date) if request.date else days
    same = {
        "market": request.market,
        "date__in": days.values("date"),
        "counter_party__in": days.values("counter_party"),
    }
    closes = Result.objects.filter(closing=True, **same).order_by("pk")
    actual = {(party, day): tpe for party, day, tpe in closes.values_list("counter_party", "date", "tpe")}
    calls = {
        row[:2]: row[2] for row in Call.objects.filter(**same).values_list("counter_party", "date", "amount")
    }
    errors, outcomes = [], []
    for day in days.order_by("forecast__date", "date", "counter_party__code"):
        if (tpe := actual.get(key := (day.counter_party_id, day.date))) is None or not day.forecast.date:
            continue
        call = calls.get(key, ZERO)
        outcome = ("foreseen" if day.call else "unforeseen") if call else "false alarm" if day.call else ""
        errors.append(abs(day.tpe - tpe))
        outcomes.append(outcome)
        when = day.forecast.date, day.date, (day.date - day.forecast.date).days
        yield (
            *when,
            day.counter_party.code,
            day.estimated,
            day.tpe,
            tpe,
            day.tpe - tpe,
            day.call,
            call,
            outcome,
        )
    if not errors:
        request.warn("No day of a stored forecast has closed yet.")
        return
    counts = ", ".join(
        f"{name}: {outcomes.count(name):,}" for name in ("foreseen", "unforeseen", "false alarm")
    )
    request.warn(f"The mean error in TPE is {dollars(cents(total(errors) / len(errors)))}. Calls {counts}.")
