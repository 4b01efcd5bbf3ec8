from typing import ClassVar

import pgtrigger
from django.db import models
from django.db.models import F, Q

from crr.auctions.rules.calendar import LONG_TERM, MONTHLY
from settlements.markets.models import Market
from settlements.store import KeyField
from settlements.store.audit import audited

NAME_LENGTH = 100


class OnTheCalendar(models.Manager["Auction"]):
    def get_queryset(self) -> models.QuerySet["Auction"]:
        return super().get_queryset().filter(withdrawn_on=None)


class Auction(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="auctions", db_index=False)
    name = KeyField(max_length=NAME_LENGTH)
    kind = models.CharField(max_length=10, choices=[(MONTHLY, "Monthly"), (LONG_TERM, "Long-term")])
    sequence = models.PositiveSmallIntegerField(null=True, blank=True, help_text="1 to 6, if long-term.")
    start = models.DateField(help_text="The first day of its CRRs.")
    end = models.DateField()
    bids_open = models.DateField()
    bids_close = models.DateField()
    results_date = models.DateField()
    share = models.DecimalField(
        max_digits=7,
        decimal_places=6,
        null=True,
        blank=True,
        help_text="The part of the network's capacity on offer; else the rulebook's for its kind.",
    )

    outside_results = models.BooleanField(default=False, help_text="Its results come from another engine.")
    cleared_here = models.BooleanField(default=False, help_text="Its bids have gone to the solver.")
    posted_on = models.DateField(null=True, blank=True, help_text="When its results took effect.")
    withdrawn_on = models.DateField(null=True, blank=True, help_text="When it was taken off the calendar.")

    objects = OnTheCalendar()
    with_withdrawn: ClassVar[models.Manager["Auction"]] = models.Manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                "market", "name", condition=Q(withdrawn_on=None), name="auction_name_once"
            ),
            models.CheckConstraint(
                condition=Q(
                    start__lte=F("end"), bids_open__lte=F("bids_close"), bids_close__lte=F("results_date")
                ),
                name="auction_dates_in_order",
            ),
        ]
        triggers = [
            pgtrigger.ReadOnly(name="frozen", fields=["market", "name"]),
            pgtrigger.Protect(name="no_delete", operation=pgtrigger.Delete),
            audited(),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def closes_late(self) -> bool:
        """Its bidders would know the prices of days on sale, so it cannot be cleared here."""
        return self.bids_close >= self.start

    @property
    def lateness(self) -> str:
        return (
            f"The bids of {self} close on {self.bids_close}, but its CRRs begin on {self.start},"
            " so it cannot be cleared here."
        )

    @property
    def status(self) -> str:
        today = self.market.business_date
        if self.withdrawn_on:
            return "withdrawn"
        if self.posted_on:
            return "posted"
        if today <= self.bids_close:
            return "taking bids" if today >= self.bids_open else "planned"
        return "closed" if today <= self.results_date else "no results on file"
