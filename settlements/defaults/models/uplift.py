"""Market activity, and the uplift that was issued. Planned sets are worked out on demand."""

from django.db import models
from django.db.models import F, Q

from settlements.defaults.models.cases import Case
from settlements.defaults.rules.shares import CATEGORIES, METHODS
from settlements.kernel.money import ZERO
from settlements.kernel.months import month_label
from settlements.markets.models import Market, Participant
from settlements.store import MoneyField, append_only, frozen_except
from settlements.store.audit import audited


class Activity(models.Model):
    class Run(models.TextChoices):
        # In the order in which they are made.
        INITIAL = "initial"
        FINAL = "final"
        TRUE_UP = "true_up"

    market = models.ForeignKey(Market, models.PROTECT, related_name="activity", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="activity", db_index=False)
    month = models.DateField()
    category = models.CharField(max_length=20, choices=[(name, name) for name in CATEGORIES])
    run = models.CharField(max_length=10, choices=Run, default=Run.TRUE_UP)
    mwh = models.DecimalField("MWh", max_digits=21, decimal_places=6)
    insured = models.BooleanField(
        default=False, help_text="An insurance fund has taken this row into account."
    )

    class Meta:
        verbose_name_plural = "activity"
        constraints = [
            models.UniqueConstraint("participant", "month", "category", "run", name="activity_once")
        ]
        indexes = [models.Index("market", "month", name="activity_by_month")]

    def __str__(self) -> str:
        return f"{self.category} of {self.participant} for {month_label(self.month)} ({self.run})"


class UpliftSet(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="uplift_sets", db_index=False)
    number = models.PositiveIntegerField()
    date = models.DateField("issue date")
    amount = MoneyField()

    class Meta:
        constraints = [
            models.UniqueConstraint("market", "number", name="uplift_set_number_once"),
            models.UniqueConstraint("market", "date", name="uplift_set_date_once"),
        ]
        triggers = [*append_only(), audited()]

    def __str__(self) -> str:
        return f"Uplift set {self.number}"


class Levy(models.Model):
    """What one set charges for one case."""

    uplift_set = models.ForeignKey(UpliftSet, models.PROTECT, related_name="levies")
    case = models.ForeignKey(Case, models.PROTECT, related_name="levies")
    origin = models.ForeignKey(
        Case, models.PROTECT, related_name="+", help_text="Another case, if this is uplift that went unpaid."
    )
    method = models.CharField(max_length=32, choices=[(name, name) for name in METHODS])
    first_month = models.DateField(help_text="The start of the reference period.")
    last_month = models.DateField()
    amount = MoneyField()
    returned = MoneyField(default=ZERO, help_text="Refunded, or cancelled by credit note.")
    outside = MoneyField(default=ZERO, help_text="What still stands charged to those outside the books.")
    collected = models.BooleanField(default=False, help_text="Its invoices have fallen due.")

    class Meta:
        verbose_name_plural = "levies"
        constraints = [
            models.UniqueConstraint("uplift_set", "case", "origin", name="levy_once"),
            models.CheckConstraint(
                condition=Q(returned__gte=0, returned__lte=F("amount")), name="levy_within_amount"
            ),
        ]
        triggers = frozen_except("returned", "outside", "collected")

    def __str__(self) -> str:
        return f"{self.uplift_set} for {self.case}"

    @property
    def journal_key(self) -> tuple[str, ...]:
        """By Counter-Party, since a case's reference changes when it is declared."""
        return str(self.uplift_set.number), self.case.counter_party.code


class Charge(models.Model):
    """One participant's share of a levy. Its explanation is on the billed item."""

    levy = models.ForeignKey(Levy, models.PROTECT, related_name="charges", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="uplift_charges")
    item = models.OneToOneField("billing.Item", models.PROTECT, related_name="uplift_charge")
    amount = MoneyField()
    equal_part = MoneyField(default=ZERO, help_text="The part that counts toward a yearly per-capita cap.")
    returned = MoneyField(default=ZERO, help_text="Refunded, or cancelled by credit note.")

    class Meta:
        verbose_name = "uplift charge"
        constraints = [
            models.UniqueConstraint("levy", "participant", name="uplift_charge_once"),
            models.CheckConstraint(
                condition=Q(returned__gte=0, returned__lte=F("amount")), name="uplift_charge_within_amount"
            ),
        ]
        triggers = frozen_except("returned")

    def __str__(self) -> str:
        return f"{self.participant}'s share of {self.levy}"
