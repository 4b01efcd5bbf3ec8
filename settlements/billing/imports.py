from collections import defaultdict
from decimal import Decimal

import polars as pl
from django.db import IntegrityError

from settlements.billing import settled_rows
from settlements.billing.correcting import correction_kinds
from settlements.billing.models import (
    CollateralKind,
    CollateralMovement,
    Correction,
    ManualJournal,
    MiscellaneousCharge,
    Payment,
    SettlementRun,
    Statement,
    StatementLine,
)
from settlements.billing.ports import INSTRUMENT_REGISTER
from settlements.billing.services import record_collateral, take_in
from settlements.billing.services.corrections import record_correction
from settlements.billing.services.manual_journals import post_manual_journal
from settlements.billing.services.miscellaneous import record_miscellaneous
from settlements.billing.services.payments import ReadAhead, checked_payment
from settlements.billing.services.statements import LAST_VERSION, STREAMS
from settlements.billing.services.versions import take_versions
from settlements.billing.statement_xml import ERCOT_XML, as_table
from settlements.energy.imported_lines import take_lines_beside
from settlements.energy.load_shares import charge_to_load
from settlements.energy.models import ImportedLine
from settlements.files import columns as c
from settlements.files.importing import ANALYSTS, CREDIT, SETTLEMENT, Import, Layout, Table, import_kind
from settlements.kernel.errors import UserError
from settlements.kernel.money import LARGEST
from settlements.store import copy_rows, insert_all

_STATEMENT = ["participant_id", "stream", "operating_day", "run", "version"]
_THIS = "the {run} {stream} statement of {participant} for {operating_day}"
_IS_TOTAL = r"(?i)^((sub|grand|net)[ _-]?)?totals?\W*$"
_MAY_BE_TOTAL = r"(?i)total|\b(sum|net)\b"

COLLATERAL = Layout(
    c.Code("reference", max_length=200),
    c.Code("counter_party"),
    c.Date("date"),
    c.Money("amount"),
    c.Choice("kind", CollateralKind.values, default="cash"),
    c.Code("issuer", aliases=["guarantor"], optional=True, max_length=200),
    c.Date("expires", optional=True, help="The first day on which it counts 0."),
    c.Code("instrument", optional=True, max_length=200, help="The posting that this adds to or releases."),
)
STATEMENTS = Layout(
    c.Code("participant"),
    c.Choice("stream", STREAMS),
    c.Date("operating_day"),
    c.Money("amount"),
    c.Choice("run", SettlementRun.values, default="initial"),
    c.Code("charge_type", optional=True, help="Rows of one statement with different charge types add up."),
    c.Integer("version", default=1, minimum=1, maximum=LAST_VERSION, help="A higher one replaces the lower."),
    c.Date(
        "issued", optional=True, help="When a new version or a resettlement holds; default: the open day."
    ),
    c.Text("reason", optional=True, max_length=1000, help="Why there is a new version or a resettlement."),
    c.Flag("settled", optional=True, help="It was invoiced elsewhere, and is never billed here."),
    c.Date("invoiced", optional=True, help="When a settled one was invoiced; default: as the calendar says."),
    c.Integer("sequence", optional=True, minimum=1, maximum=LAST_VERSION, help="Its turn within its day."),
    ignore=["billed", "invoice"],
)
PAYMENTS = Layout(
    c.Code("reference", max_length=200),
    c.Code("participant"),
    c.Date("date"),
    c.Money("amount", minimum=0),
    c.Code("invoice", aliases=["invoice_number"], default=""),
)
CORRECTIONS = Layout(
    c.Code("reference", max_length=200),
    c.Date("date", help="One that lies ahead waits for its day. Any other is made on the open day."),
    c.Choice("kind", list(correction_kinds())),
    c.Text("target", max_length=255),
    c.Text("reason", max_length=2000),
    c.Money("amount", optional=True),
)


