"""Each record is reconciled with a second, independent one: lines, applications or the ledger."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from django.db.models import F, Model, OuterRef, Q, Subquery, Sum
from django.db.models.functions import Coalesce

from settlements.billing import accounts
from settlements.billing.correcting import correction_kinds
from settlements.billing.models import STANDING, Application, Correction, InvoiceCounter, Item, PaidBy
from settlements.billing.rules import RUNS
from settlements.billing.services.manual_journals import KIND as MANUAL
from settlements.kernel.money import ZERO, dollars
from settlements.ledger.checks import accounts_agree
from settlements.ledger.models import Entry, Journal
from settlements.markets.checks import books_check
from settlements.markets.models import Market
from settlements.store import fetch


def _sum(model: type[Model], link: str) -> Coalesce:
    rows = model._default_manager.filter(**{link: OuterRef("pk")}).values(link)
    return Coalesce(Subquery(rows.annotate(net=Sum("amount")).values("net")), ZERO)


@books_check("invoices")
def invoices_agree_with_their_lines_and_payments(market: Market) -> Iterator[str]:
    invoices = market.invoices.annotate(lines=_sum(Item, "invoice"), applied=_sum(Application, "invoice"))
    for invoice in invoices.exclude(amount=F("lines")):
        yield f"{invoice} is for {dollars(invoice.amount)}, but its lines come to {dollars(invoice.lines)}."
    for invoice in invoices.exclude(paid=F("applied")):
        yield f"{invoice} shows {dollars(invoice.paid)} paid, but {dollars(invoice.applied)} was applied."
    for stray in market.invoices.exclude(
        stream=F("cycle__stream"), issued=F("cycle__issued"), due=F("cycle__due")
    ):
        yield f"{stray} does not have the stream and dates of its cycle."
    for item in market.items.exclude(invoice=None).exclude(invoice__participant=F("participant")):
        yield f"{item.invoice} has a line of {item.participant}'s."
    numbered = InvoiceCounter.objects.filter(market=market).aggregate(
        own=Sum(F("last") - F("skipped"), default=0)
    )["own"]
    if (count := market.invoices.filter(moved_in=False).count()) != numbered:
        yield f"{numbered} invoices were numbered, but {count} are on file."


# The order is that of `restating.rank`, written again so that the check does not lean on it.
_MISBILLED = """
    WITH latest AS (
        SELECT DISTINCT ON (1, 2, 3) participant_id, stream, operating_day,
               CASE WHEN withdrawn IS NULL AND cancelled IS NULL THEN amount ELSE 0 END AS amount
        FROM billing_statement WHERE market_id = %(market)s AND item_id IS NOT NULL
        ORDER BY 1, 2, 3, withdrawn IS NULL AND cancelled IS NULL DESC,
                 array_position(%(runs)s::text[], coalesce(nullif(follows, ''), run)::text) DESC,
                 follows <> '' DESC, version DESC
    ), billed AS (
        SELECT participant_id, source AS stream, operating_day, sum(amount) AS amount FROM billing_item
        WHERE market_id = %(market)s AND kind = 'statement' AND cancelled IS NULL GROUP BY 1, 2, 3
    )
    SELECT p.code, stream, operating_day, latest.amount, coalesce(billed.amount, 0)
    FROM latest LEFT JOIN billed USING (participant_id, stream, operating_day)
    JOIN markets_participant p ON p.id = participant_id
    WHERE latest.amount <> coalesce(billed.amount, 0) ORDER BY 1, 2, 3
