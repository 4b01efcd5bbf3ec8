from collections.abc import Iterator

from django.db.models import F, Q, Sum

from settlements.billing import accounts
from settlements.collateral.models import InstrumentEntry
from settlements.collateral.services.register import Kind, in_force, unregistered
from settlements.kernel.money import ZERO, dollars
from settlements.ledger.models import Entry
from settlements.markets.checks import books_check
from settlements.markets.models import Market

LAPSES = (Kind.EXPIRED, Kind.REINSTATED)


@books_check("collateral instruments")
def instruments_agree_with_their_entries_and_the_ledger(market: Market) -> Iterator[str]:
    summed = market.instruments.annotate(
        entered=Sum("entries__amount", default=ZERO),
        gone=-Sum("entries__amount", filter=Q(entries__kind__in=LAPSES), default=ZERO),
    )
    for one in summed.exclude(amount=F("entered"), lapsed=F("gone"), amount__gte=0).order_by("reference"):
        yield (
            f"{one} counts for {dollars(one.amount)} with {dollars(one.lapsed)} expired, "
            f"but its entries give {dollars(one.entered)} and {dollars(one.gone)}."
        )
    for old in in_force(market, expires__lte=market.business_date):
        yield f"{old} expired on {old.expires}, but still counts for {dollars(old.amount)}."
    for (code, kind), rest in sorted(unregistered(market).items()):
        if rest < 0:
            account = accounts.collateral(code, kind)
            yield f"{code}'s instruments come to {dollars(-rest)} more than {account} holds."


@books_check("expiries and collateral interest")
def expiries_and_interest_were_booked(market: Market) -> Iterator[str]:
    lapses = InstrumentEntry.objects.filter(instrument__market=market, kind__in=LAPSES)
    for rows in (lapses, market.cash_interest.defer("explanation")):
        entries = Entry.objects.filter(
            journal__market=market,
            journal__cause_type=rows.model._meta.label_lower,
            account__code__startswith=accounts.COLLATERAL,
        )
        booked = dict(entries.values_list("journal__cause_id").annotate(net=-Sum("amount")))
        for row in rows.order_by("pk"):
            if (found := booked.get(row.pk, ZERO)) != row.amount:
                yield f"{row} is for {dollars(row.amount)}, but {dollars(found)} was booked."
