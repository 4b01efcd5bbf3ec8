from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone

from settlements.markets.models import CounterParty, Market
from settlements.store import KeyField, frozen_except


class Job(models.Model):
    class Status(models.TextChoices):
        PENDING = "pending"
        RUNNING = "running"
        WAITING = "waiting"
        DONE = "done"
        FAILED = "failed"

    market = models.ForeignKey(Market, models.PROTECT, related_name="jobs", db_index=False)
    kind = models.CharField(max_length=64)
    key = KeyField(max_length=255)
    args = models.JSONField(default=dict, blank=True, encoder=DjangoJSONEncoder)
    queue = models.CharField(max_length=32)
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="parts")
    counter_party = models.ForeignKey(
        CounterParty, models.PROTECT, null=True, blank=True, related_name="+", help_text="Whose work it is."
    )
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    due_at = models.DateTimeField(
        default=timezone.now, help_text="When it may next be claimed; while it runs, the end of its lease."
    )
    sent_at = models.DateTimeField(null=True, blank=True, help_text="When a worker was last told of it.")
    attempts = models.PositiveIntegerField(default=0, help_text="Tries since it was last queued.")
    claims = models.PositiveIntegerField(default=0, help_text="All tries. Only the latest may do the work.")
    rerun = models.BooleanField(default=False, help_text="It was asked for again while running.")

    progress = models.FloatField(default=0, help_text="From 0 to 1.")
    progress_note = models.TextField(blank=True)
    waiting_for = models.TextField(blank=True)
    error = models.TextField(blank=True)
    result = models.JSONField(null=True, blank=True, encoder=DjangoJSONEncoder)
    created = models.DateTimeField(auto_now_add=True)
    started = models.DateTimeField(null=True, blank=True)
    finished = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint("market", "kind", "key", name="job_once")]
        indexes = [
            models.Index("market", "status", "due_at", condition=~models.Q(status="done"), name="job_open")
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"


class DayClose(models.Model):
    """How far the closing of one business date has come, and the settings that it read."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="day_closes", db_index=False)
    date = models.DateField()
    steps = models.JSONField(default=dict, help_text="The steps taken, with the seconds that each took.")
    shards = models.JSONField(default=dict, help_text="For each step that split, its shards' seconds.")
    seals = models.PositiveIntegerField(default=0, help_text="How often the books were sealed for it.")
    inputs = models.JSONField(
        default=dict, encoder=DjangoJSONEncoder, help_text="The versions of its inputs at the latest seal."
    )
    settings = models.JSONField(default=dict)
    closed = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint("market", "date", name="day_closed_once")]

    def __str__(self) -> str:
        return str(self.date)


class StagedShard(models.Model):
    """What one shard of a step has computed. It is kept until its day has closed."""

    close = models.ForeignKey(DayClose, models.PROTECT, related_name="staged", db_index=False)
    seal = models.PositiveIntegerField()
    step = KeyField(max_length=64)
    number = models.PositiveIntegerField()
    result = models.TextField()  # JSON, as text because only the close reads it
    settings = models.JSONField(default=dict)
    seconds = models.FloatField()

    class Meta:
        constraints = [models.UniqueConstraint("close", "seal", "step", "number", name="shard_staged_once")]

    def __str__(self) -> str:
        return f"Shard {self.number} of {self.step}"


class InboxEntry(models.Model):
    """A write that was accepted while the books were busy."""

    class Status(models.TextChoices):
        PENDING = "pending"
        APPLIED = "applied"
        REFUSED = "refused"
        FAILED = "failed"

    market = models.ForeignKey(Market, models.PROTECT, related_name="inbox", db_index=False)
    number = models.PositiveBigIntegerField(help_text="Writes are applied in this order.")
    kind = models.CharField(max_length=32)
    summary = models.TextField()
    request = models.JSONField()
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    actor = models.TextField(blank=True)  # for the audit trail
    accepted = models.DateTimeField(auto_now_add=True)

    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    applied_on = models.DateField(null=True, blank=True, help_text="The business date when its turn came.")
    outcome = models.JSONField(null=True, blank=True)
    error = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "inbox entries"
        constraints = [models.UniqueConstraint("market", "number", name="inbox_number_once")]
        indexes = [
            models.Index("market", "number", condition=models.Q(status="pending"), name="inbox_pending")
        ]
        triggers = frozen_except("status", "applied_on", "outcome", "error")

    def __str__(self) -> str:
        return f"Inbox entry {self.number}"


class Heartbeat(models.Model):
    """A worker, or beat, that is alive."""

    class Role(models.TextChoices):
        WORKER = "worker"
        BEAT = "beat"

    name = models.CharField(max_length=255, unique=True)
    role = models.CharField(max_length=10, choices=Role)
    queues = models.JSONField(default=list)
    seen = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
