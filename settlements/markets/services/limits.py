"""Unsecured limits, each from its date. A Counter-Party's own field holds the one in force."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, require_amount
from settlements.markets.models import CounterParty, Market, UnsecuredLimit
from settlements.markets.rulebook import APPROVE_LIMITS
from settlements.markets.services.locks import lock
from settlements.markets.services.rules import rulebook_for
from settlements.markets.signals import counter_party_changed
from settlements.store import fetch

_CHANGING = """
    SELECT counter_party_id FROM markets_unsecuredlimit WHERE market_id = %(market)s AND effective = %(day)s
    UNION SELECT id FROM markets_counterparty WHERE market_id = %(market)s AND terminated = %(day)s
"""


def limit_on(party: CounterParty, day: date) -> Decimal | None:
    """The dated limit that holds on `day`, if one does."""
    latest = party.unsecured_limits.filter(effective__lte=day).order_by("effective", "pk").last()
    return latest.amount if latest else None


@transaction.atomic
def set_unsecured_limit(
    party: CounterParty, amount: Decimal, effective: date | None = None, reason: str = ""
) -> tuple[UnsecuredLimit, bool]:
    """Set the limit from `effective`, or from the open day. Also says whether that is new."""
    market = lock(party.market)
    party.refresh_from_db(fields=["unsecured_limit", "merged_into"])
    effective = effective or market.business_date
    if require_amount(amount) < 0:
        raise UserError(f"The unsecured limit of {party} cannot be negative.")
    same_day = party.unsecured_limits.filter(effective=effective).order_by("pk").last()
    if same_day and same_day.amount == amount:
        return same_day, False
    party.require_not_merged()
    if market.last_closed and effective <= market.last_closed:
        raise UserError(f"{effective} is closed in {market}; a limit can change from {market.business_date}.")
    before = limit_on(party, effective)
    before = party.unsecured_limit if before is None else before
    if amount > before and rulebook_for(market)[APPROVE_LIMITS]:
        change = f"from {dollars(before)} to {dollars(amount)}"
        words = f"Raise the unsecured limit of {party} {change}, effective {effective}"
        needs_approval(
            words, "markets.raise_limit", party=party.code, was=before, amount=amount, day=effective
        )
    limit = party.unsecured_limits.create(market=market, effective=effective, amount=amount, reason=reason)
    if _bring_up_to_date(party, market.business_date):
        counter_party_changed.send(CounterParty, counter_party=party)
    return limit, True


def apply_dated_changes(market: Market, day: date) -> None:
    """Put into force the limits and terminations that begin on `day`, which has just opened."""
    if changing := [pk for (pk,) in fetch(_CHANGING, market=market.pk, day=day)]:
        for party in market.counter_parties.filter(pk__in=changing, merged_into=None).order_by("code"):
            _bring_up_to_date(party, day)
            counter_party_changed.send(CounterParty, counter_party=party)


def _bring_up_to_date(party: CounterParty, day: date) -> bool:
    if (amount := limit_on(party, day)) is None or amount == party.unsecured_limit:
        return False
    party.unsecured_limit = amount
    party.save(update_fields=["unsecured_limit"])
    return True
