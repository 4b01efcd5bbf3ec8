"""Cash that the ledger has from elsewhere than a payment: draws on instruments, and deposits in the fund.

The bank's entry for one may well name a participant or an invoice, and must not be booked as a payment too.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

from settlements.billing.accounts import CASH
from settlements.billing.models import Application, PaidBy
from settlements.kernel.money import total
from settlements.ledger.models import Entry, Journal
from settlements.ledger.services import journals_of
from settlements.markets.models import Market

ARRIVES_WITHIN = timedelta(days=10)


@dataclass
class Expected:
    """One transfer that the bank has yet to show. It has no `parts` until the ledger has booked it."""

    what: str
    reference: str
    date: date
    counter_party_id: int | None
    amount: Decimal
    parts: list[tuple[Journal, Decimal]] = field(default_factory=list)


def expected_receipts(market: Market, since: date) -> list[Expected]:
    return [*_draws(market, since), *_fund_deposits(market, since)]


def _draws(market: Market, since: date) -> Iterator[Expected]:
    """An issuer pays one day's draws on an instrument together."""
    drawn = Entry.objects.filter(
        journal__market=market,
        journal__kind=PaidBy.COLLATERAL,
        journal__date__gte=since,
        journal__reversals=None,
        account__code=CASH,
    )
    if not (lines := list(drawn.select_related("journal").order_by("pk"))):
        return
    draws = Application.objects.filter(pk__in=[line.journal.cause_id for line in lines])
    parties = dict(draws.values_list("pk", "invoice__participant__counter_party"))
    named = defaultdict(list)
    for draw, reference, amount in draws.filter(instrument_entries__isnull=False).values_list(
        "pk", "instrument_entries__instrument__reference", "instrument_entries__amount"
    ):
        named[draw].append((reference, -amount))
    matches = market.bank_matches.filter(journal__in=[line.journal_id for line in lines], undone=None)
    shown = Counter(matches.values_list("journal", "amount"))
    together = defaultdict(list)
    for line in lines:
        journal, draw = line.journal, line.journal.cause_id or 0
        if shown[journal.pk, line.amount]:
            continue
        for reference, amount in (*named[draw], ("", line.amount - total(x for _, x in named[draw]))):
            if shown[journal.pk, amount]:
                shown[journal.pk, amount] -= 1
            elif amount:
                together[reference, journal.date, parties.get(draw)].append((journal, amount))
    for (reference, day, party), parts in together.items():
        what = f"the draw of {day} on {reference or 'an instrument'}"
        yield Expected(what, reference, day, party, total(amount for _, amount in parts), parts)


def _fund_deposits(market: Market, since: date) -> Iterator[Expected]:
    for one in market.fund_deposits.filter(date__gte=since).select_related("participant").order_by("pk"):
        journals = list(journals_of(one))
        if not market.bank_matches.filter(journal__in=journals, undone=None).exists():
            party = one.participant.counter_party_id if one.participant else None
            parts = [(journal, one.amount) for journal in journals[:1]]
            yield Expected(f"fund deposit {one.reference}", one.reference, one.date, party, one.amount, parts)
