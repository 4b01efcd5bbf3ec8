from django.db import models

from settlements.markets.models import CounterParty, Market
from settlements.store import KeyField
from settlements.store.fields import frozen_except


class Notice(models.Model):
    """Something that a Counter-Party has been told. It is on record whether or not it could be mailed."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="notices")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="notices", db_index=False)
    kind = models.CharField(max_length=64)
    reference = KeyField(max_length=255, help_text="What it is about, such as an invoice's number.")
    date = models.DateField(help_text="The business date.")
    subject = models.CharField(max_length=255)
    body = models.TextField()
    address = models.EmailField(blank=True, help_text="Where it is mailed; empty if it is not.")
    sent = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint("counter_party", "kind", "reference", name="notice_once")]
        triggers = frozen_except("address", "sent")

    def __str__(self) -> str:
        return self.subject
