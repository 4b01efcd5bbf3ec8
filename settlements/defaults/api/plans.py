"""Repayment plans."""

from typing import Any

from settlements.billing.actions import Correctable, corrects
from settlements.defaults import services
from settlements.defaults.api.inputs import reference_field
from settlements.defaults.models import Instalment, Plan
from settlements.defaults.rules.plans import monthly
from settlements.defaults.services.withdrawals import IN_FORCE
from settlements.markets.models import CounterParty
from settlements.web.declare import ANALYSTS, ActionCall, Own, Resource, fields, list_action


class Plans(Correctable):
    """Payment and bankruptcy plans. While one is kept, its amount is held out of uplift."""

    model = Plan
    key = "reference"
    visible = Own("counter_party")
    columns = ("reference", "counter_party", "kind", "date", "status")
    inlines = ("instalments",)

    withdraw = corrects(
        "withdraw_plan", "Withdraw", lambda plan: plan.reference, when=lambda plan: plan.status in IN_FORCE
    )

    @list_action(
        "Record a plan",
        ANALYSTS,
        {
            "reference": reference_field(),
            "counter_party": fields.Ref(CounterParty),
            "kind": fields.Choice(Plan.Kind, default=Plan.Kind.PAYMENT.value),
            "date": fields.Date(help_text="When it was agreed."),
            "amount": fields.Money(help_text="The whole amount, repaid in equal monthly instalments."),
            "first_due": fields.Date(),
            "instalments": fields.Integer(min_value=1, max_value=600),
        },
    )
    def create(
        self, call: ActionCall, counter_party: CounterParty, reference: str, kind: str, **terms: Any
    ) -> Plan:
        """For instalments of other sizes or dates, use the `repayment-plans` import."""
        dues = monthly(terms["amount"], terms["first_due"], terms["instalments"])
        return services.record_plan(counter_party, reference, terms["date"], kind, dues)[0]


class Instalments(Resource):
    """The amount and due date of each instalment of a plan."""

    model = Instalment
    path = "plan-instalments"
    visible = Own("plan__counter_party")
    columns = ("plan", "due", "amount")
    ordering = ("due",)
