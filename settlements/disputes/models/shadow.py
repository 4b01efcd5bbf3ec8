"""The operator's statements, in books that work out their own."""

from django.db import models
from django.db.models import Q

from settlements.billing.models import SettlementRun
from settlements.disputes.models.disputes import STREAMS
from settlements.markets.models import Market, Participant
from settlements.store import MoneyField, frozen_except


class OperatorStatement(models.Model):
    """Nothing is billed from it. A corrected one is a new row, which replaces the earlier."""

    class Standing(models.TextChoices):
        CURRENT = "current"
        REPLACED = "replaced"
        WITHDRAWN = "withdrawn"

    market = models.ForeignKey(Market, models.PROTECT, related_name="operator_statements", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="operator_statements")
    stream = models.CharField(max_length=3, choices=STREAMS)
    operating_day = models.DateField()
    run = models.CharField(max_length=12, choices=SettlementRun)
    version = models.PositiveIntegerField()
    channel = models.PositiveIntegerField(
        null=True, blank=True, help_text="The operator's number for the run."
    )
    number = models.CharField("statement ID", max_length=200, blank=True)
    issued = models.DateField(null=True, blank=True)
    amount = MoneyField()
    lines = models.JSONField(help_text="By charge type: the cents for the day, or in each hour or interval.")
    origin = models.CharField("file", max_length=255)
    status = models.CharField(max_length=10, choices=Standing, default=Standing.CURRENT)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["market", "operating_day", "participant", "stream", "run", "version"],
                condition=Q(status="current"),
                name="operator_statement_once",
            )
        ]
        triggers = frozen_except("status")

    def __str__(self) -> str:
        name = (
            f"{self.get_run_display()} {self.stream} statement to {self.participant} for {self.operating_day}"
        )
        return f"The operator's {name}" + f" (version {self.version})" * (self.version > 1)

    def same_day(self) -> "models.QuerySet[OperatorStatement]":
        key = {"participant": self.participant_id, "stream": self.stream, "operating_day": self.operating_day}
        return OperatorStatement.objects.filter(market=self.market_id, **key)
