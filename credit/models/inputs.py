"""The inputs of credit: estimates, dated inputs, proxy points, and the operator's own figures."""

from django.db import models
from django.db.models import F, Q

from credit.rules.book import BLOCKS
from credit.rules.inputs import INPUTS
from credit.rules.terms import EVERY_TERM, label
from settlements.billing.models import Stream
from settlements.markets.models import CounterParty, Market, Participant, Point
from settlements.store import KeyField, MoneyField, frozen_except
from settlements.store.audit import audited


class Estimate(models.Model):
    """A known liability that has not been billed, such as a resettlement to come. It counts in OUT."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="credit_estimates", db_index=False)
    reference = KeyField(max_length=200)
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="credit_estimates")
    date = models.DateField(help_text="The first day on which it counts.")
    amount = MoneyField(help_text="Positive if it will be owed to the operator.")
    description = models.TextField(blank=True)
    invoiced = models.DateField(null=True, blank=True, help_text="From this day it no longer counts.")

    class Meta:
        verbose_name = "credit estimate"
        constraints = [models.UniqueConstraint("market", "reference", name="estimate_once")]
        triggers = [*frozen_except("invoiced"), audited()]

    def __str__(self) -> str:
        return f"Estimate {self.reference}"


class Input(models.Model):
    """A term of today's EAL that is given. It holds until the next one; an RTL holds for its own day only."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="credit_inputs", db_index=False)
    counter_party = models.ForeignKey(
        CounterParty,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="credit_inputs",
        help_text="Empty for a factor of the whole market.",
    )
    term = models.CharField(max_length=8, choices=[(term, term) for term in INPUTS])
    date = models.DateField()
    value = models.DecimalField(max_digits=20, decimal_places=6)

    class Meta:
        verbose_name = "credit input"
        triggers = [audited()]
        constraints = [
            models.UniqueConstraint(
                fields=["market", "counter_party", "term", "date"],
                nulls_distinct=False,
                name="credit_input_once",
            )
        ]

    def __str__(self) -> str:
        return f"{self.term} of {self.counter_party or 'the market'} on {self.date}"


class Proxy(models.Model):
    """The point whose prices stand in, for adders and PWA, on days when `point` has none."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="proxy_points")
    point = models.OneToOneField(Point, models.PROTECT, related_name="+")
    proxy = models.ForeignKey(Point, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = "proxy point"
        triggers = [audited()]
        constraints = [models.CheckConstraint(condition=~Q(point=F("proxy")), name="proxy_is_another_point")]

    def __str__(self) -> str:
        return f"{self.proxy} for {self.point}"


class PostedAdder(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="posted_adders", db_index=False)
    target_date = models.DateField()
    source = models.ForeignKey(Point, models.PROTECT, related_name="+", db_index=False)
    sink = models.ForeignKey(Point, models.PROTECT, related_name="+", db_index=False)
    block = models.CharField(max_length=8, choices=[(name, name) for name in BLOCKS])
    month = models.DateField(help_text="The delivery month that it was posted for.")
    adder = models.DecimalField(max_digits=16, decimal_places=6, help_text="In $/MWh.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                "source", "sink", "block", "target_date", "month", name="posted_adder_once"
            )
        ]
        indexes = [models.Index("market", "target_date", name="posted_adder_by_date")]

    def __str__(self) -> str:
        return f"Adder of {self.source} to {self.sink}, {self.block}, on {self.target_date}"


class OperatorFigure(models.Model):
    """A credit term as the operator reported it, to compare with ours."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="operator_figures")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="+", db_index=False)
    date = models.DateField()
    term = models.CharField(max_length=16, choices=[(term, label(term)) for term in EVERY_TERM])
    value = MoneyField()

    class Meta:
        verbose_name = "operator figure"
        constraints = [models.UniqueConstraint("counter_party", "date", "term", name="operator_figure_once")]

    def __str__(self) -> str:
        return f"The operator's {label(self.term)} of {self.counter_party} on {self.date}"


class OperatorInvoice(models.Model):
    """An invoice's amount as the operator billed it, to compare with ours."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="operator_invoices")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+", db_index=False)
    stream = models.CharField(max_length=12, choices=Stream)
    issued = models.DateField()
    amount = MoneyField()

    class Meta:
        verbose_name = "operator invoice"
        constraints = [
            models.UniqueConstraint("participant", "stream", "issued", name="operator_invoice_once")
        ]

    def __str__(self) -> str:
        return f"The operator's {self.stream} invoice to {self.participant} of {self.issued}"
