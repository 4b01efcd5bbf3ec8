"""Month-end: accruals as they were taken, and the user's own account numbers."""

from django.db import models

from settlements.kernel.months import month_label
from settlements.markets.models import Market, Participant
from settlements.store import KeyField, MoneyField, append_only
from settlements.store.audit import audited


class MonthEnd(models.Model):
    """Accruals are stored, since the statements that arrive later would otherwise change them."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="month_ends", db_index=False)
    month = models.DateField(help_text="Its first day.")
    revision = models.PositiveIntegerField()
    taken = models.DateField(help_text="The business date whose books it was taken from.")
    reason = models.TextField(blank=True)
    total = MoneyField(help_text="Positive if owed to the operator.")

    class Meta:
        verbose_name = "month-end"
        constraints = [models.UniqueConstraint("market", "month", "revision", name="month_end_once")]
        triggers = [*append_only(), audited()]

    def __str__(self) -> str:
        return f"Month-end {month_label(self.month)}, revision {self.revision}"


class Accrual(models.Model):
    class Basis(models.TextChoices):
        TO_BILL = "to_bill", "Waiting for its invoice"
        STATEMENT = "statement", "Statement on file"
        DETERMINANTS = "determinants", "Estimated from determinants"
        AVERAGE = "average", "Estimated from recent days"

    month_end = models.ForeignKey(MonthEnd, models.PROTECT, related_name="accruals")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="accruals", db_index=False)
    operating_day = models.DateField()
    source = KeyField(max_length=16)
    account = KeyField(max_length=200, help_text="The operator's account that takes the other side.")
    basis = models.CharField(max_length=12, choices=Basis)
    amount = MoneyField(help_text="Positive if owed to the operator.")
    detail = models.TextField(help_text="Where the amount comes from.")

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.source} accrual for {self.operating_day}"

    @property
    def estimated(self) -> bool:
        return self.basis in (self.Basis.DETERMINANTS, self.Basis.AVERAGE)


class AccountMapping(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="account_mappings")
    participant = models.ForeignKey(
        Participant,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="account_mappings",
        help_text="Whose books it is for. Empty for the operator's.",
    )
    account = KeyField(max_length=200, help_text="It also stands for the accounts under it.")
    number = KeyField(max_length=64, help_text="The number in your own chart of accounts.")
    name = models.CharField(max_length=200, blank=True)
    effective = models.DateField(help_text="The first month for which it replaces an earlier number.")

    class Meta:
        triggers = [*append_only(), audited()]

    def __str__(self) -> str:
        return f"{self.account} as {self.number}"
