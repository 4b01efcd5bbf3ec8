"""What is put in before an auction's bids close: credit limits, the network, bids and offers."""

from django.db import models
from django.db.models import F, Q

from crr.auctions.models.calendar import Auction
from crr.models.inventory import BULK_LINK
from crr.rules.blocks import BLOCKS
from crr.rules.book import HEDGES
from settlements.markets.models import CODE_LENGTH, CounterParty, Market, Participant, Point
from settlements.store import KeyField, MoneyField, append_only, frozen_except

ALL_HOURS = "24-hour"  # a bid for the same MW in all three blocks
MOST_MW = 9_999_999
EFFECTIVE = "The first day on which clearings use it. Empty if it always counted, or is one auction's."


class LimitRequest(models.Model):
    """Of a Counter-Party's requests for one auction, the latest holds."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="limit_requests")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="limit_requests")
    date = models.DateField()
    amount = MoneyField()

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(amount__gte=0), name="request_not_negative")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"The request of {self.counter_party} for {self.auction} on {self.date}"


class AuctionLimit(models.Model):
    """A credit limit as assigned, or as raised by staff. The highest holds until the results."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="limits")
    counter_party = models.ForeignKey(CounterParty, models.PROTECT, related_name="auction_limits")
    date = models.DateField()
    amount = MoneyField()
    raised = models.BooleanField(default=False)
    explanation = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint("auction", "counter_party", condition=Q(raised=False), name="limit_once"),
            models.CheckConstraint(condition=Q(amount__gte=0), name="limit_not_negative"),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"The limit of {self.counter_party} in {self.auction}"


class Constraint(models.Model):
    """A line or interface's limit. A row for one month or block overrides the general one."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="network_constraints")
    auction = models.ForeignKey(
        Auction, models.PROTECT, null=True, blank=True, help_text="Empty in the standing network."
    )
    name = KeyField(max_length=200)
    month = models.DateField(null=True, blank=True)
    tou = models.CharField("block", max_length=8, blank=True, choices=[(name, name) for name in BLOCKS])
    limit = models.FloatField(help_text="MW, in the direction of positive flow.")
    reverse_limit = models.FloatField(help_text="MW, the other way.")
    effective = models.DateField(null=True, blank=True, help_text=EFFECTIVE)
    removed_on = models.DateField(null=True, blank=True, help_text="The first day on which it is not used.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["market", "auction", "name", "month", "tou", "effective"],
                name="constraint_once",
                nulls_distinct=False,
            ),
            models.CheckConstraint(
                condition=Q(limit__gte=0, reverse_limit__gte=0), name="constraint_limits_not_negative"
            ),
        ]

    def __str__(self) -> str:
        return f"Constraint {self.name}"


class ShiftFactors(models.Model):
    """The MW that flow on one constraint for each MW put in at a point. A point left out has 0."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="shift_factors")
    auction = models.ForeignKey(
        Auction, models.PROTECT, null=True, blank=True, help_text="Empty in the standing network."
    )
    constraint = KeyField(max_length=200)
    count = models.PositiveIntegerField("points")
    points = models.BinaryField()  # their numbers, as <i4
    factors = models.BinaryField()  # <f8
    effective = models.DateField(null=True, blank=True, help_text=EFFECTIVE)

    class Meta:
        verbose_name_plural = "shift factors"
        constraints = [
            models.UniqueConstraint(
                fields=["market", "auction", "constraint", "effective"],
                name="shift_factors_once",
                nulls_distinct=False,
            )
        ]

    def __str__(self) -> str:
        return f"Shift factors of {self.constraint}"


class GridTable(models.Model):
    """One version of a grid's buses, of its branches, or of the buses of its settlement points."""

    class Part(models.TextChoices):
        BUSES = "buses"
        BRANCHES = "branches"
        POINTS = "points"

    market = models.ForeignKey(Market, models.PROTECT, related_name="grid_tables")
    auction = models.ForeignKey(
        Auction, models.PROTECT, null=True, blank=True, help_text="Empty in the standing network."
    )
    part = models.CharField(max_length=8, choices=Part)
    effective = models.DateField(null=True, blank=True, help_text=EFFECTIVE)
    count = models.PositiveIntegerField("rows")
    content = models.BinaryField()  # Parquet
    withdrawn = models.BooleanField(default=False, help_text="Its import was undone.")

    class Meta:
        triggers = frozen_except("withdrawn")

    def __str__(self) -> str:
        return f"Grid {self.part} of {self.auction or self.effective}"


class Bid(models.Model):
    """A bid to buy CRRs, or an offer to sell some that are held."""

    class Side(models.TextChoices):
        BUY = "BUY", "Bid"
        SELL = "SELL", "Offer"

    auction = models.ForeignKey(
        Auction, models.PROTECT, related_name="bids", db_constraint=False, db_index=False
    )
    participant = models.ForeignKey(Participant, models.PROTECT, **BULK_LINK)
    reference = KeyField(max_length=CODE_LENGTH, db_collation="C")
    side = models.CharField(max_length=4, choices=Side)
    hedge_type = models.CharField(max_length=3, choices=[(name, name) for name in HEDGES])
    source = models.ForeignKey(Point, models.PROTECT, null=True, blank=True, **BULK_LINK)
    sink = models.ForeignKey(Point, models.PROTECT, null=True, blank=True, **BULK_LINK)
    flowgate = models.ForeignKey(Point, models.PROTECT, null=True, blank=True, **BULK_LINK)
    tou = models.CharField("block", max_length=8, choices=[(name, name) for name in (*BLOCKS, ALL_HOURS)])
    start = models.DateField()
    end = models.DateField()
    mw = models.DecimalField("MW", max_digits=8, decimal_places=1)
    price = models.DecimalField(max_digits=16, decimal_places=6, help_text="In $/MWh.")
    crr = KeyField("CRR ID", max_length=CODE_LENGTH, blank=True, help_text="The CRR that it offers.")
    withdrawn = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                "auction", "participant", "reference", condition=Q(withdrawn=False), name="bid_once"
            ),
            models.CheckConstraint(condition=Q(mw__gt=0, end__gte=F("start")), name="bid_has_mw_and_days"),
        ]
        indexes = [models.Index("auction", name="bid_by_auction")]
        triggers = frozen_except("withdrawn")

    def __str__(self) -> str:
        return f"{self.get_side_display()} {self.reference}"
