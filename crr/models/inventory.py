from typing import Any

from django.db import models

from crr.rules.blocks import BLOCKS
from crr.rules.book import HEDGES, MONTHLY_STAGE
from settlements.markets.models import CODE_LENGTH, Market, Participant
from settlements.markets.models.prices import Point
from settlements.store import KeyField, append_only, frozen_except
from settlements.store.audit import audited

# For tables that take rows by the million. PostgreSQL checks a foreign key row by row, which would cost
# several times the COPY itself; `gridsettle check` verifies these links instead.
BULK_LINK: dict[str, Any] = {"db_constraint": False, "db_index": False, "related_name": "+"}
INDEXED_LINK: dict[str, Any] = BULK_LINK | {"db_index": True}


class Batch(models.Model):
    """CRRs recorded together: one file's new rows, one auction's results, or one act of a liquidation."""

    class Kind(models.TextChoices):
        AWARDS = "awards", "Auction awards"
        PRICES = "prices", "Auction prices"
        HOLDINGS = "holdings", "Holdings"
        BASE_LOADING = "base_loading", "Base loading"
        TRANSFER = "transfer", "Transfer"
        ENDING = "ending", "Ending"
        VOIDING = "voiding", "Voiding"
        RETURN = "return", "Return"

    market = models.ForeignKey(Market, models.PROTECT, related_name="crr_batches")
    kind = models.CharField(max_length=12, choices=Kind)
    auction = KeyField(max_length=200, blank=True)
    stage = models.PositiveSmallIntegerField(default=MONTHLY_STAGE, help_text="1 for Seq6 to 7 for monthly.")
    origin = models.CharField(max_length=255, blank=True, help_text="The file, or the reason.")
    first = models.DateField("first day")
    last = models.DateField("last day")
    count = models.PositiveIntegerField("rows")
    recorded = models.DateField(help_text="The business date on which it arrived.")
    effective = models.DateField(null=True, blank=True, help_text="It counts from this day; else at once.")
    needs_payment = models.BooleanField(default=False, help_text="Its purchases settle only once paid for.")
    held_for = models.PositiveIntegerField(default=0, help_text="The liquidation that holds its CRRs, or 0.")

    class Meta:
        verbose_name_plural = "batches"
        triggers = [*frozen_except("effective", "needs_payment"), audited()]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.auction or self.origin or self.recorded}"


class BaseLoading(models.Model):
    """What one base loading listed. Its batch has only the rows that were not on file already."""

    batch = models.OneToOneField(Batch, models.PROTECT, related_name="base_loading")
    whole_market = models.BooleanField(help_text="It also ends the CRRs of holders that it does not name.")
    owners = models.JSONField(help_text="The ids of the holders that it names.")
    references = models.TextField(help_text="Its CRR IDs, one a line.")

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.batch)


class Crr(models.Model):
    """A CRR as it was bought or first held, or the sale of one. It never changes: see `Reduction`."""

    class Side(models.TextChoices):
        BUY = "BUY", "Purchase"
        SELL = "SELL", "Sale"

    market = models.ForeignKey(Market, models.PROTECT, **BULK_LINK)
    batch = models.ForeignKey(Batch, models.PROTECT, **BULK_LINK)
    reference = KeyField("CRR ID", max_length=CODE_LENGTH, db_collation="C")
    edition = models.PositiveSmallIntegerField(
        default=0, help_text="0, or the stage of the auction whose base loading restates this CRR's month."
    )
    side = models.CharField(max_length=4, choices=Side)
    original = KeyField(max_length=CODE_LENGTH, blank=True, help_text="The CRR ID that a sale sells.")
    owner = models.ForeignKey(Participant, models.PROTECT, **INDEXED_LINK)
    hedge_type = models.CharField(max_length=3, choices=[(name, name) for name in HEDGES])
    source = models.ForeignKey(Point, models.PROTECT, null=True, blank=True, **BULK_LINK)
    sink = models.ForeignKey(Point, models.PROTECT, null=True, blank=True, **BULK_LINK)
    flowgate = models.ForeignKey(Point, models.PROTECT, null=True, blank=True, **BULK_LINK)
    block = models.CharField(max_length=8, choices=[(name, name) for name in BLOCKS])
    start = models.DateField()
    end = models.DateField()
    mw = models.DecimalField("MW", max_digits=8, decimal_places=1)
    price = models.DecimalField(max_digits=16, decimal_places=6, help_text="In $/MWh.")

    class Meta:
        verbose_name = "CRR"
        constraints = [
            models.UniqueConstraint(fields=["reference", "market", "edition", "start"], name="crr_once"),
            models.CheckConstraint(
                condition=models.Q(mw__gt=0, end__gte=models.F("start")), name="crr_has_mw_and_days"
            ),
        ]
        indexes = [models.Index(fields=["market"], condition=models.Q(side="SELL"), name="crr_sales")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"CRR {self.reference}"


class Pack(models.Model):
    """One owner's rows of a batch once more, as the array that calculations read."""

    batch = models.ForeignKey(Batch, models.PROTECT, related_name="packs", db_index=False)
    owner = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    first = models.DateField()
    last = models.DateField()
    records = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint("batch", "owner", name="pack_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"CRRs of {self.owner} in {self.batch}"


class Reduction(models.Model):
    """MW that come off a CRR for some of its days, from the moment that `batch` counts.

    Negative MW give back what an earlier reduction took.
    """

    class Reason(models.TextChoices):
        SOLD = "sold", "Sold"
        RESTATED = "restated", "Restated by a base loading"
        ENDED = "ended", "Ended by a liquidation"
        OMITTED = "omitted", "Left out of a newer base loading"
        RELISTED = "relisted", "Given back, as a base loading lists it again"
        VOIDED = "voided", "Voided as a mistake"
        INVOICED = "invoiced", "Voided as a mistake, after its award was billed"
        UNSOLD = "unsold", "Given back, as its sale was voided"
        RETURNED = "returned", "Changed as a declaration of default was withdrawn"

    batch = models.ForeignKey(Batch, models.PROTECT, **INDEXED_LINK)
    crr = models.ForeignKey(Crr, models.PROTECT, db_constraint=False, related_name="reductions")
    owner = models.ForeignKey(Participant, models.PROTECT, **INDEXED_LINK)
    reason = models.CharField(max_length=8, choices=Reason)
    cause = models.ForeignKey(Crr, models.PROTECT, null=True, blank=True, **BULK_LINK)
    start = models.DateField()
    end = models.DateField()
    mw = models.DecimalField("MW", max_digits=8, decimal_places=1)

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.mw} MW {self.reason} from {self.start} to {self.end}"


class Ownership(models.Model):
    """A participant has paid for its purchases in a batch."""

    batch = models.ForeignKey(Batch, models.PROTECT, related_name="ownerships", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    date = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint("batch", "participant", name="ownership_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.participant} owns its part of {self.batch}"
