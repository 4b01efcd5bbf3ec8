"""What deration and the monthly distributions read."""

from django.db import models

from crr.congestion.rules.resources import CATEGORIES
from settlements.billing.models import Item
from settlements.markets.models import CODE_LENGTH, Market, Participant
from settlements.markets.models.prices import PackedPrices, Point
from settlements.store import KeyField, frozen_except
from settlements.store.audit import audited


class ConstraintDay(PackedPrices):
    """One version of one of a day's tables. It has a row for each of `keys`, and a column for each point."""

    class Kind(models.TextChoices):
        SHADOW_PRICES = "shadow_prices", "Shadow prices"
        DERATION_FACTORS = "deration_factors", "Deration factors"
        SHIFT_FACTORS = "shift_factors", "Shift factors"

    market = models.ForeignKey(Market, models.PROTECT, related_name="constraint_days")
    kind = models.CharField(max_length=16, choices=Kind)
    day = models.DateField()
    version = models.PositiveIntegerField()
    current = models.BooleanField(default=True)
    keys = models.JSONField(help_text="Each row's hour, as its place in the day, and its constraint.")
    origin = models.CharField("file", max_length=255, blank=True)
    recorded = models.DateField(help_text="The business date on which it arrived.")

    class Meta:
        verbose_name = "day of constraints"
        verbose_name_plural = "days of constraints"
        constraints = [
            models.UniqueConstraint(
                "market", "day", "kind", condition=models.Q(current=True), name="one_current_constraint_day"
            )
        ]
        triggers = frozen_except("current")

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.day}, version {self.version}"


class FuelPrice(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="fuel_prices", db_index=False)
    day = models.DateField()
    price = models.DecimalField(max_digits=10, decimal_places=5, help_text="In $/MMBtu.")

    class Meta:
        verbose_name = "fuel index price"
        constraints = [models.UniqueConstraint("market", "day", name="fuel_price_once")]
        triggers = [audited()]

    def __str__(self) -> str:
        return f"The fuel index price of {self.day}"


class NodeResource(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="node_resources")
    point = models.ForeignKey(Point, models.PROTECT, related_name="+", db_index=False)
    resource = KeyField(max_length=CODE_LENGTH)
    category = models.CharField(max_length=24, choices=[(key, one.label) for key, one in CATEGORIES.items()])
    start = models.DateField("first day", null=True, blank=True)
    end = models.DateField("last day", null=True, blank=True)
    minimum = models.DecimalField(
        max_digits=16, decimal_places=6, null=True, blank=True, help_text="A must-run unit's low offer."
    )
    maximum = models.DecimalField(
        max_digits=16, decimal_places=6, null=True, blank=True, help_text="A must-run unit's high offer."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["point", "resource", "start"], nulls_distinct=False, name="node_resource_once"
            )
        ]
        triggers = [audited()]

    def __str__(self) -> str:
        return f"{self.resource} at {self.point}"


class PointZone(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="point_zones")
    point = models.OneToOneField(Point, models.PROTECT, related_name="+")
    zone = KeyField(max_length=CODE_LENGTH, help_text="Its congestion management zone of 2003.")

    class Meta:
        triggers = [audited()]

    def __str__(self) -> str:
        return f"{self.point} in {self.zone}"


class PreAssigned(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="pre_assigned", db_index=False)
    reference = KeyField("CRR ID", max_length=CODE_LENGTH)
    owner = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    with_refund = models.BooleanField(default=False, help_text="It settles only on the MW that are used.")
    price = models.DecimalField(max_digits=16, decimal_places=6, help_text="What its holder pays, in $/MWh.")
    bill_on = models.DateField(null=True, blank=True, help_text="Empty if it was paid for elsewhere.")
    item = models.OneToOneField(
        Item, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="invoice line"
    )

    class Meta:
        verbose_name = "pre-assigned CRR"
        constraints = [models.UniqueConstraint("market", "reference", name="pre_assigned_once")]
        triggers = [audited()]

    def __str__(self) -> str:
        return f"Pre-assigned CRR {self.reference}"


class Pool(models.Model):
    """A month's figure that these books cannot work out."""

    class Name(models.TextChoices):
        CRRZREV = "CRRZREV", "Zonal auction revenue"
        CRRNZREV = "CRRNZREV", "Non-zonal auction revenue"
        CRRSAMTTOT = "CRRSAMTTOT", "All shortfall charges"
        CRRRAMTTOT = "CRRRAMTTOT", "All refunds"
        LACRRAMTTOT = "LACRRAMTTOT", "Surplus to load"
        MLRS = "MLRS", "Load ratio share"
        MLRSZ = "MLRSZ", "Zonal load ratio share"

    market = models.ForeignKey(Market, models.PROTECT, related_name="crr_pools", db_index=False)
    month = models.DateField()
    name = models.CharField(max_length=12, choices=Name)
    zone = KeyField(max_length=CODE_LENGTH, blank=True)
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, blank=True, related_name="+")
    value = models.DecimalField(max_digits=25, decimal_places=12)

    class Meta:
        verbose_name = "monthly pool or share"
        verbose_name_plural = "monthly pools and shares"
        constraints = [
            models.UniqueConstraint(
                fields=["market", "month", "name", "zone", "participant"],
                nulls_distinct=False,
                name="crr_pool_once",
            )
        ]
        triggers = [audited()]

    def __str__(self) -> str:
        return f"{self.name} of {self.month:%Y-%m} {self.zone}".strip()
