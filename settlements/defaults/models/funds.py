from django.db import models

from settlements.defaults.models.cases import REFERENCE_LENGTH
from settlements.defaults.models.debts import Debt
from settlements.markets.models import Market, Participant
from settlements.store import KeyField, MoneyField, append_only, frozen_except
from settlements.store.audit import audited


class FundDeposit(models.Model):
    """Money paid straight into the fund, such as its balance from before the books began."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="fund_deposits")
    reference = KeyField(max_length=REFERENCE_LENGTH)
    date = models.DateField()
    amount = MoneyField()
    participant = models.ForeignKey(
        Participant, models.PROTECT, null=True, blank=True, related_name="+", help_text="Whose it stays."
    )
    booked = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint("market", "reference", name="fund_deposit_once"),
            models.CheckConstraint(condition=models.Q(amount__gt=0), name="fund_deposit_positive"),
        ]
        triggers = [*frozen_except("booked"), audited("booked")]

    def __str__(self) -> str:
        return f"Fund deposit {self.reference}"


class FundEntry(models.Model):
    """A movement of the fund's money. A positive amount goes in."""

    class Kind(models.TextChoices):
        DEPOSIT = "deposit"
        CONTRIBUTION = "fund_contribution", "Contribution"
        PTP_CHARGE = "fund_ptp_charge", "Charge on PTP obligations"
        LATE_FEE = "fund_late_fee", "Late fee"
        FORFEITED = "forfeited", "Defaulter's own contribution used"
        PAID_OUT = "paid_out", "Paid to those short"
        RESTORED = "restored", "Restored from a recovery"

    market = models.ForeignKey(Market, models.PROTECT, related_name="fund_entries")
    date = models.DateField()
    kind = models.CharField(max_length=20, choices=Kind)
    amount = MoneyField()
    participant = models.ForeignKey(
        Participant,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="fund_entries",
        help_text="Whose contribution it is; nobody's in an insurance fund.",
    )
    debt = models.ForeignKey(Debt, models.PROTECT, null=True, blank=True, related_name="fund_entries")

    class Meta:
        verbose_name_plural = "fund entries"
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.date}"
