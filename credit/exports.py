"""Credit's part of the `moving-out` report."""

from collections.abc import Iterable
from typing import Any

from credit.models import Result
from credit.rules.forward import Mark
from settlements.files.reporting import Request
from settlements.moving.exporting import export
from settlements.moving.exports import HOLDER


@export("credit-inputs", "date term value counter_party")
def inputs(request: Request) -> Iterable[tuple[Any, ...]]:
    found = request.market.credit_inputs.filter(counter_party__merged_into=None)
    return found.order_by("date", "term", "counter_party__code").values_list(
        "date", "term", "value", "counter_party__code"
    )


@export("futures", "date start end tou hour_ending price")
def futures(request: Request) -> Iterable[tuple[Any, ...]]:
    return request.market.futures_marks.order_by(*Mark._fields).values_list(*Mark._fields)


@export("credit-estimates", "reference counter_party date amount description invoiced")
def estimates(request: Request) -> Iterable[tuple[Any, ...]]:
    found = request.market.credit_estimates.exclude(invoiced__lte=request.market.business_date)
    return found.order_by("reference").values_list(
        "reference", HOLDER, "date", "amount", "description", "invoiced"
    )


@export("operator-figures", "date counter_party tpe")
def last_exposures(request: Request) -> Iterable[tuple[Any, ...]]:
    """The first close needs them, to tell how much cash collateral is above exposure."""
    for call in request.market.collateral_calls.filter(met=None).order_by("date", "counter_party__code"):
        request.warn(f"The call on {call.counter_party} of {call.date} is unmet, and will be made afresh.")
    closes = Result.objects.filter(market=request.market, closing=True)
    newest = closes.order_by("counter_party", "-date", "-id").distinct("counter_party")
    return newest.values_list("date", "counter_party__code", "tpe")
