"""Stopping a run of closes between two days."""

from django.db import transaction

from settlements.jobs.services.days import may_close
from settlements.jobs.services.queueing import wake
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.markets.services import lock


@transaction.atomic
def stop_closing(market: Market) -> str:
    """A day whose close has begun is finished, and no other starts. Says where the market will rest."""
    lock(market, while_sealed=True)
    under_way = market.day_closes.filter(date=market.business_date).exists()
    if not may_close(market):
        raise UserError(f"{market} is not closing any days. Its open day is {market.business_date}.")
    market.close_through = market.business_date if under_way else market.last_closed
    if may_close(market) and not under_way:
        raise UserError(f"{market} is live, so it closes each day that has ended.")
    market.save(update_fields=["close_through"])
    wake(market)  # a day that waits for an input then ends its job
    if under_way:
        return f"{market} will stop once {market.business_date} has closed."
    return f"{market} has stopped. Its open day is {market.business_date}."
