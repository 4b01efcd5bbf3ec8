"""Breaches, declarations, and the case that gathers what one Counter-Party has left unpaid."""

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from settlements.defaults.rules import ladder
from settlements.kernel.money import ZERO
from settlements.markets.models import CounterParty, Market
from settlements.store import KeyField, MoneyField, append_only, frozen_except
from settlements.store.audit import audited

REFERENCE_LENGTH = 128


class Case(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="default_cases")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="default_cases")
    reference = KeyField(
        max_length=REFERENCE_LENGTH, help_text="Made up when the case opens; then its declaration's."
    )
    date = models.DateField(help_text="The first short payment, or the declaration if that came first.")
    billing_month = models.DateField(help_text="The month in which the first short-paid invoice was issued.")
    declared_on = models.DateField(null=True, blank=True)
    closed_on = models.DateField(null=True, blank=True)
    liquidating = models.BooleanField(default=False, help_text="Its CRRs are not yet all disposed of.")
    gains_held = MoneyField(default=ZERO, help_text="Liquidation gains beyond the debt, not yet returned.")

    class Meta:
        verbose_name = "default case"
        constraints = [
            models.UniqueConstraint("market", "reference", name="default_reference_once"),
            models.UniqueConstraint(
                "counter_party", condition=models.Q(closed_on=None), name="one_open_default_case"
            ),
            models.CheckConstraint(condition=models.Q(gains_held__gte=0), name="gains_held_not_negative"),
        ]
        triggers = [
            *frozen_except("reference", "declared_on", "closed_on", "liquidating", "gains_held"),
            audited("gains_held"),
        ]

    def __str__(self) -> str:
        return self.reference

    @property
    def status(self) -> str:
        if self.closed_on:
            return "closed" if self.declared_on else "cured"
        return "declared" if self.declared_on else "breach"


class Event(models.Model):
    """One line of a case's timeline. A case's totals on any date are sums of these."""

    class Kind(models.TextChoices):
        COLLATERAL_DRAWN = "collateral_drawn"
        SET_OFF = "set_off"
        SHORT_PAID = "short_paid"
        NOTICE = "notice"
        DECLARED = "declared"
        WITHDRAWN = "withdrawn", "Declaration withdrawn"
        DAM = "dam", "Liquidation in the DAM"
        AUCTION = "auction", "Liquidation at auction"
        GAINS_USED = "gains_used"
        RECOVERED = "recovered"
        CANCELLED = "cancelled", "Cancelled by credit note"
        WRITTEN_OFF = "written_off"
        FUND_PAID = "fund_paid"
        UPLIFTED = "uplifted"
        UPLIFT_UNPAID = "uplift_unpaid"
        UPLIFT_RETURNED = "uplift_returned"
        PLAN = "plan"
        HELD = "held", "Collection paused"
        SURPLUS_PAID = "surplus_paid"
        CLOSED = "closed"
        REOPENED = "reopened"

    case = models.ForeignKey(Case, models.PROTECT, related_name="events")
    date = models.DateField()
    kind = models.CharField(max_length=20, choices=Kind)
    amount = MoneyField(default=ZERO)
    surplus = MoneyField(default=ZERO, help_text="The change in what is due back to the defaulter.")
    memo = models.TextField()

    class Meta:
        verbose_name = "timeline event"
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.date} {self.kind}"


class Declaration(models.Model):
    """A person's decision that a Counter-Party is in default. It takes effect when its date closes."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="default_declarations")
    reference = KeyField(max_length=REFERENCE_LENGTH)
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="default_declarations")
    date = models.DateField()
    amount = MoneyField(default=ZERO, help_text="Debt left, after collateral, from before the books began.")
    case = models.ForeignKey(Case, models.PROTECT, null=True, blank=True, related_name="declarations")
    withdrawn_on = models.DateField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("market", "reference", name="declaration_reference_once"),
            models.CheckConstraint(condition=models.Q(amount__gte=0), name="opening_debt_not_negative"),
        ]
        triggers = [*frozen_except("case", "withdrawn_on"), audited()]

    def __str__(self) -> str:
        return f"Declaration {self.reference}"

    @property
    def status(self) -> str:
        if self.withdrawn_on:
            return "withdrawn"
        return "in effect" if self.case_id else "waiting for its day to close"


class Breach(models.Model):
    """A payment or a collateral call that was not met on its day, and its place on the ladder."""

    class Kind(models.TextChoices):
        PAYMENT = "payment"
        COLLATERAL_CALL = "collateral_call"

    class Form(models.TextChoices):
        ANY = ladder.ANY, "Any form"
        CASH_OR_LETTER = ladder.CASH_OR_LETTER, "Cash or a letter of credit"
        CASH = ladder.CASH, "Cash"
        CASH_ABOVE_TPE = ladder.CASH_ABOVE_TPE, "Cash for the part above TPE"

    market = models.ForeignKey(Market, models.PROTECT, related_name="breaches")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="breaches")
    kind = models.CharField(max_length=20, choices=Kind)
    reference = KeyField(max_length=REFERENCE_LENGTH)
    date = models.DateField()
    amount = MoneyField(help_text="What was late, before collateral and set-off.")
    cure_by = models.DateField(help_text="If this day closes with no cure, a default may be declared.")
    cured_on = models.DateField(null=True, blank=True)
    count = models.PositiveIntegerField(help_text="Days with a late payment in the rolling year.")
    factor = models.DecimalField(max_digits=9, decimal_places=4, help_text="Collateral required ÷ TPE.")
    factor_until = models.DateField()
    terminate = models.BooleanField("flags termination")
    form = models.CharField("form of collateral", max_length=16, choices=Form, default=Form.ANY)
    until_ended = models.BooleanField(
        default=False, help_text="The level outlasts its period, until staff end it."
    )
    ended_on = models.DateField(null=True, blank=True, help_text="The first day without the level.")
    waived_on = models.DateField(null=True, blank=True, help_text="From this day it does not count.")
    earlier_levels = models.JSONField(
        default=list, blank=True, encoder=DjangoJSONEncoder, help_text="Its level before each waiver."
    )

    class Meta:
        verbose_name_plural = "breaches"
        constraints = [models.UniqueConstraint("counter_party", "kind", "reference", name="breach_once")]
        indexes = [models.Index("market", "factor_until", name="breach_on_ladder")]
        triggers = [
            *frozen_except(
                *("cured_on", "form", "ended_on", "waived_on", "earlier_levels"),
                *("count", "factor", "factor_until", "terminate"),
            ),
            audited(),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.reference}"
