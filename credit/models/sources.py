"""What today's computed terms rest on, besides determinants and prices."""

from django.db import models
from django.db.models import F, Q

from credit.rules.book import BLOCKS
from credit.rules.forward import ALL_HOURS
from settlements.markets.models import Market
from settlements.store.audit import audited

MARKED_BLOCKS = (ALL_HOURS, *BLOCKS)


class FuturesMark(models.Model):
    """The North Hub's futures price, as of one day, for the hours of a delivery period."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="futures_marks", db_index=False)
    date = models.DateField(help_text="The day on which it was marked.")
    start = models.DateField(help_text="The first day of delivery.")
    end = models.DateField(help_text="The last day of delivery.")
    block = models.CharField(max_length=8, choices=[(name, name) for name in MARKED_BLOCKS])
    hour_ending = models.PositiveSmallIntegerField(null=True, blank=True, help_text="Empty for every hour.")
    price = models.DecimalField(max_digits=16, decimal_places=6, help_text="In $/MWh.")

    class Meta:
        triggers = [audited()]
        constraints = [
            models.UniqueConstraint(
                fields=["market", "date", "start", "end", "block", "hour_ending"],
                nulls_distinct=False,
                name="futures_mark_once",
            ),
            models.CheckConstraint(condition=Q(end__gte=F("start")), name="delivery_runs_forward"),
        ]

    def __str__(self) -> str:
        return f"Futures mark of {self.date} for {self.start} to {self.end}"


class DaySums(models.Model):
    """One operating day's sums for every QSE. They only save time: deleting them changes no result."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="credit_day_sums")
    day = models.DateField("operating day")
    stamp = models.CharField(max_length=64, help_text="A digest of the versions of all that they rest on.")
    sums = models.JSONField()

    class Meta:
        verbose_name = verbose_name_plural = "daily sums"

    def __str__(self) -> str:
        return f"Daily sums of {self.day}"


class DailyMeans(models.Model):
    """One day's mean prices at every point. They only save time: deleting them changes no result."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="credit_daily_means", db_index=False)
    day = models.DateField("operating day")
    stamp = models.TextField(help_text="The versions of all that they rest on.")
    means = models.BinaryField(help_text="Peak and then off-peak, as little-endian doubles.")

    class Meta:
        verbose_name = verbose_name_plural = "daily means"
        constraints = [models.UniqueConstraint(fields=["market", "day"], name="daily_means_once")]

    def __str__(self) -> str:
        return f"Daily means of {self.day}"
