"""What is given of an event: its members' totals and elections."""

from django.db import models

from settlements.markets.models import CODE_LENGTH, Market, Participant
from settlements.store import KeyField, MoneyField, append_only
from settlements.store.audit import audited

AREA_LENGTH = 200
WHOLE_MARKET = "RTO"


class Event(models.Model):
    """A performance assessment in one area, with the standard schedule that it was given."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="performance_events")
    code = KeyField(max_length=CODE_LENGTH)
    area = KeyField(max_length=AREA_LENGTH, default=WHOLE_MARKET)
    date = models.DateField()
    first_month = models.DateField("first billing month")
    bills = models.PositiveSmallIntegerField("standard instalments")

    class Meta:
        verbose_name = "performance event"
        constraints = [models.UniqueConstraint("market", "code", "area", name="performance_event_once")]
        triggers = [*append_only(), audited()]

    def __str__(self) -> str:
        return self.code if self.area == WHOLE_MARKET else f"{self.code} ({self.area})"


class Total(models.Model):
    """A member's totals for an event from `effective` on. An empty amount stays as it was."""

    event = models.ForeignKey(Event, models.PROTECT, related_name="totals")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    revision = models.PositiveIntegerField(help_text="1 is the event as it was first recorded.")
    effective = models.DateField()
    charge = MoneyField(null=True, blank=True)
    bonus = MoneyField("potential bonus", null=True, blank=True)

    class Meta:
        verbose_name = "member's total"
        verbose_name_plural = "members' totals"
        constraints = [
            models.UniqueConstraint("event", "revision", "participant", name="performance_total_once"),
            models.CheckConstraint(
                condition=models.Q(charge__gte=0, bonus__gte=0), name="performance_total_not_negative"
            ),
        ]
        triggers = [*append_only(), audited()]

    def __str__(self) -> str:
        return f"{self.participant} in {self.event}, revision {self.revision}"


class Election(models.Model):
    """A member's choice of schedule. Until billing begins it may choose again, and the last choice holds."""

    event = models.ForeignKey(Event, models.PROTECT, related_name="elections")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    elected = models.DateField()
    instalments = models.PositiveSmallIntegerField()
    annual_rate = models.DecimalField("annual rate (%)", max_digits=9, decimal_places=6)

    class Meta:
        triggers = [*append_only(), audited()]

    def __str__(self) -> str:
        return f"{self.participant} in {self.event}: {self.instalments} instalments"
