"""Bills that went unpaid with a non-performance charge on them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import F, OuterRef, Subquery, Sum
from django.db.models.functions import Coalesce

from interest.rulebook import PART_PAYMENT
from interest.rules.bill import CHARGE_LINE, Part
from interest.rules.display import ITEM_KINDS
from interest.rules.unpaid import non_performance_part
from interest.services.planning import lines_of, plan_next_bill
from settlements.billing.models import Application, Invoice, Item
from settlements.kernel.money import ZERO, total
from settlements.kernel.months import add_months
from settlements.kernel.rulebook import PJM
from settlements.markets.models import Market
from settlements.markets.services import RuleHistory


@dataclass(frozen=True)
class UnpaidBill:
    """`unpaid` is what was left at the close of the due date, after collateral and set-off."""

    invoice: Invoice
    billing_month: date
    unpaid: Decimal
    non_performance: Decimal
    own_cut: Decimal
    still_unpaid: Decimal

    @property
    def ordinary(self) -> Decimal:
        return self.unpaid - self.non_performance

    @property
    def total(self) -> Decimal:
        return self.unpaid + self.own_cut


def non_performance_parts(market: Market, unpaid: Mapping[Invoice, Decimal]) -> dict[int, Decimal]:
    """The part of each invoice's unpaid amount that never enters the ordinary default process."""
    if market.rulebook != PJM:
        return {}
    charges, history = _charges([invoice.pk for invoice in unpaid]), RuleHistory(market)
    return {
        invoice.pk: non_performance_part(
            invoice.amount, amount, charges.get(invoice.pk, ZERO), history.on(invoice.issued)[PART_PAYMENT]
        )
        for invoice, amount in unpaid.items()
    }


def shortfalls(market: Market) -> Iterator[UnpaidBill]:
    in_time = Application.objects.filter(invoice=OuterRef("pk"), date__lte=OuterRef("due")).values("invoice")
    paid = Coalesce(Subquery(in_time.annotate(sum=Sum("amount")).values("sum")), ZERO)
    due = market.invoices.filter(cycle__closed=True, amount__gt=0).annotate(short=F("amount") - paid)
    invoices = list(due.filter(short__gt=0).select_related("participant").order_by("issued", "number"))
    ids = [invoice.pk for invoice in invoices]
    charges = _charges(ids)
    if not charges:
        return
    billed_on = lines_of(market).filter(item__invoice__in=ids)
    months = dict(billed_on.values_list("item__invoice", "distribution__billing_month").distinct())
    cuts = _cuts_on_the_next_bill(market, {invoice.participant.code for invoice in invoices})
    then = non_performance_parts(market, {invoice: invoice.short for invoice in invoices})
    now = non_performance_parts(market, {invoice: invoice.outstanding for invoice in invoices})
    for invoice in invoices:
        if charges.get(invoice.pk, ZERO) > 0:
            month = months[invoice.pk]
            own_cut = max(total(cuts[invoice.participant.code, month]), ZERO)
            yield UnpaidBill(invoice, month, invoice.short, then[invoice.pk], own_cut, now[invoice.pk])


def _charges(invoices: list[int]) -> dict[int, Decimal]:
    items = Item.objects.filter(invoice__in=invoices, kind=ITEM_KINDS[CHARGE_LINE])
    return dict(items.values_list("invoice").annotate(Sum("amount")))


def _cuts_on_the_next_bill(market: Market, members: set[str]) -> dict[tuple[str, date], list[Decimal]]:
    """By member and month: the cuts to that month's credits on the bill after it, issued or foreseen."""
    lines = lines_of(market).filter(part=Part.CUT, participant__code__in=members)
    columns = ("participant__code", "distribution__for_month", "distribution__billing_month", "amount")
    found = list(lines.values_list(*columns))
    coming, plan = plan_next_bill(market)
    for change in plan.changes:
        found += [(x.member, x.pot.month, coming, x.amount) for x in change.lines if x.part == Part.CUT]
    cuts = defaultdict(list)
    for member, for_month, billing_month, amount in found:
        if billing_month == add_months(for_month, 1):
            cuts[member, for_month].append(amount)
    return cuts


# The first release's name.
Shortfall = UnpaidBill
