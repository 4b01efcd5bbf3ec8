from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal

from django.apps import apps
from django.db.models import Count, Exists, F, OuterRef, Q, Sum

from settlements.kernel.money import ZERO, dollars
from settlements.ledger.chart import classify
from settlements.ledger.models import Entry
from settlements.ledger.services import balances
from settlements.markets.checks import books_check
from settlements.markets.models import Market
from settlements.store import fetch

_WRONG_CLOSING_BALANCES = """
    WITH stored AS (
        SELECT account_id, date, balance FROM ledger_closingbalance WHERE market_id = %(market)s
    ), summed AS (
        SELECT account_id, date, sum(sum(amount)) OVER (PARTITION BY account_id ORDER BY date) AS balance
        FROM ledger_entry JOIN ledger_journal AS journal ON journal.id = journal_id
        WHERE market_id = %(market)s AND date <= (SELECT max(date) FROM stored)
        GROUP BY account_id, date
    )
    SELECT DISTINCT ON (account_id) code, date, stored.balance, summed.balance
    FROM stored FULL JOIN summed USING (account_id, date) JOIN ledger_account ON id = account_id
    WHERE stored.balance IS DISTINCT FROM summed.balance
    ORDER BY account_id, date
"""

_LEFT_OVER = """
    SELECT j.id, a.code, sum(e.amount) FROM ledger_journal j
    CROSS JOIN LATERAL (VALUES (j.id), (j.reverses_id)) AS pair (id)
    JOIN ledger_entry e ON e.journal_id = pair.id JOIN ledger_account a ON a.id = e.account_id
    WHERE j.market_id = %(market)s AND j.reverses_id IS NOT NULL
    GROUP BY j.id, a.code, e.memo HAVING sum(e.amount) <> 0 ORDER BY 1, 2, 3
"""


@books_check("journals")
def journals_balance(market: Market) -> Iterator[str]:
    journals = market.journals.annotate(net=Sum("entries__amount", default=ZERO), held=Count("entries"))
    for journal in journals.filter(~Q(net=0) | ~Q(held=F("size"))).order_by("pk"):
        yield (
            f"{journal} ({journal.kind}, {journal.date}) nets to {dollars(journal.net)} "
            f"over {journal.held} entries; it was posted at $0.00 over {journal.size}."
        )
    for entry in Entry.objects.filter(journal__market=market).exclude(account__market=market):
        yield f"{entry} is on an account of another market."


@books_check("journal causes")
def causes_are_on_file(market: Market) -> Iterator[str]:
    journals = market.journals.exclude(cause_type="")
    for label in sorted(journals.values_list("cause_type", flat=True).distinct()):
        model = apps.get_model(label)
        on_file = Exists(model._default_manager.filter(pk=OuterRef("cause_id")))
        for journal in journals.filter(~on_file, cause_type=label).order_by("pk"):
            yield f"The {model._meta.verbose_name} that caused {journal} ({journal.key}) is not on file."


@books_check("reversals")
def reversals_mirror_their_originals(market: Market) -> Iterator[str]:
    left_over = _left_over(market)
    for reversal in market.journals.filter(reverses__isnull=False).select_related("reverses").order_by("pk"):
        original = reversal.reverses
        assert original is not None
        if original.market_id != market.pk:
            yield f"{reversal} reverses {original}, which is of another market."
        elif original.reverses_id:
            yield f"{reversal} reverses {original}, which is itself a reversal."
        elif reversal.date < original.date:
            yield f"{reversal} is dated before {original}, which it reverses."
        for code, left in left_over[reversal.pk]:
            yield f"{reversal} reverses {original}, but leaves {dollars(left)} of it on {code}."


def _left_over(market: Market) -> dict[int, list[tuple[str, Decimal]]]:
    """By reversal: each account, and amount, on which it and its original do not cancel out."""
    found = defaultdict(list)
    for reversal, code, amount in fetch(_LEFT_OVER, market=market.pk):
        found[reversal].append((code, amount))
    return found


@books_check("account types")
def accounts_follow_the_chart(market: Market) -> Iterator[str]:
    for code, *stored in sorted(market.accounts.values_list("code", "type", "owner_type", "owner")):
        if tuple(stored) != (declared := classify(code)):
            held, wanted = (", ".join(filter(None, each)) for each in (stored, declared))
            yield f"Account {code} is recorded as ({held}), but the chart of accounts gives ({wanted})."


@books_check("closing balances")
def closing_balances_agree_with_entries(market: Market) -> Iterator[str]:
    """Names each account's first wrong day, since the later ones are built on it."""
    for code, day, stored, summed in sorted(fetch(_WRONG_CLOSING_BALANCES, market=market.pk)):
        if stored is None:
            yield f"Account {code} has entries on {day}, but no closing balance."
        elif summed is None:
            yield f"Account {code} has a closing balance for {day}, but no entries on that day."
        else:
            yield f"Account {code} closed {day} at {dollars(stored)}, but its entries give {dollars(summed)}."


def accounts_agree(
    market: Market, prefix: str, expected: Mapping[str, Decimal], records: str
) -> Iterator[str]:
    """Compare every account under `prefix` with the balance that an app's own `records` give it."""
    held = balances(market, prefix=prefix)
    for code in sorted({*held, *expected}):
        if (booked := held.get(code, ZERO)) != (wanted := expected.get(code, ZERO)):
            yield f"Account {code} stands at {dollars(booked)}, but {records} come to {dollars(wanted)}."
