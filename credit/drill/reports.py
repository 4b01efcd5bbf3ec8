from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from credit.drill.models import Drill
from settlements.defaults.rules.shares import METHODS
from settlements.files import columns as c
from settlements.files.reporting import Request, report
from settlements.kernel.errors import UserError

DRILL = c.Integer(
    "drill", optional=True, minimum=1, help="a drill's number; default: the latest that has run"
)
_WATERFALL = ("replay", "unpaid", "collateral_drawn", "set_off", "fund_paid", "kept_apart", "loss")
_BILLED, _REPRICED = ("energy", "liquidation"), ("energy", "fce_change")
_CREDIT = ("short_paid", "replay", "share", "acl_before", "acl_after")


@report(
    "drill",
    columns=["drill", "counter_party", *map(c.Money, _WATERFALL + _BILLED), c.Integer("round")],
    parameters=[DRILL],
)
def losses(request: Request) -> Iterator[tuple[Any, ...]]:
    """A default drill's loss: each defaulter's unpaid invoices, and what would cover them."""
    drill = _chosen(request)
    for note in drill.notes:
        request.warn(note)
    yield from drill.defaulters.order_by("pk").values_list(
        "drill", "counter_party__code", *_WATERFALL, *_BILLED, "round"
    )


@report(
    "drill-shares",
    columns=["drill", "counter_party", "participant", *map(c.Money, METHODS)],
    parameters=[DRILL],
)
def shares(request: Request) -> Iterator[dict[str, Any]]:
    """Each participant's share of a drill's loss under each method. A method that lacks data is empty."""
    drill = _chosen(request)
    found: dict[tuple[str, str], dict[str, Decimal]] = defaultdict(dict)
    rows = drill.shares.values_list(
        "participant__counter_party__code", "participant__code", "method", "amount"
    )
    for party, participant, method, amount in rows:
        found[party, participant][method] = amount
    worked = dict.fromkeys({method for amounts in found.values() for method in amounts}, 0)
    for (party, participant), amounts in sorted(found.items()):
        yield {"drill": drill.pk, "counter_party": party, "participant": participant, **worked, **amounts}


@report(
    "drill-limits",
    columns=[
        "drill",
        "method",
        "counter_party",
        *map(c.Money, _CREDIT),
        "pushed_over",
        *map(c.Money, _REPRICED),
    ],
    parameters=[DRILL, c.Flag("everyone", default=False, help="yes: also those who are not pushed over")],
)
def limits(request: Request) -> Iterator[tuple[Any, ...]]:
    """Who a drill would push over their own credit limit, under each method."""
    impacts = _chosen(request).impacts.order_by("method", "acl_after", "counter_party__code")
    if not request.params["everyone"]:
        impacts = impacts.filter(pushed_over=True)
    rows = impacts.values_list("drill", "method", "counter_party__code", *_CREDIT, "pushed_over", *_REPRICED)
    for *row, over, energy, fce_change in rows:
        yield *row, "yes" if over else "no", energy, fce_change


def _chosen(request: Request) -> Drill:
    done, number = request.market.drills.exclude(loss=None).order_by("pk"), request.params["drill"]
    if drill := (done.filter(pk=number) if number else done).last():
        return drill
    raise UserError(
        f"{request.market} has no finished drill{f' {number}' if number else ''}; run `gridsettle drill`."
    )
