"""The record of a correction, whatever its kind."""

from django.apps import apps
from django.conf import settings
from django.db import models
from django.db.models import Q

from settlements.markets.models import CounterParty, Market
from settlements.store import KeyField, MoneyField, frozen_except
from settlements.store.audit import audited

WAITING = Q(booked=None, refusal="")  # of corrections: dated ahead, and still to be made


class Correction(models.Model):
    """Names what it corrects, why, who asked and who approved. What it corrects stays on file."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="corrections", db_index=False)
    reference = KeyField(max_length=200)
    date = models.DateField(help_text="As given. One that is dated ahead waits for its day.")
    kind = KeyField(max_length=32)
    target = KeyField(max_length=255, help_text="What it corrects, as given.")
    reason = models.TextField()
    amount = MoneyField(null=True, blank=True, help_text="As given, for the kinds that take one.")
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    booked = models.DateField(null=True, blank=True, help_text="The business date on which it was made.")
    refusal = models.TextField(blank=True, help_text="Why one that was dated ahead was not made.")
    target_type = KeyField(max_length=100, blank=True, help_text="The kind of row, such as billing.payment.")
    target_id = models.BigIntegerField(null=True, blank=True)
    counter_party = models.ForeignKey(
        CounterParty, models.PROTECT, null=True, blank=True, related_name="corrections"
    )
    total = MoneyField(null=True, blank=True, help_text="What it reversed, refunded or wrote off.")
    effects = models.JSONField(default=list, blank=True, help_text="What it changed.")

    class Meta:
        constraints = [
            models.UniqueConstraint("market", "reference", name="correction_once"),
            models.CheckConstraint(condition=~Q(reason=""), name="correction_has_reason"),
        ]
        indexes = [
            models.Index("target_id", "target_type", name="correction_by_target"),
            models.Index("market", "booked", name="correction_by_day"),
            models.Index("market", "date", condition=WAITING, name="correction_waiting"),
        ]
        triggers = [
            *frozen_except(
                "booked", "refusal", "target_type", "target_id", "counter_party", "total", "effects"
            ),
            audited(),
        ]

    def __str__(self) -> str:
        return f"Correction {self.reference}"

    @property
    def status(self) -> str:
        return "made" if self.booked else "refused" if self.refusal else "waiting"

    @property
    def corrects(self) -> models.Model | None:
        if not self.target_type:
            return None
        return apps.get_model(self.target_type)._base_manager.filter(pk=self.target_id).first()
