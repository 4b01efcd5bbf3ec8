"""Runs are held to their lines, and both to the ledger."""

from collections.abc import Iterator

from django.db.models import F, Max, Min, OuterRef, Q, Subquery, Sum

from settlements.banking.accounts import IN_TRANSIT, UNPAID
from settlements.banking.models import OWED, UNSEEN, WireLine, WireStatus
from settlements.banking.services.outgoing import unwired
from settlements.billing.accounts import CASH
from settlements.kernel.money import ZERO, dollars
from settlements.kernel.months import ONE_DAY
from settlements.ledger.checks import accounts_agree
from settlements.ledger.models import Entry
from settlements.markets.checks import books_check
from settlements.markets.models import Market


@books_check("payment runs")
def runs_agree_with_the_ledger(market: Market) -> Iterator[str]:
    wires = market.wires.order_by("reference")
    for wire in wires.annotate(listed=Sum("lines__amount", default=ZERO)).exclude(amount=F("listed")):
        yield f"{wire} is for {dollars(wire.amount)}, but its lines come to {dollars(wire.listed)}."
    cash = Entry.objects.filter(journal=OuterRef("journal"), account__code=CASH).values("journal")
    left = Subquery(cash.annotate(net=-Sum("amount")).values("net"))
    lines = WireLine.objects.filter(wire__market=market).exclude(amount=0).annotate(left=left)
    for line in lines.filter(Q(left=None) | ~Q(left=F("amount"))).order_by("pk"):
        paid = dollars(line.left or ZERO)
        yield f"{line.wire} pays {dollars(line.amount)} for {line.reference}, but the ledger paid {paid}."
    span = market.payment_runs.aggregate(first=Min("date"), last=Max("date"))
    for one in unwired(market, span["first"] - ONE_DAY, span["last"]) if span["first"] else ():
        yield f"{dollars(one.amount)} was paid out to {one.owner} for {one.memo}, but is in no payment run."
    on_the_way = wires.filter(run__confirms=True, status__in=(*UNSEEN, WireStatus.WAITING))
    for account, some, records in (
        (IN_TRANSIT, on_the_way, "the wires in transit"),
        (UNPAID, wires.filter(status__in=OWED), "the held and returned wires"),
    ):
        owed = some.aggregate(net=Sum("amount", default=ZERO))["net"]
        yield from accounts_agree(market, account, {account: -owed}, records)


@books_check("accruals")
def month_ends_agree_with_their_accruals(market: Market) -> Iterator[str]:
    taken = market.month_ends.annotate(listed=Sum("accruals__amount", default=ZERO))
    for one in taken.exclude(total=F("listed")).order_by("pk"):
        yield f"{one} is for {dollars(one.total)}, but its accruals come to {dollars(one.listed)}."
