from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q

from settlements.jobs.models import Job
from settlements.markets.models import CounterParty, Market
from settlements.store import MoneyField


def _party(**options: Any) -> Any:
    return models.ForeignKey(CounterParty, models.PROTECT, related_name="+", **options)


class Forecast(models.Model):
    """The coming days, closed on scratch books. It is no part of the books, and nothing in them reads it."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="forecasts")
    name = models.CharField(max_length=100, blank=True, help_text="The name of its scenario, if it is saved.")
    base = models.BooleanField("base case", default=False, help_text="It was made after a close.")
    counter_party = _party(null=True, blank=True, help_text="Empty for all of them.")
    owner = _party(null=True, blank=True, help_text="The Counter-Party that asked, which alone sees it.")
    through = models.DateField()
    scenario = models.JSONField(default=dict, blank=True)
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    created = models.DateTimeField(auto_now_add=True)
    job = models.OneToOneField(Job, models.PROTECT, null=True, blank=True, related_name="+")

    date = models.DateField("made on", null=True, blank=True, help_text="The open day when it ran.")
    summary = models.TextField(blank=True)
    notes = models.JSONField(default=list, blank=True, help_text="What it estimated or left out.")
    error = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("market", "date", condition=Q(base=True), name="one_base_case_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.name or ('Base case' if self.base else 'Forecast')} through {self.through}"

    @property
    def status(self) -> str:
        if self.date:
            return "done"
        if self.error or (self.job and self.job.status == Job.Status.FAILED):
            return "failed"
        return "running" if self.job and self.job.status == Job.Status.RUNNING else "queued"


class ScenarioFile(models.Model):
    forecast = models.ForeignKey(Forecast, models.CASCADE, related_name="files")
    kind = models.CharField(max_length=64)
    name = models.CharField(max_length=255)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name


class ForecastDay(models.Model):
    """One Counter-Party at the close of one Business Day to come."""

    forecast = models.ForeignKey(Forecast, models.CASCADE, related_name="days", db_index=False)
    counter_party = _party()
    reader = _party(null=True, blank=True, help_text="The Counter-Party that may see it, if any.")
    date = models.DateField()
    tpe = MoneyField("TPE")
    collateral = MoneyField()
    required = MoneyField("required collateral")
    call = MoneyField(help_text="The new call, on top of any earlier one.")
    call_due = models.DateField(null=True, blank=True)
    estimated = MoneyField(help_text="The part of TPE that rests on estimates.")
    invoiced = MoneyField(help_text="The net of the invoices issued.")
    invoices_due = MoneyField(help_text="What is left to pay on the invoices that fall due.")
    paid_out = MoneyField(help_text="What the operator pays it.")
    cash_needed = MoneyField(help_text="The invoices and the calls that fall due.")
    base_tpe = MoneyField("TPE in the base case", null=True, blank=True)
    base_call = MoneyField("call in the base case", null=True, blank=True)
    why = models.TextField(blank=True, help_text="The largest moves since the close before.")
    against_base = models.TextField(blank=True, help_text="The largest differences from the base case.")
    terms = models.JSONField(help_text="Every term of the `credit` report, as decimal strings.")
    explanation = models.JSONField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint("forecast", "counter_party", "date", name="forecast_day_once")]

    def __str__(self) -> str:
        return f"Forecast of {self.counter_party} for {self.date}"
