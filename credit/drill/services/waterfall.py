"""The real invoicing and waterfall, run ahead of their dates. The caller provides scratch books."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import F, Min, QuerySet, Sum

from credit.drill.services.replay import PriceReplay
from crr.services.settlement import ITEM_KIND
from settlements.billing import accounts
from settlements.billing.models import UNBILLED, Application, Invoice, Item, PaidBy, Source
from settlements.billing.rulebook import ASSUME_PAID
from settlements.billing.services import Books, add_items, issue_invoices
from settlements.billing.services.cycles import close_cycles
from settlements.defaults.models import Case, Claim, Cut, Debt
from settlements.defaults.tasks import collect_debts
from settlements.jobs.services import Day
from settlements.kernel.money import ZERO
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import Market
from settlements.markets.services import change_setting

_PARTY = "invoice__participant__counter_party"
_STEPS = {PaidBy.COLLATERAL: "collateral_drawn", PaidBy.FUND: "fund_paid"}  # anything else is its own money


@dataclass(frozen=True)
class Outcome:
    last_day: date
    waterfalls: dict[int, dict[str, Decimal]]  # the fields of `Defaulter`, by Counter-Party id
    short_paid: dict[int, Decimal]  # by Counter-Party id
    case: Case | None  # the first to be short
    on_revenue: Decimal = ZERO  # of the loss, what auction revenue carries, and so nobody shares


def run_ahead(market: Market, defaulters: Collection[int], replay: PriceReplay | None) -> Outcome:
    """Invoice all that is unbilled and let every invoice fall due. Only the defaulters fail to pay."""
    open_day = market.business_date
    later = market.setting_changes.filter(key=ASSUME_PAID.key, effective__gt=open_day)
    for effective in {open_day, *later.values_list("effective", flat=True)}:
        change_setting(market, ASSUME_PAID.key, "false", effective)
    if replay:
        _bill_replay(market, replay)
    closed = list(market.cycles.filter(closed=True).values_list("pk", flat=True))
    seen = market.applications.order_by("pk").values_list("pk", flat=True).last() or 0

    when = open_day
    while next_day := _next_event(market, when):
        day = Day(market, next_day)
        issue_invoices(day)
        with Books(market, day) as books:
            due = market.invoices.filter(cycle__closed=False, cycle__due__lte=next_day, amount__gt=F("paid"))
            for invoice in books.invoices(due.exclude(participant__counter_party__in=defaulters)):
                books.apply(invoice, invoice.outstanding, PaidBy.ASSUMED, accounts.CASH)
        close_cycles(day)
        collect_debts(day)
        when = next_day + ONE_DAY

    drilled = market.invoices.exclude(cycle__in=closed)
    missed = drilled.filter(participant__counter_party__in=defaulters, amount__gt=0)
    cuts = Cut.objects.filter(invoice__in=drilled).values_list(_PARTY).annotate(Sum("short"))
    first = Debt.objects.filter(invoice__in=missed, outstanding__gt=0).order_by("date", "pk").first()
    waterfalls = _waterfalls(defaulters, missed, seen)
    carried = Claim.objects.filter(debt__invoice__in=missed, shortfall__on_revenue=True)
    on_revenue = carried.aggregate(net=Sum("amount", default=ZERO))["net"]
    return Outcome(
        max(open_day, when - ONE_DAY), waterfalls, dict(cuts), first.case if first else None, on_revenue
    )


def _bill_replay(market: Market, replay: PriceReplay) -> None:
    details = {"source": Source.DAM, "kind": ITEM_KIND, "operating_day": replay.last_day}
    add_items(
        market, [Item(participant_id=pk, amount=owed, **details) for pk, owed in replay.owed.items() if owed]
    )


def _next_event(market: Market, earliest: date) -> date | None:
    """The first day from `earliest` on which something may be invoiced or falls due."""
    dates = (
        market.items.filter(UNBILLED).aggregate(day=Min("bill_on"))["day"],
        market.cycles.filter(closed=False).aggregate(day=Min("due"))["day"],
    )
    return max(earliest, min(filter(None, dates))) if any(dates) else None


def _waterfalls(
    defaulters: Collection[int], missed: QuerySet[Invoice], seen: int
) -> dict[int, dict[str, Decimal]]:
    fields = ("unpaid", "collateral_drawn", "set_off", "fund_paid", "kept_apart", "loss")
    found = {party: dict.fromkeys(fields, ZERO) for party in defaulters}

    applied = Application.objects.filter(invoice__in=missed, pk__gt=seen)
    for party, source, amount in applied.values_list(_PARTY, "source").annotate(Sum("amount")):
        found[party][_STEPS.get(source, "set_off")] += amount
        found[party]["unpaid"] += amount
    for party, left in missed.values_list("participant__counter_party").annotate(
        left=Sum(F("amount") - F("paid"))
    ):
        found[party]["unpaid"] += left
        found[party]["kept_apart"] = left
    for party, debt in (
        Debt.objects.filter(invoice__in=missed).values_list(_PARTY).annotate(Sum("outstanding"))
    ):
        found[party]["loss"] = debt
        found[party]["kept_apart"] -= debt
    covered = Claim.objects.filter(debt__invoice__in=missed, holder=Claim.Holder.FUND)
    for party, amount in covered.values_list(f"debt__{_PARTY}").annotate(Sum("amount")):
        found[party]["fund_paid"] += amount
        found[party]["loss"] -= amount
    return found
