"""Posting journals and reading balances. Accounts are named by code, and open when first used."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Sum

from settlements.kernel.money import ZERO, to_cents
from settlements.ledger.models import Account, Entry, Journal
from settlements.markets.models import Market
from settlements.store import copy_rows, fetch


@dataclass
class Draft:
    """A journal being put together. Amounts for one account and memo are netted."""

    kind: str
    memo: str = ""
    lines: dict[tuple[str, str], Decimal] = field(default_factory=lambda: defaultdict(lambda: ZERO))

    def add(self, amounts: Mapping[str, Decimal], memo: str = "") -> "Draft":
        for account, amount in amounts.items():
            self.lines[account, memo] += amount
        return self


def post(market: Market, day: date, kind: str, memo: str, amounts: Mapping[str, Decimal]) -> Journal | None:
    """Post one journal, or none if every amount is zero. The caller holds the market's lock."""
    return next(iter(post_all(market, day, [Draft(kind, memo).add(amounts)])), None)


@transaction.atomic(savepoint=False)
def post_all(market: Market, day: date, drafts: Iterable[Draft]) -> Sequence[Journal]:
    journals, contents = [], []
    for draft in drafts:
        lines = {key: amount for key, amount in draft.lines.items() if amount}
        if off := sum(to_cents(amount) for amount in lines.values()):
            raise ValueError(f"the {draft.kind} journal is {off} cents out of balance")
        if lines:
            journals.append(
                Journal(market=market, date=day, kind=draft.kind, memo=draft.memo, size=len(lines))
            )
            contents.append(lines)
    if not journals:
        return []
    accounts = _account_ids(market, {code for lines in contents for code, _ in lines})
    Journal.objects.bulk_create(journals)
    copy_rows(
        Entry,
        ["journal", "account", "amount", "memo"],
        (
            (journal.pk, accounts[code], amount, memo)
            for journal, lines in zip(journals, contents, strict=True)
            for (code, memo), amount in lines.items()
        ),
    )
    return journals


def balances(
    market: Market, *, prefix: str = "", codes: Iterable[str] | None = None, through: date | None = None
) -> dict[str, Decimal]:
    """The balance of each account that has entries, by code, now or at the close of `through`."""
    entries = Entry.objects.filter(account__market=market)
    if prefix:
        entries = entries.filter(account__code__startswith=prefix)
    if codes is not None:
        entries = entries.filter(account__code__in=list(codes))
    if through:
        entries = entries.filter(journal__date__lte=through)
    return dict(sorted(entries.values_list("account__code").annotate(Sum("amount"))))


def balance(market: Market, code: str) -> Decimal:
    return balances(market, codes=[code]).get(code, ZERO)


def _account_ids(market: Market, codes: set[str]) -> dict[str, int]:
    query = "SELECT code, id FROM ledger_account WHERE market_id = %(market)s AND code = ANY(%(codes)s)"
    ids = dict(fetch(query, market=market.pk, codes=list(codes)))
    opened = Account.objects.bulk_create(
        Account(market=market, code=code) for code in sorted(codes - set(ids))
    )
    return ids | {account.code: account.pk for account in opened}
