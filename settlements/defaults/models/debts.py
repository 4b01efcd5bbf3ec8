"""Who owes, who is short, and the claims that tie each cent of the one to a cent of the other."""

from decimal import Decimal

from django.db import models
from django.db.models import F, Q

from settlements.defaults.models.cases import Breach, Case
from settlements.defaults.models.uplift import Levy
from settlements.kernel.money import ZERO, dollars
from settlements.markets.models import Market
from settlements.store import MoneyField, frozen_except


class Debt(models.Model):
    """One amount that a defaulter left unpaid."""

    class Kind(models.TextChoices):
        INVOICE = "invoice"
        UPLIFT = "uplift", "Unpaid uplift"
        OPENING = "opening", "Opening debt"
        LOSS = "loss", "Liquidation loss"
        REVERSED = "reversed", "Reversed money"

    case = models.ForeignKey(Case, models.PROTECT, related_name="debts")
    kind = models.CharField(max_length=10, choices=Kind)
    date = models.DateField()
    invoice = models.OneToOneField(
        "billing.Invoice", models.PROTECT, null=True, blank=True, related_name="debt"
    )
    breach = models.ForeignKey(Breach, models.PROTECT, null=True, blank=True, related_name="debts")
    amount = MoneyField()
    outstanding = MoneyField()
    apart = MoneyField(default=ZERO, help_text="More that is unpaid on the invoice, but is no ordinary debt.")

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(outstanding__gte=0, outstanding__lte=F("amount"), apart__gte=0),
                name="debt_within_amount",
            ),
        ]
        indexes = [models.Index("case", condition=Q(outstanding__gt=0), name="debt_open")]
        triggers = frozen_except("outstanding", "apart", "amount", "case")  # the last two, by a reversal

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.date}"

    @property
    def journal_key(self) -> tuple[str, ...]:
        if self.invoice:
            return (self.invoice.number,)
        return self.case.counter_party.code, self.kind, str(self.date)


class Shortfall(models.Model):
    """Money that did not come in: a cycle's, cut from its creditors, or one that the operator carries."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="shortfalls")
    date = models.DateField()
    cycle = models.OneToOneField(
        "billing.Cycle", models.PROTECT, null=True, blank=True, related_name="shortfall"
    )
    stream = models.CharField(max_length=16, blank=True)
    amount = MoneyField()
    carried = MoneyField(help_text="The part that fell on the operator, beyond all that creditors were owed.")
    creditors_short = MoneyField()
    operator_short = MoneyField()
    on_revenue = models.BooleanField(
        "carried by auction revenue", default=False, help_text="It cuts nobody, and is never uplifted."
    )

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(creditors_short__gte=0, creditors_short__lte=F("amount") - F("carried"))
                & Q(operator_short__gte=0, operator_short__lte=F("carried")),
                name="shortfall_within_amount",
            )
        ]
        triggers = frozen_except("creditors_short", "operator_short", "amount")

    def __str__(self) -> str:
        return f"{self.stream} shortfall of {self.date}" if self.stream else f"Shortfall of {self.date}"

    @property
    def journal_key(self) -> tuple[str, ...]:
        return self.stream or "operator", str(self.date)


class Cut(models.Model):
    """What one creditor's payment was cut by."""

    shortfall = models.ForeignKey(Shortfall, models.PROTECT, related_name="cuts")
    invoice = models.OneToOneField("billing.Invoice", models.PROTECT, related_name="cut")
    amount = MoneyField()
    short = MoneyField(help_text="What has not been made good yet.")
    explanation = models.JSONField()

    class Meta:
        verbose_name = "short-paid creditor"
        constraints = [
            models.CheckConstraint(
                condition=Q(short__gte=0, short__lte=F("amount")), name="cut_within_amount"
            )
        ]
        triggers = frozen_except("short", "amount", "explanation")

    def __str__(self) -> str:
        return f"Cut of {self.invoice}"


class Claim(models.Model):
    """Who is out of pocket for part of a debt. A debt's claims always add up to what is outstanding."""

    class Holder(models.TextChoices):
        # In the order in which a recovery repays them.
        SHORT = "short", "Those short-paid"
        BILLED = "billed", "Those short-paid, with uplift invoiced"
        UPLIFT = "uplift", "Those charged uplift"
        FUND = "fund", "The fund"

    debt = models.ForeignKey(Debt, models.PROTECT, related_name="claims")
    holder = models.CharField(max_length=10, choices=Holder)
    shortfall = models.ForeignKey(Shortfall, models.PROTECT, related_name="claims")
    origin = models.ForeignKey(
        Case, models.PROTECT, related_name="+", help_text="The case whose short payment this first was."
    )
    levy = models.ForeignKey(Levy, models.PROTECT, null=True, blank=True, related_name="claims")
    amount = MoneyField()

    class Meta:
        constraints = [
            models.CheckConstraint(condition=Q(amount__gte=0), name="claim_not_negative"),
            models.CheckConstraint(
                condition=Q(holder__in=["short", "fund"], levy=None)
                | Q(holder__in=["billed", "uplift"], levy__isnull=False),
                name="claim_names_its_levy",
            ),
        ]
        indexes = [models.Index("holder", "shortfall", condition=Q(amount__gt=0), name="claim_open")]
        triggers = frozen_except("holder", "amount")

    def __str__(self) -> str:
        return f"{self.get_holder_display()}: {dollars(self.amount)}"

    def part(
        self, amount: Decimal, holder: str, debt: Debt | None = None, levy: Levy | None = None
    ) -> "Claim":
        """A new claim for some of the same dollars, now held by another or owed on another debt."""
        return Claim(
            debt_id=debt.pk if debt else self.debt_id,
            holder=holder,
            shortfall_id=self.shortfall_id,
            origin_id=self.origin_id,
            levy=levy,
            amount=amount,
        )
