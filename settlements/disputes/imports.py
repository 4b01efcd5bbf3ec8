from settlements.billing.services.statements import STREAMS
from settlements.disputes.models import DisputeType, OperatorStatement, ReadingError, StatementError
from settlements.disputes.services.errors import record_error
from settlements.disputes.services.filing import PARTICULARS, file_dispute
from settlements.disputes.services.reading_errors import record_reading_error
from settlements.disputes.shadow import reading
from settlements.energy.rules.catalog import INDICES
from settlements.energy.services.correcting import Corrected
from settlements.files import columns as c
from settlements.files.importing import SETTLEMENT, Import, Layout, Table, import_kind

DISPUTES = Layout(
    c.Code("reference", max_length=200),
    c.Code("participant"),
    c.Choice("type", DisputeType.values),
    c.Text("contact_name", optional=True, max_length=200),
    c.Text("contact_details", optional=True, max_length=200),
    c.Date("first_day", aliases=["operating_day"], optional=True),
    c.Date("last_day", optional=True),
    c.Code("invoice", optional=True),
    c.Code("charge_type", optional=True),
    c.Text("period", optional=True, max_length=200),
    c.Money("amount", optional=True, help="The correction sought. Negative lowers the bill."),
    c.Text("reasons", optional=True, max_length=10_000),
    c.Choice("stream", STREAMS, optional=True, help="Only for the type confidential."),
    c.Date("released", optional=True, help="Only for the type confidential."),
)
ERRORS = Layout(
    c.Code("reference", max_length=200),
    c.Code("participant"),
    c.Choice("stream", STREAMS),
    c.Date("operating_day"),
    c.Money("amount", help="The right amount less the stated one."),
    c.Text("reason", max_length=1000, help="The whole market reads it."),
    c.Code("charge_type", default=""),
    c.Flag("unbalanced", default=False, help="Y if it leaves the operator out of balance"),
)


@import_kind("disputes", DISPUTES, roles=SETTLEMENT, sealed=False, unique=["participant", "reference"])
def disputes(run: Import, table: Table) -> None:
    """Disputes, filed on the open day. One that is late or incomplete is kept as rejected."""
    participants = {one.code: one for one in run.market.participants.all()}
    named = run.market.invoices.filter(number__in=table.frame["invoice"].drop_nulls().to_list())
    invoices = {one.number: one for one in named}
    for row in table.rows():
        with row.checked():
            given = row.filled(*PARTICULARS) | {"invoice": row.find("invoice", invoices)}
            filer = row.find("participant", participants)
            dispute, new = file_dispute(filer, row.reference, str(run.user or ""), **given)
            run.count(f"disputes {'rejected' if dispute.ended else 'filed'}" if new else "already on file")
            if new and dispute.rejection:
                run.warn(f"{row.reference} is rejected, as {dispute}. {dispute.rejection}")


@import_kind(
    "statement-errors",
    ERRORS,
    roles=SETTLEMENT,
    sealed=False,
    unique=["reference", "participant", "stream", "operating_day", "charge_type"],
)
def statement_errors(run: Import, table: Table) -> None:
    """Errors found in statements. Nothing is billed until the days that qualify are resettled."""
    participants = {one.code: one for one in run.market.participants.all()}
    made = []
    for row in table.rows():
        with row.checked():
            given = {column.name: row[column.name] for column in ERRORS.columns}
            error, new = record_error(**given | {"participant": row.find("participant", participants)})
            run.count("errors recorded" if new else "already on file")
            made += [error] * new
    run.made(StatementError, made)


@import_kind(
    "determinant-errors",
    Layout(
        c.Code("reference", max_length=200),
        c.Code("participant"),
        c.Code("name"),
        c.Date("operating_day"),
        c.Integer("hour_ending", minimum=1, maximum=24),
        c.Number("value", places=6, digits=9, help="The right one."),
        c.Text("reason", max_length=1000, help="The whole market reads it."),
        c.Integer("interval", optional=True, minimum=1, maximum=4),
        c.Flag("repeated_hour", default=False),
        *(c.Code(index, default="") for index in INDICES),
    ),
    roles=SETTLEMENT,
    sealed=False,
)
def determinant_errors(run: Import, table: Table) -> None:
    """Wrong determinants, with their right values. Nothing changes until their days are resettled."""
    participants = {one.code: one for one in run.market.participants.all()}
    made = []
    for row in table.rows():
        with row.checked():
            right = Corrected(**{name: row[name] for name in Corrected._fields})
            whose = row.find("participant", participants)
            error, new = record_reading_error(whose, row.reference, right, row.reason)
            run.count("errors recorded" if new else "already on file")
            made += [error] * new
    run.made(ReadingError, made)


@import_kind(
    "operator-statements", *reading.LAYOUTS, roles=SETTLEMENT, sealed=False, writes=[OperatorStatement]
)
def operator_statements(run: Import, table: Table) -> None:
    """The operator's statements, to compare with ours. `operator-figures` reads the same files."""
    reading.take_statements(run, table)
