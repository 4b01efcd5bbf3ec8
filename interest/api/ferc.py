"""FERC's rates, and the interest charged by them."""

from datetime import date
from decimal import Decimal
from typing import Any

from interest import services
from interest.models import FercRate, InterestCharge
from settlements.web.declare import (
    EVERYONE,
    SETTLEMENT,
    ActionCall,
    Own,
    Public,
    Resource,
    fields,
    list_action,
)

RATE: dict[str, Any] = {
    "places": 6,
    "digits": 3,
    "min_value": 0,
    "max_value": 100,
    "label": "Annual rate (%)",
}


class FercRates(Resource):
    """FERC's annual rate for each quarter. Of two for one quarter, the later corrects the earlier."""

    model = FercRate
    visible = Public()
    columns = ("quarter", "annual_rate", "market")
    ordering = ("-quarter", "-pk")

    @list_action(
        "Add a rate",
        SETTLEMENT,
        {
            "quarter": fields.Date(help_text="Any day in it."),
            "annual_rate": fields.Number(**RATE),
            "correct": fields.Flag(default=False, label="Replace the rate on file"),
        },
    )
    def create(self, call: ActionCall, quarter: date, annual_rate: Decimal, correct: bool) -> FercRate:
        """A correction holds from now on; interest that has been billed stays."""
        return services.record_rate(call.market, quarter, annual_rate, correct=correct)[0]

    @list_action(
        "Calculate interest",
        EVERYONE,
        {
            "principal": fields.Money(),
            "after": fields.Date(help_text="Interest runs from the next day."),
            "through": fields.Date(),
        },
        reads=True,
    )
    def calculate(self, call: ActionCall, principal: Decimal, after: date, through: date) -> dict[str, Any]:
        """FERC interest on any amount, month by month. It bills nothing."""
        figure = services.ferc_interest(call.market, principal, after, through)
        return {"interest": f"{figure.value:f}", "explanation": figure.to_json()}


class InterestCharges(Resource):
    """FERC interest on late payments and refunds."""

    model = InterestCharge
    visible = Own("participant__counter_party")
    columns = ("participant", "reason", "invoice", "principal", "after", "through", "amount")
