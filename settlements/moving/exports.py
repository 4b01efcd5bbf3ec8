"""The books as they stand, in the layouts of the imports that would carry them on elsewhere."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import groupby
from typing import Any

from django.db.models import F, Min, Q, QuerySet, Sum
from django.db.models.functions import Coalesce

from settlements.billing import accounts
from settlements.billing.accounts import OPENING
from settlements.billing.models import OPEN, UNBILLED, InvoiceCounter, Item, Source, Statement
from settlements.billing.rulebook import ASSUME_PAID
from settlements.billing.rules import RUNS
from settlements.billing.services.earlier_lines import LINE_SOURCES
from settlements.billing.services.payments import invoice_number
from settlements.defaults.models import Activity
from settlements.defaults.services.bases import Bases
from settlements.files.reporting import Request
from settlements.kernel.money import ZERO, dollars, total
from settlements.ledger.services import balances
from settlements.markets.models import Market
from settlements.markets.services import rulebook_for
from settlements.moving import collateral_exports  # noqa: F401  (it registers them)
from settlements.moving.exporting import export
from settlements.moving.services.balances import EARLIER_WRITE_OFFS, KEPT_APART
from settlements.moving.services.late_payments import LEVEL

Rows = Iterable[Any]
# These are held to bank entries and wires, which stay behind, so their balances move as the operator's own.
RENAMED = {
    "suspense": "operator:earlier_suspense",
    "payouts:unpaid": "operator:earlier_unpaid_wires",
    "payouts:in_transit": "operator:earlier_wires_in_transit",
}
WHO = "participant__code"
HOLDER = Coalesce("counter_party__merged_into__code", "counter_party__code")
INVOICED = Coalesce("item__invoice__issued", "item__settled", "invoiced")
IS_SETTLED = Q(settled=True) | Q(item__invoice__isnull=False)


@export("holidays", "calendar date name open")
def holidays(request: Request) -> Rows:
    return request.market.holidays.order_by("date", "calendar").values_list(
        "calendar", "date", "name", "is_open"
    )


@export(
    "counter-parties",
    "code name email unsecured_limit initial_liability first_priority_lien terminated released "
    "first_activity first_invoice",
)
def counter_parties(request: Request) -> Rows:
    market = request.market
    invoiced = dict(market.invoices.values_list("participant__counter_party").annotate(Min("issued")))
    for party in market.counter_parties.order_by("code"):
        first = min(filter(None, (party.first_invoice, invoiced.get(party.pk))), default=None)
        yield {**vars(party), "first_invoice": first}


@export("unsecured-limits", "counter_party effective amount reason")
def limits_to_come(request: Request) -> Rows:
    market = request.market
    found = market.unsecured_limits.filter(
        effective__gt=market.business_date, counter_party__merged_into=None
    )
    rows = found.order_by("effective", "counter_party__code", "pk")
    return {
        row[:2]: row for row in rows.values_list("counter_party__code", "effective", "amount", "reason")
    }.values()


@export("participants", "code role counter_party name customer_id")
def participants(request: Request) -> Rows:
    found = request.market.participants.order_by("code")
    return found.values_list("code", "role", "counter_party__code", "name", "customer_id")


@export(
    "statements",
    "participant stream operating_day amount run version issued charge_type settled invoiced sequence",
)
def statements(request: Request) -> Rows:
    found = _statements(request.market).order_by("operating_day", WHO, "stream", "pk", "lines__charge_type")
    stated = (WHO, "stream", "operating_day", Coalesce("lines__amount", "amount"), "run", "version", "issued")
    turns = _turns(request.market)
    rows = found.values_list("pk", *stated, "lines__charge_type", "settled", INVOICED)
    for pk, *cells, settled, invoiced in rows:
        yield *cells, settled or invoiced is not None, invoiced, turns.get(pk)


@export(
    "earlier-lines", "reference participant source operating_day amount date bill_on invoiced description"
)
def earlier_lines(request: Request) -> Rows:
    market = request.market
    others = market.items.filter(UNBILLED).exclude(source__in=LINE_SOURCES)
    for source, amount in others.values_list("source").annotate(Sum("amount")).order_by("source"):
        request.warn(
            f"{dollars(amount)} of {Source(source).label} lines is not yet invoiced, and cannot move."
        )
    found = _lines(market).order_by("operating_day", WHO, "pk")
    invoiced = Coalesce("invoice__issued", "settled")
    for pk, *cells in found.values_list(
        "pk", WHO, "source", "operating_day", "amount", "date", "bill_on", invoiced, "description"
    ):
        yield f"{market.code}-{pk}", *cells


@export("open-invoices", "invoice participant stream issued due amount paid paid_on_first_day")
def open_invoices(request: Request) -> Rows:
    """Also those that credit counts today, and the last, from whose number the series goes on."""
    market = request.market
    today = market.applications.filter(date__gte=market.business_date)
    paid_today = dict(today.values_list("invoice__number").annotate(Sum("amount")))
    last = InvoiceCounter.objects.filter(market=market).values_list("last", flat=True).first() or 0
    found = market.invoices.filter(OPEN | Q(number__in=[*paid_today, invoice_number(market, last)]))
    for row in found.order_by("pk").values_list("number", WHO, "stream", "issued", "due", "amount", "paid"):
        yield *row, paid_today.get(row[0], ZERO)


@export("opening-balances", "account amount")
def opening_balances(request: Request) -> Rows:
    return _balances(request).items()


@export("late-payments", f"counter_party date amount kind reference cured_on {' '.join(LEVEL)} waived_on")
def late_payments(request: Request) -> Rows:
    for breach in request.market.breaches.annotate(holder=HOLDER).order_by("date", "holder", "pk"):
        party = breach.counter_party
        reference = f"{party}/{breach.reference}" if party.merged_into_id else breach.reference
        yield {**vars(breach), "counter_party": breach.holder, "reference": reference}


@export("payments", "reference participant date amount invoice")
def payments_to_come(request: Request) -> Rows:
    market, fields = request.market, ("reference", WHO, "date", "amount", "invoice_number")
    payments = market.payments.filter(reversed_by=None).order_by("date", "reference")
    named = market.invoices.filter(number__in=payments.filter(taken=None).values("invoice_number"))
    paid = set(named.exclude(OPEN).values_list("number", flat=True))
    for *cells, invoice in payments.filter(taken=None).values_list(*fields):
        yield *cells, "" if invoice in paid else invoice
    if rulebook_for(market)[ASSUME_PAID]:  # a row of 0 keeps an invoice from counting as paid
        owing = market.invoices.filter(amount__gt=F("paid")).values("number")
        naming = payments.filter(invoice_number__in=owing).exclude(taken=None)
        for reference, who, day, _, invoice in naming.values_list(*fields):
            yield reference, who, day, ZERO, invoice


@export("collateral", "reference counter_party date amount kind issuer expires instrument")
def collateral_to_come(request: Request) -> Rows:
    found = request.market.collateral_movements.filter(taken=None, reversed_by=None).order_by(
        "date", "reference"
    )
    amending = request.market.amendments.exclude(movement=None).filter(taken=None).values("movement")
    terms = "kind", "issuer", "expires", "instrument"
    return found.exclude(pk__in=amending).values_list(
        "reference", "counter_party__code", "date", "amount", *terms
    )


@export("activity", "participant month category run mwh")
def activity(request: Request) -> Rows:
    """With the CRR volumes that the inventory gives for the months on file, as its awards stay behind."""
    market = request.market
    found = {row[:4]: row[4] for row in market.activity.values_list(WHO, "month", "category", "run", "mwh")}
    stated = {key[:3] for key in found}
    runs = defaultdict(set)
    for _, month, _, run in found:
        runs[month].add(run)
    bases = Bases(market, market.business_date, rulebook_for(market))
    for month, on_file in runs.items():
        run = max(on_file, key=Activity.Run.values.index)
        for (code, category), mwh in bases.crr_activity(month).items():
            if (code, month, category) not in stated and mwh:
                found[code, month, category, run] = mwh
    return [
        (code, f"{month:%Y-%m}", *rest, found[code, month, *rest]) for code, month, *rest in sorted(found)
    ]


@export("expected-totals", "name amount")
def expected_totals(request: Request) -> Iterator[tuple[str, Decimal]]:
    market, held = request.market, _balances(request)
    stated, lines = _statements(market), _lines(market)
    to_bill = stated.exclude(IS_SETTLED).filter(operating_day__lt=market.business_date)
    for name, rows in (
        ("settled_dam", stated.filter(IS_SETTLED, stream="DAM")),
        ("settled_rtm", stated.filter(IS_SETTLED, stream="RTM")),
        ("statements_to_bill", to_bill),
        ("settled_lines", lines.exclude(UNBILLED)),
        ("lines_to_bill", lines.filter(UNBILLED)),
    ):
        yield name, rows.aggregate(net=Sum("amount", default=ZERO))["net"]
    left = [amount - paid for amount, paid in market.invoices.filter(OPEN).values_list("amount", "paid")]
    yield "invoices_receivable", total(amount for amount in left if amount > 0)
    yield "invoices_payable", total(amount for amount in left if amount < 0)
    for name, prefixes in (
        ("credits", (accounts.PREPAID,)),
        ("collateral", (accounts.COLLATERAL,)),
        ("operator_accounts", (accounts.CASH, accounts.INSTRUMENTS, "operator:")),
    ):
        yield name, total(amount for account, amount in held.items() if account.startswith(prefixes))
    # What stays behind is left on the opening account.
    yield OPENING, -total(amount for account, amount in held.items() if account != OPENING)


def _statements(market: Market) -> QuerySet[Statement]:
    return market.statements.filter(cancelled=None, withdrawn=None)


def _turns(market: Market) -> dict[int, int]:
    """The place of each statement of the days that were not posted run after run, which set its amount."""
    posted = _statements(market).exclude(item=None).order_by("participant", "stream", "operating_day", "item")
    rows = posted.values_list("participant", "stream", "operating_day", "run", "version", "pk")
    turns: dict[int, int] = {}
    for _, same_day in groupby(rows.iterator(), lambda row: row[:3]):
        runs, versions, ids = zip(*(row[3:] for row in same_day), strict=True)
        if max(versions) > 1 or list(runs) != [run for run in RUNS if run in runs]:
            turns |= {pk: turn for turn, pk in enumerate(ids, 1)}
    return turns


def _lines(market: Market) -> QuerySet[Item]:
    """Those that no statement in force will bring again."""
    found = market.items.filter(source__in=LINE_SOURCES, cancelled=None)
    return found.filter(Q(statement=None) | Q(statement__withdrawn__isnull=False))


def _balances(request: Request) -> dict[str, Decimal]:
    held = {account: amount for account, amount in balances(request.market).items() if amount}
    for account in [account for account in held if account.startswith(accounts.WRITTEN_OFF)]:
        held[EARLIER_WRITE_OFFS] = held.get(EARLIER_WRITE_OFFS, ZERO) + held.pop(account)
    for account in sorted(RENAMED.keys() & held.keys()):
        name, amount = RENAMED[account], held.pop(account)
        held[name] = held.get(name, ZERO) + amount
        request.warn(f"{account} holds {dollars(amount)}, which moves as {name}. Clear it there by hand.")
    for account in list(held):
        if how := next((how for prefix, how in KEPT_APART.items() if account.startswith(prefix)), None):
            request.warn(f"{account} holds {dollars(held.pop(account))}, which is left out. {how}")
    return held
