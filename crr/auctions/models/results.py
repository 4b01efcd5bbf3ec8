"""What comes out of an auction: the clearing, each bid's result, and what is owed for the awards."""

from django.db import models

from crr.auctions.models.bidding import Bid
from crr.auctions.models.calendar import Auction
from crr.models import Batch
from crr.models.inventory import BULK_LINK
from crr.rules.blocks import BLOCKS
from settlements.billing.models import Item
from settlements.kernel.money import ZERO
from settlements.markets.models import Participant
from settlements.store import KeyField, MoneyField, append_only, frozen_except


class ClearingRun(models.Model):
    """One attempt to clear an auction, on a copy of its inputs that nothing later can change."""

    class Status(models.TextChoices):
        QUEUED = "queued"
        SOLVED = "solved"
        FAILED = "failed"
        POSTED = "posted"
        SUPERSEDED = "superseded"

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="runs")
    date = models.DateField(help_text="The business date on which its inputs were taken.")
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    message = models.TextField(blank=True, help_text="Why it awarded nothing.")
    bids = models.PositiveIntegerField(help_text="Bids and offers given to the solver.")
    seconds = models.FloatField(null=True, blank=True)
    solver_seconds = models.FloatField(null=True, blank=True, help_text="The part spent inside HiGHS.")
    explanation = models.JSONField(null=True, blank=True)
    after = models.JSONField(
        default=list,
        blank=True,
        help_text="Clearings for its months that had yet to post. Their awards count.",
    )
    inputs = models.BinaryField()
    outcome = models.BinaryField(default=b"")

    class Meta:
        triggers = frozen_except("status", "message", "seconds", "solver_seconds", "explanation", "outcome")

    def __str__(self) -> str:
        return f"Clearing of {self.auction} on {self.date}"


class BidResult(models.Model):
    bid = models.OneToOneField(Bid, models.PROTECT, related_name="result", db_constraint=False)
    run = models.ForeignKey(ClearingRun, models.PROTECT, **BULK_LINK)
    mw = models.DecimalField("MW awarded", max_digits=8, decimal_places=1)
    price = models.DecimalField(
        "clearing price", max_digits=16, decimal_places=6, null=True, blank=True, help_text="In $/MWh."
    )
    note = models.TextField(blank=True, help_text="Why it was left out or held back, other than its price.")

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return f"The result of {self.bid}"


class BindingConstraint(models.Model):
    """A constraint that has a price in an auction cleared here."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="binding_constraints")
    name = KeyField(max_length=200)
    month = models.DateField()
    tou = models.CharField("block", max_length=8, choices=[(name, name) for name in BLOCKS])
    direction = models.CharField(max_length=7, choices=[("forward", "forward"), ("reverse", "reverse")])
    flow = models.FloatField(help_text="MW of outstanding CRRs and awards together.")
    limit = models.FloatField(help_text="The MW on offer, raised where the constraint was oversold.")
    shadow_price = models.FloatField(help_text="In $/MWh.")

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.name} in {self.month:%Y-%m} {self.tou}"


class Posting(models.Model):
    """A batch of awards or prices that belongs to an auction on the calendar."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="postings")
    batch = models.OneToOneField(Batch, models.PROTECT, related_name="auction_posting")
    posted_on = models.DateField(null=True, blank=True)

    class Meta:
        triggers = frozen_except("posted_on")

    def __str__(self) -> str:
        return f"{self.batch} in {self.auction}"


class AwardBill(models.Model):
    """What one participant bought and sold in one batch of awards, and whether it has paid."""

    class Status(models.TextChoices):
        UNPAID = "unpaid"
        OWNED = "owned"
        FORFEITED = "forfeited"

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="bills")
    batch = models.ForeignKey(Batch, models.PROTECT, related_name="+", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="award_bills")
    purchases = MoneyField(help_text="What the purchases cost.")
    amount = MoneyField(help_text="Purchases less sales, plus the option award fee.")
    option_fee = MoneyField("option award fee", default=ZERO, help_text="On invoice lines of its own.")
    item = models.OneToOneField(Item, models.PROTECT, related_name="award_bill", verbose_name="invoice line")
    status = models.CharField(max_length=10, choices=Status, default=Status.UNPAID)
    decided_on = models.DateField(null=True, blank=True, help_text="When it was paid for, or forfeited.")

    class Meta:
        constraints = [models.UniqueConstraint("batch", "participant", name="award_bill_once")]
        indexes = [models.Index("auction", condition=models.Q(status="unpaid"), name="award_bill_unpaid")]
        triggers = frozen_except("status", "decided_on")

    def __str__(self) -> str:
        return f"The awards of {self.participant} in {self.auction}"