@import_kind("corrections", CORRECTIONS, roles=ANALYSTS, sealed=False, unique=["reference"])
def corrections(run: Import, table: Table) -> None:
    """Corrections, made in the order of the rows. An upload needs a second person's approval."""
    people = {"requested_by": run.user, "approved_by": run.approver}
    new = []
    for row in table.rows():
        with row.checked("target"):
            terms = row.reference, row.kind, row.target, row.reason, row.amount, row.date
            correction, created = record_correction(run.market, *terms, **people)
            run.count(f"corrections {correction.status}" if created else "already on file")
            if created:
                new.append(correction)
    run.made(Correction, new)


@import_kind("collateral", COLLATERAL, roles=CREDIT, sealed=False, unique=["reference"])
def collateral(run: Import, table: Table) -> None:
    """Collateral posted, or withdrawn if the amount is negative."""
    parties = {party.code: party for party in run.market.counter_parties.all()}
    new = []
    for row in table.rows():
        with row.checked():
            party = row.find("counter_party", parties)
            terms = row.filled("issuer", "expires", "instrument")
            movement, created = record_collateral(
                party, row.reference, row.date, row.amount, row.kind, **terms, book=False
            )
            run.count("movements recorded" if created else "already on file")
            if created:
                new.append(movement)
            _warn_if_reversed(run, movement)
    run.made(CollateralMovement, new)
    take_in(run.market, new)
    for remark in INSTRUMENT_REGISTER.get().remarks(run.market, new):
        run.warn(remark)


@import_kind(
    "manual-journals",
    Layout(
        c.Code("reference", max_length=200),
        c.Code("account", max_length=200),
        c.Money("amount", help="A debit is positive."),
        c.Text("reason", optional=True, max_length=2000, help="On at least one of a journal's rows."),
    ),
    roles=SETTLEMENT,
    sealed=False,
    unique=["reference", "account"],
)
def manual_journals(run: Import, table: Table) -> None:
    """Journals among the operator's accounts, a row for each account. An upload needs a second person."""
    amounts: dict[str, dict[str, Decimal]] = defaultdict(dict)
    reasons: dict[str, dict[str, None]] = defaultdict(dict)
    for row in table.rows():
        amounts[row.reference][row.account] = row.amount
        reasons[row.reference][row.reason or ""] = None
    people, made = {"requested_by": run.user, "approved_by": run.approver}, []
    for row in table.rows():
        if own := amounts.pop(row.reference, None):
            with row.checked():
                reason = " ".join(filter(None, reasons[row.reference]))
                journal, new = post_manual_journal(run.market, row.reference, own, reason, **people)
                run.count("journals posted" if new else "already on file")
                made += [journal] * new
    run.made(ManualJournal, made)


@import_kind(
    "miscellaneous-invoices",
    Layout(
        c.Code("reference", max_length=200),
        c.Code("participant"),
        c.Money("amount"),
        c.Text("reason", max_length=2000),
        c.Date("issued", optional=True, help="By default, the open day."),
        c.Date("due", optional=True, help="By default, the 5th Bank Business Day after."),
        c.Date("charge_to_load", optional=True, help="The operating day whose load bears its cost."),
    ),
    roles=SETTLEMENT,
    sealed=False,
    unique=["reference"],
)
def miscellaneous_invoices(run: Import, table: Table) -> None:
    """Amounts billed by hand, on the MISC stream. An upload needs a second person's approval."""
    participants = {one.code: one for one in run.market.participants.all()}
    people, made = {"requested_by": run.user, "approved_by": run.approver}, []
    for row in table.rows():
        with row.checked():
            terms = row.reference, row.amount, row.reason, row.issued, row.due
            charge, new = record_miscellaneous(row.find("participant", participants), *terms, **people)
            run.count("charges recorded" if new else "already on file")
            made += [charge] * new
            if row.charge_to_load and (shares := charge_to_load(charge, row.charge_to_load, **people)):
                run.count("shares charged to load", len(shares))
                made += shares
    run.made(MiscellaneousCharge, made)


