"""Lines 1667 and 2667, bill by bill."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django.db.models import BigIntegerField, Exists, OuterRef, QuerySet, Sum
from django.db.models.functions import Coalesce

from interest import msrs
from interest.models import MonthTotal
from interest.rules.bill import LineKind
from interest.rules.display import ADJUSTMENT_DESCRIPTIONS
from interest.services.planning import lines_of, plan_next_bill
from settlements.files import columns as c
from settlements.files.reporting import SELF, Request, by_participant, report
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO

Rows = Iterable[tuple[Any, ...]]

ISSUED_BY = "only bills issued up to this day"
EVENT, MEMBER = c.Code("event", optional=True), c.Code("participant", optional=True)
MONTH = c.Month("month", optional=True, help="one billing month")
LINE: list[c.Column | str] = [
    "event",
    c.Month("billing_month"),
    "participant",
    "line_item",
    "kind",
    c.Month("for_month"),
    c.Money("amount"),
]
LINE_KEY = (
    "distribution__event__code",
    "distribution__billing_month",
    "participant__code",
    "line_item",
    "kind",
    "distribution__for_month",
)


def _require_known(request: Request) -> None:
    market = request.market
    members = request.counter_party.participants if request.counter_party else market.participants
    for name, known in (("event", market.performance_events), ("participant", members)):
        if (code := request.params.get(name)) and not known.filter(code=code).exists():
            raise UserError(f"There is no {name} {code!r} in {market}.")


def _narrowed(request: Request, rows: QuerySet[Any], **paths: str) -> QuerySet[Any]:
    """The caller's own rows that fit the parameters. `paths` says where each, and the date, applies."""
    _require_known(request)
    given = {**request.params, "date": request.date}
    if request.counter_party:
        rows = rows.filter(participant__counter_party=request.counter_party)
    paths["participant"] = "participant__code"
    return rows.filter(**{path: given[name] for name, path in paths.items() if given[name]})


def _lines(request: Request) -> QuerySet[Any]:
    return _narrowed(
        request,
        lines_of(request.market),
        event="distribution__event__code",
        month="distribution__billing_month",
        date="distribution__issued__lte",
    )


@report("performance", columns=LINE, parameters=[EVENT, MEMBER, MONTH], scope=SELF, date=ISSUED_BY)
def performance(request: Request) -> Rows:
    """Non-performance charges (1667) and bonus credits (2667) by kind, summed over each event's areas."""
    sums = _lines(request).values_list(*LINE_KEY).annotate(sum=Sum("amount")).exclude(sum=0)
    order = list(LineKind)
    for row in sorted(sums, key=lambda row: (*row[:4], order.index(row[4]), row[5])):
        yield (*row[:3], str(row[3]), *row[4:])


@report(
    "performance-statement",
    columns=[
        c.Month("billing_month"),
        "participant",
        "invoice",
        "line_item",
        "event",
        "area",
        "adjustment",
        "description",
        c.Month("for_month"),
        c.Money("amount"),
    ],
    parameters=[EVENT, MEMBER, MONTH],
    scope=SELF,
    date=ISSUED_BY,
)
def performance_statement(request: Request) -> Rows:
    """Lines 1667 and 2667 as each bill shows them, with interest inside the line item or as an adjustment."""
    key = (
        "distribution__billing_month",
        "participant__code",
        "item__invoice__number",
        "line_item",
        "distribution__event__code",
        "distribution__event__area",
        "shown_as",
        "distribution__for_month",
    )
    entries = _lines(request).values_list(*key).annotate(Sum("amount")).order_by(*key)
    for month, member, invoice, line_item, event, area, shown, for_month, amount in entries:
        adjustment = (shown != LineKind.INITIAL, ADJUSTMENT_DESCRIPTIONS.get(shown))
        yield month, member, invoice, str(line_item), event, area, *adjustment, for_month, amount


@report("performance-next-bill", columns=LINE, parameters=[MEMBER], scope=by_participant())
def performance_next_bill(request: Request) -> Rows:
    """What the next bill will add to the `performance` report, if nothing overdue is paid before then."""
    _require_known(request)
    month, plan = plan_next_bill(request.market)
    sums: dict[tuple[Any, ...], Decimal] = {}
    for line in (line for change in plan.changes for line in change.lines):
        event = plan.events[line.pot.assessment].code
        key = (event, month, line.member, str(line.line_item), line.kind.value, line.pot.month)
        sums[key] = sums.get(key, ZERO) + line.amount
    member = request.params["participant"]
    return [(*key, amount) for key, amount in sorted(sums.items()) if amount and member in (None, key[2])]


@report(
    "msrs-totals",
    columns=msrs.COLUMNS,
    parameters=[MEMBER, MONTH, c.Flag("latest", optional=True, help="only each month's latest version")],
    scope=SELF,
    date="only versions issued up to this day",
    writers={"csv": msrs.write_csv, "xml": msrs.write_xml},
)
def msrs_totals(request: Request) -> Rows:
    """PJM's Non-Performance Assessment Billing Month Totals, in every version."""
    everything = MonthTotal.objects.filter(market=request.market)
    rows = _narrowed(request, everything, month="billing_month", date="issued__lte")
    if request.params["latest"]:
        same = {name: OuterRef(name) for name in ("billing_month", "area", "participant")}
        rows = rows.exclude(Exists(rows.filter(**same, version__gt=OuterRef("version"))))
    rows = rows.annotate(
        customer=Coalesce("participant__customer_id", "participant", output_field=BigIntegerField())
    )
    ordered = rows.order_by("billing_month", "area", "version", "participant__code")
    return ordered.values_list(*(field.source for field in msrs.FIELDS))
