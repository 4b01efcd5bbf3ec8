"""FERC's rates, and the interest charged by them."""

import pgtrigger
from django.db import models

from interest.rules.ferc import quarter_label
from settlements.billing.models import Invoice, Item
from settlements.markets.models import Market, Participant
from settlements.store import MoneyField, append_only, frozen_except
from settlements.store.audit import audited


class FercRate(models.Model):
    """Of two for one quarter, the later corrects the earlier."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="ferc_rates")
    quarter = models.DateField(help_text="The quarter's first day.")
    annual_rate = models.DecimalField("annual rate (%)", max_digits=9, decimal_places=6)

    class Meta:
        verbose_name = "FERC rate"
        triggers = [*append_only(), audited()]

    def __str__(self) -> str:
        return f"{quarter_label(self.quarter)}: {self.annual_rate.normalize():f}%"


class InterestCharge(models.Model):
    """FERC interest on money that was paid late or is refunded. It has an amount once it is worked out."""

    class Reason(models.TextChoices):
        LATE_PAYMENT = "late_interest", "Late payment"
        REFUND = "refund_interest", "Refund"

    market = models.ForeignKey(Market, models.PROTECT, related_name="interest_charges")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    reason = models.CharField(max_length=16, choices=Reason)
    invoice = models.ForeignKey(
        Invoice, models.PROTECT, related_name="+", help_text="The one paid late, or the one with the refund."
    )
    principal = MoneyField(help_text="Negative for a refund.")
    after = models.DateField(help_text="Interest runs from the next day.")
    through = models.DateField()

    amount = MoneyField(null=True, blank=True)
    item = models.OneToOneField(Item, models.PROTECT, null=True, blank=True, related_name="interest_charge")
    explanation = models.JSONField(null=True, blank=True)

    class Meta:
        indexes = [
            models.Index("market", "through", condition=models.Q(amount=None), name="interest_pending")
        ]
        triggers = [
            *frozen_except("amount", "item", "explanation"),
            pgtrigger.Protect(
                name="set_once", operation=pgtrigger.Update, condition=pgtrigger.Q(old__amount__isnull=False)
            ),
        ]

    def __str__(self) -> str:
        return f"Interest on a {self.Reason(self.reason).label.lower()}, {self.after} to {self.through}"
