from django.db import models

from settlements.billing.models import Payment
from settlements.markets.models import Market
from settlements.store import KeyField, MoneyField, frozen_except
from settlements.store.audit import audited


class OpeningBalance(models.Model):
    """What an account held in the books that these follow."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="opening_balances", db_index=False)
    account = KeyField(max_length=200)
    amount = MoneyField(help_text="As in the trial balance: a debit is positive.")
    booked = models.DateField()
    payment = models.OneToOneField(
        Payment,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Holds a participant's credit.",
    )
    undone = models.DateField(null=True, blank=True, help_text="When its import was undone.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                "market", "account", condition=models.Q(undone=None), name="opening_balance_once"
            )
        ]
        triggers = [*frozen_except("undone"), audited()]

    def __str__(self) -> str:
        return f"The opening balance of {self.account}"


class ExpectedTotal(models.Model):
    """What the earlier books say that a part of the move comes to. Nothing is booked from it."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="expected_totals", db_index=False)
    name = KeyField(max_length=200)
    amount = MoneyField()

    class Meta:
        constraints = [models.UniqueConstraint("market", "name", name="expected_total_once")]
        triggers = [audited()]

    def __str__(self) -> str:
        return f"The expected total of {self.name}"
