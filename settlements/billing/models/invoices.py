"""What is billed: statements become items, and items gather on invoices."""

from datetime import date
from decimal import Decimal

import pgtrigger
from django.conf import settings
from django.db import models
from django.db.models import F, Q

from settlements.billing import restating
from settlements.kernel.money import ZERO
from settlements.markets.models import Market, Participant
from settlements.store import KeyField, MoneyField, append_only, frozen_except

OPEN = ~Q(paid=F("amount"))  # of invoices
UNBILLED = Q(invoice=None, cancelled=None, settled=None)  # of items


class Stream(models.TextChoices):
    DAM = "DAM", "DAM"
    RTM = "RTM", "RTM"
    AUCTION = "AUCTION"
    UPLIFT = "UPLIFT"
    SETTLEMENT = "SETTLEMENT"
    MONTHLY = "MONTHLY"
    MISC = "MISC"
    CARD = "CARD", "CARD"  # CRR auction revenue, on its way to load
    BALANCING = "BALANCING"  # a month's first CRR balancing account invoice
    REBALANCING = "REBALANCING"  # its true-up, or a resettlement


class Source(models.TextChoices):
    """Where an amount arose, whichever stream of invoices carries it."""

    DAM = "DAM", "DAM"
    RTM = "RTM", "RTM"
    AUCTION = "AUCTION"
    UPLIFT = "UPLIFT"
    PERFORMANCE = "PERFORMANCE"
    INTEREST = "INTEREST"
    FUND = "FUND"
    OPENING = "OPENING"  # the one line of an invoice that was moved in
    MISC = "MISC"
    CARD = "CARD", "CARD"
    BALANCING = "BALANCING"


class SettlementRun(models.TextChoices):
    INITIAL = "initial"
    FINAL = "final"
    TRUE_UP = "true_up", "True-Up"
    RESETTLEMENT = "resettlement"


def _set_once(field: str) -> pgtrigger.Trigger:
    return pgtrigger.Protect(
        name="set_once", operation=pgtrigger.Update, condition=pgtrigger.Q(**{f"old__{field}__isnull": False})
    )


class Cycle(models.Model):
    """All the invoices of one stream and issue date."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="cycles", db_index=False)
    stream = models.CharField(max_length=12, choices=Stream)
    issued = models.DateField()
    due = models.DateField()
    pay_on = models.DateField(help_text="When its creditors are paid.")
    closed = models.BooleanField(default=False, help_text="Its due date has closed.")

    class Meta:
        constraints = [models.UniqueConstraint("market", "stream", "issued", name="cycle_once")]
        indexes = [models.Index("market", "due", condition=Q(closed=False), name="cycle_open")]
        triggers = frozen_except("closed")

    def __str__(self) -> str:
        return f"{self.stream} {self.issued}"


class InvoiceCounter(models.Model):
    """Unlike a sequence, this leaves no gap when a transaction rolls back."""

    market = models.OneToOneField(Market, models.PROTECT, related_name="invoice_counter")
    last = models.PositiveBigIntegerField(default=0)
    skipped = models.PositiveBigIntegerField(
        default=0, db_default=0, help_text="The numbers that were used before the books began."
    )

    def __str__(self) -> str:
        return f"{self.last} invoices"


class Invoice(models.Model):
    """Nothing that it says ever changes; `paid` and `withheld` follow what happens to it."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="invoices", db_index=False)
    number = KeyField(max_length=64)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="invoices", db_index=False)
    cycle = models.ForeignKey(Cycle, models.PROTECT, related_name="invoices", db_index=False)
    stream = models.CharField(max_length=12, choices=Stream)
    issued = models.DateField()
    due = models.DateField()
    amount = MoneyField(help_text="Positive if owed to the operator.")
    participant_name = models.CharField(max_length=200, blank=True)
    counter_party_code = KeyField(max_length=64)
    counter_party_name = models.CharField(max_length=200, blank=True)
    moved_in = models.BooleanField(default=False, db_default=False, help_text="It was issued elsewhere.")

    paid = MoneyField(default=ZERO, help_text="From any source, signed like the amount.")
    withheld = MoneyField(default=ZERO, help_text="What the operator owes on it but is short of.")

    class Meta:
        constraints = [
            models.UniqueConstraint("market", "number", name="invoice_number_once"),
            models.UniqueConstraint("cycle", "participant", name="invoice_once_a_cycle"),
            models.CheckConstraint(
                condition=Q(paid__gte=0, paid__lte=F("amount"), withheld=0)
                | Q(paid__lte=0, withheld__gte=0, withheld__lte=F("paid") - F("amount")),
                name="invoice_never_overpaid",
            ),
        ]
        indexes = [
            models.Index("participant", "issued", name="invoice_by_participant"),
            models.Index("participant", "stream", "issued", name="invoice_by_stream"),
            models.Index("market", "participant", condition=OPEN, name="invoice_open"),
        ]
        triggers = frozen_except("paid", "withheld")

    def __str__(self) -> str:
        return self.number

    @property
    def outstanding(self) -> Decimal:
        return self.amount - self.paid

    @property
    def payable(self) -> Decimal:
        """What the operator can pay on it now, as a positive amount."""
        return max(ZERO, -self.outstanding - self.withheld)


