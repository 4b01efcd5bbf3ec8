from decimal import Decimal

from settlements.ledger.api import JournalCause
from settlements.moving.models import ExpectedTotal, OpeningBalance
from settlements.moving.services.balances import open_account
from settlements.moving.services.totals import expect_total
from settlements.web.declare import SETTLEMENT, ActionCall, Resource, fields, list_action

NAME = fields.Text(max_length=200)


class OpeningBalances(JournalCause):
    """What the accounts held in the books that these follow."""

    model = OpeningBalance
    columns = ("account", "amount", "booked", "undone", "market")
    ordering = ("account",)
    search = ("account",)

    @list_action(
        "Open an account",
        SETTLEMENT,
        {"account": NAME, "amount": fields.Money(help_text="A debit is positive, and a credit negative.")},
    )
    def create(self, call: ActionCall, account: str, amount: Decimal) -> OpeningBalance:
        """Needs a second person. The other side goes to the opening account."""
        return open_account(call.market, account, amount)


class ExpectedTotals(Resource):
    """What the earlier books say that each part of the move comes to. The `moving-in` report compares."""

    model = ExpectedTotal
    columns = ("name", "amount", "market")
    ordering = ("name",)
    search = ("name",)

    @list_action("Expect a total", SETTLEMENT, {"name": NAME, "amount": fields.Money()})
    def create(self, call: ActionCall, name: str, amount: Decimal) -> ExpectedTotal:
        """It replaces any earlier one of that name."""
        return expect_total(call.market, name, amount)[0]
