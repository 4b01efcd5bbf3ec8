import json
from typing import Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Now

from settlements.kernel.approvals import stored_acts
from settlements.markets.models import CounterParty, Market
from settlements.store import append_only, frozen_except
from settlements.store.audit import audited

USER = settings.AUTH_USER_MODEL


class Role(models.TextChoices):
    VIEWER = "viewer", "Viewer"
    SETTLEMENT_ANALYST = "settlement-analyst", "Settlement analyst"
    CREDIT_ANALYST = "credit-analyst", "Credit analyst"
    APPROVER = "approver", "Approver"
    PARTICIPANT = "participant", "Participant"


class Via(models.TextChoices):
    ADMIN = "admin", "Admin"
    API = "api", "API"
    SHELL = "shell", "Shell"
    WORKER = "worker", "Worker"
    DATABASE = "database", "Database"


class ExactDecoder(json.JSONDecoder):
    """PostgreSQL writes a row's amounts as JSON numbers. Read as text, they keep every digit."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{**options, "parse_float": str})


class Grant(models.Model):
    """A role held by a user. A participant's names its Counter-Party."""

    user = models.ForeignKey(USER, models.CASCADE, related_name="grants")
    role = models.CharField(max_length=20, choices=Role)
    counter_party = models.ForeignKey(
        CounterParty, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="Counter-Party"
    )

    class Meta:
        verbose_name = "role"
        constraints = [
            models.UniqueConstraint("user", "role", name="role_once"),
            models.CheckConstraint(
                condition=Q(role=Role.PARTICIPANT) ^ Q(counter_party=None), name="participant_names_its_party"
            ),
        ]
        triggers = [audited()]

    def __str__(self) -> str:
        return self.get_role_display()


class Custody(models.Model):
    """A time in which `custodian` could sign in as `user`, having made the account or set its password."""

    user = models.ForeignKey(USER, models.CASCADE, related_name="custodies")
    custodian = models.ForeignKey(USER, models.PROTECT, related_name="+")
    since = models.DateTimeField()
    until = models.DateTimeField(null=True, blank=True)
    confirmed_by = models.ForeignKey(
        USER, models.PROTECT, null=True, blank=True, related_name="+", help_text="Empty if from the shell."
    )

    class Meta:
        verbose_name = "account custody"
        verbose_name_plural = "account custodies"
        triggers = [*frozen_except("until", "confirmed_by"), audited()]

    def __str__(self) -> str:
        return f"{self.custodian} could sign in as {self.user}"


class Identity(models.Model):
    """A user's account at an OpenID Connect provider."""

    user = models.ForeignKey(USER, models.CASCADE, related_name="identities", db_index=False)
    issuer = models.TextField("provider")
    subject = models.CharField(max_length=255, help_text="The provider's own name for the account.")

    class Meta:
        verbose_name = "linked account"
        constraints = [
            models.UniqueConstraint("user", "issuer", name="one_account_at_a_provider"),
            models.UniqueConstraint("issuer", "subject", name="account_linked_once"),
        ]
        triggers = [audited()]

    def __str__(self) -> str:
        return f"{self.user} at {self.issuer}"


class OneTimeKey(models.Model):
    """The secret behind a user's one-time codes. No page, route or audit entry shows it."""

    user = models.OneToOneField(USER, models.CASCADE, related_name="+")
    secret = models.CharField(max_length=64)
    last_step = models.BigIntegerField(help_text="The half-minute of the latest code that was used.")

    def __str__(self) -> str:
        return f"The key of {self.user}"


class Proposal(models.Model):
    """An act that waits for a second person, who approves what `acts` describes and nothing else."""

    class Status(models.TextChoices):
        PENDING = "pending"
        APPROVED = "approved"
        REJECTED = "rejected"
        WITHDRAWN = "withdrawn"
        OUTDATED = "outdated"

    market = models.ForeignKey(Market, models.PROTECT, related_name="+")
    title = models.CharField(max_length=300)
    acts = models.JSONField("to be approved")
    act_keys = models.JSONField(default=list, blank=True, help_text="The id and the values of each act.")
    kind = models.CharField(max_length=50)
    request = models.JSONField(encoder=DjangoJSONEncoder)
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    proposed_by = models.ForeignKey(USER, models.PROTECT, related_name="+")
    proposed = models.DateTimeField(auto_now_add=True)
    decided_by = models.ForeignKey(USER, models.PROTECT, null=True, blank=True, related_name="+")
    decided = models.DateTimeField(null=True, blank=True)
    note = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=~Q(status="approved")
                | Q(decided_by__isnull=False) & ~Q(decided_by=F("proposed_by")),
                name="approved_by_a_second_person",
            )
        ]
        triggers = [*frozen_except("status", "decided_by", "decided", "note"), audited()]

    def __str__(self) -> str:
        return f"Proposal {self.pk}: {self.title}"

    @property
    def proposed_acts(self) -> list[str]:
        return stored_acts(self.acts, self.act_keys)


class AuditEntry(models.Model):
    """A login, an action or a command, or one row's change as its table's trigger saw it."""

    at = models.DateTimeField(db_default=Now(), db_index=True)
    actor = models.TextField()
    via = models.CharField(max_length=10, choices=Via)
    cause = models.TextField(blank=True, help_text="The action, command or job.")
    event = models.CharField(max_length=30)
    subject = models.CharField(max_length=100, blank=True, help_text="The table.")
    subject_id = models.BigIntegerField("subject ID", null=True, blank=True)
    before = models.JSONField(null=True, blank=True, encoder=DjangoJSONEncoder, decoder=ExactDecoder)
    after = models.JSONField(null=True, blank=True, encoder=DjangoJSONEncoder, decoder=ExactDecoder)

    class Meta:
        verbose_name_plural = "audit trail"
        indexes = [models.Index(fields=["subject", "subject_id"])]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.event} by {self.actor}"


class Replay(models.Model):
    """The answer given to a write that carried an Idempotency-Key."""

    user = models.ForeignKey(USER, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=255)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    body = models.TextField(blank=True)
    location = models.TextField(blank=True)
    created = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint("user", "key", name="idempotency_key_once")]

    def __str__(self) -> str:
        return self.key


class RequestCount(models.Model):
    """A client's requests in its latest minute, shared by all web processes."""

    client = models.CharField(max_length=200, primary_key=True)
    minute = models.BigIntegerField()
    requests = models.IntegerField()

    def __str__(self) -> str:
        return self.client
