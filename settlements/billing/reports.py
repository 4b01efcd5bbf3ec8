from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from django.db.models import Case, Q, QuerySet, Sum, When
from django.db.models.functions import Coalesce

from settlements.billing import accounts
from settlements.billing.models import CollateralKind, Invoice, Stream
from settlements.billing.ports import CHARGE_SOURCES
from settlements.billing.services import collateral_by_kind
from settlements.billing.services.charges import charges as charges_of
from settlements.files import columns as c
from settlements.files.reporting import STAFF, ReportResult, Request, by_counter_party, by_participant, report
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, total

MOST_IN_A_PDF = 2_000

Rows = Iterable[tuple[Any, ...]]
SINCE = c.Date("from", optional=True, help="the first date to include")
PARTICIPANT = c.Code("participant", optional=True, help="only this participant's")
INVOICE_FILTERS = [
    c.Code("invoice", optional=True, help="only this invoice"),
    c.Choice("stream", Stream.values, optional=True, help="only this stream"),
    PARTICIPANT,
    SINCE,
]


def _narrowing(request: Request, dated: str) -> Q:
    """The participant and dates asked for. To a Counter-Party, another's code is just an unknown one."""
    known = (request.counter_party or request.market).participants
    code = request.params["participant"]
    if code and not known.filter(code=code).exists():
        raise UserError(f"There is no participant {code} in {request.counter_party or request.market}.")
    wanted = {
        "participant__code": code,
        "participant__counter_party": request.counter_party,
        f"{dated}__gte": request.params["from"],
        f"{dated}__lte": request.date,
    }
    return Q(**{lookup: value for lookup, value in wanted.items() if value})


def _invoices(request: Request) -> QuerySet[Invoice]:
    found = request.market.invoices.filter(_narrowing(request, "issued"))
    if stream := request.params["stream"]:
        found = found.filter(stream=stream)
    if number := request.params["invoice"]:
        found = found.filter(number=number)
        if not found.exists():
            raise UserError(f"There is no invoice {number} among those asked for.")
    return found.order_by("pk")


def _reversed(request: Request) -> Case:
    """The day on which a payment or a movement was reversed, if it had been by the day asked for."""
    return Case(When(reversed_by__booked__lte=request.date or date.max, then="reversed_by__booked"))


def _as_pdf(result: ReportResult) -> bytes:
    from settlements.billing.documents import invoices_pdf  # fpdf2 is slow to load

    if not 0 < len(result.rows) <= MOST_IN_A_PDF:
        raise UserError(f"A PDF holds 1 to {MOST_IN_A_PDF:,} invoices, and {len(result.rows):,} were chosen.")
    numbers = [record["invoice"] for record in result.records()]
    return invoices_pdf(result.request.market.invoices.filter(number__in=numbers))


@report(
    "invoices",
    columns=[
        "invoice",
        "participant",
        "stream",
        c.Date("issued"),
        c.Date("due"),
        c.Money("amount"),
        c.Money("paid"),
    ],
    parameters=INVOICE_FILTERS,
    scope=by_participant(),
    date="those issued by then, with what had been paid by then; default: all, as they stand",
    writers={"pdf": _as_pdf},
)
def invoices(request: Request) -> Rows:
    """Invoices, and what has been paid on each from any source. --format pdf gives the documents."""
    fields = ("number", "participant__code", "stream", "issued", "due", "amount")
    if request.date is None:
        return _invoices(request).values_list(*fields, "paid")
    # What a correction applied or reversed keeps the money's own date, but shows only from the correction's.
    made = Q(applications__correction=None) | Q(applications__correction__booked__lte=request.date)
    paid = Sum("applications__amount", filter=made & Q(applications__date__lte=request.date), default=ZERO)
    return _invoices(request).annotate(paid_by_then=paid).values_list(*fields, "paid_by_then")


@report(
    "invoice-lines",
    columns=[
        "invoice",
        "participant",
        "source",
        "kind",
        "run",
        c.Date("operating_day"),
        "description",
        c.Money("amount"),
    ],
    parameters=INVOICE_FILTERS,
    scope=by_participant(),
    date="the last issue date to include",
)
def invoice_lines(request: Request) -> Rows:
    """The lines of issued invoices."""
    lines = request.market.items.filter(invoice__in=_invoices(request)).order_by(
        "invoice", "operating_day", "pk"
    )
    return lines.values_list(
        "invoice__number",
        "participant__code",
        "source",
        "kind",
        "run",
        "operating_day",
        "description",
        "amount",
    )


