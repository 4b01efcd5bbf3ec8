from typing import Any

from django.db import models
from django.db.models import F

from settlements.billing.models import Application, CollateralKind, CollateralMovement, Correction
from settlements.kernel.money import ZERO
from settlements.kernel.months import month_label
from settlements.markets.models import CounterParty, Market
from settlements.store import KeyField, MoneyField, append_only, frozen_except
from settlements.store.audit import audited

INSTRUMENT_KINDS = [(kind.value, kind.label) for kind in CollateralKind if kind != CollateralKind.CASH]
DRAW_ORDER = (F("expires").asc(nulls_last=True), "date", "reference")


def _optional(model: Any, related_name: str = "+", help_text: str = "") -> "models.ForeignKey[Any, Any]":
    return models.ForeignKey(
        model, models.PROTECT, null=True, blank=True, related_name=related_name, help_text=help_text
    )


class Issuer(models.Model):
    """A bank, an insurer or a guarantor."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="issuers", db_index=False)
    code = KeyField(max_length=200)
    name = models.CharField(max_length=200, blank=True)
    net_worth = MoneyField("tangible net worth", null=True, blank=True)
    size = models.CharField("AM Best size", max_length=4, blank=True)
    group = KeyField("insurer group", max_length=200, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint("market", "code", name="issuer_once")]
        triggers = [*frozen_except("name", "net_worth", "size", "group"), audited()]

    def __str__(self) -> str:
        return self.code


class Rating(models.Model):
    """One agency's rating of an issuer, from a date on."""

    issuer = models.ForeignKey(Issuer, models.PROTECT, related_name="ratings", db_index=False)
    agency = KeyField(max_length=64)
    effective = models.DateField(help_text="The first day on which it holds.")
    rating = models.CharField(max_length=8, help_text="As the agency writes it; NR if withdrawn.")

    class Meta:
        verbose_name = "issuer rating"
        constraints = [models.UniqueConstraint("issuer", "agency", "effective", name="rating_once")]
        triggers = [*frozen_except("rating"), audited()]

    def __str__(self) -> str:
        return f"{self.agency}'s rating of {self.issuer} from {self.effective}"


class Instrument(models.Model):
    """A letter of credit, a surety bond or a guarantee, on its present terms."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="instruments", db_index=False)
    reference = KeyField(max_length=200)
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="instruments")
    kind = models.CharField(max_length=16, choices=INSTRUMENT_KINDS)
    date = models.DateField()
    issuer = _optional(Issuer, "instruments", "The bank, the insurer or the guarantor.")
    expires = models.DateField(null=True, blank=True, help_text="The first day on which it counts 0.")
    amount = MoneyField("counts for", default=ZERO, help_text="After draws, releases and expiry.")
    lapsed = MoneyField(default=ZERO, help_text="What was left when it expired. A renewal brings it back.")
    over_limit_since = models.DateField(null=True, blank=True, help_text="When its issuer passed a limit.")
    posting = _optional(CollateralMovement, help_text="Empty if it was already held when it was put on file.")
    replaces = _optional("self", "replacements")

    class Meta:
        constraints = [models.UniqueConstraint("market", "reference", name="instrument_once")]
        triggers = [
            *frozen_except(
                "counter_party", "issuer", "expires", "amount", "lapsed", "over_limit_since", "replaces"
            ),
            audited("amount", "lapsed"),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.reference}"

    @property
    def status(self) -> str:
        if self.amount or self.lapsed:
            return "in force" if self.amount else "expired"
        return self.posting.status if self.posting and self.posting.status != "booked" else "ended"

    @property
    def warnings(self) -> str:
        from settlements.collateral.services.watching import warnings  # it imports this module

        return " ".join(one.text for one in warnings(self.market, Instrument.objects.filter(pk=self.pk)))


class Amendment(models.Model):
    """A change to an instrument. What is empty stays as it was."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="amendments", db_index=False)
    reference = KeyField(max_length=200)
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="amendments")
    date = models.DateField()
    change = MoneyField(default=ZERO, help_text="Added to its amount; negative for a reduction.")
    expires = models.DateField("new expiry", null=True, blank=True)
    issuer = _optional(Issuer, help_text="The new issuer.")
    movement = _optional(CollateralMovement, help_text="It books the change of amount.")

    taken = models.DateField(null=True, blank=True, help_text="The business date on which it was acted on.")
    earlier_expiry = models.DateField(null=True, blank=True)
    earlier_issuer = _optional(Issuer)
    refusal = models.TextField(blank=True, help_text="Why it was not made when its date came.")
    reversed_by = _optional(Correction, help_text="The correction that reversed or cancelled it.")

    class Meta:
        verbose_name = "instrument amendment"
        constraints = [models.UniqueConstraint("market", "reference", name="amendment_once")]
        triggers = [
            *frozen_except("taken", "earlier_expiry", "earlier_issuer", "refusal", "reversed_by"),
            audited(),
        ]

    def __str__(self) -> str:
        return f"Amendment {self.reference}"

    @property
    def status(self) -> str:
        if self.reversed_by_id:
            return "reversed" if self.taken else "cancelled"
        return "refused" if self.refusal else "made" if self.taken else "waiting"


class InstrumentEntry(models.Model):
    """A change in what an instrument counts for."""

    class Kind(models.TextChoices):
        POSTED = "posted"
        REGISTERED = "registered", "Put on file"
        RELEASED = "released"
        DRAWN = "drawn"
        EXPIRED = "expired"
        REINSTATED = "reinstated"
        REVERSED = "reversed"
        MOVED = "moved", "Moved by a correction"

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="entries")
    date = models.DateField()
    kind = models.CharField(max_length=16, choices=Kind)
    amount = MoneyField()
    movement = _optional(CollateralMovement)
    application = _optional(Application, "instrument_entries", "What a draw paid.")
    amendment = _optional(Amendment)
    correction = _optional(Correction)

    class Meta:
        verbose_name_plural = "instrument entries"
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.instrument}: {self.get_kind_display().lower()} on {self.date}"


class CashYield(models.Model):
    """What cash collateral earns from a date on."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="cash_yields", db_index=False)
    effective = models.DateField(help_text="The first day on which it holds.")
    annual_rate = models.DecimalField(max_digits=9, decimal_places=6, help_text="In per cent.")

    class Meta:
        verbose_name = "collateral yield"
        constraints = [models.UniqueConstraint("market", "effective", name="cash_yield_once")]
        triggers = [*frozen_except("annual_rate"), audited()]

    def __str__(self) -> str:
        return f"Yield from {self.effective}"


class CashInterest(models.Model):
    """A month's interest on cash collateral, or a later adjustment of it."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="cash_interest")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="cash_interest")
    month = models.DateField()
    credited = models.DateField()
    mean_balance = MoneyField("mean daily balance")
    amount = MoneyField()
    explanation = models.JSONField()

    class Meta:
        verbose_name = verbose_name_plural = "collateral interest"
        triggers = append_only()

    def __str__(self) -> str:
        return f"Interest on {self.counter_party}'s cash for {month_label(self.month)}"
