"""The part of the `statements` import that concerns days from before the books began."""

from decimal import Decimal

import polars as pl

from settlements.billing.models import Item, SettlementRun
from settlements.billing.services.earlier_lines import CRR_CHARGE_TYPES, CrrLine, record_crr_lines
from settlements.billing.services.history import calendar_invoice_date, mark_settled
from settlements.files.importing import Import, Table
from settlements.jobs.services import Day
from settlements.kernel.approvals import needs_approval
from settlements.kernel.money import ZERO, dollars, total

_DAY = ["participant_id", "stream", "operating_day"]
_DATED_BY = ["stream", "run", "operating_day", "issued"]


def read_marks(run: Import, table: Table) -> None:
    """A row is settled by its own cell, by the date on which it was invoiced, or by --settled."""
    invoiced, every = pl.col("invoiced"), bool(run.options.get("settled"))
    table.reject(invoiced < pl.col("operating_day"), "invoiced", "is before the operating day")
    if not every:
        table.reject(
            invoiced.is_not_null() & ~pl.col("settled"), "invoiced", "is given, but settled is false"
        )
    table.frame = table.frame.with_columns(
        settled=pl.col("settled").fill_null(invoiced.is_not_null()) | every
    )


def take_crr_lines(run: Import, table: Table) -> None:
    """CRR amounts of days before the start become lines of their own, and leave the table."""
    early = (pl.col("stream") == "DAM") & (pl.col("operating_day") < run.market.start)
    is_crr = (early & pl.col("charge_type").str.to_uppercase().is_in(CRR_CHARGE_TYPES)).fill_null(False)
    if (rows := table.frame.filter(is_crr)).is_empty():
        return
    table.frame = table.frame.filter(~is_crr)
    rows = rows.with_columns(pl.col("charge_type").str.to_uppercase())
    new, marked = record_crr_lines(run.market, [CrrLine(*row) for row in rows.select(CrrLine._fields).rows()])
    run.made(Item, new)
    for what, count in (
        ("CRR lines recorded", len(new)),
        ("CRR lines marked as settled", len(marked)),
        ("already on file", rows.height - len(new) - len(marked)),
    ):
        if count:
            run.count(what, count)
    if marked:
        _approve_marking(len(marked), "CRR lines", total(item.amount for item in marked))
    if old := [item.amount for item in new if not item.settled and item.bill_on < run.market.start]:
        _warn(run, table, len(old), "CRR lines", total(old))


def mark_those_on_file(run: Import, rows: pl.DataFrame) -> int:
    """`rows` repeat statements on file and say that they are settled. Says how many rows that changes."""
    given = dict(rows.select("statement_id", "invoiced").iter_rows())
    unmarked = run.market.statements.filter(pk__in=list(given), settled=False, cancelled=None)
    found = list(unmarked.values_list("pk", "amount", "item__invoice"))
    if billed := sum(invoice is not None for *_, invoice in found):
        run.warn(
            f"{billed:,} statements that are given as settled were invoiced here, and those invoices stand."
        )
    if not (amounts := {pk: amount for pk, amount, invoice in found if invoice is None}):
        return 0
    _approve_marking(len(amounts), "statements", total(amounts.values()))
    mark_settled(run.market, {pk: given[pk] for pk in amounts})
    run.count("statements marked as settled", len(amounts))
    return rows.filter(pl.col("statement_id").is_in(list(amounts))).height


def warn_of_old_statements(run: Import, table: Table, new: pl.DataFrame) -> None:
    """`new` has a row for each new statement. One that is unmarked is billed, however old it is."""
    market, unmarked = run.market, ~pl.col("settled")
    if (kinds := new.filter(unmarked, pl.col("operating_day") < market.start).select(_DATED_BY)).is_empty():
        return
    day, kinds = Day(market, market.business_date), kinds.unique()
    early = [
        max(calendar_invoice_date(stream, stage, when, issued, day), issued or when) < market.start
        for stream, stage, when, issued in kinds.iter_rows()
    ]
    rows = new.join(kinds.with_columns(old=pl.Series(early)), _DATED_BY, "left", nulls_equal=True)
    rows = rows.filter(pl.col("settled") | pl.col("old"))
    place = pl.col("run").replace_strict(SettlementRun.values, range(len(SettlementRun.values)))
    before = pl.col("total").shift().over(_DAY).fill_null(0)
    rows = rows.sort(place, "version").with_columns(adds=pl.col("total") - before)
    if old := rows.filter(unmarked)["adds"].to_list():
        _warn(run, table, len(old), "statements", sum(old, ZERO))


def _warn(run: Import, table: Table, count: int, what: str, amount: Decimal) -> None:
    run.warn(
        f"{table.name}: {count:,} {what} belong on invoices from before {run.market} began on "
        f"{run.market.start}, and will be billed here: {dollars(amount)} in total. If they were invoiced "
        "elsewhere, import the file again with --settled before the next close."
    )


def _approve_marking(count: int, what: str, amount: Decimal) -> None:
    words = f"Mark {count:,} {what} on file, of {dollars(amount)} in all, as invoiced elsewhere"
    needs_approval(words, "billing.mark_settled", count=count, what=what, amount=amount)