"""


@books_check("statements")
def each_day_is_billed_at_its_latest_run(market: Market) -> Iterator[str]:
    for code, stream, day, latest, billed in fetch(_MISBILLED, market=market.pk, runs=list(RUNS)):
        yield f"{code}'s {stream} statement for {day} is {dollars(latest)}, but {dollars(billed)} was billed."
    for one in market.statements.filter(cancelled__isnull=False, item__isnull=False, item__cancelled=None):
        yield f"{one} was cancelled, but its invoice line was not."
    for one in market.statements.filter(settled=True, item__isnull=False, item__settled=None, cancelled=None):
        yield f"{one} was invoiced elsewhere, but its invoice line is not marked so."


@books_check("statement lines")
def statements_agree_with_their_lines(market: Market) -> Iterator[str]:
    itemised = market.statements.filter(lines__isnull=False).annotate(added=Sum("lines__amount"))
    for one in itemised.exclude(amount=F("added")):
        yield f"{one} is for {dollars(one.amount)}, but its lines come to {dollars(one.added)}."


@books_check("participant accounts")
def accounts_agree_with_invoices_and_payments(market: Market) -> Iterator[str]:
    owed = market.invoices.values_list("participant__code").annotate(net=Sum(F("amount") - F("paid")))
    expected = {accounts.participant(code): net for code, net in owed}
    yield from accounts_agree(market, accounts.PARTICIPANT, expected, "its open invoices")
    credit = market.payments.values_list("participant__code").annotate(net=Sum("unapplied"))
    expected = {accounts.prepaid(code): -net for code, net in credit}
    yield from accounts_agree(market, accounts.PREPAID, expected, "its unapplied payments")


@books_check("money received")
def payments_and_collateral_were_booked_once(market: Market) -> Iterator[str]:
    payments = market.payments.exclude(taken=None).values_list("participant__code", "reference", "amount")
    yield from _booked(
        market, "receipt", accounts.PREPAID, {(accounts.prepaid(who), ref): net for who, ref, net in payments}
    )
    movements = market.collateral_movements.exclude(taken=None).filter(refusal="")
    rows = movements.values_list("counter_party__code", "kind", "reference", "amount")
    posted = {(accounts.collateral(who, kind), ref): net for who, kind, ref, net in rows}
    yield from _booked(market, "collateral_movement", accounts.COLLATERAL, posted)


def _booked(
    market: Market, kind: str, prefix: str, received: dict[tuple[str, str], Decimal]
) -> Iterator[str]:
    entries = Entry.objects.filter(
        journal__market=market, journal__kind=kind, account__code__startswith=prefix
    )
    booked: dict[tuple[str, str], Decimal] = defaultdict(lambda: ZERO)
    for account, reference, amount in entries.values_list("account__code", "memo", "amount"):
        booked[account, reference] -= amount
    for key in sorted({*booked, *received}):
        if booked[key] != (amount := received.get(key, ZERO)):
            yield f"{key[1]} is for {dollars(amount)}, but {dollars(booked[key])} was booked to {key[0]}."


@books_check("corrections")
def corrections_name_a_row_and_are_made_once(market: Market) -> Iterator[str]:
    seen: dict[tuple[str, str, int | None], Correction] = {}
    for correction in market.corrections.exclude(booked=None).order_by("pk"):
        kind = correction_kinds().get(correction.kind)
        if not kind or not isinstance(correction.corrects, kind.model):
            yield f"What {correction} corrects ({correction.kind} {correction.target}) is not on file."
            continue
        first = seen.setdefault((kind.name, correction.target_type, correction.target_id), correction)
        if kind.once and first is not correction:
            yield f"{correction} corrects {correction.target} again, after {first}."


@books_check("reversed money")
def reversals_leave_nothing_of_what_they_reverse(market: Market) -> Iterator[str]:
    for name, rows, kind in (
        ("payments", market.payments.all(), "reverse_payment"),
        ("collateral_movements", market.collateral_movements.all(), "reverse_collateral"),
    ):
        label = rows.model._meta.label_lower
        entries = Entry.objects.filter(journal__market=market, journal__cause_type=label)
        undoing = entries.filter(journal__kind__in=(Journal.REVERSAL, "correction"))
        held = Q(account__code__in=(accounts.CASH, accounts.INSTRUMENTS, accounts.OPENING))
        undone = dict(undoing.filter(held).values_list("journal__cause_id").annotate(Sum("amount")))
        for row in rows.filter(Q(reversed_by__isnull=False) | Q(pk__in=undone)).order_by("reference"):
            wanted = row.amount if row.status == "reversed" else ZERO
            if (found := -undone.get(row.pk, ZERO)) != wanted:
                yield f"{row} is {row.status}, but {dollars(found)} of {dollars(row.amount)} is undone."
        reversing = market.corrections.filter(kind=kind, booked__isnull=False)
        for one in reversing.exclude(**{f"{name}__pk": F("target_id"), f"{name}__amount": F("total")}):
            yield f"{one} is for {dollars(one.total or ZERO)} of {one.target}, which does not show that."
    for payment in market.payments.filter(reversed_by__isnull=False, unapplied__gt=0):
        yield f"{payment} is reversed, but {dollars(payment.unapplied)} of it is still credit."
    applications = market.applications.select_related("invoice", "payment")
    for paid in applications.filter(STANDING, payment__reversed_by__isnull=False):
        yield f"{paid.payment} is reversed, but still pays {dollars(paid.amount)} of {paid.invoice}."
    mirrors = Q(amount=-F("reverses__amount"), invoice=F("reverses__invoice"), correction__isnull=False)
    for odd in applications.filter(reverses__isnull=False).exclude(mirrors):
        yield f"The reversal of {dollars(-odd.amount)} on {odd.invoice} does not mirror its original."


@books_check("refunds and write-offs")
def refunds_and_write_offs_moved_their_totals(market: Market) -> Iterator[str]:
    made = market.corrections.exclude(booked=None)
    cash = Entry.objects.filter(journal__market=market, journal__kind="refund", account__code=accounts.CASH)
    refunded = dict(cash.values_list("journal__cause_id").annotate(net=-Sum("amount")))
    written = market.applications.filter(source=PaidBy.WRITE_OFF, invoice=F("correction__target_id"))
    written_off = dict(written.values_list("correction").annotate(Sum("amount")))
    for kind, moved in (("refund", refunded), ("write_off", written_off)):
        for one in made.filter(kind=kind):
            if (found := moved.get(one.pk, ZERO)) != one.total or found > (one.amount or found):
                yield f"{one} is for {dollars(one.total or ZERO)}, but {dollars(found)} was booked for it."
    for field, kind in (("restored", "collateral_restored"), ("recovered", "write_off_recovered")):
        rows = market.payments.exclude(**{field: 0}).values_list("participant__code", "reference", field)
        spent = {(accounts.prepaid(who), reference): -amount for who, reference, amount in rows}
        yield from _booked(market, kind, accounts.PREPAID, spent)


@books_check("manual journals")
def manual_journals_were_posted_as_entered(market: Market) -> Iterator[str]:
    posted: dict[int | None, dict[str, Decimal]] = defaultdict(dict)
    entries = Entry.objects.filter(journal__market=market, journal__kind=MANUAL)
    for cause, account, amount in entries.values_list("journal__cause_id", "account__code", "amount"):
        posted[cause][account] = amount
    for entered in market.manual_journals.order_by("reference"):
        if posted[entered.pk] != {account: Decimal(amount) for account, amount in entered.amounts.items()}:
            yield f"{entered} was not posted as it was entered."
