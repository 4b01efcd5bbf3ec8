from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import QuerySet
from django.db.models.functions import Coalesce

from settlements.banking.models import Wire, WireLine, WireStatus
from settlements.banking.services.details import details_on
from settlements.files import columns as c
from settlements.files.reporting import SELF, ReportResult, Request, by_participant, report
from settlements.kernel.errors import UserError

FILTERS = [
    c.Date("from", optional=True, help="the first date to include"),
    c.Code("wire", optional=True, help="only this wire"),
]


def _wires(request: Request) -> QuerySet[Wire]:
    wanted = {
        "participant__counter_party": request.counter_party,
        "date__gte": request.params["from"],
        "date__lte": request.date,
        "reference": request.params["wire"],
    }
    found = request.market.wires.filter(**{lookup: value for lookup, value in wanted.items() if value})
    if request.params["wire"] and not found:
        raise UserError(f"There is no wire {request.params['wire']} among those asked for.")
    return found.order_by("reference")


@report(
    "wires",
    columns=[
        "run",
        "wire",
        c.Date("date"),
        "participant",
        c.Money("amount"),
        "account_ending",
        "status",
        c.Date("confirmed"),
        c.Date("returned"),
        "reason",
    ],
    parameters=FILTERS,
    scope=SELF,
    date="the last date to include",
)
def wires(request: Request) -> Iterator[tuple[Any, ...]]:
    """The wires of each payment run, as they stand."""
    lacking = set()
    for one in _wires(request).select_related("run", "participant", "counter_party", "details"):
        if not one.details and one.status in (WireStatus.WAITING, WireStatus.NO_DETAILS):
            lacking.add(one.payee)
        what = one.run.reference, one.reference, one.date, one.payee, one.amount
        ending = one.details and one.details.account_ending
        yield *what, ending, one.status, one.confirmed, one.returned, one.reason
    if lacking:
        request.warn(f"No bank account was on file for {', '.join(sorted(lacking))}.")


def _as_pdf(result: ReportResult) -> bytes:
    from settlements.banking.documents import advice_pdf  # fpdf2 is slow to load

    if len(chosen := _wires(result.request)) != 1:
        raise UserError(f"A remittance advice is for one wire, and {len(chosen):,} were chosen.")
    return advice_pdf(chosen[0])


@report(
    "remittances",
    columns=[
        "wire",
        c.Date("date"),
        "participant",
        "kind",
        "reference",
        *map(c.Money, ("owed", "settled_before", "cut", "paid")),
        "first_in",
    ],
    parameters=FILTERS,
    scope=SELF,
    date="the last date to include",
    writers={"pdf": _as_pdf},
)
def remittances(request: Request) -> Iterable[tuple[Any, ...]]:
    """What each wire pays, and any cut. --format pdf gives one wire's remittance advice."""
    lines = WireLine.objects.filter(wire__in=_wires(request)).order_by("wire__reference", "pk")
    payee = Coalesce("wire__participant__code", "wire__counter_party__code")
    amounts = ("owed", "settled_before", "cut", "amount")
    return lines.values_list(
        "wire__reference", "wire__date", payee, "kind", "reference", *amounts, "first_in__reference"
    )


@report(
    "bank-details",
    columns=[
        "participant",
        c.Date("effective"),
        "account_name",
        "bank_name",
        "routing_number",
        "account_ending",
    ],
    scope=by_participant(),
    date="those in force on that day; default: now",
)
def bank_details(request: Request) -> Iterator[tuple[Any, ...]]:
    """Where each participant is paid. One with no account on file has an empty row."""
    held = details_on(request.market, request.date or request.market.business_date)
    for pk, code in request.market.participants.order_by("code").values_list("pk", "code"):
        if one := held.get(pk):
            yield code, one.effective, one.account_name, one.bank_name, one.routing_number, one.account_ending
        else:
            yield code, *[None] * 5
