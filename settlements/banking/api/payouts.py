from typing import Any

from django.db.models import Count, F, Q, QuerySet, Sum
from django.http import HttpResponse

from settlements.banking.models import (
    OWED,
    UNSEEN,
    BankDetails,
    OperatorDetails,
    PaymentRun,
    Wire,
    WireLine,
    WireStatus,
)
from settlements.banking.services import details, runs, wires
from settlements.banking.services.payment_files import FORMATS, PAIN, payment_file
from settlements.kernel.money import ZERO
from settlements.ledger.api import JournalCause
from settlements.markets.models import Participant
from settlements.web.answers import add_warnings, download
from settlements.web.declare import (
    EVERYONE,
    SETTLEMENT,
    ActionCall,
    Own,
    Public,
    Resource,
    fields,
    list_action,
    row_action,
)

BANK = {
    "routing_number": fields.Text(max_length=16),
    "account_number": fields.Text(max_length=48),
    "bank_name": fields.Text(max_length=140, default="", allow_blank=True),
    "effective": fields.Date(required=False, help_text="Default: the open day."),
}


class BankAccounts(Resource):
    """Where participants are paid. The whole number is only in its proposal and in payment files."""

    model = BankDetails
    visible = Own("participant__counter_party")
    columns = ("participant", "effective", "account_name", "bank_name", "routing_number", "account_ending")
    search = ("participant__code", "account_name")
    hidden = ("account_number",)
    extra = {"account_ending": fields.Text()}

    @list_action(
        "Record a bank account",
        SETTLEMENT,
        {
            "participant": fields.Ref(Participant),
            "account_name": fields.Text(max_length=140, default="", allow_blank=True),
            **BANK,
            "takes_collateral": fields.Flag(
                default=False, help_text="Its Counter-Party's cash collateral is returned to this account."
            ),
        },
    )
    def create(self, call: ActionCall, **given: Any) -> BankDetails:
        """It needs a second person, and the Counter-Party is told."""
        return details.record_bank_details(**given)[0]

    create.is_sealed = True  # the number stays off the audit trail


class PaymentInstructions(Resource):
    """The operator's address and account. An invoice shows those in force when it was issued."""

    model = OperatorDetails
    visible = Public()
    columns = ("effective", "name", "bank_name", "routing_number", "account_number", "market")
    search = ("name", "bank_name")
    hidden = ("after_invoice",)

    @list_action(
        "Record payment instructions",
        SETTLEMENT,
        {
            "name": fields.Text(max_length=140),
            "address": fields.Text(max_length=400),
            **BANK,
            "instructions": fields.Text(max_length=1000, default="", allow_blank=True),
        },
    )
    def create(self, call: ActionCall, **given: Any) -> OperatorDetails:
        """It needs a second person."""
        return details.record_operator_details(call.market, **given)[0]


class PaymentRuns(Resource):
    """The cash paid out on one bank day, as one wire for each participant."""

    model = PaymentRun
    key = "reference"
    columns = ("reference", "date", "total", "wire_count", "without_account", "released", "market")
    conditions = {"waiting": Q(released=None)}
    extra = {
        "total": fields.Money(),
        "wire_count": fields.Integer(),
        "without_account": fields.Integer(),
        "left_out": fields.Computed(lambda run: " ".join(runs.left_out(run))),
    }
    detail_only = ("left_out",)
    reveals = ("requested_by", "approved_by")
    inlines = ("wires",)

    def queryset(self) -> QuerySet[PaymentRun]:
        return PaymentRun.objects.annotate(
            total=Sum("wires__amount", default=ZERO),
            wire_count=Count("wires"),
            without_account=Count("wires", filter=Q(wires__details=None)),
        )

    @row_action("Release", SETTLEMENT, when=lambda row: not row.released)
    def release(self, call: ActionCall) -> PaymentRun:
        """It needs a second person. A wire with no account to go to is held until there is one."""
        return runs.release_run(call.row, call.user, call.approver)

    @row_action(
        "Payment file",
        SETTLEMENT,
        {"layout": fields.Choice(FORMATS, default=PAIN)},
        reads=True,
        when=lambda row: row.released,
    )
    def file(self, call: ActionCall, layout: str) -> HttpResponse:
        """The wires to give the bank, with their whole account numbers."""
        made = payment_file(call.row, layout)
        response = download(made.content, made.name, made.content_type)
        add_warnings(response, "Report-Warnings", made.warnings)
        return response


class Wires(JournalCause):
    """What one payment run pays one participant. Its lines are the remittance advice."""

    model = Wire
    visible = Own("participant__counter_party")
    key = "reference"
    columns = ("reference", "date", "participant", "amount", "status", "confirmed")
    conditions = {"owed": Q(status__in=OWED)}
    hidden = ("details",)
    extra = {"paid_to": fields.Computed(lambda wire: str(wire.details or ""))}
    detail_only = ("paid_to",)
    staff_fields = ("run", "send_again")
    inlines = ("lines",)

    @row_action("Remittance advice", EVERYONE, reads=True)
    def pdf(self, call: ActionCall) -> HttpResponse:
        from settlements.banking.documents import advice_pdf  # fpdf2 is slow to load

        return download(advice_pdf(call.row), f"{call.row.reference}.pdf", "application/pdf")

    @row_action(
        "Hold",
        SETTLEMENT,
        {"reason": fields.Text(max_length=1000, help_text="The participant can read it.")},
        when=lambda row: row.status in (*UNSEEN, WireStatus.WAITING),
    )
    def hold(self, call: ActionCall, reason: str) -> Wire:
        """For a wire that the bank has not paid and will not. It stays owed."""
        return wires.hold_wire(call.row, reason)

    @row_action("Send again", SETTLEMENT, when=lambda row: row.status in OWED and not row.send_again)
    def send_again(self, call: ActionCall) -> Wire:
        """It goes in the next run, to the account then in force. It needs a second person."""
        return wires.send_again(call.row)


class RemittanceLines(Resource):
    """What a wire pays. A cut is still owed, and comes in a later wire as it is recovered."""

    model = WireLine
    visible = Own("wire__participant__counter_party")
    columns = ("reference", "kind", "wire", "owed", "settled_before", "cut", "amount")
    totals = {"Paid": F("amount")}  # each wire for an invoice restates what is owed and cut
    search = ("reference", "wire__reference")
    staff_fields = ("journal",)
