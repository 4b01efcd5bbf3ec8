"""FERC's rates, and interest by them."""

from collections.abc import Iterable, Iterator
from typing import Any

from interest.rules import ferc
from interest.services.rates import rates_for
from settlements.files import columns as c
from settlements.files.reporting import PUBLIC, Request, by_participant, report
from settlements.kernel.errors import UserError


@report("ferc-rates", columns=["quarter", c.Number("annual_rate", places=4)], scope=PUBLIC)
def ferc_rates(request: Request) -> Iterable[tuple[Any, ...]]:
    """FERC's annual interest rate for each quarter on file, as a percentage."""
    return [(ferc.quarter_label(day), rate) for day, rate in sorted(rates_for(request.market).items())]


@report(
    "ferc-interest",
    columns=[
        c.Month("month"),
        c.Integer("days"),
        c.Number("annual_rate", places=4),
        c.Number("factor", places=4),
        c.Money("balance"),
        c.Money("interest"),
    ],
    parameters=[c.Money("principal"), c.Date("after", help="interest runs from the next day")],
    scope=PUBLIC,
    date="the last day of interest",
)
def ferc_interest(request: Request) -> Iterator[dict[str, Any]]:
    """FERC interest on any amount, month by month. It bills nothing."""
    principal, after = request.params["principal"], request.params["after"]
    if request.day < after:
        raise UserError(f"Interest cannot run from {after} back to {request.day}: give a later date.")
    return map(vars, ferc.accrue(principal, after, request.day, rates_for(request.market)))


@report(
    "interest",
    columns=[
        "participant",
        "reason",
        "invoice",
        c.Money("principal"),
        c.Date("after"),
        c.Date("through"),
        c.Money("amount"),
        "billed_on",
    ],
    scope=by_participant(),
)
def interest(request: Request) -> Iterable[tuple[Any, ...]]:
    """FERC interest on late payments and refunds, and the invoice that carries it."""
    about = ("participant__code", "reason", "invoice__number", "principal", "after", "through")
    charges = request.market.interest_charges.order_by("through", "pk")
    return charges.values_list(*about, "amount", "item__invoice__number")
