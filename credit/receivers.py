"""What arrives for a Counter-Party has its credit recalculated."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.dispatch import receiver

from credit.services import ask_to_recalculate, sources
from crr.auctions.signals import limits_changed
from crr.signals import crrs_changed
from settlements.billing.signals import collateral_moved, payment_arrived, statements_corrected
from settlements.compat import legacy_names
from settlements.energy.signals import determinants_changed
from settlements.markets.models import CounterParty, Market, SettingChange
from settlements.markets.signals import counter_party_changed, setting_changed


@receiver([payment_arrived, collateral_moved, statements_corrected])
def money_moved(market: Market, counter_parties: Iterable[CounterParty], **_: Any) -> None:
    ask_to_recalculate(market, [party.pk for party in counter_parties])


@receiver(crrs_changed)
def book_changed(market: Market, participant_ids: Iterable[int], **_: Any) -> None:
    owners = market.participants.filter(pk__in=[int(pk) for pk in participant_ids])
    ask_to_recalculate(market, owners.values_list("counter_party", flat=True))


@receiver([counter_party_changed, limits_changed])
def party_changed(counter_party: CounterParty, **_: Any) -> None:
    ask_to_recalculate(counter_party.market, filter(None, [counter_party.pk, counter_party.merged_into_id]))


@receiver(determinants_changed)
def readings_changed(market: Market, days: Iterable[date], **_: Any) -> None:
    sources.days_changed(market, days)


@receiver(setting_changed)
def rules_changed(market: Market, change: SettingChange, **_: Any) -> None:
    if change.effective <= market.business_date:
        ask_to_recalculate(market, market.counter_parties.values_list("pk", flat=True))


__getattr__ = legacy_names(
    __name__, "collateral_leaving", "credit_for_auctions", "obligation_exposure", "portfolio_credit"
)
