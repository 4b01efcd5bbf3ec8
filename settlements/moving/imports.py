from decimal import Decimal

import polars as pl

from settlements.billing.models import Invoice, Item, Stream
from settlements.billing.services import add_items
from settlements.billing.services.earlier_lines import KIND, LINE_SOURCES, EarlierLines, usual_invoice_date
from settlements.defaults.models import Breach
from settlements.files import columns as c
from settlements.files.importing import ANALYSTS, SETTLEMENT, Import, Layout, Table, import_kind
from settlements.jobs.services import Day
from settlements.kernel.approvals import needs_approval
from settlements.kernel.money import dollars, total
from settlements.moving.models import OpeningBalance
from settlements.moving.services.balances import OpeningBalances
from settlements.moving.services.invoices import OpenInvoices, overdue
from settlements.moving.services.late_payments import LEVEL, record_late_payment
from settlements.moving.services.totals import expect_total
from settlements.store import require_same

OPEN_INVOICES = Layout(
    c.Code("invoice", aliases=["invoice_number", "number"]),
    c.Code("participant"),
    c.Choice("stream", Stream.values),
    c.Date("issued"),
    c.Date("due"),
    c.Money("amount"),
    c.Money("paid", default="0", help="From any source, signed like the amount."),
    c.Money("paid_on_first_day", default="0", help="The part of that which was paid on the market's start."),
)
BALANCES = Layout(c.Code("account", max_length=200), c.Money("amount", aliases=["balance"]))
EARLIER_LINES = Layout(
    c.Code("reference", max_length=200),
    c.Code("participant"),
    c.Choice("source", LINE_SOURCES),
    c.Date("operating_day"),
    c.Money("amount"),
    c.Date("date", optional=True, help="The day from which it counts; default: the operating day."),
    c.Date("bill_on", optional=True, help="When it is to be invoiced; default: as the calendar says."),
    c.Flag("settled", optional=True, help="It was invoiced elsewhere, and is never billed here."),
    c.Date("invoiced", optional=True, help="When a settled one was invoiced."),
    c.Text("description", default="", max_length=2000),
)
LATE_PAYMENTS = Layout(
    c.Code("counter_party"),
    c.Date("date"),
    c.Money("amount", default="0", minimum=0),
    c.Choice("kind", Breach.Kind.values, default=Breach.Kind.PAYMENT.value),
    c.Code("reference", optional=True, max_length=128),
    c.Date("cured_on", optional=True),
    c.Date("ended_on", optional=True, help="The first day without its level, where staff have ended that."),
    c.Integer("count", optional=True, minimum=1, maximum=366),
    c.Number("factor", optional=True, places=4, minimum=1, maximum=1000),
    c.Date("factor_until", optional=True),
    c.Flag("terminate", optional=True),
    c.Choice("form", Breach.Form.values, optional=True),
    c.Flag("until_ended", optional=True),
    c.Date("waived_on", optional=True, help="One that was waived is passed over."),
    ignore=["cure_by"],
)
EXPECTED_TOTALS = Layout(c.Code("name", max_length=200), c.Money("amount"))


@import_kind("open-invoices", OPEN_INVOICES, roles=SETTLEMENT, sealed=False, unique=["invoice"])
def open_invoices(run: Import, table: Table) -> None:
    """Invoices issued before the books began, under their old numbers, with what has been paid.

    An upload that brings anything unpaid needs a second person's approval.
    """
    market = run.market
    participants = {one.code: one for one in market.participants.select_related("counter_party")}
    book = OpenInvoices(market, table.frame["invoice"].to_list())
    for row in table.rows():
        with row.checked():
            terms = row.stream, row.issued, row.due, row.amount, row.paid, row.paid_on_first_day
            _, new = book.add(row.invoice, row.find("participant", participants), *terms)
            run.count("invoices brought in" if new else "already on file")
    book.save()
    _approve("open invoices", [(one.participant.code, one.outstanding) for one in book.new])
    run.made(Invoice, book.new)
    if late := overdue(book.new, market.business_date):
        run.warn(
            f"{table.name}: {len(late):,} invoices are past due, with "
            f"{dollars(total(invoice.outstanding for invoice in late))} unpaid. The next close collects them "
            "as it does any late invoice, from collateral first."
        )


@import_kind("opening-balances", BALANCES, roles=SETTLEMENT, sealed=False, unique=["account"])
def opening_balances(run: Import, table: Table) -> None:
    """Participants' credits, collateral and the operator's accounts, signed as in the trial balance.

    An upload needs a second person's approval.
    """
    book = OpeningBalances(run.market)
    for row in table.rows():
        with row.checked("account"):
            run.count(book.add(row.account, row.amount))
    book.save()
    run.made(OpeningBalance, book.new)
    early = run.market.collateral_movements.filter(counter_party__in=book.secured, date__lt=run.market.start)
    for code in sorted(set(early.values_list("counter_party__code", flat=True))):
        run.warn(f"{code} also has collateral movements from before the start, which count on top of this.")
    if table.frame["account"].str.starts_with("participant:").any():
        run.warn(
            f"{table.name}: the participant: accounts come from `open-invoices`. Their rows are not booked, "
            "and the `moving-in` report compares the two."
        )


