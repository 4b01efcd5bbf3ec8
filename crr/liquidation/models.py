from django.db import models
from django.db.models import Q

from crr.auctions.models import Auction
from crr.liquidation.rules.names import DISPOSITIONS, METHODS, RETURNED
from crr.models import Batch
from crr.rules.blocks import BLOCKS
from crr.rules.book import HEDGES
from settlements.billing.models import Item
from settlements.defaults.models import Case, Declaration
from settlements.markets.models import CODE_LENGTH, Market, Participant
from settlements.store import KeyField, MoneyField, append_only, frozen_except
from settlements.store.audit import audited

LIVE = Q(replaced_on=None)  # of parcels


def _choices(names: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(name, name) for name in names]


class Liquidation(models.Model):
    """The disposal of one declared default's CRRs."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="liquidations")
    case = models.OneToOneField(Case, models.PROTECT, related_name="liquidation")
    method = models.CharField(max_length=10, choices=_choices(METHODS))
    declared_on = models.DateField(help_text="It covers the CRRs from the next day.")
    began_on = models.DateField(null=True, blank=True, help_text="When the CRRs were first repossessed.")
    finished_on = models.DateField(null=True, blank=True)
    next_step = models.DateField(null=True, blank=True, help_text="The next day on which it has work to do.")
    withdrawn_on = models.DateField(null=True, blank=True, help_text="When its declaration was withdrawn.")

    class Meta:
        triggers = [
            *frozen_except("began_on", "finished_on", "next_step", "withdrawn_on", "declared_on", "method"),
            audited("next_step"),
        ]

    def __str__(self) -> str:
        return f"Liquidation of {self.case}"


class Repossession(models.Model):
    """The CRRs taken on one day, as they then stood. Every MW of them is in a parcel."""

    liquidation = models.ForeignKey(Liquidation, models.PROTECT, related_name="repossessions")
    date = models.DateField()
    count = models.PositiveIntegerField("CRRs")
    forfeited = models.PositiveIntegerField(help_text="Those among them that were never paid for.")
    crrs = models.BinaryField()

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.count:,} CRRs repossessed on {self.date}"


class OneTimeAuction(models.Model):
    """The sale of a whole portfolio to the highest sealed bid."""

    class Status(models.TextChoices):
        OPEN = "open"
        AWARDED = "awarded", "Awarded, not yet paid for"
        SOLD = "sold"
        NO_WINNER = "no_winner"
        FORFEITED = "forfeited", "The winner did not pay"
        CALLED_OFF = "called_off"

    liquidation = models.ForeignKey(Liquidation, models.PROTECT, related_name="one_time_auctions")
    name = KeyField(max_length=200)
    bids_open = models.DateField()
    bids_close = models.DateField()
    handover = models.DateField(help_text="When the winner's payment is due.")
    status = models.CharField(max_length=10, choices=Status, default=Status.OPEN)
    item = models.OneToOneField(
        Item, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="winner's invoice line"
    )

    class Meta:
        verbose_name = "one-time auction"
        triggers = [*frozen_except("status", "item"), audited()]

    def __str__(self) -> str:
        return self.name


class OneTimeBid(models.Model):
    """A sealed bid for a default's whole portfolio. A participant's latest holds, and 0 withdraws it."""

    declaration = models.ForeignKey(Declaration, models.PROTECT, related_name="one_time_bids")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    date = models.DateField()
    amount = MoneyField()
    auction = models.ForeignKey(
        OneTimeAuction, models.PROTECT, null=True, blank=True, related_name="bids", help_text="Once opened."
    )
    outcome = models.TextField(blank=True)
    explanation = models.JSONField(null=True, blank=True)

    class Meta:
        verbose_name = "one-time bid"
        triggers = frozen_except("auction", "outcome", "explanation")

    def __str__(self) -> str:
        return f"The bid of {self.participant} for {self.declaration.reference} on {self.date}"


class Parcel(models.Model):
    """Pieces of one month, block and hedge type that go the same way. A later step replaces it."""

    liquidation = models.ForeignKey(Liquidation, models.PROTECT, related_name="parcels")
    month = models.DateField()
    tou = models.CharField("block", max_length=8, choices=_choices(BLOCKS))
    hedge_type = models.CharField(max_length=3, choices=_choices(HEDGES))
    disposition = models.CharField(max_length=8, choices=_choices((*DISPOSITIONS, RETURNED)))
    auction = models.ForeignKey(Auction, models.PROTECT, null=True, blank=True, related_name="parcels")
    one_time = models.ForeignKey(
        OneTimeAuction,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="parcels",
        verbose_name="one-time auction",
    )
    own_sale = models.ForeignKey(
        Batch,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Its holder sold it in these.",
    )
    mw = models.DecimalField("MW", max_digits=16, decimal_places=1)
    offer_price = models.DecimalField(max_digits=16, decimal_places=6, null=True, blank=True)
    price = models.DecimalField(
        max_digits=16, decimal_places=6, null=True, blank=True, help_text="The mean $/MWh that it sold for."
    )
    reason = models.TextField()
    count = models.PositiveIntegerField("CRRs")
    pieces = models.BinaryField()
    date = models.DateField()
    replaced_on = models.DateField(null=True, blank=True)

    class Meta:
        indexes = [
            models.Index("auction", condition=LIVE & Q(disposition__in=["offer", "held"]), name="parcel_open")
        ]
        triggers = frozen_except("replaced_on")

    def __str__(self) -> str:
        return f"{self.mw} MW of {self.month:%Y-%m} {self.tou} {self.hedge_type}: {self.disposition}"


class Proceeds(models.Model):
    """What one auction brought a liquidation. A gain is negative."""

    liquidation = models.ForeignKey(Liquidation, models.PROTECT, related_name="proceeds")
    auction = KeyField(max_length=200)
    date = models.DateField()
    amount = MoneyField()
    explanation = models.JSONField()

    class Meta:
        verbose_name = "liquidation proceeds"
        verbose_name_plural = "liquidation proceeds"
        triggers = append_only()

    def __str__(self) -> str:
        return f"Proceeds of {self.auction}"


class OutsideResult(models.Model):
    """One default's results in one auction, from the operator's auction engine."""

    class Status(models.TextChoices):
        PENDING = "pending"
        APPLIED = "applied"
        REFUSED = "refused"

    declaration = models.ForeignKey(Declaration, models.PROTECT, related_name="liquidation_results")
    auction = models.ForeignKey(Auction, models.PROTECT, related_name="liquidation_results")
    status = models.CharField(max_length=8, choices=Status, default=Status.PENDING)
    message = models.TextField(
        blank=True, help_text="Why it was refused. Another import may then replace it."
    )

    class Meta:
        verbose_name = "liquidation result"
        constraints = [models.UniqueConstraint("declaration", "auction", name="liquidation_result_once")]
        triggers = [*frozen_except("status", "message"), audited()]

    def __str__(self) -> str:
        return f"The results of {self.declaration.reference} in {self.auction}"


class OutsideAward(models.Model):
    result = models.ForeignKey(OutsideResult, models.PROTECT, related_name="awards")
    month = models.DateField()
    tou = models.CharField("block", max_length=8, choices=_choices(BLOCKS))
    hedge_type = models.CharField(max_length=3, choices=_choices(HEDGES))
    crr = KeyField("CRR ID", max_length=CODE_LENGTH, blank=True)
    mw = models.DecimalField("MW", max_digits=16, decimal_places=1)
    price = models.DecimalField(max_digits=16, decimal_places=6, help_text="In $/MWh.")
    replaced = models.BooleanField(default=False)

    class Meta:
        verbose_name = "liquidation award"
        triggers = frozen_except("replaced")

    def __str__(self) -> str:
        return f"{self.mw} MW of {self.month:%Y-%m} {self.tou} {self.hedge_type}"

    @property
    def key(self) -> tuple[object, ...]:
        return self.month, self.tou, self.hedge_type, self.crr
