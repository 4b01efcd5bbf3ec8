"""Money that moves: payments, what they paid, and collateral."""

from django.db import models
from django.db.models import F, Q

from settlements.billing.models.corrections import Correction
from settlements.billing.models.invoices import Invoice
from settlements.jobs.models import InboxEntry
from settlements.kernel.money import ZERO, dollars
from settlements.markets.models import CounterParty, Market, Participant
from settlements.store import KeyField, MoneyField, append_only, frozen_except
from settlements.store.audit import audited

# Of payments and collateral movements: the books pass over one whose turn in the inbox has not come.
ARRIVED = ~Q(inbox_entry__status=InboxEntry.Status.PENDING)

# Of applications: neither a reversal nor reversed.
STANDING = Q(reverses=None, reversals=None)


def _correction(
    related_name: str, help_text: str
) -> "models.ForeignKey[Correction | None, Correction | None]":
    return models.ForeignKey(
        Correction,
        models.PROTECT,
        null=True,
        blank=True,
        db_index=False,
        related_name=related_name,
        help_text=help_text,
    )


def _status(row: "Payment | CollateralMovement") -> str:
    if row.reversed_by_id:
        return "reversed" if row.taken else "cancelled"
    return "booked" if row.taken else "waiting"


def _inbox_entry() -> "models.ForeignKey[InboxEntry | None, InboxEntry | None]":
    help_text = "If it came while the books were busy."
    return models.ForeignKey(
        InboxEntry, models.PROTECT, null=True, blank=True, related_name="+", help_text=help_text
    )


class Payment(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="payments", db_index=False)
    reference = KeyField(max_length=200)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="payments")
    date = models.DateField()
    amount = MoneyField()
    invoice_number = KeyField("invoice", max_length=64, blank=True)
    inbox_entry = _inbox_entry()

    taken = models.DateField(null=True, blank=True, help_text="The business date on which it was booked.")
    unapplied = MoneyField(default=ZERO, help_text="What is left of it as the participant's credit.")
    restored = MoneyField(default=ZERO, db_default=ZERO, help_text="Put back as cash collateral.")
    recovered = MoneyField(default=ZERO, db_default=ZERO, help_text="Repaid what had been written off.")
    reversed_by = _correction("payments", "The correction that reversed or cancelled it.")

    class Meta:
        constraints = [
            models.UniqueConstraint("market", "reference", name="payment_once"),
            models.CheckConstraint(
                condition=Q(unapplied__gte=0, unapplied__lte=F("amount")), name="payment_not_overspent"
            ),
        ]
        indexes = [
            models.Index("market", "date", condition=Q(taken=None), name="payment_pending"),
            models.Index("market", "participant", condition=Q(unapplied__gt=0), name="payment_credit"),
            models.Index("market", "invoice_number", condition=~Q(invoice_number=""), name="payment_named"),
            models.Index("reversed_by", condition=Q(reversed_by__isnull=False), name="payment_reversed"),
        ]
        triggers = [
            *frozen_except("taken", "unapplied", "restored", "recovered", "reversed_by"),
            audited("taken", "unapplied", "restored", "recovered"),
        ]

    def __str__(self) -> str:
        return f"Payment {self.reference}"

    @property
    def status(self) -> str:
        return _status(self)


class PaidBy(models.TextChoices):
    PAYMENT = "payment"
    ASSUMED = "assumed", "Assumed payment"
    COLLATERAL = "collateral"
    SET_OFF = "set_off", "Set-off"
    PAYOUT = "payout"
    LIQUIDATION = "liquidation", "Liquidation gains"
    FUND = "fund", "Own fund contribution"
    CREDIT_NOTE = "credit_note"
    WRITE_OFF = "write_off", "Write-off"
    EARLIER = "earlier", "Before the books began"


class Application(models.Model):
    """An amount that settled part of an invoice."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="applications", db_index=False)
    invoice = models.ForeignKey(Invoice, models.PROTECT, related_name="applications")
    date = models.DateField(help_text="When the money counted: a payment keeps its own date.")
    amount = MoneyField(help_text="Signed like the invoice.")
    source = models.CharField(max_length=16, choices=PaidBy)
    payment = models.ForeignKey(Payment, models.PROTECT, null=True, blank=True, related_name="applications")
    correction = _correction("applications", "The correction that made it, on whose day it was booked.")
    reverses = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        db_index=False,
        related_name="reversals",
        help_text="A reversal has the date of its original, and the opposite amount.",
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                "reverses", condition=Q(reverses__isnull=False), name="application_reversed_once"
            )
        ]
        indexes = [
            models.Index("market", "date", name="application_by_date"),
            models.Index("correction", condition=Q(correction__isnull=False), name="application_corrected"),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{dollars(self.amount)} by {self.get_source_display().lower()} on {self.date}"


class CollateralKind(models.TextChoices):
    """In the order in which they are drawn."""

    CASH = "cash"
    LETTER_OF_CREDIT = "letter_of_credit", "Letter of credit"
    SURETY_BOND = "surety_bond", "Surety bond"
    GUARANTEE = "guarantee"


class CollateralMovement(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="collateral_movements", db_index=False)
    reference = KeyField(max_length=200)
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="collateral_movements")
    date = models.DateField()
    amount = MoneyField(help_text="Positive if posted, negative if withdrawn.")
    kind = models.CharField(max_length=16, choices=CollateralKind, default=CollateralKind.CASH)
    issuer = KeyField(
        max_length=200, blank=True, default="", db_default="", help_text="The bank, insurer or guarantor."
    )
    expires = models.DateField(null=True, blank=True, help_text="The first day on which it counts 0.")
    instrument = KeyField(
        max_length=200,
        blank=True,
        default="",
        db_default="",
        help_text="The one that it adds to or releases, if named.",
    )
    inbox_entry = _inbox_entry()

    taken = models.DateField(null=True, blank=True, help_text="The business date on which it was acted on.")
    refusal = models.TextField(blank=True, help_text="Why it was not made when its date came.")
    reversed_by = _correction("collateral_movements", "The correction that reversed or cancelled it.")

    class Meta:
        constraints = [models.UniqueConstraint("market", "reference", name="collateral_movement_once")]
        indexes = [models.Index("market", "date", condition=Q(taken=None), name="collateral_pending")]
        triggers = [*frozen_except("taken", "refusal", "reversed_by"), audited()]

    def __str__(self) -> str:
        return f"Collateral movement {self.reference}"

    @property
    def status(self) -> str:
        return "refused" if self.refusal else _status(self)
