from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Any

from django.db.models import Case, F, Q, QuerySet, When
from django.http import HttpResponse

from settlements.billing import services
from settlements.billing.actions import Correctable, correct, correction_inputs, corrects
from settlements.billing.correcting import correction_kinds
from settlements.billing.models import (
    OPEN,
    WAITING,
    Application,
    CollateralKind,
    CollateralMovement,
    Correction,
    Cycle,
    Invoice,
    InvoiceCounter,
    Item,
    ManualJournal,
    MiscellaneousCharge,
    Payment,
    SettlementRun,
    Statement,
    StatementLine,
)
from settlements.billing.ports import PAYEE
from settlements.billing.services.corrections import cancel_correction
from settlements.billing.services.manual_journals import post_manual_journal
from settlements.billing.services.miscellaneous import record_miscellaneous
from settlements.energy import load_shares
from settlements.kernel.errors import UserError
from settlements.ledger.api import JournalCause
from settlements.markets.models import CounterParty, Participant
from settlements.web.answers import download
from settlements.web.declare import (
    ANALYSTS,
    CREDIT,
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

OWN = Own("participant__counter_party")
USUAL_DAYS = 90  # between the open day and the date of money that is keyed by hand
REFERENCE = fields.Text(
    max_length=200, help_text="Your own reference. Sending it again with the same content changes nothing."
)
LINES = fields.Dict(
    child=fields.Money(), required=False, help_text="Amounts by charge type, which add up to it."
)
RESTATED = {
    "amount": fields.Money(help_text="The day's whole total as it should be, not the change."),
    "reason": fields.Text(max_length=1000, help_text="The participant can read it."),
    "lines": LINES,
}


def _can_be_reversed(row: Payment | CollateralMovement) -> bool:
    return row.status in ("waiting", "booked")


def _instructions(invoice: Invoice) -> str:
    return " ".join(PAYEE.get().payment_instructions([invoice]).get(invoice.pk, ()))


class Invoices(Correctable, JournalCause):
    """Nothing that an invoice says ever changes; `paid` and `withheld` follow what happens to it."""

    model = Invoice
    visible = OWN
    key = "number"
    columns = ("number", "participant", "stream", "issued", "due", "amount", "paid", "outstanding")
    extra = {"outstanding": fields.Money(), "payment_instructions": fields.Computed(_instructions)}
    detail_only = ("payment_instructions",)
    conditions = {"open": OPEN}
    totals = {"Amount": F("amount"), "Paid": F("paid"), "Outstanding": F("amount") - F("paid")}
    inlines = ("items", "applications")

    write_off = corrects("write_off", "Write off", attrgetter("number"), when=lambda row: row.outstanding > 0)

    @row_action("PDF", EVERYONE, reads=True)
    def pdf(self, call: ActionCall) -> HttpResponse:
        from settlements.billing.documents import invoices_pdf  # fpdf2 is slow to load

        content = invoices_pdf(Invoice.objects.filter(pk=call.row.pk))
        return download(content, f"{call.row.number}.pdf", "application/pdf")


class InvoiceLines(Resource):
    """Amounts to bill. One with no invoice is still to be billed, unless it is cancelled."""

    model = Item
    visible = OWN
    columns = ("id", "participant", "operating_day", "source", "description", "amount", "invoice")
    search = ("description", "participant__code", "invoice__number")
    filters = ("kind",)
    conditions = {"billed": Q(invoice__isnull=False) | Q(settled__isnull=False)}
    staff_fields = ("account", "reference")


class Cycles(JournalCause):
    """All the invoices of one stream and issue date."""

    model = Cycle
    visible = Public()
    columns = ("id", "stream", "issued", "due", "pay_on", "closed", "market")
    search = ("stream",)
    inlines = ("invoices",)


class InvoiceCounters(Resource):
    model = InvoiceCounter


class Statements(Resource):
    """A participant's net for one stream and operating day, as one upstream run gives it."""

    model = Statement
    visible = OWN
    columns = ("operating_day", "participant", "stream", "run", "version", "amount", "item", "cancelled")
    inlines = ("lines",)
    hidden = ("withdrawal",)
    staff_fields = reveals = ("requested_by", "approved_by")
    extra = {
        "replaces": fields.Link(Statement.replaces, allow_null=True),
        "replaced_by": fields.Link(Statement.replaced_by, allow_null=True),
    }
    detail_only = ("replaces", "replaced_by")

    @list_action(
        "Record a statement",
        SETTLEMENT,
        {
            "participant": fields.Ref(Participant),
            "stream": fields.Choice(["DAM", "RTM"]),
            "operating_day": fields.Date(),
            "amount": fields.Money(help_text="The day's whole total; positive if owed to the operator."),
            "run": fields.Choice(SettlementRun, default=SettlementRun.INITIAL.value),
            "lines": LINES,
            "version": fields.Integer(default=1, min_value=1, help_text="A higher one replaces the lower."),
            "settled": fields.Flag(
                default=False, help_text="It was invoiced elsewhere, and is not billed here."
            ),
        },
    )
    def create(self, call: ActionCall, **values: Any) -> Statement:
        """A new version or a resettlement needs a second person."""
        return services.record_statement(**values, requested_by=call.user, approved_by=call.approver)[0]

    @row_action(
        "Replace with a new version",
        SETTLEMENT,
        RESTATED,
        when=lambda row: not (row.withdrawn or row.replaced_by()),
    )
    def replace(self, call: ActionCall, **values: Any) -> Statement:
        """If this version is not yet invoiced, it never is. Otherwise the next invoice bills the difference.

        It needs a second person, and you both see what it would change first.
        """
        return services.replace_statement(
            call.row, **values, requested_by=call.user, approved_by=call.approver
        )

    @row_action("Resettle the day", SETTLEMENT, RESTATED, when=lambda row: not row.withdrawn)
    def resettle(self, call: ActionCall, **values: Any) -> Statement:
        """Give the day a new total, and bill its difference from the latest. It needs a second person."""
        return services.resettle(call.row, **values, requested_by=call.user, approved_by=call.approver)


class StatementLines(Resource):
    """One charge type's part of a statement."""

    model = StatementLine
    visible = Own("statement__participant__counter_party")
    columns = ("charge_type", "participant", "statement", "amount")
    search = ("charge_type", "statement__participant__code")
    extra = {"participant": fields.Text()}
    totals = {}  # each run of a day restates its lines

    def queryset(self) -> QuerySet[StatementLine]:
        return StatementLine.objects.annotate(participant=F("statement__participant__code"))


class ManualJournals(Correctable, JournalCause):
    """Journals that staff posted by hand, among the operator's own accounts."""

    model = ManualJournal
    key = "reference"
    columns = ("reference", "date", "reason", "requested_by", "approved_by", "market")
    reveals = ("requested_by", "approved_by")

    @list_action(
        "Post a manual journal",
        SETTLEMENT,
        {
            "reference": REFERENCE,
            "reason": fields.Text(max_length=2000),
            "debit": fields.Text(max_length=200, required=False, help_text="Such as operator:bank_fees."),
            "credit": fields.Text(max_length=200, required=False, help_text="Such as cash."),
            "amount": fields.Money(required=False, min_value=0),
            "amounts": fields.Dict(
                child=fields.Money(),
                required=False,
                help_text="In place of those three: amounts by account, with credits negative.",
            ),
        },
    )
    def create(self, call: ActionCall, reference: str, reason: str, **given: Any) -> ManualJournal:
        """It is posted on the open day, and needs a second person."""
        if set(given) == {"debit", "credit", "amount"}:
            amounts = {given["debit"]: given["amount"], given["credit"]: -given["amount"]}
        elif set(given) == {"amounts"}:
            amounts = given["amounts"]
        else:
            raise UserError("Give a debit, a credit and an amount, or else the amounts by account.")
        people = {"requested_by": call.user, "approved_by": call.approver}
        return post_manual_journal(call.market, reference, amounts, reason, **people)[0]

    reverse = corrects("reverse_journal", "Reverse", lambda row: row.reference)


class MiscellaneousInvoices(Correctable):
    """Amounts that staff bill by hand. A participant's of one day share an invoice of the MISC stream."""

    model = MiscellaneousCharge
    visible = OWN
    key = "reference"
    columns = ("reference", "participant", "amount", "issued", "due", "reason", "item")
    extra = {"invoice": fields.Link(lambda row: row.invoice, allow_null=True)}
    detail_only = ("invoice",)
    staff_fields = ("requested_by", "approved_by")
    reveals = staff_fields

    @list_action(
        "Raise a miscellaneous invoice",
        SETTLEMENT,
        {
            "reference": REFERENCE,
            "participant": fields.Ref(Participant),
            "amount": fields.Money(help_text="Positive if owed to the operator."),
            "reason": fields.Text(max_length=2000, help_text="It is printed on the invoice."),
            "issued": fields.Date(required=False, help_text="By default, the open day."),
            "due": fields.Date(required=False, help_text="By default, the 5th Bank Business Day after."),
        },
    )
    def create(self, call: ActionCall, **given: Any) -> MiscellaneousCharge:
        """It needs a second person, and is issued when its day closes."""
        return record_miscellaneous(**given, requested_by=call.user, approved_by=call.approver)[0]

    @row_action(
        "Charge to load",
        SETTLEMENT,
        {"operating_day": fields.Date(help_text="Its Load Ratio Shares divide the cost.")},
        when=lambda row: not (row.item.cancelled or "/LRS/" in row.reference),
    )
    def charge_to_load(self, call: ActionCall, operating_day: date) -> str:
        """Each load gets a miscellaneous invoice for its share. It needs a second person."""
        if not (shares := load_shares.charge_to_load(call.row, operating_day, call.user, call.approver)):
            raise UserError(f"{call.row.reference} has already been charged to load.")
        return f"Shares charged to load: {len(shares):,}."

    cancel = corrects(
        "cancel_miscellaneous",
        "Cancel",
        lambda row: row.reference,
        when=lambda row: not (row.item.invoice_id or row.item.cancelled),
    )


class Payments(JournalCause):
    """Money received from participants."""

    model = Payment
    visible = OWN
    key = "reference"
    columns = ("reference", "participant", "date", "amount", "invoice_number", "taken", "status", "unapplied")
    extra = {"status": fields.Text()}
    conditions = {"reversed": Q(reversed_by__isnull=False)}
    filters = ("invoice_number",)
    inlines = ("applications",)

    reverse = corrects("reverse_payment", "Reverse", attrgetter("reference"), when=_can_be_reversed)

    @list_action(
        "Post a payment",
        SETTLEMENT,
        {
            "reference": REFERENCE,
            "participant": fields.Ref(Participant),
            "date": fields.Date(usual_days=USUAL_DAYS),
            "amount": fields.Money(min_value=0),
            "invoice": fields.Text(
                default="", allow_blank=True, max_length=64, help_text="The oldest unpaid one if empty."
            ),
        },
        locks=False,
    )
    def create(
        self,
        call: ActionCall,
        reference: str,
        participant: Participant,
        date: date,
        amount: Decimal,
        invoice: str,
    ) -> Payment:
        """It is booked at once if its date has come, or just after a close or an import that is under way."""
        return services.record_payment(participant, reference, date, amount, invoice)[0]


class Applications(JournalCause):
    """Amounts that settled part of an invoice: payments, payouts, collateral and set-off."""

    model = Application
    visible = Own("invoice__participant__counter_party")
    columns = ("date", "invoice", "source", "amount", "payment")
    filters = ("invoice__participant",)
    inlines = ("instrument_entries",)


class Collateral(JournalCause):
    """Collateral posted and withdrawn."""

    model = CollateralMovement
    totals = {"Amount not refused": Case(When(refusal="", then="amount"))}
    visible = Own("counter_party")
    path = "collateral"
    key = "reference"
    columns = ("reference", "counter_party", "date", "kind", "amount", "taken", "status", "refusal")
    extra = {"status": fields.Text()}
    conditions = {"reversed": Q(reversed_by__isnull=False)}

    reverse = corrects("reverse_collateral", "Reverse", attrgetter("reference"), when=_can_be_reversed)

    @list_action(
        "Post or release collateral",
        CREDIT,
        {
            "reference": REFERENCE,
            "counter_party": fields.Ref(CounterParty),
            "date": fields.Date(usual_days=USUAL_DAYS),
            "amount": fields.Money(help_text="Positive to post, negative to release."),
            "kind": fields.Choice(CollateralKind, default=CollateralKind.CASH.value),
            "issuer": fields.Text(
                max_length=200, required=False, help_text="The bank, insurer or guarantor."
            ),
            "expires": fields.Date(required=False, help_text="The first day on which it counts 0."),
            "instrument": fields.Text(
                max_length=200, required=False, help_text="The reference of one to add to or release."
            ),
        },
        locks=False,
    )
    def create(
        self,
        call: ActionCall,
        reference: str,
        counter_party: CounterParty,
        date: date,
        amount: Decimal,
        kind: str,
        **terms: Any,
    ) -> CollateralMovement:
        """A release needs a second person."""
        return services.record_collateral(counter_party, reference, date, amount, kind, **terms)[0]


class Corrections(JournalCause):
    """Each names what it corrects and why. Most start from the page of the thing that is wrong."""

    model = Correction
    visible = Own("counter_party")
    key = "reference"
    columns = ("reference", "kind", "target", "counter_party", "total", "booked", "status")
    search = ("reference", "target")
    filters = ("kind", "target")
    conditions = {"waiting": WAITING}
    extra = {
        "status": fields.Text(),
        "corrects": fields.Link(attrgetter("corrects"), help_text="The row that it corrects."),
    }
    hidden = ("target_type", "target_id")
    detail_only = ("effects", "corrects")
    staff_fields = ("reason", "effects", "refusal", "corrects", "requested_by", "approved_by")
    inlines = ("payments", "collateral_movements", "applications")

    @list_action(
        "Make a correction",
        ANALYSTS,
        {
            "kind": fields.Choice(list(correction_kinds())),
            "target": fields.Text(max_length=255, help_text="The reference or number of what is wrong."),
            **correction_inputs(),
            "amount": fields.Money(required=False, help_text="For a refund or a write-off."),
            "date": fields.Date(required=False, help_text="A later day on which to make it."),
        },
    )
    def create(self, call: ActionCall, date: date | None = None, **given: Any) -> Correction:
        """As a row of the `corrections` import. It needs a second person, who sees what it would change."""
        return correct(call, day=date, **given)

    @row_action(
        "Cancel", ANALYSTS, {"reason": fields.Text(max_length=500)}, when=lambda row: row.status == "waiting"
    )
    def cancel(self, call: ActionCall, reason: str) -> Correction:
        """Calls off a correction whose date has not come."""
        return cancel_correction(call.row, reason)