class Item(models.Model):
    """An amount to bill. Once it has an invoice, it is a line of that invoice."""

    STATEMENT = "statement"

    market = models.ForeignKey(Market, models.PROTECT, related_name="items", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="items", db_index=False)
    source = models.CharField(max_length=12, choices=Source)
    kind = models.CharField(max_length=32, help_text="statement, crr, and so on.")
    run = models.CharField(max_length=12, choices=SettlementRun, blank=True, help_text="A statement's run.")
    operating_day = models.DateField()
    date = models.DateField(help_text="The day from which it counts: an RTM statement's own date.")
    amount = MoneyField()
    description = models.TextField(blank=True)
    account = KeyField(max_length=200, help_text="The account that takes the other side.")
    reference = KeyField(max_length=255, blank=True)
    explanation = models.JSONField(null=True, blank=True)
    stream = models.CharField(max_length=12, choices=Stream)
    bill_on = models.DateField(help_text="It goes on its stream's first invoice from this day on.")
    invoice = models.ForeignKey(Invoice, models.PROTECT, null=True, blank=True, related_name="items")
    cancelled = models.DateField(
        null=True, blank=True, help_text="When it was replaced or cancelled. It is never invoiced."
    )
    settled = models.DateField(
        null=True,
        blank=True,
        help_text="The date of the invoice that had it elsewhere. It is not billed here.",
    )
    corrects = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="differences",
        db_index=False,
        help_text="The line that invoiced an earlier version of the same statement.",
    )

    class Meta:
        verbose_name = "invoice line"
        constraints = [
            models.UniqueConstraint("market", "reference", condition=~Q(reference=""), name="item_once"),
            models.CheckConstraint(
                condition=Q(invoice=None) | Q(cancelled=None), name="item_billed_or_cancelled"
            ),
            models.CheckConstraint(
                condition=Q(invoice=None) | Q(settled=None), name="item_billed_or_settled"
            ),
        ]
        indexes = [
            models.Index("participant", "operating_day", name="item_by_participant"),
            models.Index("market", "bill_on", condition=Q(invoice=None, settled=None), name="item_unbilled"),
            models.Index("participant", "settled", condition=Q(settled__isnull=False), name="item_settled"),
            models.Index("corrects", condition=Q(corrects__isnull=False), name="item_correcting"),
            models.Index("market", "invoice", condition=Q(source="FUND"), name="item_for_the_fund"),
        ]
        triggers = [
            *frozen_except("invoice", "cancelled", "settled"),
            _set_once("invoice"),
            pgtrigger.Protect(
                name="stays_cancelled",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__cancelled__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return self.description or f"{self.kind} {self.operating_day}"


class Statement(models.Model):
    """A participant's net for one stream and operating day, as one upstream run gives it."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="statements", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="statements", db_index=False)
    stream = models.CharField(max_length=3, choices=[("DAM", "DAM"), ("RTM", "RTM")])
    operating_day = models.DateField()
    run = models.CharField(max_length=12, choices=SettlementRun, default=SettlementRun.INITIAL)
    version = models.PositiveIntegerField(default=1, db_default=1, help_text="A higher one replaces it.")
    amount = MoneyField(help_text="The day's whole total, not the change since the run before.")
    item = models.OneToOneField(Item, models.PROTECT, null=True, blank=True, related_name="statement")
    issued = models.DateField(
        null=True, blank=True, help_text="The day from which a new version or a resettlement holds."
    )
    reason = models.TextField(blank=True, default="", db_default="")
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    settled = models.BooleanField(
        default=False, db_default=False, help_text="It was invoiced elsewhere, and is never billed here."
    )
    invoiced = models.DateField(
        null=True, blank=True, help_text="When it was invoiced elsewhere, if not as the calendar says."
    )
    sequence = models.PositiveIntegerField(
        null=True, blank=True, help_text="Its place among its day's statements, as earlier books took them."
    )
    follows = models.CharField(
        max_length=12,
        choices=SettlementRun,
        blank=True,
        default="",
        db_default="",
        help_text="The scheduled run that a resettlement came after.",
    )
    cancelled = models.DateField(
        null=True, blank=True, help_text="When it was replaced or withdrawn, if before it was invoiced."
    )
    withdrawn = models.DateField(null=True, blank=True, help_text="When its import was undone.")
    # Its own id once it is withdrawn, which frees its version for the right statement.
    withdrawal = models.BigIntegerField(default=0, db_default=0, editable=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["participant", "operating_day", "stream", "run", "version", "withdrawal"],
                name="statement_once",
            )
        ]
        indexes = [
            models.Index(
                "market", "operating_day", condition=Q(item=None, cancelled=None), name="statement_pending"
            ),
            models.Index("market", condition=Q(run="resettlement"), name="statement_resettling"),
        ]
        triggers = [
            *frozen_except("item", "follows", "cancelled", "withdrawn", "withdrawal", "settled", "invoiced"),
            pgtrigger.Trigger(
                name="keeps_its_item",
                when=pgtrigger.Before,
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__item__isnull=False, old__item__df=pgtrigger.F("new__item")),
                func="""
                    IF (SELECT cancelled FROM billing_item WHERE id = OLD.item_id) IS NULL THEN
                        RAISE EXCEPTION 'Cannot update rows from % table', TG_TABLE_NAME;
                    END IF;
                    RETURN NEW;
                """,
            ),
        ]

    def __str__(self) -> str:
        name = f"The {self.run} {self.stream} statement of {self.participant} for {self.operating_day}"
        return f"{name} (version {self.version})" if self.version > 1 else name

    @property
    def day_key(self) -> tuple[int, str, date]:
        return self.participant_id, self.stream, self.operating_day

    @property
    def rank(self) -> restating.Rank:
        return restating.rank(self.run, self.version, self.follows)

    @property
    def invoice(self) -> Invoice | None:
        return self.item.invoice if self.item else None

    def same_day(self) -> models.QuerySet["Statement"]:
        """Every run and version of its participant, stream and operating day that is not withdrawn."""
        day = {"participant": self.participant_id, "stream": self.stream, "operating_day": self.operating_day}
        return Statement.objects.filter(**day, withdrawn=None)

    def replaces(self) -> "Statement | None":
        return self.same_day().filter(run=self.run, version__lt=self.version).order_by("version").last()

    def replaced_by(self) -> "Statement | None":
        return self.same_day().filter(run=self.run, version__gt=self.version).order_by("version").first()


class StatementLine(models.Model):
    """One charge type's part of a statement. A statement given only as a total has none."""

    statement = models.ForeignKey(Statement, models.PROTECT, related_name="lines", db_index=False)
    charge_type = KeyField(max_length=64)
    amount = MoneyField(help_text="The day's whole total for this charge type.")

    class Meta:
        constraints = [models.UniqueConstraint("statement", "charge_type", name="statement_line_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return self.charge_type


# The first release's name.
Run = SettlementRun
