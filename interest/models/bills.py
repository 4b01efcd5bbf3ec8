"""What each monthly bill makes of the events."""

from enum import StrEnum
from typing import Any, cast

from django.db import models

from interest.models.events import AREA_LENGTH, Event
from interest.rules.assessment import Component
from interest.rules.bill import CHARGE_LINE, CREDIT_LINE, LineKind, Part
from interest.rules.credits import Split
from interest.rules.display import LINE_NAMES
from settlements.billing.models import Item
from settlements.kernel.months import month_label
from settlements.markets.models import Market, Participant
from settlements.store import KeyField, MoneyField, append_only


def _choices(options: type[StrEnum]) -> list[tuple[str, str]]:
    return [(option.value, option.value.replace("_", "-").capitalize()) for option in options]


class Distribution(models.Model):
    """One month's principal or interest of one event, as it stood on one bill. The latest holds."""

    event = models.ForeignKey(Event, models.PROTECT, related_name="distributions")
    for_month = models.DateField()
    component = models.CharField(max_length=10, choices=_choices(Component))
    billing_month = models.DateField()
    issued = models.DateField()
    totals_in_force = models.PositiveIntegerField(
        help_text="How many of the event's totals had taken effect."
    )
    holdback_rate = models.DecimalField(max_digits=13, decimal_places=12)
    rounding = models.CharField(max_length=20)
    billed = MoneyField()
    holdback = MoneyField()
    unpaid = MoneyField(help_text="Overdue, or expected to go unpaid by a member that is overdue.")
    held = MoneyField("holdback still held")
    undistributed = MoneyField()
    odd_cents = MoneyField()
    explanation = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                "event", "for_month", "component", "billing_month", name="distribution_once"
            )
        ]
        triggers = append_only()

    def __str__(self) -> str:
        months = f"{month_label(self.for_month)}, on the {month_label(self.billing_month)} bill"
        return f"{self.event}: {self.component} for {months}"

    @property
    def split(self) -> Split:
        return Split(
            self.totals_in_force,
            self.holdback_rate,
            self.rounding,
            self.billed,
            self.holdback,
            self.unpaid,
            self.held,
        )


class Line(models.Model):
    """One amount on line item 1667 or 2667. Lines that the bill shows as one entry share an item."""

    distribution = models.ForeignKey(Distribution, models.PROTECT, related_name="lines")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    line_item = models.PositiveSmallIntegerField(
        choices=[(number, f"{number} {LINE_NAMES[number]}") for number in (CHARGE_LINE, CREDIT_LINE)]
    )
    part = models.CharField(max_length=10, choices=_choices(Part))
    kind = models.CharField(max_length=10, choices=_choices(LineKind))
    shown_as = models.CharField(max_length=10, choices=_choices(LineKind))
    amount = MoneyField()
    item = models.ForeignKey(Item, models.PROTECT, related_name="performance_lines")
    position = models.PositiveSmallIntegerField(default=0, help_text="Among the lines of its item.")

    class Meta:
        verbose_name = "performance line"
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.participant}: {self.line_item} {self.get_kind_display().lower()}"

    @property
    def explanation(self) -> Any:
        """Kept once, as a part of its item's."""
        return cast(dict[str, Any], self.item.explanation)["parts"][self.position]


class MonthTotal(models.Model):
    """A row of the Non-Performance Assessment Billing Month Totals report. Its credits are positive."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="+")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    billing_month = models.DateField()
    area = KeyField("performance assessment area", max_length=AREA_LENGTH)
    version = models.PositiveIntegerField()
    issued = models.DateField()
    total_charges = MoneyField("Total PJM Non-Performance Charges ($)")
    total_monthly_charge = MoneyField("Total PJM Non-Performance Monthly Charge ($)")
    bonus_holdback = MoneyField("Total PJM Monthly Bonus Holdback ($)")
    monthly_charge = MoneyField("Non-Performance Monthly Charge ($)")
    interest_charge = MoneyField("Non-Performance Monthly Interest Charge ($)")
    total_interest_charge = MoneyField("Total PJM Monthly Interest Charge ($)")
    interest_holdback = MoneyField("Total PJM Monthly Interest Holdback ($)")
    potential_bonus = MoneyField("Total Potential Bonus Performance Credits ($)")
    monthly_credit = MoneyField("Bonus Performance Monthly Credit ($)")
    interest_credit = MoneyField("Bonus Performance Monthly Interest Credit ($)")

    class Meta:
        verbose_name = "billing month total"
        constraints = [
            models.UniqueConstraint(
                "market", "billing_month", "area", "version", "participant", name="month_total_once"
            )
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.participant}, {month_label(self.billing_month)}, {self.area}, version {self.version}"
