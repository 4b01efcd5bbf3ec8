"""Checking the operator: its figures beside ours, and one book under both ERCOT rulebooks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction

from credit import rulebook as rb
from credit.models import OperatorFigure, OperatorInvoice, Result
from credit.services.assessing import Credit, assess
from credit.services.moment import Moment
from settlements.billing.models import Invoice
from settlements.billing.rulebook import RTM_STATEMENT_DAYS
from settlements.disputes.models import OperatorStatement
from settlements.disputes.shadow.comparing import compare_latest
from settlements.jobs.services import Day
from settlements.kernel.money import ZERO
from settlements.kernel.rulebook import ERCOT_2026, ERCOT_CLASSIC, Rulebook
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import lock

Amounts = Mapping[tuple[Any, ...], Decimal]


def record_figures(market: Market, figures: Amounts) -> tuple[int, int]:
    """By (Counter-Party's id, term, date). Says how many are new, and how many corrected."""
    return _record(market, OperatorFigure, ("counter_party_id", "term", "date", "value"), figures)


def record_invoices(market: Market, invoices: Amounts) -> tuple[int, int]:
    """By (participant's id, stream, issue date). Says how many are new, and how many corrected."""
    return _record(market, OperatorInvoice, ("participant_id", "stream", "issued", "amount"), invoices)


@transaction.atomic
def _record(market: Market, model: Any, columns: Sequence[str], amounts: Amounts) -> tuple[int, int]:
    lock(market)
    stored = model.objects.filter(market=market, **{f"{columns[2]}__in": {key[2] for key in amounts}})
    held = {row[:3]: row[3] for row in stored.values_list(*columns)}
    changed = [key for key, amount in amounts.items() if held.get(key) != amount]
    rows = [model(market=market, **dict(zip(columns, (*key, amounts[key]), strict=True))) for key in changed]
    model.objects.bulk_create(
        rows, 5000, update_conflicts=True, unique_fields=columns[:3], update_fields=columns[3:]
    )
    corrected = sum(key in held for key in changed)
    return len(changed) - corrected, corrected


@dataclass(frozen=True)
class Difference:
    """`ours` is None where our books have no such figure, and `record` is the row that explains it."""

    date: date
    counter_party: str
    participant: str
    term: str
    operator: Decimal
    ours: Decimal | None
    record: Result | Invoice | OperatorStatement | None

    @property
    def difference(self) -> Decimal:
        return self.operator - (self.ours or ZERO)


def compare(market: Market, day: date | None = None, party: CounterParty | None = None) -> list[Difference]:
    """Every figure of the operator's for `day`, or for any closed day, beside ours; the largest gap first."""
    span = (day, day) if day else (date.min, market.last_closed or date.min)
    found = [*_terms(market, span, party), *_invoices(market, span, party), *_statements(market, day, party)]
    return sorted(
        found, key=lambda one: (-abs(one.difference), one.date, one.counter_party, one.participant, one.term)
    )


def _terms(market: Market, span: tuple[date, date], party: CounterParty | None) -> Iterator[Difference]:
    figures = market.operator_figures.filter(date__range=span, **({"counter_party": party} if party else {}))
    results = market.credit_results.filter(
        closing=True, date__in=figures.values("date"), counter_party__in=figures.values("counter_party")
    )
    ours = {
        (result.counter_party_id, result.date): result
        for result in results.defer("explanation").order_by("pk")
    }
    for pk, code, day, term, value in figures.values_list(
        "counter_party", "counter_party__code", "date", "term", "value"
    ):
        result = ours.get((pk, day))
        own = Decimal(result.terms[term]) if result and term in result.terms else None
        yield Difference(day, code, "", term, value, own, result)


def _invoices(market: Market, span: tuple[date, date], party: CounterParty | None) -> Iterator[Difference]:
    billed = market.operator_invoices.filter(
        issued__range=span, **({"participant__counter_party": party} if party else {})
    )
    invoices = market.invoices.filter(
        issued__in=billed.values("issued"), participant__in=billed.values("participant")
    )
    ours = {(invoice.participant_id, invoice.stream, invoice.issued): invoice for invoice in invoices}
    for one in billed.select_related("participant__counter_party"):
        invoice, who = ours.get((one.participant_id, one.stream, one.issued)), one.participant
        own = invoice.amount if invoice else None
        yield Difference(
            one.issued, who.counter_party.code, who.code, f"{one.stream} invoice", one.amount, own, invoice
        )


def _statements(market: Market, day: date | None, party: CounterParty | None) -> Iterator[Difference]:
    """By operating day, closed or not. Their pages have the differences by charge type and interval."""
    wanted = {"operating_day": day, "participant__counter_party": party}
    statements = market.operator_statements.filter(**{key: one for key, one in wanted.items() if one})
    for comparison in compare_latest(market, statements):
        one, who = comparison.theirs, comparison.theirs.participant
        whose, term = (who.counter_party.code, who.code), f"{one.stream} statement"
        yield Difference(one.operating_day, *whose, term, one.amount, comparison.our_total, one)


def under_both_rulebooks(
    market: Market, day: date, parties: Sequence[CounterParty]
) -> Iterator[tuple[Credit, Credit]]:
    """The books as they stand at the last close, `day`, by the formulas of 2008 and of 2026.

    The market's own overrides hold under both. Nothing is stored.
    """
    moment = Moment.of(Day(market, day), closing=True)
    # Statements and invoices keep the dates that the market's own billing gave them.
    kept = moment.rules.overrides | moment.rules.cite(RTM_STATEMENT_DAYS)
    sides = [
        assess(replace(moment, rules=Rulebook(name, kept | {rb.METHOD.key: method})), parties)
        for name, method in ((ERCOT_CLASSIC, rb.CLASSIC), (ERCOT_2026, rb.CURRENT))
    ]
    return zip(*sides, strict=True)
