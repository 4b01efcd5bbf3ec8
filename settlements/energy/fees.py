"""The administration fee is the operator's income, though it is billed inside a statement's one line."""

from collections.abc import Sequence

from settlements.billing.accounts import OPERATOR
from settlements.billing.models import Cycle, Invoice
from settlements.billing.rules import invoice_stream
from settlements.billing.services.books import Books
from settlements.ledger.chart import AccountType, declare
from settlements.store import fetch

FEE_INCOME = "operator:administration_fee"
declare(AccountType.INCOME, FEE_INCOME)

# The fee on the statement that a day stood at, once the invoices that `{which}` admits were issued.
_FEE = """
    coalesce((
        SELECT (SELECT amount FROM billing_statementline
                WHERE statement_id = s.id AND charge_type = 'ESACAMT')
        FROM billing_statement s JOIN billing_item i ON i.id = s.item_id
        WHERE s.participant_id = k.who AND s.stream = 'RTM' AND s.operating_day = k.day
          AND (s.settled OR i.invoice_id {which}) AND (s.withdrawn IS NULL OR NOT EXISTS (
            SELECT FROM billing_item back WHERE back.participant_id = k.who AND back.source = 'RTM'
              AND back.operating_day = k.day AND back.kind = 'statement' AND back.id > i.id
              AND back.date >= s.withdrawn AND back.invoice_id {which}
        ))
        ORDER BY array_position(
            ARRAY['initial', 'final', 'true_up'], coalesce(nullif(s.follows, ''), s.run)::text
        ) DESC NULLS LAST, i.id DESC LIMIT 1
    ), 0)
"""
_BILLED = f"""
    SELECT coalesce(sum({_FEE.format(which="IS NOT NULL")} - {_FEE.format(which="< %(first)s")}), 0) FROM (
        SELECT DISTINCT participant_id AS who, operating_day AS day FROM billing_item
        WHERE invoice_id = ANY(%(invoices)s::bigint[]) AND source = 'RTM' AND kind = 'statement'
          AND operating_day IN (SELECT day FROM energy_determinantday WHERE market_id = %(market)s)
    ) AS k
"""


def follow_invoices(books: Books, cycle: Cycle, invoices: Sequence[Invoice]) -> None:
    if cycle.stream != invoice_stream("RTM", books.day.rules):
        return
    ids = [invoice.pk for invoice in invoices]
    [(fee,)] = fetch(_BILLED, market=books.market.pk, invoices=ids, first=min(ids))
    if fee:
        memo, key = f"Administration fee on {cycle}", (cycle.stream, cycle.issued)
        journal = books.journal("administration_fee", memo, key=key, once=True, cause=cycle)
        journal.add({OPERATOR["RTM"]: fee, FEE_INCOME: -fee})
