"""These tables keep their history, so a mistake is put right by importing the right row, and not undone."""

from settlements.banking.services.account_map import map_account
from settlements.banking.services.details import record_bank_details, record_operator_details
from settlements.files import columns as c
from settlements.files.importing import SETTLEMENT, Import, Layout, Table, import_kind

BANK = (
    c.Code("routing_number", aliases=["routing", "aba"]),
    c.Code("account_number", aliases=["account"], help="Save the column as text, to keep its leading zeros."),
    c.Text("bank_name", aliases=["bank"], optional=True, max_length=140),
    c.Date("effective", optional=True, help="Default: the open day."),
)
DETAILS = Layout(
    c.Code("participant"),
    *BANK,
    c.Text("account_name", optional=True, max_length=140, help="Default: the participant's name."),
    c.Flag("takes_collateral", default=False, help="Y if its Counter-Party's collateral is returned here"),
)
INSTRUCTIONS = Layout(
    c.Text("name", max_length=140),
    c.Text("address", max_length=400),
    *BANK,
    c.Text("instructions", optional=True, max_length=1000),
)
MAP = Layout(
    c.Text("account", help="It also stands for the accounts under it."),
    c.Code("number"),
    c.Text("name", optional=True),
    c.Code("participant", optional=True, help="Whose books it is for. Default: the operator's."),
    c.Month("effective", optional=True, help="Default: the open month."),
)


@import_kind("bank-details", DETAILS, roles=SETTLEMENT, unique=["participant", "effective"])
def bank_details(run: Import, table: Table) -> None:
    """The accounts that participants are paid to. An upload needs a second person."""
    participants = {one.code: one for one in run.market.participants.all()}
    names = [column.name for column in DETAILS.columns[1:]]
    for row in table.rows():
        with row.checked():
            _, new = record_bank_details(row.find("participant", participants), **row.filled(*names))
            run.count("accounts recorded" if new else "already on file")


@import_kind("payment-instructions", INSTRUCTIONS, roles=SETTLEMENT, sealed=False, unique=["effective"])
def payment_instructions(run: Import, table: Table) -> None:
    """The operator's address and bank account, for invoices and payment files."""
    names = [column.name for column in INSTRUCTIONS.columns]
    for row in table.rows():
        with row.checked():
            _, new = record_operator_details(run.market, **row.filled(*names))
            run.count("instructions recorded" if new else "already on file")


@import_kind(
    "account-map", MAP, roles=SETTLEMENT, sealed=False, unique=["participant", "account", "effective"]
)
def account_map(run: Import, table: Table) -> None:
    """Your own account numbers, for the month-end journal."""
    participants = {one.code: one for one in run.market.participants.all()}
    for row in table.rows():
        with row.checked():
            given = row.filled("account", "number", "name", "effective")
            _, new = map_account(run.market, participant=row.find("participant", participants), **given)
            run.count("accounts mapped" if new else "already on file")
