from datetime import date

import pgtrigger
from django.db import models

from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO
from settlements.kernel.months import ONE_DAY
from settlements.kernel.rulebook import RULEBOOKS
from settlements.store import KeyField, MoneyField, append_only
from settlements.store.audit import audited

CODE_LENGTH = 64


class Market(models.Model):
    code = KeyField(max_length=32, unique=True)
    name = models.CharField(max_length=200, blank=True)
    rulebook = models.CharField(max_length=32, choices=[(name, name) for name in RULEBOOKS])
    start = models.DateField(help_text="The first open day.")
    business_date = models.DateField(help_text="The open day. Every earlier one is closed.")
    live = models.BooleanField(default=False, help_text="Days close as they end, without being told to.")
    close_through = models.DateField(null=True, blank=True, help_text="The last day asked to be closed.")
    sealed = models.BooleanField(
        default=False, db_default=False, help_text="The open day is being closed, and other writes wait."
    )
    made_up = models.BooleanField(default=False, help_text="Generated data, not a real market.")

    class Meta:
        ordering = ["code"]
        triggers = [
            pgtrigger.ReadOnly(name="frozen", fields=["code", "rulebook", "start"]),
            audited("sealed"),
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def last_closed(self) -> date | None:
        return self.business_date - ONE_DAY if self.business_date > self.start else None


class SettingChange(models.Model):
    """An override of the market's preset. Of two for the same day, the later one holds."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="setting_changes")
    key = KeyField(max_length=100)
    value = models.TextField(blank=True)
    effective = models.DateField(help_text="The first day on which the value holds.")
    reason = models.TextField(blank=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        triggers = [*append_only(), audited()]

    def __str__(self) -> str:
        return f"{self.key} = {self.value} from {self.effective}"


class Holiday(models.Model):
    """An exception to a calendar's rule: a further closed day, or a usual holiday that is open."""

    class Calendar(models.TextChoices):
        BUSINESS = "business", "Business Day"
        BANK = "bank", "Bank Business Day"

    market = models.ForeignKey(Market, models.PROTECT, related_name="holidays")
    calendar = models.CharField(max_length=10, choices=Calendar)
    date = models.DateField()
    is_open = models.BooleanField("open", default=False)
    name = models.CharField(max_length=200, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint("market", "calendar", "date", name="holiday_once")]
        triggers = [audited()]

    def __str__(self) -> str:
        return f"{self.date} ({self.calendar})"


class CounterParty(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="counter_parties")
    code = KeyField(max_length=CODE_LENGTH)
    name = models.CharField(max_length=200, blank=True)
    email = models.EmailField("e-mail", blank=True, help_text="Where notices and invoices go.")
    unsecured_limit = MoneyField(default=ZERO, help_text="The limit in force on the open day.")
    initial_liability = MoneyField(default=ZERO)
    first_priority_lien = models.BooleanField(default=False)
    first_activity = models.DateField(null=True, blank=True, help_text="If before the history on file.")
    first_invoice = models.DateField(null=True, blank=True, help_text="If before the history on file.")
    terminated = models.DateField(null=True, blank=True, help_text="From then it takes no new positions.")
    released = models.DateField(null=True, blank=True, help_text="From then nothing can fall due from it.")
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="absorbed")

    class Meta:
        verbose_name = "Counter-Party"
        verbose_name_plural = "Counter-Parties"
        constraints = [
            models.UniqueConstraint("market", "code", name="counter_party_code_once"),
            models.CheckConstraint(
                condition=models.Q(unsecured_limit__gte=0, initial_liability__gte=0),
                name="counter_party_amounts_not_negative",
            ),
        ]
        # Ledger accounts are named after the code.
        triggers = [pgtrigger.ReadOnly(name="frozen", fields=["market", "code"]), audited()]

    def __str__(self) -> str:
        return self.code

    def is_terminated(self, day: date) -> bool:
        return self.terminated is not None and self.terminated <= day

    def is_released(self, day: date) -> bool:
        return self.released is not None and self.released <= day

    def require_not_merged(self) -> None:
        if self.merged_into_id:
            raise UserError(f"{self} was merged into {self.merged_into} on {self.released}.")

    def require_trading(self, day: date) -> None:
        """Refuse a new position that would be taken on `day`."""
        self.require_not_merged()
        if self.is_terminated(day):
            raise UserError(f"{self} is terminated from {self.terminated}, and takes no new positions.")


class UnsecuredLimit(models.Model):
    """A Counter-Party's unsecured limit from a date on. Of two for the same day, the later one holds."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="unsecured_limits", db_index=False)
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="unsecured_limits")
    effective = models.DateField(help_text="The first day on which it holds.")
    amount = MoneyField()
    reason = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(amount__gte=0), name="unsecured_not_negative")
        ]
        indexes = [models.Index("market", "effective", name="unsecured_limit_by_date")]
        triggers = [*append_only(), audited()]

    def __str__(self) -> str:
        return f"Unsecured limit of {self.counter_party} from {self.effective}"


class Role(models.TextChoices):
    QSE = "QSE", "QSE"
    CRRAH = "CRRAH", "CRRAH"
    MEMBER = "MEMBER", "Member"


class Participant(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="participants")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="participants")
    code = KeyField(max_length=CODE_LENGTH)
    role = models.CharField(max_length=10, choices=Role)
    name = models.CharField(max_length=200, blank=True)
    customer_id = models.PositiveBigIntegerField("customer ID", null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint("market", "code", name="participant_code_once")]
        triggers = [pgtrigger.ReadOnly(name="frozen", fields=["market", "code"]), audited()]

    def __str__(self) -> str:
        return self.code


class MarketTotal(models.Model):
    """A figure for the whole market, which books that hold only their own part cannot add up."""

    class Run(models.TextChoices):
        # In the order in which they are made.
        INITIAL = "initial"
        FINAL = "final"
        TRUE_UP = "true_up"
        RESETTLEMENT = "resettlement"

    market = models.ForeignKey(Market, models.PROTECT, related_name="totals", db_index=False)
    name = models.CharField(max_length=CODE_LENGTH)
    operating_day = models.DateField()
    hour_ending = models.PositiveSmallIntegerField(null=True, blank=True, help_text="Empty for a whole day.")
    repeated_hour = models.BooleanField(default=False)
    interval = models.PositiveSmallIntegerField(null=True, blank=True, help_text="Empty for a whole hour.")
    run = models.CharField(max_length=12, choices=Run, default=Run.INITIAL)
    value = models.DecimalField(max_digits=21, decimal_places=6)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["market", "name", "operating_day", "hour_ending", "repeated_hour", "interval", "run"],
                name="market_total_once",
                nulls_distinct=False,
            )
        ]

    def __str__(self) -> str:
        hour = f", hour ending {self.hour_ending}" if self.hour_ending else ""
        interval = f", interval {self.interval}" if self.interval else ""
        return f"{self.name} of {self.operating_day}{hour}{interval} ({self.run})"
