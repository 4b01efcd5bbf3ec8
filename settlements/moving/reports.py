from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from settlements.files import columns as c
from settlements.files.reporting import Request, report
from settlements.kernel.money import dollars
from settlements.moving import exports  # noqa: F401 (it registers them)
from settlements.moving.exporting import EXPORTS, KINDS, LEFT_BEHIND
from settlements.moving.services.totals import totals


@report(
    "moving-in",
    columns=["name", c.Integer("rows"), c.Money("amount"), c.Money("expected"), c.Money("difference")],
)
def moving_in(request: Request) -> Iterator[tuple[Any, ...]]:
    """What has been moved in, beside the totals that were expected."""
    for one in totals(request.market):
        if one.difference:
            request.warn(
                f"{one.name} comes to {dollars(one.amount)}, which is off by {dollars(one.difference)}."
            )
        yield *one, one.difference


def _columns(request: Request) -> Sequence[str]:
    return EXPORTS[kind].columns if (kind := request.params["kind"]) else ["kind"]


@report(
    "moving-out",
    columns=_columns,
    parameters=[
        c.Choice("kind", KINDS, optional=True, help="the import whose file to give"),
        c.Date("day", optional=True, help="only this operating day's determinants"),
    ],
)
def moving_out(request: Request) -> Iterable[Any]:
    """A file for a new market that starts on the open day. With no kind, the kinds in their order."""
    market = request.market
    for case in market.default_cases.filter(closed_on=None).order_by("reference"):
        request.warn(f"The default case {case} is open, and does not move.")
    if kind := request.params["kind"]:
        return EXPORTS[kind].rows(request)
    request.warnings += [line for say in LEFT_BEHIND for line in say(market)]
    return [(kind,) for kind in KINDS]
