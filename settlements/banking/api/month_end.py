from datetime import date
from typing import Any

from django.db.models import F, QuerySet

from settlements.banking.models import AccountMapping, Accrual, MonthEnd
from settlements.banking.services import accruals
from settlements.banking.services.account_map import map_account
from settlements.kernel.errors import UserError
from settlements.markets.models import Participant
from settlements.web.declare import PARTICIPANT, SETTLEMENT, ActionCall, Own, Resource, fields, list_action

OWN = Own("participant__counter_party")


class MonthEnds(Resource):
    """Accruals are taken when a month's last day closes. The report "month-end-journal" gives the journal."""

    model = MonthEnd
    columns = ("month", "revision", "taken", "total", "reason", "market")
    search = ("reason",)
    inlines = ("accruals",)

    @list_action(
        "Take the accruals again",
        SETTLEMENT,
        {"month": fields.Month(), "reason": fields.Text(max_length=1000)},
    )
    def create(self, call: ActionCall, month: date, reason: str) -> MonthEnd:
        """A new revision, with the statements that have come since. It needs a second person."""
        return accruals.take_again(call.market, month, reason)


class Accruals(Resource):
    """Amounts that had not been invoiced at a month's end. Each revision has its own."""

    model = Accrual
    visible = OWN
    columns = ("operating_day", "participant", "source", "amount", "basis", "month", "revision")
    search = ("participant__code", "detail")
    extra = {"month": fields.Month(), "revision": fields.Integer()}
    staff_fields = ("account", "month_end")

    def queryset(self) -> QuerySet[Accrual]:
        return Accrual.objects.annotate(month=F("month_end__month"), revision=F("month_end__revision"))


class AccountMappings(Resource):
    """Your own account numbers, for the month-end journal."""

    model = AccountMapping
    visible = OWN
    columns = ("account", "number", "name", "participant", "effective", "market")
    search = ("account", "number", "name")

    @list_action(
        "Map an account",
        SETTLEMENT | PARTICIPANT,
        {
            "account": fields.Text(max_length=200, help_text="It also stands for the accounts under it."),
            "number": fields.Text(max_length=64),
            "name": fields.Text(max_length=200, default="", allow_blank=True),
            "participant": fields.Ref(
                Participant, required=False, help_text="Empty for the operator's books."
            ),
            "effective": fields.Month(required=False, help_text="Default: the open month."),
        },
    )
    def create(self, call: ActionCall, **given: Any) -> AccountMapping:
        if call.caller.counter_party and not given.get("participant"):
            raise UserError("Name the participant whose books this is for.")
        return map_account(call.market, **given)[0]
