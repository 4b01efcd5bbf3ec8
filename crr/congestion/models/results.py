"""Each day's rent and shortfall charges, and each month's distributions."""

from django.db import models

from settlements.billing.models import SettlementRun
from settlements.kernel.money import ZERO
from settlements.markets.models import CODE_LENGTH, Market, Participant
from settlements.store import KeyField, MoneyField, append_only, frozen_except


class RentDay(models.Model):
    """An operating day's rent against its CRRs, as last worked out."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="rent_days", db_index=False)
    day = models.DateField()
    date = models.DateField("worked out on")
    rent = MoneyField("congestion rent", default=ZERO)
    crr_amounts = MoneyField("CRR amounts", default=ZERO, help_text="Credits and charges, after deration.")
    shortfall = MoneyField(default=ZERO, help_text="Of the hours in which rent fell short.")
    surplus = MoneyField("to the balancing account", default=ZERO, help_text="Of the other hours.")
    note = models.TextField(blank=True)
    hours = models.JSONField(default=list, help_text="The exact figures of each hour.")
    # What it was worked out from. A change in the first also settles its CRRs again.
    terms = models.TextField()
    stamp = models.TextField()

    class Meta:
        verbose_name = "day of congestion rent"
        verbose_name_plural = "days of congestion rent"
        constraints = [models.UniqueConstraint("market", "day", name="rent_day_once")]

    def __str__(self) -> str:
        return f"The congestion rent of {self.day}"


class ShortfallCharge(models.Model):
    """One version of DACRRSAMT for a participant, or a liquidation, and an operating day."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="shortfall_charges", db_index=False)
    operating_day = models.DateField()
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, blank=True, related_name="+")
    held_for = models.PositiveIntegerField(default=0, help_text="The liquidation that it is for, or 0.")
    version = models.PositiveIntegerField()
    current = models.BooleanField(default=True)
    date = models.DateField("charged on")
    amount = MoneyField(help_text="The day's total.")
    difference = MoneyField(help_text="What this version billed.")
    explanation = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["market", "operating_day", "participant", "held_for", "version"],
                nulls_distinct=False,
                name="shortfall_charge_once",
            )
        ]
        triggers = frozen_except("current")

    def __str__(self) -> str:
        return f"The shortfall charge of {self.participant or 'repossessed CRRs'} on {self.operating_day}"


class Distribution(models.Model):
    """One run of a month's balancing account, or of its auction revenue."""

    class Kind(models.TextChoices):
        BALANCING = "BALANCING", "Balancing account"
        CARD = "CARD", "Auction revenue"

    market = models.ForeignKey(Market, models.PROTECT, related_name="distributions", db_index=False)
    kind = models.CharField(max_length=12, choices=Kind)
    month = models.DateField()
    run = models.CharField(max_length=12, choices=SettlementRun)
    version = models.PositiveIntegerField()
    current = models.BooleanField(default=True)
    date = models.DateField("invoiced on")
    income = MoneyField(help_text="Surplus rent and option award fees; or auction revenue.")
    shortfall = MoneyField("shortfall charges", default=ZERO)
    refund = MoneyField("refunded", default=ZERO)
    to_load = MoneyField(help_text="With any part that is kept.")
    kept = MoneyField(default=ZERO, help_text="Load's part that has no shares to go by yet.")
    fund_opening = MoneyField("fund before", default=ZERO)
    fund_closing = MoneyField("fund after", default=ZERO)
    note = models.TextField(blank=True)
    explanation = models.JSONField()
    load = models.JSONField(help_text="The load by which it was shared, which a resettlement keeps.")
    stamp = models.TextField()  # what it was worked out from

    class Meta:
        verbose_name = "monthly distribution"
        constraints = [
            models.UniqueConstraint("market", "kind", "month", "version", name="crr_distribution_once")
        ]
        triggers = frozen_except("current", "stamp")

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.month:%Y-%m}, {self.get_run_display()}"


class Share(models.Model):
    """What one participant, or one liquidation, has of a distribution."""

    class Type(models.TextChoices):
        CRRRAMT = "CRRRAMT", "Refund of shortfall charges"
        LACRRAMT = "LACRRAMT", "Balancing account surplus"
        LACMRZAMT = "LACMRZAMT", "Zonal auction revenue"
        LACMRNZAMT = "LACMRNZAMT", "Non-zonal auction revenue"

    distribution = models.ForeignKey(Distribution, models.PROTECT, related_name="shares")
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, blank=True, related_name="+")
    held_for = models.PositiveIntegerField(default=0, help_text="The liquidation that it is for, or 0.")
    charge_type = models.CharField(max_length=12, choices=Type)
    zone = KeyField(max_length=CODE_LENGTH, blank=True)
    amount = MoneyField(help_text="The month's total. Positive is owed to the operator.")
    difference = MoneyField(help_text="What this run billed.")
    explanation = models.JSONField()

    class Meta:
        verbose_name = "share of a distribution"
        verbose_name_plural = "shares of distributions"
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.get_charge_type_display()} of {self.participant or 'repossessed CRRs'}"