@import_kind(
    "earlier-lines",
    EARLIER_LINES,
    options=[c.Flag("settled", optional=True, help="Every row was invoiced elsewhere.")],
    roles=SETTLEMENT,
    sealed=False,
    unique=["reference"],
)
def earlier_lines(run: Import, table: Table) -> None:
    """Invoice lines from before the books began that are no statement's, such as CRR days and awards.

    An upload that brings lines to bill needs a second person's approval.
    """
    market = run.market
    ids = dict(market.participants.values_list("code", "pk"))
    table.lookup("participant", ids)
    invoiced, dated = pl.col("invoiced"), pl.col("date").fill_null(pl.col("operating_day"))
    table.reject(dated > market.start, "date", f"the line arose after {market} began, on {market.start}")
    table.reject(invoiced.is_not_null() & ~pl.col("settled"), "invoiced", "is given, but settled is false")
    settled = pl.col("settled").fill_null(invoiced.is_not_null()) | bool(run.options.get("settled"))
    table.frame = table.frame.with_columns(date=dated, settled=settled)
    day, new = Day(market, market.business_date), []
    stored = EarlierLines(market.items.filter(kind=KIND).defer("explanation"))
    for row in table.rows():
        content = row.filled("participant_id", "source", "operating_day", "date", "amount")
        item = Item(
            kind=KIND, reference=stored.stored_as(row.reference), description=row.description, **content
        )
        item.bill_on = row.bill_on
        item.settled = (row.invoiced or usual_invoice_date(item, day)) if row.settled else None
        with row.checked():
            if known := stored.standing.get(row.reference):
                require_same(known, content | {"settled": item.settled})
            else:
                new.append(item)
            run.count("already on file" if known else "lines recorded")
    run.made(Item, add_items(market, new, day))
    codes = {pk: code for code, pk in ids.items()}
    _approve("lines to bill", [(codes[one.participant_id], one.amount) for one in new if not one.settled])
    if old := [item.amount for item in new if not item.settled and item.bill_on < market.start]:
        run.warn(
            f"{table.name}: {len(old):,} lines belong on invoices from before {market} began, and will be "
            f"billed here: {dollars(total(old))} in total. Lines that were invoiced elsewhere need --settled."
        )


@import_kind(
    "late-payments",
    LATE_PAYMENTS,
    roles=ANALYSTS,
    sealed=False,
    unique=["counter_party", "date", "kind", "reference"],
)
def late_payments(run: Import, table: Table) -> None:
    """Late payments and missed calls from before the books began, which count on the ladder for a year."""
    parties = {one.code: one for one in run.market.counter_parties.all()}
    table.frame = table.frame.sort("date", maintain_order=True)
    for row in table.rows():
        with row.checked():
            party = row.find("counter_party", parties)
            if row.waived_on:
                run.count("waived, and passed over")
                continue
            terms = row.date, row.amount, row.kind, row.reference or "", row.cured_on
            breach, new = record_late_payment(party, *terms, **row.filled(*LEVEL))
            run.count("late payments recorded" if new else "already on file")
            run.made(Breach, [breach] if new else [])
            if new and breach.until_ended and not breach.ended_on and breach.factor_until < run.market.start:
                run.warn(f"The level of {party}'s late payment of {row.date} holds until staff end it.")


@import_kind("expected-totals", EXPECTED_TOTALS, roles=SETTLEMENT, sealed=False, unique=["name"])
def expected_totals(run: Import, table: Table) -> None:
    """What the earlier books say that each part of the move comes to, for the `moving-in` report."""
    for row in table.rows():
        with row.checked("name"):
            _, changed = expect_total(run.market, row.name, row.amount)
            run.count("totals recorded" if changed else "already on file")


def _approve(what: str, owed: list[tuple[str, Decimal]]) -> None:
    """These amounts, by participant, are collected or paid out, as a miscellaneous invoice is."""
    if owed := sorted((code, amount) for code, amount in owed if amount):
        to, by = (total(abs(amount) for _, amount in owed if (amount > 0) == up) for up in (True, False))
        sides = f"{dollars(to)} owed to the operator, and {dollars(by)} owed by the operator"
        needs_approval(
            f"Bring in {len(owed):,} {what}, with {sides}", "moving.bring_in", what=what, owed=owed
        )
