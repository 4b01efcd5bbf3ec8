"""Credit results, and the warnings and calls that they caused."""

from decimal import Decimal

from django.db import models
from django.db.models import Q

from credit.rules import calls
from settlements.kernel.money import ZERO
from settlements.markets.models import CounterParty, Market
from settlements.store import MoneyField, append_only, frozen_except
from settlements.store.audit import audited


class Run(models.Model):
    """One calculation, for the whole market or some of its Counter-Parties."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="credit_runs")
    date = models.DateField()
    closing = models.BooleanField("at the close", help_text="Otherwise something arrived during the day.")
    method = models.CharField(max_length=16)
    settings = models.JSONField(help_text="Every setting that it read.")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = "credit run"
        triggers = append_only()

    def __str__(self) -> str:
        return f"Credit {'at the close of' if self.closing else 'during'} {self.date}"


class Result(models.Model):
    """One Counter-Party's credit. Every result is kept; the newest is the one in force."""

    class Standing(models.TextChoices):
        OK = calls.OK, "Within its limit"
        WARNING = calls.WARNING, "Near its limit"
        SHORT = calls.SHORT, "Short of collateral"

    market = models.ForeignKey(Market, models.PROTECT, related_name="credit_results", db_index=False)
    run = models.ForeignKey(Run, models.PROTECT, related_name="results")
    counter_party = models.ForeignKey(
        CounterParty, models.PROTECT, related_name="credit_results", db_index=False
    )
    date = models.DateField()
    closing = models.BooleanField("at the close")
    eal = MoneyField("EAL")
    fce = MoneyField("FCE")
    tpe = MoneyField("TPE")
    collateral = MoneyField()
    cover = MoneyField(help_text="Collateral and any unsecured limit.")
    required = MoneyField("required collateral")
    acl = MoneyField("ACL")
    crr_limit = MoneyField("CRR auction limit")
    dam_limit = MoneyField("DAM limit")
    standing = models.CharField(max_length=8, choices=Standing)
    terms = models.JSONField(help_text="Every term of the `credit` report, as decimal strings.")
    explanation = models.JSONField()
    form = models.CharField(
        "form required",
        max_length=16,
        blank=True,
        default="",
        choices=[(name, name.replace("_", " ").replace("tpe", "TPE")) for name in calls.KINDS],
        help_text="The form of collateral that a late-payment level requires, if any.",
    )
    short_in_form = MoneyField(default=ZERO, help_text="The part of any shortage that must be in that form.")

    class Meta:
        verbose_name = "credit result"
        indexes = [
            models.Index("market", "date", name="credit_by_date"),
            models.Index("counter_party", "date", "id", name="credit_by_counter_party"),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Credit of {self.counter_party} on {self.date}"

    @property
    def used(self) -> Decimal | None:
        """TPE as a part of its cover."""
        return (self.tpe / self.cover).quantize(Decimal("0.0001")) if self.cover else None


class Recalculation(models.Model):
    """Inputs have changed for this Counter-Party since its newest result."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="credit_recalculations")
    counter_party = models.OneToOneField(CounterParty, models.PROTECT, related_name="credit_recalculation")

    class Meta:
        verbose_name = "pending recalculation"

    def __str__(self) -> str:
        return f"Recalculation of {self.counter_party}"


class CreditWarning(models.Model):
    """TPE has come near its cover. No further warning goes out until this one has ended."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="credit_warnings")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="credit_warnings")
    result = models.ForeignKey(Result, models.PROTECT, related_name="+", db_index=False)
    date = models.DateField()
    ended = models.DateField(null=True, blank=True, help_text="The first close at which TPE was clear again.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                "market", "counter_party", condition=Q(ended=None), name="one_open_warning"
            )
        ]
        triggers = frozen_except("ended")

    def __str__(self) -> str:
        return f"Warning to {self.counter_party} on {self.date}"


class Call(models.Model):
    """A demand for collateral. If a further gap opens, another call asks for that."""

    class Status(models.TextChoices):
        OPEN = "open"
        MET = "met"
        MISSED = "missed"
        CURED = "cured", "Met late"

    market = models.ForeignKey(Market, models.PROTECT, related_name="collateral_calls")
    counter_party = models.ForeignKey(
        CounterParty, models.PROTECT, related_name="collateral_calls", db_index=False
    )
    result = models.ForeignKey(Result, models.PROTECT, related_name="+", db_index=False)
    date = models.DateField()
    due = models.DateField()
    amount = MoneyField()
    target = MoneyField(help_text="The collateral required when it was made.")
    status = models.CharField(max_length=8, choices=Status, default=Status.OPEN)
    met = models.DateField(null=True, blank=True)
    explanation = models.JSONField()

    class Meta:
        verbose_name = "collateral call"
        constraints = [
            models.UniqueConstraint("counter_party", "date", name="one_call_a_day"),
            models.CheckConstraint(condition=Q(amount__gt=0), name="call_asks_for_something"),
        ]
        indexes = [models.Index("market", "counter_party", condition=Q(met=None), name="call_unmet")]
        triggers = [*frozen_except("status", "met"), audited()]

    def __str__(self) -> str:
        return f"Call on {self.counter_party} of {self.date}"

    @property
    def reference(self) -> str:
        return f"CALL-{self.date}"
