from datetime import date, timedelta

import numpy as np
from django.conf import settings
from django.db import models

from crr.rules.arrays import IntArray
from settlements.jobs.models import Job
from settlements.markets.models import CounterParty, Market
from settlements.store import MoneyField

PACKED = "<i8"


class Study(models.Model):
    """Work on a snapshot of the books, over a stretch of past prices."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="+")
    counter_party = models.ForeignKey(
        CounterParty, models.PROTECT, null=True, blank=True, related_name="+", help_text="Empty for everyone."
    )
    first = models.DateField("from", help_text="The first day of the history.")
    last = models.DateField("to")
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    created = models.DateTimeField(auto_now_add=True)
    job = models.OneToOneField(Job, models.PROTECT, null=True, blank=True, related_name="+")
    date = models.DateField(null=True, blank=True, help_text="The open day when it ran.")
    notes = models.JSONField(default=list, help_text="What was left out, and what stood in for what.")

    class Meta:
        abstract = True

    @property
    def status(self) -> str:
        if self.date:
            return "done"
        if self.job and self.job.status in (Job.Status.RUNNING, Job.Status.FAILED):
            return self.job.status
        return "queued"


class RiskRun(Study):
    horizon = models.PositiveSmallIntegerField(help_text="The days in a window.")

    def __str__(self) -> str:
        return f"Risk run {self.pk}"

    @property
    def starts(self) -> list[date]:
        """The first day of each window."""
        return [self.first + timedelta(n) for n in range((self.last - self.first).days + 2 - self.horizon)]


class RiskResult(models.Model):
    run = models.ForeignKey(RiskRun, models.CASCADE, related_name="results")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="+")
    windows = models.PositiveIntegerField()
    var_99 = MoneyField("99th percentile")
    es_99 = MoneyField("expected shortfall", help_text="The mean of the losses from the 99th percentile up.")
    worst = MoneyField("worst loss")
    worst_from = models.DateField("worst window from")
    collateral = MoneyField()
    uncovered = MoneyField(help_text="The worst loss less collateral, or 0.")
    unpriced_mwh = models.DecimalField(
        "MWh without prices", max_digits=18, decimal_places=1, help_text="The most in any one window."
    )
    explanation = models.JSONField()
    packed = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.counter_party} in {self.run}"

    @property
    def cents(self) -> IntArray:
        """[(CRRs, energy), window]."""
        return np.frombuffer(self.packed, PACKED).reshape(2, -1)


class RiskWindow(models.Model):
    """The market's loss beyond collateral, if everyone who is short of collateral failed."""

    run = models.ForeignKey(RiskRun, models.CASCADE, related_name="market_windows")
    start = models.DateField("from")
    uncovered = MoneyField()
    two_largest = MoneyField(help_text="The part of the two Counter-Parties with the most uncovered.")
    parties = models.PositiveIntegerField("parties uncovered")
    largest = models.ForeignKey(CounterParty, models.PROTECT, null=True, blank=True, related_name="+")
    second = models.ForeignKey(CounterParty, models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return f"The window from {self.start}"


class Backtest(Study):
    month = models.DateField(help_text="The month of the book that is moved.")
    days = models.JSONField(default=list, help_text="Each day tested, with the days of prices behind it.")

    def __str__(self) -> str:
        return f"Backtest {self.pk}"


class BacktestResult(models.Model):
    backtest = models.ForeignKey(Backtest, models.CASCADE, related_name="results")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="+")
    worst_loss = MoneyField()
    days_short_classic = models.PositiveIntegerField("days short, 2008 rules")
    worst_shortfall_classic = MoneyField("worst shortfall, 2008 rules")
    days_short_2026 = models.PositiveIntegerField("days short, 2026 rules")
    worst_shortfall_2026 = MoneyField("worst shortfall, 2026 rules")
    packed = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.counter_party} in {self.backtest}"

    @property
    def cents(self) -> IntArray:
        """[(next month's loss, classic FCE, 2026 FCE), day tested]."""
        return np.frombuffer(self.packed, PACKED).reshape(3, -1)
