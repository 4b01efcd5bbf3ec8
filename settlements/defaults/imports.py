from collections import defaultdict
from datetime import date
from decimal import Decimal

from settlements.defaults import services
from settlements.defaults.models import Activity, Declaration, Plan
from settlements.defaults.rules.shares import CATEGORIES
from settlements.files import columns as c
from settlements.files.importing import ANALYSTS, SETTLEMENT, Import, Layout, Table, import_kind
from settlements.files.table import Row


def _outcome(new: bool) -> str:
    return "recorded" if new else "already on file"


@import_kind(
    "activity",
    Layout(
        c.Code("participant"),
        c.Month("month"),
        c.Choice("category", CATEGORIES),
        c.Number("mwh", places=6),
        c.Choice("run", Activity.Run.values, default=Activity.Run.TRUE_UP.value),
    ),
    options=[c.Flag("correct", optional=True, help="Replace rows on file that differ. Issued sets stay.")],
    roles=SETTLEMENT,
    sealed=False,
    unique=["participant", "month", "category", "run"],
)
def activity(run: Import, table: Table) -> None:
    """Each participant's MWh in a month, by category, for sharing uplift."""
    participants = {one.code: one for one in run.market.participants.all()}
    book = services.ActivityBook(run.market, table.frame["month"].unique())
    correct = bool(run.options.get("correct"))
    for row in table.rows():
        with row.checked():
            participant = row.find("participant", participants)
            run.count(
                f"activity rows {book.add(participant, row.month, row.category, row.run, row.mwh, correct)}"
            )
    book.save()


@import_kind(
    "defaults",
    Layout(
        c.Code("reference"),
        c.Code("counter_party"),
        c.Date("date"),
        c.Money(
            "amount", optional=True, minimum=0, help="Debt left, after collateral, from before the books."
        ),
    ),
    roles=ANALYSTS,
    sealed=False,
)
def defaults(run: Import, table: Table) -> None:
    """Declarations of default. An upload needs a second person's approval."""
    parties = {one.code: one for one in run.market.counter_parties.all()}
    for row in table.rows():
        with row.checked():
            party = row.find("counter_party", parties)
            declaration, new = services.record_declaration(party, row.reference, row.date, row.amount)
            run.made(Declaration, [declaration] if new else [])
            if declaration.withdrawn_on:
                run.warn(f"{declaration} was withdrawn, and stays so. A new one needs a new reference.")
            run.count(f"declarations {_outcome(new)}")


@import_kind(
    "repayment-plans",
    Layout(
        c.Code("reference"),
        c.Code("counter_party"),
        c.Date("date", help="When the plan was agreed."),
        c.Date("due"),
        c.Money("amount", minimum=Decimal("0.01")),
        c.Choice("kind", Plan.Kind.values, default=Plan.Kind.PAYMENT.value),
    ),
    roles=ANALYSTS,
    sealed=False,
    unique=["reference", "due"],
)
def repayment_plans(run: Import, table: Table) -> None:
    """Payment and bankruptcy plans, one row for each instalment."""
    parties = {one.code: one for one in run.market.counter_parties.all()}
    heads: dict[str, Row] = {}
    instalments: dict[str, dict[date, Decimal]] = defaultdict(dict)
    for row in table.rows():
        with row.checked():
            row.find("counter_party", parties)
            head = heads.setdefault(row.reference, row)
            for column in ("counter_party", "date", "kind"):
                if row[column] != head[column]:
                    row.fail(column, f"plan {row.reference} has {head[column]} in an earlier row")
            instalments[row.reference][row.due] = row.amount
    for row in table.rows():
        if row.reference in instalments:
            with row.checked():
                party, dues = parties[row.counter_party], instalments.pop(row.reference)
                plan, new = services.record_plan(party, row.reference, row.date, row.kind, dues)
                run.made(Plan, [plan] if new else [])
                run.count(f"plans {_outcome(new)}")


@import_kind(
    "fund-deposits",
    Layout(
        c.Code("reference"),
        c.Date("date"),
        c.Money("amount", minimum=Decimal("0.01")),
        c.Code("participant", optional=True, help="Whose working capital contribution it is."),
    ),
    roles=SETTLEMENT,
    sealed=False,
)
def fund_deposits(run: Import, table: Table) -> None:
    """Money paid straight into the default fund, such as its opening balance."""
    participants = {one.code: one for one in run.market.participants.all()}
    for row in table.rows():
        with row.checked():
            owner = row.find("participant", participants)
            _, new = services.record_deposit(run.market, row.reference, row.date, row.amount, owner)
            run.count(f"deposits {_outcome(new)}")
