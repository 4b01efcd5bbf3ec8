from django.db import models

from settlements.markets.models import Market, Participant
from settlements.store import MoneyField, frozen_except


class SettledDay(models.Model):
    """An operating day that had CRRs to settle, and what it had prices for when last settled."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="settled_days", db_index=False)
    day = models.DateField()
    stale = models.BooleanField("to resettle", default=False, help_text="Its prices or CRRs have changed.")
    real_time = models.BooleanField(default=False, help_text="It settled on real-time prices.")
    unpriced_crrs = models.PositiveIntegerField("unpriced CRRs", default=0)
    priced_points = models.BinaryField(default=b"")
    priced_flowgates = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint("market", "day", name="settled_day_once")]

    def __str__(self) -> str:
        return f"CRR settlement of {self.day}"


class Settlement(models.Model):
    """One version of what a participant's CRRs, or a liquidation's, came to on an operating day."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="crr_settlements", db_index=False)
    operating_day = models.DateField()
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, blank=True, related_name="+")
    held_for = models.PositiveIntegerField(default=0, help_text="The liquidation that it is for, or 0.")
    version = models.PositiveIntegerField()
    current = models.BooleanField(default=True)
    date = models.DateField("settled on")
    amount = MoneyField(help_text="The day's total. Positive is owed to the operator.")
    difference = MoneyField(help_text="What this version billed.")
    crrs = models.PositiveIntegerField("CRRs")
    unpriced_crrs = models.PositiveIntegerField("unpriced CRRs")
    explanation = models.JSONField()
    stream = models.CharField(
        "statement", max_length=3, default="DAM", db_default="DAM", help_text="The one that carries it."
    )
    # Kept only for a day that has congestion inputs.
    by_type = models.JSONField("by charge type", null=True, blank=True)
    hours = models.JSONField(
        null=True, blank=True, help_text="Its credits and charges in each hour, exactly, in 1 ÷ unit dollars."
    )

    class Meta:
        verbose_name = "CRR settlement"
        constraints = [
            models.UniqueConstraint(
                fields=["market", "operating_day", "participant", "held_for", "version"],
                nulls_distinct=False,
                name="crr_settlement_once",
            )
        ]
        triggers = frozen_except("current")

    def __str__(self) -> str:
        return f"CRRs of {self.participant or f'liquidation {self.held_for}'} on {self.operating_day}"
