"""Bill determinants as they arrived. Nothing is edited: a correction is a later batch."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from settlements.energy.rules.catalog import CATALOG
from settlements.markets.models import Market, MarketTotal, Participant
from settlements.store import KeyField, append_only, frozen_except


class DeterminantBatch(models.Model):
    """What one file, or one correction, gave for one operating day, run and version."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="determinant_batches", db_index=False)
    day = models.DateField("operating day")
    run = models.CharField(max_length=12, choices=MarketTotal.Run)
    version = models.PositiveIntegerField()
    rank = models.PositiveSmallIntegerField(help_text="Batches lie in order of rank, version and arrival.")
    origin = models.CharField("file", max_length=255, blank=True)
    sheets = ArrayField(models.TextField(), default=list, blank=True)
    count = models.PositiveIntegerField("values")
    recorded = models.DateField(help_text="The business date on which it arrived.")
    withdrawn = models.BooleanField(default=False, help_text="Its import was undone.")

    class Meta:
        verbose_name = "batch of determinants"
        verbose_name_plural = "batches of determinants"
        indexes = [models.Index("market", "day", name="determinant_batch_by_day")]
        triggers = frozen_except("withdrawn")

    def __str__(self) -> str:
        return f"Determinants of {self.day}, {self.get_run_display().lower()} version {self.version}"


class Determinant(models.Model):
    """One participant's values of one name in one batch. `rules.packing` has the format."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="determinants", db_index=False)
    batch = models.ForeignKey(DeterminantBatch, models.PROTECT, related_name="determinants", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="determinants")
    name = KeyField(max_length=32)
    count = models.PositiveIntegerField("values")
    scale = models.PositiveIntegerField(help_text="Millionths in one unit of the packed values.")
    points = models.BinaryField(help_text="Each row's point and sink, as little-endian 32-bit numbers.")
    labels = models.TextField(help_text="Each row's resource, site and bus, with a tab after each.")
    values = models.BinaryField()
    lines = models.BinaryField(help_text="The file's row for each value. Empty if there was no file.")

    class Meta:
        constraints = [models.UniqueConstraint("batch", "name", "participant", name="determinant_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.name} of {self.participant} on {self.batch.day}"

    @property
    def meaning(self) -> str:
        return CATALOG[self.name].meaning

    @property
    def unit(self) -> str:
        return CATALOG[self.name].unit


class DeterminantDay(models.Model):
    """A day that has, or once had, determinants."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="determinant_days", db_index=False)
    day = models.DateField("operating day")
    stale = models.BooleanField(default=True, help_text="An input has changed since it was last settled.")
    revision = models.PositiveIntegerField(default=1, help_text="Rises with each such change.")

    class Meta:
        verbose_name = "day of determinants"
        verbose_name_plural = "days of determinants"
        constraints = [models.UniqueConstraint("market", "day", name="determinant_day_once")]

    def __str__(self) -> str:
        return f"Determinants of {self.day}"
