"""Submissions as they were screened, each day's use of a limit, and the factors e1, e2 and e3."""

from decimal import Decimal
from typing import Any

from django.db import models
from django.db.models import Q

from credit.screening.rules.bids import KINDS
from settlements.kernel.money import ZERO
from settlements.markets.models import CODE_LENGTH, CounterParty, Market, Participant
from settlements.store import KeyField, MoneyField, append_only, frozen_except
from settlements.store.audit import audited

# PostgreSQL checks a foreign key row by row, which costs more than the COPY. `check` verifies these.
_BULK: dict[str, Any] = {"db_constraint": False, "db_index": False, "related_name": "dam_submissions"}


def _factor(name: str, **options: Any) -> Any:
    return models.DecimalField(name, max_digits=3, decimal_places=2, **options)


class Submission(models.Model):
    """One attempt. A submission that is sent again after a rejection has a row for each."""

    class Status(models.TextChoices):
        ACCEPTED = "accepted"
        REJECTED = "rejected"
        CANCELLED = "cancelled"

    market = models.ForeignKey(Market, models.PROTECT, **_BULK)
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, **_BULK)
    participant = models.ForeignKey(Participant, models.PROTECT, **_BULK)
    reference = KeyField(max_length=CODE_LENGTH)
    operating_day = models.DateField()
    hour_ending = models.PositiveSmallIntegerField()
    repeated_hour = models.BooleanField()
    kind = models.CharField(max_length=20, choices=[(name, kind.label) for name, kind in KINDS.items()])
    point = KeyField(max_length=CODE_LENGTH, blank=True, help_text="The source, for a PTP bid.")
    sink = KeyField(max_length=CODE_LENGTH, blank=True)
    service = KeyField(max_length=8, blank=True)
    resource = KeyField(max_length=CODE_LENGTH, blank=True)
    configuration = KeyField(max_length=CODE_LENGTH, blank=True)
    mw = models.DecimalField("MW", max_digits=12, decimal_places=3)
    curve = models.TextField(help_text="Each quantity and its price, as in 10@200, 20@50.")
    status = models.CharField(max_length=10, choices=Status)
    reason = models.TextField(blank=True, help_text="Why it was rejected or cancelled.")
    exposure = MoneyField(help_text="What it added, or would have added, when it was screened.")
    limit = MoneyField("DAM limit", help_text="When it was screened.")
    left = MoneyField("limit left", help_text="Just after it was screened.")
    counted = MoneyField("counted now", help_text="Its part of the limit used. A cancellation can move it.")
    matched = models.DecimalField("MW matched now", max_digits=12, decimal_places=3)
    stand_in = models.BooleanField("short history", help_text="A cautious figure stood in for a percentile.")
    alone = models.DecimalField(max_digits=36, decimal_places=18, help_text="Its exposure outside its pool.")
    pool = models.TextField(blank=True, help_text="The path or the combined cycle that it shares.")
    explanation = models.JSONField()
    origin = models.CharField("came from", max_length=300, blank=True)
    received = models.DateTimeField()

    class Meta:
        verbose_name = "DAM submission"
        constraints = [
            models.UniqueConstraint(
                *("participant", "operating_day", "reference"),
                condition=Q(status="accepted"),
                name="dam_submission_stands_once",
            )
        ]
        indexes = [
            models.Index("participant", "operating_day", "reference", name="dam_submission_by_reference"),
            models.Index("counter_party", "operating_day", name="dam_submission_by_party"),
            models.Index(
                *("operating_day", "pool"),
                condition=Q(status="accepted") & ~Q(pool=""),
                name="dam_submission_by_pool",
            ),
        ]
        triggers = frozen_except("status", "reason", "counted", "matched")

    def __str__(self) -> str:
        return f"Submission {self.reference} for {self.operating_day}"


class Usage(models.Model):
    """The running total of one Counter-Party's submissions for one operating day."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="dam_usage")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="dam_usage", db_index=False)
    operating_day = models.DateField()
    used = MoneyField(default=ZERO)
    accepted = models.PositiveIntegerField(default=0)
    rejected = models.PositiveIntegerField(default=0)
    cancelled = models.PositiveIntegerField(default=0)

    class Meta:
        verbose_name = "DAM limit use"
        verbose_name_plural = "DAM limit use"
        constraints = [models.UniqueConstraint("counter_party", "operating_day", name="dam_usage_once")]

    def __str__(self) -> str:
        return f"DAM limit of {self.counter_party} for {self.operating_day}"


class Review(models.Model):
    """A Counter-Party's factors. The newest holds, and passes its treatment and overrides to the next."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="dam_reviews")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="dam_reviews")
    date = models.DateField()
    e1 = _factor("e1")
    e2 = _factor("e2")
    e3 = _factor("e3")
    favourable = models.BooleanField("favourable treatment", default=False)
    e1_override = _factor("e1 set by staff", null=True, blank=True)
    e2_override = _factor("e2 set by staff", null=True, blank=True)
    e3_override = _factor("e3 set by staff", null=True, blank=True)
    reason = models.TextField(blank=True, help_text="For the treatment and the overrides.")
    explanation = models.JSONField()

    class Meta:
        verbose_name = "review of DAM factors"
        verbose_name_plural = "reviews of DAM factors"
        triggers = [*append_only(), audited()]

    def __str__(self) -> str:
        return f"DAM factors of {self.counter_party} from {self.date}"

    @property
    def overrides(self) -> tuple[Decimal | None, ...]:
        return self.e1_override, self.e2_override, self.e3_override
