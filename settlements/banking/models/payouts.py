"""Money out: where each participant is paid, and the runs of wires that pay it."""

from django.conf import settings
from django.db import models
from django.db.models import Q

from settlements.billing.models import Invoice
from settlements.kernel.money import ZERO
from settlements.ledger.models import Journal
from settlements.markets.models import CounterParty, Market, Participant
from settlements.store import KeyField, MoneyField, append_only, frozen_except
from settlements.store.audit import audited


class BankDetails(models.Model):
    """Of two for the same day, the later one holds."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="bank_details", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="bank_details")
    effective = models.DateField(help_text="The first day on which they hold.")
    account_name = models.CharField(max_length=140)
    bank_name = models.CharField(max_length=140, blank=True)
    routing_number = KeyField(max_length=9)
    account_number = KeyField(max_length=34)
    takes_collateral = models.BooleanField(
        default=False, help_text="Its Counter-Party's cash collateral is returned to this account."
    )

    class Meta:
        verbose_name = "bank account"
        indexes = [models.Index("market", "account_number", name="bank_details_by_number")]
        triggers = [*append_only(), audited("account_number")]

    def __str__(self) -> str:
        return f"Account ending {self.account_ending}"

    @property
    def account_ending(self) -> str:
        """Never more than half of a short number."""
        return self.account_number[-min(4, len(self.account_number) // 2) :]


class OperatorDetails(models.Model):
    """The operator's address and account, which invoices show and wires are paid from."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="operator_details")
    effective = models.DateField(help_text="The first day on which they hold.")
    name = models.CharField(max_length=140)
    address = models.CharField(max_length=400)
    bank_name = models.CharField(max_length=140, blank=True)
    routing_number = KeyField(max_length=9)
    account_number = KeyField(max_length=34)
    instructions = models.TextField(blank=True, help_text="Anything more that a payer should know.")
    # The id of the latest invoice when they were recorded. That one and those before it never show them.
    after_invoice = models.BigIntegerField(default=0, editable=False)

    class Meta:
        verbose_name = "payment instruction"
        triggers = [*append_only(), audited()]

    def __str__(self) -> str:
        return f"Payment instructions from {self.effective}"


class PaymentRun(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="payment_runs", db_index=False)
    reference = KeyField(max_length=35)
    date = models.DateField()
    confirms = models.BooleanField(
        "needs release", help_text="It waits for release, and is in transit until the bank shows it."
    )
    released = models.DateField(null=True, blank=True)
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )

    class Meta:
        constraints = [models.UniqueConstraint("market", "date", name="payment_run_once")]
        triggers = [*frozen_except("released", "requested_by", "approved_by"), audited()]

    def __str__(self) -> str:
        return f"Payment run {self.reference}"


class WireStatus(models.TextChoices):
    WAITING = "waiting", "Waiting for release"
    SENT = "sent"
    NO_DETAILS = "no_details", "No bank account on file"  # taken as paid by other means
    CONFIRMED = "confirmed", "Confirmed by the bank"
    HELD = "held", "Held, and still owed"
    RETURNED = "returned", "Returned, and owed again"
    RESENT = "resent", "Paid by a later wire"
    CANCELLED = "cancelled"


OWED = (WireStatus.HELD, WireStatus.RETURNED)
UNSEEN = (WireStatus.SENT, WireStatus.NO_DETAILS)


class Wire(models.Model):
    """All that one run pays one participant."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="wires", db_index=False)
    run = models.ForeignKey(PaymentRun, models.PROTECT, related_name="wires", db_index=False)
    reference = KeyField(max_length=35, help_text="The bank is given it as the end-to-end id.")
    date = models.DateField()
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="wires")
    participant = models.ForeignKey(
        Participant,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="wires",
        help_text="Empty only for a Counter-Party that has no participant.",
    )
    amount = MoneyField()
    details = models.ForeignKey(
        BankDetails,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="wires",
        db_index=False,
        verbose_name="paid to",
    )
    status = models.CharField(max_length=12, choices=WireStatus)
    confirmed = models.DateField(null=True, blank=True, help_text="When the bank showed it leaving.")
    returned = models.DateField(null=True, blank=True, help_text="When the bank showed it coming back.")
    owed_from = models.DateField(null=True, blank=True, help_text="When the books took it as unpaid.")
    reason = models.TextField(blank=True, help_text="Why it was held or returned.")
    send_again = models.BooleanField(default=False, help_text="Staff have asked for it in the next run.")
    resent_in = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="resends", db_index=False
    )

    class Meta:
        constraints = [
            models.UniqueConstraint("market", "reference", name="wire_reference_once"),
            models.UniqueConstraint("run", "participant", name="wire_once_a_run"),
            models.CheckConstraint(condition=Q(amount__gte=0), name="wire_not_negative"),
        ]
        indexes = [models.Index("market", condition=Q(status__in=["held", "returned"]), name="wire_owed")]
        triggers = frozen_except(
            *("amount", "details", "status", "confirmed", "returned"),
            *("owed_from", "reason", "send_again", "resent_in"),
        )

    def __str__(self) -> str:
        return f"Wire {self.reference}"

    @property
    def payee(self) -> str:
        return (self.participant or self.counter_party).code


class WireLine(models.Model):
    """A line of a wire's remittance advice."""

    class Pays(models.TextChoices):
        INVOICE = "invoice"
        RECOVERY = "recovery", "Late recovery"
        REFUND = "refund", "Refund of credit"
        COLLATERAL = "collateral", "Collateral returned"
        SURPLUS = "surplus", "Liquidation surplus"
        REVERSAL = "reversal", "Reversed before it was sent"

    wire = models.ForeignKey(Wire, models.PROTECT, related_name="lines")
    kind = models.CharField(max_length=12, choices=Pays)
    reference = KeyField(max_length=200)
    invoice = models.ForeignKey(
        Invoice, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    owed = MoneyField(help_text="The whole of the invoice, or of the other amount.")
    settled_before = MoneyField(default=ZERO, help_text="Paid earlier, or set off.")
    cut = MoneyField(default=ZERO, help_text="What the operator is short of, and still owes.")
    amount = MoneyField("paid")
    journal = models.ForeignKey(Journal, models.PROTECT, null=True, blank=True, related_name="+")
    first_in = models.ForeignKey(
        Wire,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        db_index=False,
        help_text="The earlier wire that failed to pay it.",
    )

    class Meta:
        verbose_name = "remittance line"
        constraints = [models.UniqueConstraint("journal", condition=Q(first_in=None), name="paid_out_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.reference}"
