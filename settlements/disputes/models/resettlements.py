"""Resettlement with no dispute: errors that staff find, held price corrections, and the market's notices."""

from django.db import models

from settlements.billing.models import Statement
from settlements.disputes.models.disputes import STREAMS
from settlements.markets.models import Market, Participant, PriceDay
from settlements.store import KeyField, MoneyField, append_only, frozen_except
from settlements.store.audit import audited


class StatementError(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="statement_errors", db_index=False)
    reference = KeyField(max_length=200, help_text="Of the error, which may touch many statements.")
    statement = models.ForeignKey(Statement, models.PROTECT, related_name="errors")
    charge_type = KeyField(max_length=64, blank=True)
    amount = MoneyField(help_text="The right amount less the stated one.")
    reason = models.TextField(help_text="It goes in the market's notice.")
    unbalanced = models.BooleanField(default=False, help_text="It leaves the operator out of balance.")
    found = models.DateField()
    withdrawn = models.DateField(null=True, blank=True)
    trigger = models.CharField(max_length=16, blank=True, help_text="The test by which it was resettled.")
    resettlement = models.ForeignKey(
        Statement, models.PROTECT, null=True, blank=True, related_name="errors_corrected"
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["market", "reference", "statement", "charge_type"], name="statement_error_once"
            )
        ]
        triggers = frozen_except("withdrawn", "trigger", "resettlement")

    def __str__(self) -> str:
        return f"Error {self.reference}"


class ReadingError(models.Model):
    """A wrong determinant. What it does to each statement is worked out when that is asked."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="reading_errors")
    reference = KeyField(max_length=200, help_text="Of the error, which may touch many readings.")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+", db_index=False)
    operating_day = models.DateField()
    reading = models.TextField("right reading", help_text="Its name, its hour and interval, and its value.")
    reason = models.TextField(help_text="It goes in the market's notice.")
    found = models.DateField()
    withdrawn = models.DateField(null=True, blank=True)
    trigger = models.CharField(max_length=16, blank=True, help_text="The test by which it was resettled.")
    resettled = models.DateField(null=True, blank=True)
    batch = models.ForeignKey(
        "energy.DeterminantBatch",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="correction",
    )

    class Meta:
        verbose_name = "determinant error"
        triggers = frozen_except("withdrawn", "trigger", "resettled", "batch")

    def __str__(self) -> str:
        return f"Error {self.reference}"


class HeldPrices(models.Model):
    """A correction to one day's final prices, which does not apply until an approval is recorded."""

    class HoldStatus(models.TextChoices):
        HELD = "held"
        APPROVED = "approved"
        DECLINED = "declined"

    market = models.ForeignKey(Market, models.PROTECT, related_name="held_prices", db_index=False)
    kind = models.CharField(max_length=10, choices=PriceDay.Kind)
    day = models.DateField()
    origin = models.CharField("file", max_length=255, blank=True)
    received = models.DateField()
    digest = models.CharField(max_length=64)
    prices = models.JSONField()
    count = models.PositiveIntegerField("prices")
    impacts = models.JSONField(help_text="By Counter-Party, as the books stood when it came.")
    for_board = models.BooleanField(help_text="Some Counter-Party's impact passes a test of the Board's.")
    notice_by = models.DateField(help_text="After this day only the regulator or ADR can order it.")
    status = models.CharField(max_length=8, choices=HoldStatus, default=HoldStatus.HELD)
    authority = models.CharField(max_length=16, blank=True)
    decided = models.DateField(null=True, blank=True)
    note = models.TextField(blank=True)

    class Meta:
        verbose_name = "held price correction"
        constraints = [models.UniqueConstraint("market", "kind", "day", "digest", name="held_prices_once")]
        triggers = [*frozen_except("status", "authority", "decided", "note"), audited()]

    def __str__(self) -> str:
        return f"The correction of the {self.get_kind_display()} prices of {self.day}"


class MarketNotice(models.Model):
    """The resettlements of one stream that one day's invoices carried. It names no participant."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="market_notices", db_index=False)
    date = models.DateField()
    stream = models.CharField(max_length=3, choices=STREAMS)
    reason = models.TextField()
    operating_days = models.JSONField()
    totals = models.JSONField(help_text="What was billed, by charge type.")

    class Meta:
        verbose_name = "resettlement notice"
        constraints = [models.UniqueConstraint("market", "date", "stream", name="market_notice_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.stream} resettlement notice of {self.date}"
