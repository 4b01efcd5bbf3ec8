"""The default fund."""

from decimal import Decimal
from typing import Any

from settlements.defaults import services
from settlements.defaults.api.inputs import reference_field
from settlements.defaults.models import FundDeposit, FundEntry
from settlements.ledger.api import JournalCause
from settlements.markets.models import Participant
from settlements.web.declare import SETTLEMENT, ActionCall, Own, fields, list_action


class FundDeposits(JournalCause):
    """Money paid straight into the default fund."""

    model = FundDeposit
    key = "reference"
    visible = Own("participant__counter_party")
    columns = ("reference", "date", "participant", "amount", "booked")

    @list_action(
        "Record a deposit",
        SETTLEMENT,
        {
            "reference": reference_field(),
            "date": fields.Date(),
            "amount": fields.Money(),
            "participant": fields.Ref(Participant, required=False, help_text="Whose contribution it is."),
        },
    )
    def create(self, call: ActionCall, reference: str, amount: Decimal, **given: Any) -> FundDeposit:
        """As a row of the `fund-deposits` import."""
        return services.record_deposit(
            call.market, reference, given["date"], amount, given.get("participant")
        )[0]


class FundEntries(JournalCause):
    """Every movement of the default fund's money."""

    model = FundEntry
    visible = Own("participant__counter_party")
    columns = ("date", "market", "kind", "participant", "amount")
