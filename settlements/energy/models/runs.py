"""What the engine has settled, and the inputs of a run that are no determinants."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q

from settlements.billing.models import SettlementRun, Statement
from settlements.markets.models import Market, Participant
from settlements.store import KeyField, MoneyField, append_only, frozen_except
from settlements.store.audit import audited

STREAMS = [("DAM", "DAM"), ("RTM", "RTM")]


class EnergyRun(models.Model):
    """One settlement of a stream and operating day, with the versions of everything that it read."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="energy_runs", db_index=False)
    operating_day = models.DateField()
    stream = models.CharField(max_length=3, choices=STREAMS)
    run = models.CharField(max_length=12, choices=SettlementRun)
    version = models.PositiveIntegerField()
    date = models.DateField(help_text="The business date on which it was made.")
    reason = models.TextField(blank=True)
    statements = models.PositiveIntegerField(help_text="A revision gives one only where an amount changed.")
    warnings = ArrayField(models.TextField(), default=list, blank=True)
    participants = ArrayField(models.BigIntegerField(), default=list, blank=True)
    inputs = models.JSONField()
    totals = models.JSONField(help_text="By name: the scale and the values of each market total.")
    unallocated = models.JSONField(help_text="By charge type: the cents that nobody had a share in.")

    class Meta:
        verbose_name = "settlement run"
        constraints = [
            models.UniqueConstraint(
                "market", "operating_day", "stream", "run", "version", name="energy_run_once"
            )
        ]
        triggers = append_only()

    def __str__(self) -> str:
        name = f"The {self.get_run_display()} {self.stream} run for {self.operating_day}"
        return f"{name} (version {self.version})" if self.version > 1 else name


class ComputedStatement(models.Model):
    """A statement's amounts by charge type and interval. `rules.stored` has the format."""

    run = models.ForeignKey(EnergyRun, models.PROTECT, related_name="computed", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+", db_index=False)
    statement = models.OneToOneField(Statement, models.PROTECT, related_name="computed")
    layout = models.TextField()
    values = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint("run", "participant", name="computed_statement_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.statement)


class ImportedLine(models.Model):
    """A day's amount for a charge type that is not computed, which joins the computed statement."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="imported_lines", db_index=False)
    participant = models.ForeignKey(
        Participant, models.PROTECT, related_name="imported_lines", db_index=False
    )
    stream = models.CharField(max_length=3, choices=STREAMS)
    operating_day = models.DateField()
    run = models.CharField(max_length=12, choices=SettlementRun)
    version = models.PositiveIntegerField()
    charge_type = KeyField(max_length=64)
    amount = MoneyField()
    origin = models.CharField("source", max_length=300)
    statement = models.ForeignKey(
        Statement,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The imported statement that had it, if that came before the determinants.",
    )
    withdrawn = models.BooleanField(default=False, help_text="Its import was undone.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["market", "operating_day", "participant", "stream", "run", "version", "charge_type"],
                condition=Q(withdrawn=False),
                name="imported_line_once",
            )
        ]
        triggers = frozen_except("withdrawn")

    def __str__(self) -> str:
        return f"{self.charge_type} of {self.participant} for {self.operating_day}"


class MeterCoverage(models.Model):
    """How many of one meter reader's interval meters have sent data for an operating day."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="meter_coverage", db_index=False)
    operating_day = models.DateField()
    reader = KeyField(max_length=64)
    meters = models.PositiveIntegerField()
    received = models.PositiveIntegerField()

    class Meta:
        verbose_name_plural = "meter coverage"
        constraints = [
            models.UniqueConstraint("market", "operating_day", "reader", name="meter_coverage_once"),
            models.CheckConstraint(condition=Q(received__lte=F("meters")), name="coverage_within_meters"),
        ]
        triggers = [audited()]

    def __str__(self) -> str:
        return f"Meters of {self.reader} for {self.operating_day}"
