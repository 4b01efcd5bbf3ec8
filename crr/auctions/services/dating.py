"""The days from which changes to a network count."""

from datetime import date

from django.db.models import F, Q

from crr.auctions.models import Auction, ClearingRun
from settlements.kernel.errors import UserError
from settlements.markets.models import Market

OLDEST_FIRST = (F("effective").asc(nulls_first=True), "pk")


def begun_by(day: date | None) -> Q:
    """An auction's own rows have no date, and nor have those stored before networks were dated."""
    return Q(effective=None) | Q(effective__lte=day) if day else Q(effective=None)


def effective_day(market: Market, auction: Auction | None, given: date | None) -> date | None:
    if auction and given:
        raise UserError(f"The network of {auction} is its own, so it takes no effective date.")
    return None if auction else given or market.business_date


def require_open(market: Market, auction: Auction | None, effective: date | None) -> None:
    """Posted results must go on agreeing with the network shown for their day."""
    posted = ClearingRun.objects.filter(status=ClearingRun.Status.POSTED, auction__market=market)
    if auction and posted.filter(auction=auction).exists():
        raise UserError(f"{auction} has posted its results, so its network cannot change.")
    if effective and effective < market.business_date:
        last = posted.filter(date__gte=effective).order_by("date").values_list("auction__name", "date").last()
        if last:
            raise UserError(
                f"{last[0]} was cleared on the network of {last[1]} and has posted, so a change must take"
                " effect after that day."
            )
