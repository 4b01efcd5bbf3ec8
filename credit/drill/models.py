from django.conf import settings
from django.db import models

from settlements.defaults.rules.shares import METHODS
from settlements.jobs.models import Job
from settlements.markets.models import CounterParty, Market, Participant
from settlements.store import MoneyField

_METHODS = [(name, name) for name in METHODS]


class Drill(models.Model):
    """A default that has not happened, run through the real waterfall on scratch books."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="drills")
    replay_from = models.DateField(null=True, blank=True, help_text="The first day of historical prices.")
    replay_to = models.DateField(null=True, blank=True)
    replay_onto = models.DateField(null=True, blank=True, help_text="The day that the first one stands for.")
    discount = models.DecimalField(
        max_digits=5,
        decimal_places=4,
        null=True,
        blank=True,
        help_text="The part of their auction value that the defaulters' CRRs lose. Empty: they are not sold.",
    )
    rounds = models.PositiveSmallIntegerField(default=1, db_default=1, help_text="The most that it may run.")
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    created = models.DateTimeField(auto_now_add=True)
    job = models.OneToOneField(Job, models.PROTECT, null=True, blank=True, related_name="+")

    date = models.DateField(null=True, blank=True, help_text="The open day when it ran.")
    method = models.CharField(max_length=32, blank=True, help_text="The uplift method then in force.")
    loss = MoneyField(null=True, blank=True, help_text="What the market would be short.")
    notes = models.JSONField(default=list, help_text="What rests on an estimate, or could not be worked out.")
    explanation = models.JSONField(null=True, blank=True)

    def __str__(self) -> str:
        return f"Drill {self.pk}"

    @property
    def status(self) -> str:
        if self.loss is not None:
            return "done"
        if self.job and self.job.status in (Job.Status.RUNNING, Job.Status.FAILED):
            return self.job.status
        return "queued"


class Defaulter(models.Model):
    """One defaulter's waterfall. Its figures are empty until the drill has run."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="defaulters", db_index=False)
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="+")
    replay = MoneyField(null=True, help_text="What its CRRs would owe on the replayed prices.")
    energy = MoneyField(null=True, help_text="Its energy bills on the replayed prices.")
    liquidation = MoneyField(null=True, help_text="What selling its CRRs would cost; negative for proceeds.")
    round = models.PositiveSmallIntegerField(
        default=1, db_default=1, help_text="The round in which it fails."
    )
    unpaid = MoneyField(null=True, help_text="Its invoices, with those and everything unbilled on them.")
    collateral_drawn = MoneyField(null=True)
    set_off = MoneyField(null=True)
    fund_paid = MoneyField(null=True)
    kept_apart = MoneyField(null=True, help_text="Non-performance charges, which cut bonus credits instead.")
    loss = MoneyField(null=True)

    class Meta:
        verbose_name = "drill defaulter"
        constraints = [models.UniqueConstraint("drill", "counter_party", name="drill_defaulter_once")]

    def __str__(self) -> str:
        return f"{self.counter_party} in {self.drill}"


class Share(models.Model):
    """A participant's part of the loss under one method."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="shares")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    method = models.CharField(max_length=32, choices=_METHODS)
    amount = MoneyField()
    explanation = models.JSONField()

    class Meta:
        verbose_name = "drill share"

    def __str__(self) -> str:
        return f"{self.participant}'s share by {self.method.replace('_', ' ')}"


class Impact(models.Model):
    """What the drill does to a surviving Counter-Party's available credit, under one method."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="impacts")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="+")
    method = models.CharField(max_length=32, choices=_METHODS)
    short_paid = MoneyField(help_text="What would be kept from its payouts until uplift repays it.")
    replay = MoneyField(help_text="What its own CRRs would owe on the replayed prices.")
    energy = MoneyField(null=True, help_text="Its energy bills on the replayed prices.")
    fce_change = MoneyField("change in FCE", null=True, help_text="From now to the end of the replay.")
    share = MoneyField()
    acl_before = MoneyField("ACL before")
    acl_after = MoneyField("ACL after")
    pushed_over = models.BooleanField(help_text="It is within its limit now, and would not be.")

    class Meta:
        verbose_name = "drill impact"

    def __str__(self) -> str:
        return f"{self.counter_party} by {self.method.replace('_', ' ')}"