@import_kind("payments", PAYMENTS, roles=SETTLEMENT, sealed=False, unique=["reference"])
def payments(run: Import, table: Table) -> None:
    """Payments received. One that names no invoice pays the participant's oldest."""
    market = run.market
    references = table.frame["reference"].to_list()
    participants = {participant.code: participant for participant in market.participants.all()}
    on_file = market.payments.filter(reference__in=references).select_related("participant")
    stored = {payment.reference: payment for payment in on_file}
    read = ReadAhead(market, set(table.frame["date"].drop_nulls()), set(table.frame["invoice"].drop_nulls()))
    new = []
    for row in table.rows():
        with row.checked("invoice"):
            payer = row.find("participant", participants)
            held = stored.get(row.reference)
            payment = checked_payment(payer, row.reference, row.date, row.amount, row.invoice, held, read)
            if payment.pk:
                run.count("already on file")
                _warn_if_reversed(run, payment)
                if payment.reference != row.reference:
                    run.warn(f"A bank statement has booked {row.reference} as {payment.reference}.")
            else:
                new.append(payment)
    run.count("payments recorded", len(new))
    try:
        insert_all(new)
    except IntegrityError:  # the inbox takes payments without the market's lock
        raise UserError(
            "One of its references was posted during the import. Import the file again."
        ) from None
    run.made(Payment, new)
    take_in(market, new)


def _warn_if_reversed(run: Import, row: Payment | CollateralMovement) -> None:
    if row.reversed_by_id:
        run.warn(f"{row} was reversed, and stays so. To book it again, give it a new reference.")


@import_kind(
    "statements",
    STATEMENTS,
    ERCOT_XML,
    options=[c.Flag("settled", optional=True, help="Every row was invoiced elsewhere.")],
    roles=SETTLEMENT,
    sealed=False,
    writes=[StatementLine, ImportedLine],
    unique=["participant", "stream", "operating_day", "run", "version", "charge_type"],
)
def statements(run: Import, table: Table) -> None:
    """Each participant's net for a stream and operating day, or its lines by charge type.

    A later run gives the day's new total, and a higher version replaces the lower. An upload of a new version
    or a resettlement needs a second person's approval.
    """
    if table.layout is ERCOT_XML:
        as_table(run, table, STATEMENTS)
    table.lookup("participant", dict(run.market.participants.values_list("code", "pk")))
    _refuse_double_counts(table)
    settled_rows.read_marks(run, table)
    settled_rows.take_crr_lines(run, table)
    take_lines_beside(run, table)
    if not len(table):
        return
    for mark in ("settled", "invoiced", "sequence"):
        if table.has(mark):
            table.reject(pl.col(mark).n_unique().over(_STATEMENT) > 1, mark, f"the lines of {_THIS} differ")
    is_total = pl.col("charge_type").is_null()
    table.reject(
        is_total & (pl.len().over(_STATEMENT) > 1),
        "charge_type",
        f"is empty, but {_THIS} has lines; give its total or its lines, not both",
    )
    rows = table.frame.with_columns(total=pl.col("amount").cast(pl.Decimal(38, 2)).sum().over(_STATEMENT))
    table.reject_rows(
        rows.filter(pl.col("total").abs() > LARGEST),
        "amount",
        f"{_THIS} comes to {{total}}, which is too large",
    )
    restates = (pl.col("version") > 1) | (pl.col("run") == SettlementRun.RESETTLEMENT.value)
    table.reject(
        restates & (pl.col("issued") < pl.col("operating_day")), "issued", "is before the operating day"
    )
    table.reject(
        restates & (pl.col("issued").drop_nulls().n_unique().over(_STATEMENT) > 1),
        "issued",
        f"the lines of {_THIS} give different dates",
    )
    issued = pl.col("issued").max().over(_STATEMENT).fill_null(run.market.business_date)
    reason = pl.col("reason").drop_nulls().first().over(_STATEMENT).fill_null("")
    rows = rows.with_columns(issued=pl.when(restates).then(issued), reason=reason)
    new = _not_on_file(run, table, rows)
    wholes = new.unique(_STATEMENT, keep="first", maintain_order=True)
    stored = wholes.select(
        pl.lit(run.market.pk), *_STATEMENT, "total", "issued", "reason", "settled", "invoiced", "sequence"
    )
    fields = ["market", *_STATEMENT, "amount", "issued", "reason", "settled", "invoiced", "sequence"]
    people = {"requested_by": run.user, "approved_by": run.approver}
    stored = stored.with_columns(pl.lit(user and user.pk).alias(name) for name, user in people.items())
    fields += people
    before = Statement.objects.order_by("pk").values_list("pk", flat=True).last() or 0
    copy_rows(Statement, fields, stored.cast(pl.String).iter_rows())
    run.made(Statement, run.market.statements.filter(pk__gt=before).values_list("pk", flat=True))
    run.count("statements recorded", wholes.height)
    if (lines := new.filter(~is_total)).height:
        lines = lines.join(_on_file(run, lines), _STATEMENT, maintain_order="left")
        columns = ["statement_id", "charge_type", "amount"]
        copy_rows(StatementLine, columns, lines.select(columns).cast(pl.String).iter_rows())
        run.count("lines recorded", lines.height)
    if (versions := wholes.filter(restates)).height:
        take_versions(
            run.market, versions.join(_on_file(run, versions), _STATEMENT)["statement_id"].to_list()
        )
    settled_rows.warn_of_old_statements(run, table, wholes)
    if repeated := rows.height - new.height:
        if (marked := rows.filter("settled")).height:
            repeated -= settled_rows.mark_those_on_file(run, marked.join(_on_file(run, marked), _STATEMENT))
        if repeated:
            run.count("already on file", repeated)


