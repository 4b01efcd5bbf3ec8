"""Posting and reversing journals. Accounts are named by code, and open when first used."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Model, QuerySet

from settlements.kernel.errors import UserError
from settlements.kernel.money import to_cents
from settlements.ledger.chart import classify
from settlements.ledger.closing import balance, balances, write_closing_balances
from settlements.ledger.drafts import Draft, Key, journal_keys
from settlements.ledger.models import Account, Entry, Journal
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.store import copy_rows, fetch, insert_all

__all__ = [
    "Draft",
    "Key",
    "balance",
    "balances",
    "journals_by_cause",
    "journals_of",
    "post",
    "post_all",
    "reversal_drafts",
    "reverse",
    "write_closing_balances",
]


def post(
    market: Market,
    day: date,
    kind: str,
    memo: str,
    amounts: Mapping[str, Decimal],
    *,
    key: Key = (),
    once: bool = False,
    cause: Model | None = None,
) -> Journal | None:
    """Post one journal, or none if every amount is zero. The caller holds the market's lock."""
    draft = Draft(kind, memo, key=key, once=once, cause=cause).add(amounts)
    return next(iter(post_all(market, day, [draft])), None)


@transaction.atomic(savepoint=False)
def post_all(market: Market, day: date, drafts: Iterable[Draft]) -> Sequence[Journal]:
    """Post a journal for each draft that moves anything, in a fixed number of queries."""
    moving, contents = [], []
    for draft in drafts:
        lines = {key: amount for key, amount in draft.lines.items() if amount}
        if off := sum(to_cents(amount) for amount in lines.values()):
            raise ValueError(f"the {draft.kind} journal is {off} cents out of balance")
        if lines and draft.cause and draft.cause.pk is None:
            raise ValueError(f"the cause of the {draft.kind} journal has not been saved")
        if lines:
            moving.append(draft)
            contents.append(lines)
    if not moving:
        return []
    accounts = _account_ids(market, {code for lines in contents for code, _ in lines})
    journals = insert_all(
        [
            Journal(
                market_id=market.pk,
                date=day,
                kind=draft.kind,
                memo=draft.memo,
                size=len(lines),
                key=key,
                cause_type=draft.cause._meta.label_lower if draft.cause else "",
                cause_id=draft.cause.pk if draft.cause else None,
                reverses_id=draft.reverses.pk if draft.reverses else None,
                reason=draft.reason,
            )
            for draft, lines, key in zip(moving, contents, journal_keys(market, day, moving), strict=True)
        ]
    )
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


@transaction.atomic
def reverse(journal: Journal, reason: str, *, cause: Model | None = None) -> Journal:
    """Post the opposite of `journal` on the open day. Its cause is the original's, unless one is given.

    Only the ledger changes: the caller corrects the invoices or payments behind it, in the same transaction.
    """
    market = lock(journal.market)
    if not reason.strip():
        raise UserError(f"Give a reason for reversing {journal}.")
    if journal.reverses_id:
        raise UserError(f"{journal} is itself a reversal. Post a new journal instead of reversing it.")
    if earlier := Journal.objects.filter(reverses=journal).first():
        raise UserError(f"{journal} was already reversed on {earlier.date}, by {earlier}.")
    if journal.date > market.business_date:
        raise UserError(f"{journal} is dated {journal.date}, and cannot be reversed before that day.")
    [draft] = reversal_drafts([journal], reason.strip())
    draft.cause = cause or journal.cause
    [reversal] = post_all(market, market.business_date, [draft])
    return reversal


def reversal_drafts(journals: Iterable[Journal], reason: str) -> list[Draft]:
    """The opposite of each journal, in one query. PostgreSQL refuses a second reversal of any."""
    drafts = {
        journal.pk: Draft(
            Journal.REVERSAL,
            journal.memo,
            key=("unkeyed", journal.kind, journal.date),  # used only if the original has no key to repeat
            once=bool(journal.key),
            reverses=journal,
            reason=reason,
        )
        for journal in journals
    }
    entries = Entry.objects.filter(journal__in=drafts).order_by("pk")
    for journal_id, code, amount, memo in entries.values_list("journal", "account__code", "amount", "memo"):
        drafts[journal_id].add({code: -amount}, memo)
    return list(drafts.values())


def journals_by_cause(model: type[Model], ids: Iterable[int]) -> dict[int, list[Journal]]:
    """What these rows caused, other than reversals, by their ids. The first release recorded no causes."""
    found: dict[int, list[Journal]] = {}
    caused = Journal.objects.filter(cause_type=model._meta.label_lower, cause_id__in=ids, reverses=None)
    for journal in caused.order_by("pk"):
        found.setdefault(journal.cause_id or 0, []).append(journal)
    return found


def journals_of(cause: Model) -> QuerySet[Journal]:
    """The journals that a row caused, in the order of posting."""
    return Journal.objects.filter(cause_type=cause._meta.label_lower, cause_id=cause.pk).order_by("pk")


def _account_ids(market: Market, codes: set[str]) -> dict[str, int]:
    query = "SELECT code, id FROM ledger_account WHERE market_id = %(market)s AND code = ANY(%(codes)s)"
    ids = dict(fetch(query, market=market.pk, codes=list(codes)))
    opened = Account.objects.bulk_create(
        Account(market=market, code=code, **classify(code)._asdict()) for code in sorted(codes - set(ids))
    )
    return ids | {account.code: account.pk for account in opened}
