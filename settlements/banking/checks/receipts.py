"""The bank's entries are held to their matches, and both to the ledger."""

from collections.abc import Iterator

from django.db.models import F, Q, Sum

from settlements.banking.accounts import SUSPENSE
from settlements.banking.models import EntryStatus, MatchKind
from settlements.kernel.money import ZERO, dollars
from settlements.ledger.checks import accounts_agree
from settlements.markets.checks import books_check
from settlements.markets.models import Market


@books_check("bank entries")
def entries_are_matched_or_in_suspense(market: Market) -> Iterator[str]:
    cleared = Sum("matches__amount", filter=Q(matches__undone=None), default=ZERO)
    entries = market.bank_entries.annotate(placed=cleared + F("in_suspense")).order_by("pk")
    booked = Q(status__in=[EntryStatus.MATCHED, EntryStatus.SUSPENSE])
    for one in entries.filter((booked & ~Q(placed=F("amount"))) | (~booked & ~Q(placed=0))):
        yield f"{one} ({one.status}) is for {dollars(one.amount)}, but {dollars(one.placed)} is placed."
    held = market.bank_entries.aggregate(net=Sum("in_suspense", default=ZERO))["net"]
    yield from accounts_agree(market, SUSPENSE, {SUSPENSE: -held}, "the entries in suspense")


@books_check("bank matches")
def each_row_is_matched_once_and_in_full(market: Market) -> Iterator[str]:
    standing = market.bank_matches.filter(undone=None)
    for link in ("payment", "movement", "wire"):
        for side in (Q(amount__gt=0), Q(amount__lt=0)):
            sums = standing.filter(side, **{f"{link}__isnull": False})
            sums_by_row = sums.values_list(f"{link}__reference", f"{link}__amount").annotate(Sum("amount"))
            for reference, amount, shown in sums_by_row.order_by(f"{link}__reference"):
                if abs(shown) != abs(amount):
                    yield f"{reference} is for {dollars(amount)}, but the bank shows {dollars(shown)} for it."
    for match in standing.filter(kind=MatchKind.WIRE, amount__lt=0, wire__confirmed=None):
        yield f"{match.entry} shows {match.wire}, which is not confirmed."
