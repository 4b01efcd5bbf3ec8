from django.db import models

from settlements.defaults.models.cases import REFERENCE_LENGTH, Case
from settlements.markets.models import CounterParty, Market
from settlements.store import KeyField, MoneyField, append_only, frozen_except
from settlements.store.audit import audited


class Plan(models.Model):
    """A defaulter's promise to repay by dates. While it is kept, its amount is not uplifted."""

    class Kind(models.TextChoices):
        PAYMENT = "payment"
        BANKRUPTCY = "bankruptcy"

    class Status(models.TextChoices):
        PENDING = "pending"
        KEPT = "kept"
        BROKEN = "broken"
        COMPLETED = "completed"
        REPLACED = "replaced"
        WITHDRAWN = "withdrawn"

    market = models.ForeignKey(Market, models.PROTECT, related_name="repayment_plans")
    reference = KeyField(max_length=REFERENCE_LENGTH)
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="repayment_plans")
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.PAYMENT)
    date = models.DateField(help_text="When it was agreed. Repayments count from this day.")
    case = models.ForeignKey(Case, models.PROTECT, null=True, blank=True, related_name="plans")
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    ended_on = models.DateField(null=True, blank=True)

    class Meta:
        verbose_name = "repayment plan"
        constraints = [models.UniqueConstraint("market", "reference", name="plan_reference_once")]
        triggers = [*frozen_except("case", "status", "ended_on"), audited()]

    def __str__(self) -> str:
        return f"Plan {self.reference}"


class Instalment(models.Model):
    plan = models.ForeignKey(Plan, models.PROTECT, related_name="instalments", db_index=False)
    due = models.DateField()
    amount = MoneyField()

    class Meta:
        ordering = ["due"]
        constraints = [
            models.UniqueConstraint("plan", "due", name="plan_instalment_once"),
            models.CheckConstraint(condition=models.Q(amount__gt=0), name="plan_instalment_positive"),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.amount} by {self.due}"
