"""What was open at a day's close, as the books then had it."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import F, Q, Sum

from settlements.banking.accounts import UNPAID
from settlements.kernel.money import ZERO
from settlements.ledger.models import Entry
from settlements.markets.models import Market


class Open(NamedTuple):
    participant: str
    reference: str
    issued: date
    due: date
    amount: Decimal  # positive if owed to the operator


def open_on(market: Market, day: date) -> list[Open]:
    return sorted([*_invoices(market, day), *_wires(market, day)], key=lambda one: (one[0], one.due, one[1]))


def _invoices(market: Market, day: date) -> Iterator[Open]:
    """A late payment or correction keeps the money's own date, but counts here from when it was booked."""
    booked = Q(applications__date__lte=day)
    booked &= Q(applications__correction=None) | Q(applications__correction__booked__lte=day)
    booked &= Q(applications__payment=None) | Q(applications__payment__taken__lte=day)
    paid = Sum("applications__amount", filter=booked, default=ZERO)
    invoices = market.invoices.filter(issued__lte=day).annotate(left=F("amount") - paid).exclude(left=0)
    for code, number, issued, due, pay_on, left in invoices.values_list(
        "participant__code", "number", "issued", "due", "cycle__pay_on", "left"
    ):
        yield Open(code, number, issued, due if left > 0 else pay_on, left)


def _wires(market: Market, day: date) -> Iterator[Open]:
    """A wire that was held or returned is owed, though its invoices show as paid."""
    entries = Entry.objects.filter(account__market=market, account__code=UNPAID, journal__date__lte=day)
    owed = dict(entries.values_list("memo").annotate(left=Sum("amount")).exclude(left=0))
    for wire in market.wires.filter(reference__in=owed).select_related("participant", "counter_party"):
        yield Open(wire.payee, wire.reference, wire.date, wire.date, owed[wire.reference])