@report(
    "statements",
    columns=[
        "participant",
        "stream",
        c.Date("operating_day"),
        c.Money("amount"),
        "run",
        c.Money("billed"),
        "invoice",
        c.Integer("version"),
        c.Date("issued"),
        c.Date("invoiced"),
    ],
    parameters=[PARTICIPANT, SINCE],
    scope=by_participant(),
    date="the last operating day to include",
)
def statements(request: Request) -> Rows:
    """Statements, with what each added to the runs before it, and its invoice."""
    found = request.market.statements.filter(_narrowing(request, "operating_day"), withdrawn=None)
    found = found.annotate(billed=Case(When(cancelled=None, then="item__amount"), default=ZERO))
    return found.order_by("operating_day", "participant__code", "stream", "pk").values_list(
        "participant__code",
        "stream",
        "operating_day",
        "amount",
        "run",
        "billed",
        "item__invoice__number",
        "version",
        "issued",
        Coalesce("item__invoice__issued", "item__settled", "invoiced"),
    )


@report(
    "charges",
    columns=[
        c.Date("operating_day"),
        "participant",
        "stream",
        "run",
        c.Integer("version"),
        "charge_type",
        c.Money("amount"),
        c.Money("billed"),
    ],
    parameters=[PARTICIPANT, SINCE],
    scope=by_participant(),
    date="the last operating day to include",
)
def charges(request: Request) -> Rows:
    """Each run's total for the day by charge type, and what it bills beyond the statement before it."""
    market, which = request.market, _narrowing(request, "operating_day")
    found = list(charges_of(market.statements.filter(which)))
    who = Q(participant__in=market.participants.filter(_participants(request)))
    span = request.params["from"] or date.min, request.date or date.max
    found += [row for app in CHARGE_SOURCES.get() for row in app.charges(market, who, *span)]
    return sorted(found, key=lambda row: row[:3])


def _participants(request: Request) -> Q:
    wanted = {"code": request.params["participant"], "counter_party": request.counter_party}
    return Q(**{lookup: value for lookup, value in wanted.items() if value})


@report(
    "payments",
    columns=[
        "reference",
        "participant",
        c.Date("date"),
        c.Money("amount"),
        "invoice",
        c.Date("booked"),
        c.Money("unapplied"),
        c.Date("reversed"),
    ],
    parameters=[PARTICIPANT, SINCE],
    scope=by_participant(),
    date="the last payment date to include",
)
def payments(request: Request) -> Rows:
    """Payments received, and what is left of each as the participant's credit."""
    found = request.market.payments.filter(_narrowing(request, "date")).order_by("date", "reference")
    return found.values_list(
        "reference",
        "participant__code",
        "date",
        "amount",
        "invoice_number",
        "taken",
        "unapplied",
        _reversed(request),
    )


def _collateral_columns(request: Request) -> list[Any]:
    """A market that has had no guarantee has no column for them."""
    names = ["cash", "letter_of_credit", "surety_bond", "total", "guarantee"]
    guaranteed = request.market.accounts.filter(
        code__startswith=accounts.collateral("", "guarantee")
    ).exists()
    return ["counter_party", *map(c.Money, names if guaranteed else names[:-1])]


@report(
    "collateral",
    columns=_collateral_columns,
    scope=by_counter_party(),
    date="as at that day's close; default: now",
)
def collateral(request: Request) -> Iterator[dict[str, Any]]:
    """Collateral held for each Counter-Party, after withdrawals, draws and expiries."""
    held = collateral_by_kind(request.market, through=request.date)
    for code in request.market.counter_parties.order_by("code").values_list("code", flat=True):
        amounts = {kind: held.get(code, {}).get(kind, ZERO) for kind in CollateralKind.values}
        yield {"counter_party": code, **amounts, "total": total(amounts.values())}


@report(
    "collateral-movements",
    columns=[
        "reference",
        "counter_party",
        c.Date("date"),
        c.Money("amount"),
        "kind",
        c.Date("booked"),
        "refusal",
        c.Date("reversed"),
    ],
    scope=by_counter_party(),
    date="the last date to include",
)
def collateral_movements(request: Request) -> Rows:
    """Collateral posted and withdrawn, with the reason for any withdrawal that was refused."""
    found = request.market.collateral_movements.order_by("date", "reference")
    if request.date:
        found = found.filter(date__lte=request.date)
    return found.values_list(
        "reference", "counter_party__code", "date", "amount", "kind", "taken", "refusal", _reversed(request)
    )


@report(
    "corrections",
    columns=[
        "reference",
        c.Date("date"),
        "kind",
        "target",
        "reason",
        c.Money("amount"),
        "status",
        c.Date("booked"),
        "counter_party",
        c.Money("total"),
        "requested_by",
        "approved_by",
        "effects",
    ],
    scope=STAFF,
    date="only those made by this day",
)
def corrections(request: Request) -> Iterator[dict[str, Any]]:
    """Corrections: what each names, why, who asked and approved, and what it changed or why it could not."""
    found = request.market.corrections.select_related("counter_party", "requested_by", "approved_by")
    if request.date:
        found = found.filter(booked__lte=request.date)
    for correction in found.order_by("booked", "date", "reference"):
        named = {name: getattr(correction, name) for name in ("counter_party", "requested_by", "approved_by")}
        yield {
            **vars(correction),
            **{name: row and str(row) for name, row in named.items()},
            "status": correction.status,
            "effects": correction.refusal or " ".join(correction.effects),
        }
