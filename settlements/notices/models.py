import pgtrigger
from django.apps import apps
from django.conf import settings
from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce, Now
from django.utils import timezone

from settlements.markets.models import CounterParty, Market
from settlements.store import KeyField
from settlements.store.audit import audited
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


class Event(models.Model):
    """Something that happened. Its id is negative until it has committed and joined the feed."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="events", db_index=False)
    type = KeyField(max_length=64)
    timestamp = models.DateTimeField(db_default=Now(), help_text="When it was written.")
    date = models.DateField(help_text="The business date.")
    counter_party = models.ForeignKey(
        CounterParty, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    public = models.BooleanField(default=False, help_text="The whole market may see it.")
    reference = KeyField(max_length=255, help_text="What it is about, such as an invoice's number.")
    key = KeyField(max_length=255)  # a second event with the same type, party and key is a repeat
    subject = models.CharField(max_length=255)
    body = models.TextField(blank=True)
    data = models.JSONField(default=dict, blank=True)
    record_type = KeyField(max_length=100, blank=True)
    record_id = models.BigIntegerField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("key", "type", "market", Coalesce("counter_party", 0), name="event_once")
        ]
        indexes = [
            models.Index("counter_party", "id", name="event_by_party"),
            models.Index("market", "id", condition=Q(public=True), name="event_public"),
        ]
        triggers = [
            *frozen_except("id"),
            pgtrigger.Protect(
                name="numbered_once", operation=pgtrigger.Update, condition=pgtrigger.Q(old__id__gt=0)
            ),
        ]

    def __str__(self) -> str:
        return self.subject

    @property
    def record(self) -> models.Model | None:
        if not self.record_type:
            return None
        return apps.get_model(self.record_type)._base_manager.filter(pk=self.record_id).first()


class Subscription(models.Model):
    """The types of event that one user has chosen to be mailed."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    address = models.EmailField()
    types = models.JSONField(default=list)
    position = models.BigIntegerField(default=0)  # the last event that it has been offered

    class Meta:
        verbose_name = "notice choice"
        triggers = [audited("position")]

    def __str__(self) -> str:
        return f"Notices for {self.address}"


class Webhook(models.Model):
    """An address to which one user's events are posted."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", db_index=False)
    url = KeyField("URL", max_length=500)
    types = models.JSONField(default=list, blank=True, help_text="Every type, if empty.")
    active = models.BooleanField(default=True, help_text="While it is paused, its events wait for it.")
    secret = models.TextField()
    old_secret = models.TextField(blank=True)
    rotated = models.DateTimeField(null=True, blank=True, help_text="When its secret was last replaced.")
    created = models.DateTimeField(auto_now_add=True)

    position = models.BigIntegerField(default=0)  # the last event that it has been offered
    failures = models.PositiveIntegerField(default=0, help_text="Tries in a row that found it down or busy.")
    resting_until = models.DateTimeField(null=True, blank=True, help_text="Nothing is sent before then.")
    leased_until = models.DateTimeField(null=True, blank=True)  # a sender is posting to it

    class Meta:
        constraints = [models.UniqueConstraint("user", "url", name="webhook_once")]
        triggers = [audited("secret", "old_secret", "position", "failures", "resting_until", "leased_until")]

    def __str__(self) -> str:
        return self.url


class Delivery(models.Model):
    """One event on its way to one webhook, with every try. A test ping has no event."""

    class Status(models.TextChoices):
        PENDING = "pending"
        SENT = "sent"
        FAILED = "failed"
        WITHHELD = "withheld"

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries", db_index=False)
    event = models.ForeignKey(Event, models.PROTECT, null=True, blank=True, related_name="+")
    type = KeyField(max_length=64)
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    queued = models.DateTimeField(default=timezone.now, help_text="It is tried for three days from then.")
    next_try = models.DateTimeField(null=True, blank=True, default=timezone.now)
    attempts = models.PositiveIntegerField(default=0, help_text="Tries since it was last queued.")
    outcome = models.TextField(blank=True, help_text="How the latest try ended.")
    log = models.JSONField(default=list, blank=True, help_text="The latest tries.")

    class Meta:
        verbose_name = "webhook delivery"
        verbose_name_plural = "webhook deliveries"
        constraints = [models.UniqueConstraint("webhook", "event", name="delivery_once")]
        indexes = [
            models.Index("webhook", "id", condition=Q(status="pending"), name="delivery_pending"),
            models.Index("webhook", condition=Q(status="failed"), name="delivery_failed"),
        ]

    def __str__(self) -> str:
        return f"Delivery of {self.type}"