def _refuse_double_counts(table: Table) -> None:
    """A statement's lines add up, so neither its total nor a second spelling of a line may be among them."""
    if not table.has("charge_type"):
        return
    name, amount = pl.col("charge_type"), pl.col("amount").cast(pl.Decimal(38, 2))
    names = table.frame["charge_type"].drop_nulls().unique()
    if names.str.contains(_MAY_BE_TOTAL).any():
        sums_the_rest = (amount != 0) & (amount == amount.sum().over(_STATEMENT) - amount)
        is_total = name.str.contains(_IS_TOTAL) | (name.str.contains(_MAY_BE_TOTAL) & sums_the_rest)
        table.reject(
            is_total & (pl.len().over(_STATEMENT) > 1),
            "charge_type",
            f"{{charge_type}} would be added to the other lines of {_THIS}; remove the rows of totals",
        )
    if names.str.to_uppercase().n_unique() < len(names):
        table.reject(
            pl.len().over(*_STATEMENT, name.str.to_uppercase()) > 1,
            "charge_type",
            f"{_THIS} also has {{charge_type}} in other capitals; give each charge type once",
        )


def _on_file(run: Import, rows: pl.DataFrame) -> pl.DataFrame:
    days = rows["operating_day"].unique().to_list()
    found = run.market.statements.filter(operating_day__in=days, withdrawn=None)
    schema = {**rows.select(_STATEMENT).schema, "statement_id": pl.Int64(), "stored": rows.schema["total"]}
    return pl.DataFrame(list(found.values_list(*_STATEMENT, "pk", "amount")), schema, orient="row")


def _not_on_file(run: Import, table: Table, rows: pl.DataFrame) -> pl.DataFrame:
    """The rows of new statements. One on file is compared by line if it has lines, else by total."""
    rows = rows.join(_on_file(run, rows), _STATEMENT, "left", maintain_order="left")
    itemised = rows.filter(pl.col("charge_type").is_not_null())["statement_id"].drop_nulls().unique()
    found = StatementLine.objects.filter(statement__in=itemised.to_list())
    schema = {"statement_id": pl.Int64(), "charge_type": pl.String(), "line": rows.schema["amount"]}
    lines = pl.DataFrame(list(found.values_list("statement", "charge_type", "amount")), schema, orient="row")
    both = rows.join(lines, ["statement_id", "charge_type"], "left", maintain_order="left")
    by_line = pl.col("statement_id").is_in(lines["statement_id"].implode()).fill_null(False)
    for where, column, cause in (
        (~by_line & (pl.col("stored") != pl.col("total")), "amount", "with amount {stored}, not {total}"),
        (by_line & pl.col("line").is_null(), "charge_type", "with no {charge_type} line"),
        (pl.col("line") != pl.col("amount"), "amount", "with {line} for {charge_type}, not {amount}"),
    ):
        advice = "a correction comes as a later run or a higher version"
        table.reject_rows(both.filter(where), column, f"{_THIS} is already on file {cause}; {advice}")
    return rows.filter(pl.col("stored").is_null()).drop("statement_id", "stored")
