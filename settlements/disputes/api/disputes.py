from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q
from django.http import HttpResponse

from settlements.billing.models import Invoice
from settlements.disputes.models import (
    LIVE,
    Dispute,
    DisputedDay,
    DisputeEvent,
    DisputeStatus,
    DisputeType,
    Evidence,
    Remedy,
    Resolution,
)
from settlements.disputes.services import filing, granting, handling
from settlements.energy.services.correcting import WRITTEN, parse_corrected
from settlements.markets.models import Participant
from settlements.web.answers import download
from settlements.web.declare import (
    EVERYONE,
    PARTICIPANT,
    SETTLEMENT,
    ActionCall,
    Own,
    Resource,
    fields,
    list_action,
    row_action,
)

FILERS = PARTICIPANT | SETTLEMENT  # staff record what a participant sends them in writing
OF_OWN_DISPUTE = Own("dispute__participant__counter_party")


def _text(length: int = 200, help_text: str = "") -> fields.Text:
    return fields.Text(max_length=length, required=False, allow_blank=True, help_text=help_text)


PARTICULARS = {
    "contact_name": _text(),
    "contact_details": _text(help_text="A telephone number or an e-mail address."),
    "first_day": fields.Date(required=False, help_text="The operating day, unless an invoice is disputed."),
    "last_day": fields.Date(required=False, help_text="For several days, in one calendar month."),
    "invoice": fields.Ref(Invoice, required=False, help_text="For the two types that dispute an invoice."),
    "charge_type": _text(64, "One for each dispute."),
    "period": _text(help_text="Such as hours ending 14 to 18, or all day."),
    "amount": fields.Money(required=False, help_text="The correction sought. Negative lowers your bill."),
    "reasons": _text(10_000),
    "stream": fields.Choice(["DAM", "RTM"], required=False, help_text="Only for the type confidential."),
    "released": fields.Date(required=False, help_text="Only for that type: when the data came out."),
}
NOTE = {"note": fields.Text(max_length=10_000, help_text="Both the filer and the staff read it.")}
AWARD = {
    **NOTE,
    "amount": fields.Money(required=False, help_text="Signed like the claim, beyond any earlier grant."),
    "by_day": fields.Dict(
        child=fields.Money(), required=False, help_text='For several days: {"2026-08-03": "-100.00"}.'
    ),
    "readings": _text(
        100_000,
        f"For a computed charge type, the filer's right determinants, with ; between them: {WRITTEN}.",
    ),
}


def _who(call: ActionCall) -> str:
    return f"{call.user}, approved by {call.approver}" if call.approver else str(call.user)


def _by_date(by_day: dict[str, Decimal] | None) -> dict[date, Decimal]:
    return {fields.Date().to_internal_value(day): amount for day, amount in (by_day or {}).items()}


