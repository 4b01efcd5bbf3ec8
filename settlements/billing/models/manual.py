"""What staff enter by hand: journals among the operator's accounts, and miscellaneous invoices."""

from django.conf import settings
from django.db import models
from django.db.models import F, Q

from settlements.billing.models.invoices import Invoice, Item
from settlements.markets.models import Market, Participant
from settlements.store import KeyField, MoneyField, append_only


class Entered(models.Model):
    reference = KeyField(max_length=200)
    reason = models.TextField()
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        abstract = True


class ManualJournal(Entered):
    market = models.ForeignKey(Market, models.PROTECT, related_name="manual_journals", db_index=False)
    date = models.DateField(help_text="The business date on which it was posted.")
    amounts = models.JSONField(help_text="By account. A debit is positive.")

    class Meta:
        constraints = [models.UniqueConstraint("market", "reference", name="manual_journal_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Manual journal {self.reference}"


class MiscellaneousCharge(Entered):
    """A line of a participant's MISC invoice."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="miscellaneous_charges", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="miscellaneous_charges")
    amount = MoneyField(help_text="Positive if owed to the operator.")
    issued = models.DateField(help_text="The day whose close issues its invoice.")
    due = models.DateField()
    item = models.OneToOneField(
        Item, models.PROTECT, related_name="miscellaneous_charge", verbose_name="invoice line"
    )

    class Meta:
        verbose_name = "miscellaneous invoice"
        constraints = [
            models.UniqueConstraint("market", "reference", name="miscellaneous_charge_once"),
            models.CheckConstraint(condition=Q(due__gt=F("issued")), name="miscellaneous_due_after_issue"),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Miscellaneous invoice {self.reference}"

    @property
    def invoice(self) -> Invoice | None:
        return self.item.invoice
