"""A dispute, what it is about, its history and evidence, and what a grant owes."""

import pgtrigger
from django.db import models
from django.db.models import Q

from settlements.billing.models import Invoice, MiscellaneousCharge, SettlementRun, Statement
from settlements.kernel.money import ZERO
from settlements.markets.models import Market, Participant
from settlements.store import KeyField, MoneyField, append_only, frozen_except
from settlements.store.audit import audited

STREAMS = [("DAM", "DAM"), ("RTM", "RTM")]
LIVE = Q(ended=None)  # of disputes


class DisputeType(models.TextChoices):
    DAM = "dam", "DAM statement"
    DAM_RESETTLEMENT = "dam_resettlement", "DAM resettlement"
    RTM = "rtm", "RTM statement before the True-Up"
    TRUE_UP = "true_up", "True-Up, or a resettlement after it"
    INVOICE_ITEM = "invoice_item", "Invoice item from no statement"
    MARKET_INVOICE = "market_invoice", "Auction, CARD or balancing account invoice"
    CONFIDENTIAL = "confidential", "Data whose confidentiality has expired"


class DisputeStatus(models.TextChoices):
    NOT_STARTED = "not_started", "Not Started"
    OPEN = "open"
    REJECTED = "rejected"
    WITHDRAWN = "withdrawn"
    ADR = "adr", "ADR"
    CLOSED = "closed"


class Resolution(models.TextChoices):
    DENIED = "denied"
    GRANTED = "granted"
    EXCEPTIONS = "granted_with_exceptions", "Granted with Exceptions"


class Dispute(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="disputes", db_index=False)
    number = KeyField("tracking ID", max_length=80)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="disputes", db_index=False)
    reference = KeyField(max_length=200, help_text="The filer's own.")
    filed = models.DateField()

    type = models.CharField(max_length=16, choices=DisputeType)
    contact_name = models.CharField(max_length=200, blank=True)
    contact_details = models.CharField(max_length=200, blank=True)
    stream = models.CharField(max_length=3, choices=STREAMS, blank=True)
    first_day = models.DateField(null=True, blank=True)
    last_day = models.DateField(null=True, blank=True)
    invoice = models.ForeignKey(Invoice, models.PROTECT, null=True, blank=True, related_name="disputes")
    released = models.DateField(null=True, blank=True, help_text="When the confidential data came out.")
    charge_type = KeyField(max_length=64, blank=True)
    period = models.CharField("time period", max_length=200, blank=True)
    amount = MoneyField(null=True, blank=True, help_text="The correction sought. Negative lowers the bill.")
    reasons = models.TextField(blank=True)

    status = models.CharField(max_length=12, choices=DisputeStatus)
    file_by = models.DateField(null=True, blank=True, help_text="The last day on which it was timely.")
    rejection = models.TextField(blank=True)
    incomplete = models.BooleanField(default=False, help_text="It opens if it is completed in time.")
    data_due = models.DateField(null=True, blank=True, help_text="With no answer by then, it is denied.")
    resolution = models.CharField(max_length=24, choices=Resolution, blank=True)
    resolved = models.DateField(null=True, blank=True)
    granted = MoneyField(default=ZERO)
    answer_by = models.DateField(null=True, blank=True, help_text="Silence then accepts the exceptions.")
    exceptions_rejected = models.BooleanField(default=False)
    closes_on = models.DateField(
        null=True, blank=True, help_text="Or later, once all that was granted has been invoiced."
    )
    ended = models.DateField(null=True, blank=True, help_text="When it was rejected, withdrawn or closed.")

    class Meta:
        constraints = [
            models.UniqueConstraint("market", "number", name="dispute_number_once"),
            models.UniqueConstraint("participant", "reference", name="dispute_once"),
        ]
        indexes = [models.Index("market", condition=LIVE, name="dispute_live")]
        triggers = [
            pgtrigger.ReadOnly(
                name="frozen", fields=["market", "number", "participant", "reference", "filed"]
            ),
            pgtrigger.Protect(name="no_delete", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="closed_for_good",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__status="closed"),
            ),
            audited(),
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def is_undecided(self) -> bool:
        """Whether it waits for the staff: at first, and again once exceptions have been rejected."""
        return self.status in (DisputeStatus.NOT_STARTED, DisputeStatus.OPEN) and not self.closes_on


class DisputedDay(models.Model):
    """An operating day of a dispute, with the statement that was its latest when the dispute was taken."""

    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="days", db_index=False)
    operating_day = models.DateField()
    statement = models.ForeignKey(Statement, models.PROTECT, related_name="disputed_days")
    change = MoneyField(
        null=True, blank=True, help_text="Where only its change can be disputed: the most to be recovered."
    )

    class Meta:
        constraints = [models.UniqueConstraint("dispute", "operating_day", name="disputed_day_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.dispute}, {self.operating_day}"


class DisputeEvent(models.Model):
    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="events")
    date = models.DateField()
    what = models.CharField(max_length=64)
    note = models.TextField(blank=True)
    by = models.CharField(max_length=320, blank=True, help_text="Empty for the command line or a deadline.")

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.dispute}: {self.what}"


class Evidence(models.Model):
    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="evidence", db_index=False)
    date = models.DateField()
    name = models.CharField(max_length=255)
    note = models.TextField(blank=True)
    size = models.PositiveIntegerField()
    sha256 = models.CharField("SHA-256", max_length=64)
    content = models.BinaryField()

    class Meta:
        verbose_name = "dispute file"
        constraints = [models.UniqueConstraint("dispute", "sha256", name="evidence_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return self.name


class Remedy(models.Model):
    """What a grant corrects on one operating day, or on the disputed invoice, and what carries that."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="remedies", db_index=False)
    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="remedies")
    day = models.ForeignKey(DisputedDay, models.PROTECT, null=True, blank=True, related_name="remedies")
    date = models.DateField(help_text="When it was granted.")
    amount = MoneyField()
    from_adr = models.BooleanField("from ADR", default=False)
    lands_on = models.CharField(max_length=12, choices=SettlementRun, blank=True)
    known_through = models.BigIntegerField(default=0, help_text="The day's last statement on file by then.")
    readings = models.TextField("corrected readings", blank=True, default="")
    inputs = models.JSONField(default=dict, help_text="What a computed run must read to carry it.")
    statement = models.ForeignKey(Statement, models.PROTECT, null=True, blank=True, related_name="remedies")
    charge = models.ForeignKey(
        MiscellaneousCharge,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="remedies",
        verbose_name="miscellaneous invoice",
    )
    invoice = models.ForeignKey(Invoice, models.PROTECT, null=True, blank=True, related_name="remedies")

    class Meta:
        verbose_name = "dispute remedy"
        verbose_name_plural = "dispute remedies"
        indexes = [models.Index("market", condition=Q(invoice=None), name="remedy_unbilled")]
        triggers = frozen_except("inputs", "statement", "charge", "invoice")

    def __str__(self) -> str:
        return f"Remedy of {self.day or self.dispute}"
