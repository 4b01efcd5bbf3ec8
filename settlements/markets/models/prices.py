"""Settlement points and their prices, which energy and CRRs both need."""

from django.db import models

from settlements.markets.models.markets import CODE_LENGTH, Market
from settlements.store import KeyField, append_only, frozen_except
from settlements.store.audit import audited

# Tables, migrations, permissions and admin addresses go by this label, so stored books need it kept.
APP_LABEL = "crr"


class Point(models.Model):
    """A settlement point, a flowgate, or a meter that has a price of its own."""

    class Kind(models.TextChoices):
        POINT = "point", "Settlement point"
        FLOWGATE = "flowgate", "Flowgate"
        METER = "meter", "Meter"

    market = models.ForeignKey(Market, models.PROTECT, related_name="points", db_index=False)
    kind = models.CharField(max_length=10, choices=Kind)
    code = KeyField(max_length=CODE_LENGTH)
    number = models.PositiveIntegerField(help_text="Its place in arrays, counted from 0 for each kind.")

    class Meta:
        app_label = APP_LABEL
        constraints = [
            models.UniqueConstraint("market", "kind", "code", name="point_code_once"),
            models.UniqueConstraint("market", "kind", "number", name="point_number_once"),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return self.code


class PointType(models.Model):
    """A point's type. The latest that was set by hand holds, or else the latest from a price file."""

    class Type(models.TextChoices):
        RN = "RN", "Resource node"
        PCCRN = "PCCRN", "Physical combined-cycle node"
        LCCRN = "LCCRN", "Logical combined-cycle node"
        PUN = "PUN", "Private use network node"
        LZ = "LZ", "Load zone"
        LZ_DC = "LZ_DC", "DC tie"
        HU = "HU", "Hub"
        SH = "SH", "Bus average hub"
        AH = "AH", "Average hub"

    market = models.ForeignKey(Market, models.PROTECT, related_name="point_types")
    point = models.ForeignKey(Point, models.PROTECT, related_name="types", db_index=False)
    type = models.CharField(max_length=10, choices=Type)
    by_hand = models.BooleanField("set by hand")
    origin = models.CharField("file", max_length=255, blank=True)
    recorded = models.DateField(help_text="The business date on which it arrived.")

    class Meta:
        app_label = APP_LABEL
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.point}: {self.get_type_display()}"


class PackedPrices(models.Model):
    """A table of prices, period by point, as little-endian integers."""

    points = models.BinaryField()
    values = models.BinaryField()
    places = models.PositiveSmallIntegerField(help_text="Decimal places of the stored integers.")
    width = models.PositiveSmallIntegerField(help_text="Bytes in each of them.")
    checksum = models.PositiveBigIntegerField()
    count = models.PositiveIntegerField("prices")

    class Meta:
        abstract = True


class PriceDay(PackedPrices):
    """One version of a day's prices. A correction adds the next version, and the earlier ones stay."""

    class Kind(models.TextChoices):
        DAM = "dam", "DAM"
        REAL_TIME = "real_time", "Real-time"
        FLOWGATE = "flowgate", "Flowgate"
        DAM_FIRST = "dam_first", "First-posted DAM"
        WEIGHTED = "weighted", "Energy-weighted real-time"
        METER = "meter", "Meter"
        STORAGE_METER = "meter_esr", "Storage meter"
        DAM_RESERVES = "dam_as", "DAM ancillary service"
        REAL_TIME_RESERVES = "rt_as", "Real-time ancillary service"

    market = models.ForeignKey(Market, models.PROTECT, related_name="price_days")
    kind = models.CharField(max_length=10, choices=Kind)
    day = models.DateField()
    version = models.PositiveIntegerField()
    current = models.BooleanField(default=True)
    corrected = models.PositiveIntegerField(help_text="Prices that differ from the version before.")
    origin = models.CharField("file", max_length=255, blank=True)
    recorded = models.DateField(help_text="The business date on which it arrived.")

    class Meta:
        app_label = APP_LABEL
        verbose_name = "day of prices"
        verbose_name_plural = "days of prices"
        constraints = [
            models.UniqueConstraint(
                "market", "kind", "day", condition=models.Q(current=True), name="one_current_price_day"
            )
        ]
        triggers = frozen_except("current")

    def __str__(self) -> str:
        return f"{self.get_kind_display()} prices of {self.day}, version {self.version}"


class PriceCorrection(models.Model):
    """One row of the operator's correction file. Of those for one price, the latest counts."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="price_corrections", db_index=False)
    kind = models.CharField(max_length=10, choices=PriceDay.Kind)
    day = models.DateField()
    period = models.PositiveSmallIntegerField(help_text="The hour's or interval's place in its day, from 0.")
    hour_ending = models.PositiveSmallIntegerField()
    repeated_hour = models.BooleanField()
    interval = models.PositiveSmallIntegerField(null=True, blank=True)
    point = models.ForeignKey(Point, models.PROTECT, related_name="+", db_index=False)
    original = models.DecimalField(max_digits=16, decimal_places=6, help_text="In $/MWh.")
    corrected = models.DecimalField(max_digits=16, decimal_places=6, help_text="In $/MWh.")
    time = models.DateTimeField("correction time")
    origin = models.CharField("file", max_length=255, blank=True)
    recorded = models.DateField(help_text="The business date on which it arrived.")

    class Meta:
        app_label = APP_LABEL
        constraints = [
            models.UniqueConstraint(
                "market", "kind", "day", "point", "period", "time", name="price_correction_once"
            )
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Correction of {self.point} on {self.day}, hour ending {self.hour_ending}"


class DamOutage(models.Model):
    """Staff's record that the DAM did not run, so that the day's CRRs settle on real-time prices."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="dam_outages", db_index=False)
    day = models.DateField()
    reason = models.TextField(blank=True)
    withdrawn = models.BooleanField(default=False, help_text="It was recorded by mistake.")

    class Meta:
        app_label = APP_LABEL
        verbose_name = "DAM outage"
        constraints = [
            models.UniqueConstraint("market", "day", condition=models.Q(withdrawn=False), name="outage_once")
        ]
        triggers = [*frozen_except("withdrawn"), audited()]

    def __str__(self) -> str:
        return f"The DAM outage of {self.day}"