class Disputes(Resource):
    """A dispute never delays payment. What is granted comes back on a later statement."""

    model = Dispute
    visible = Own("participant__counter_party")
    key = "number"
    columns = ("number", "participant", "type", "first_day", "charge_type", "amount", "status", "resolution")
    search = ("number", "reference", "participant__code", "charge_type")
    conditions = {
        "live": LIVE,
        "undecided": Q(status__in=[DisputeStatus.NOT_STARTED, DisputeStatus.OPEN], closes_on=None),
    }
    inlines = ("events", "days", "remedies", "evidence")

    @list_action(
        "File a dispute",
        FILERS,
        {
            "reference": fields.Text(
                max_length=200, help_text="Your own. Sent again with the same content, it changes nothing."
            ),
            "participant": fields.Ref(Participant),
            "type": fields.Choice(DisputeType),
            **PARTICULARS,
        },
    )
    def create(self, call: ActionCall, **given: Any) -> Dispute:
        """One that is late or incomplete is kept as rejected, with the reasons. Add evidence afterwards."""
        return filing.file_dispute(by=_who(call), **given)[0]

    @row_action(
        "Complete",
        FILERS,
        {"type": fields.Choice(DisputeType, required=False), **PARTICULARS},
        when=lambda row: row.incomplete,
    )
    def complete(self, call: ActionCall, **given: Any) -> Dispute:
        """Give what it lacked. It opens if that comes in time."""
        return filing.complete(call.row, _who(call), **given)

    @row_action(
        "Add evidence",
        FILERS,
        {"file": fields.Upload(), "note": _text(2000)},
        when=lambda row: row.incomplete or not row.ended,
    )
    def add_evidence(self, call: ActionCall, file: Any, note: str = "") -> Evidence:
        """Only the filer's Counter-Party and the staff see it."""
        content = file.read(handling.LARGEST_FILE + 1)
        return handling.add_evidence(call.row, file.name, content, note, _who(call))

    @row_action("Start work", SETTLEMENT, when=lambda row: row.status == DisputeStatus.NOT_STARTED)
    def start(self, call: ActionCall) -> Dispute:
        return handling.start(call.row, _who(call))

    @row_action(
        "Request data",
        SETTLEMENT,
        {**NOTE, "due": fields.Date(required=False, help_text="A date agreed with the filer.")},
        when=lambda row: row.is_undecided,
    )
    def request_data(self, call: ActionCall, note: str, due: date | None = None) -> Dispute:
        """If no answer comes in time, the dispute is denied."""
        return handling.request_data(call.row, note, due, _who(call))

    @row_action("Answer the request", FILERS, NOTE, when=lambda row: row.data_due)
    def answer(self, call: ActionCall, note: str) -> Dispute:
        """Add any files as evidence first."""
        return handling.answer(call.row, note, _who(call))

    @row_action("Grant", SETTLEMENT, AWARD, when=lambda row: row.is_undecided)
    def grant(
        self,
        call: ActionCall,
        note: str,
        amount: Decimal | None = None,
        by_day: Any = None,
        readings: str = "",
    ) -> Dispute:
        """With no amount, all of the claim. Less is a grant with exceptions. It needs a second person."""
        return granting.grant(call.row, note, amount, _by_date(by_day), _who(call), parse_corrected(readings))

    @row_action("Deny", SETTLEMENT, NOTE, when=lambda row: row.is_undecided and not row.resolution)
    def deny(self, call: ActionCall, note: str) -> Dispute:
        return handling.deny(call.row, note, _who(call))

    @row_action("Accept the exceptions", FILERS, when=lambda row: row.answer_by)
    def accept(self, call: ActionCall) -> Dispute:
        return handling.accept_exceptions(call.row, _who(call))

    @row_action(
        "Reject the exceptions", FILERS, NOTE, when=lambda row: row.answer_by and not row.exceptions_rejected
    )
    def reject(self, call: ActionCall, note: str) -> Dispute:
        """The granted part is still billed, and staff look at the rest again."""
        return handling.reject_exceptions(call.row, note, _who(call))

    @row_action(
        "Ask for ADR",
        FILERS,
        NOTE,
        when=lambda row: (
            not row.ended and row.status != DisputeStatus.ADR and row.resolution != Resolution.GRANTED
        ),
    )
    def request_adr(self, call: ActionCall, note: str) -> Dispute:
        """Alternative dispute resolution. The market is not told."""
        return handling.request_adr(call.row, note, _who(call))

    @row_action("End the ADR", SETTLEMENT, AWARD, when=lambda row: row.status == DisputeStatus.ADR)
    def end_adr(
        self,
        call: ActionCall,
        note: str,
        amount: Decimal | None = None,
        by_day: Any = None,
        readings: str = "",
    ) -> Dispute:
        """The dispute closes. An award needs a second person."""
        return granting.end_adr(
            call.row, note, amount, _by_date(by_day), _who(call), parse_corrected(readings)
        )

    @row_action("Withdraw", FILERS, {"note": _text(2000)}, when=lambda row: row.incomplete or not row.ended)
    def withdraw(self, call: ActionCall, note: str = "") -> Dispute:
        return handling.withdraw(call.row, note, _who(call))


class DisputedDays(Resource):
    """The operating days of a dispute, each with the statement that it is judged against."""

    model = DisputedDay
    visible = OF_OWN_DISPUTE
    columns = ("operating_day", "dispute", "statement", "change")


class DisputeEvents(Resource):
    """The history of each dispute."""

    model = DisputeEvent
    visible = OF_OWN_DISPUTE
    columns = ("date", "dispute", "what", "note", "by")
    staff_fields = ("by",)


class DisputeFiles(Resource):
    """Evidence, from the filer or the staff."""

    model = Evidence
    visible = OF_OWN_DISPUTE
    columns = ("name", "dispute", "date", "size", "note")

    @row_action("Download", EVERYONE, reads=True)
    def download(self, call: ActionCall) -> HttpResponse:
        return download(bytes(call.row.content), call.row.name, "application/octet-stream")


class Remedies(Resource):
    """What each grant corrects, the statement that carries it, and the invoice that billed it."""

    model = Remedy
    visible = OF_OWN_DISPUTE
    columns = ("date", "dispute", "day", "amount", "lands_on", "statement", "charge", "invoice")
    hidden = ("known_through", "inputs")
