"""Liquidation's answers to the ports of defaults, CRRs and auctions."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal

from crr.liquidation.models import Liquidation
from crr.liquidation.services.lifecycle import IN_FORCE, open_liquidation
from crr.liquidation.services.sales import offers_in, take_cleared
from crr.liquidation.services.withdrawing import withdraw_liquidation
from crr.services import CRR_ACCOUNT
from settlements.defaults import services as defaults
from settlements.markets.models import Market

__all__ = [
    "book_dam_amount",
    "offers_in",
    "open_liquidation",
    "review_calendar",
    "review_holdings",
    "take_cleared",
    "withdraw_liquidation",
]


def book_dam_amount(held_for: int, operating_day: date, day: date, amount: Decimal) -> None:
    case = Liquidation.objects.get(pk=held_for).case
    defaults.book_liquidation(case, day, "dam", amount, CRR_ACCOUNT, f"Repossessed CRRs on {operating_day}")


def review_holdings(market: Market, participant_ids: Collection[int]) -> None:
    theirs = market.liquidations.filter(IN_FORCE, case__counter_party__participants__in=participant_ids)
    theirs.update(next_step=market.business_date)


def review_calendar(market: Market) -> None:
    market.liquidations.filter(finished_on=None).update(next_step=market.business_date)
