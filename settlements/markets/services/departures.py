"""The two ways in which a Counter-Party leaves: by termination and a last release, or by a merger."""

from datetime import date

from django.db import transaction

from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO
from settlements.markets.models import CounterParty
from settlements.markets.ports import DEALINGS
from settlements.markets.services.limits import set_unsecured_limit
from settlements.markets.services.locks import lock
from settlements.markets.services.parties import limit_crrahs
from settlements.markets.signals import counter_party_changed


@transaction.atomic
def terminate(party: CounterParty, day: date | None = None) -> CounterParty:
    """From `day`, or from the open day, it takes no new positions and owes no independent amount."""
    today = _locked(party)
    day = day or today
    _locked(party)
    if party.terminated == day:
        return party
    _require_still_here(party)
    needs_approval(f"Terminate {party} from {day}", "markets.terminate", party=party.code, day=day)
    return _changed(party, terminated=day)


@transaction.atomic
def reinstate(party: CounterParty) -> CounterParty:
    """Take back a termination, at any time before the last release."""
    _locked(party)
    _require_still_here(party)
    if not party.terminated:
        raise UserError(f"{party} is not terminated.")
    words = f"Take back the termination of {party}, dated {party.terminated}"
    needs_approval(words, "markets.reinstate", party=party.code, day=party.terminated)
    return _changed(party, terminated=None)


@transaction.atomic
def release(party: CounterParty) -> CounterParty:
    """Record that nothing further can fall due from a terminated party, and return all its collateral."""
    today = _locked(party)
    _require_still_here(party)
    if not party.is_terminated(today):
        raise UserError(f"{party} is not terminated on {today}, so its collateral cannot all be released.")
    DEALINGS.get().require_nothing_due(party)
    needs_approval(
        f"Find that nothing further can fall due from {party}", "markets.release", party=party.code
    )
    _changed(party, released=today)
    DEALINGS.get().return_collateral(party)
    return party


@transaction.atomic
def note_earlier_release(party: CounterParty, day: date) -> None:
    """For books moving in: it left, and had its last release, before they began."""
    _locked(party)
    if party.released == day:
        return
    _require_still_here(party)
    if not party.terminated or not party.terminated <= day <= party.market.start:
        raise UserError(
            f"A release brought in falls between the termination and the market's start, and {day} does not. "
            "For a later one, use `gridsettle party release`."
        )
    DEALINGS.get().require_nothing_due(party)
    needs_approval(
        f"Find that nothing further can fall due from {party}", "markets.release", party=party.code
    )
    _changed(party, released=day)


@transaction.atomic
def merge(party: CounterParty, into: CounterParty) -> CounterParty:
    """From the open day, `into` has the participants, the collateral and the history of `party`."""
    today = _locked(party)
    if into.market_id != party.market_id or into == party:
        raise UserError(f"{party} can be merged only into another Counter-Party of {party.market}.")
    _locked(into)
    _require_still_here(party)
    into.require_not_merged()
    if into.terminated:
        raise UserError(f"{into} is terminated from {into.terminated}, so it cannot take {party} over.")
    DEALINGS.get().hand_over(party, into)
    codes = ", ".join(party.participants.order_by("code").values_list("code", flat=True))
    words = f"Merge {party} into {into}, with its participants ({codes or 'none'})"
    needs_approval(words, "markets.merge", party=party.code, into=into.code, participants=codes)
    party.participants.update(counter_party=into)
    limit_crrahs(party.market, [into.pk])
    party.absorbed.update(merged_into=into)  # so that one step always leads to the party that remains
    if party.unsecured_limit:
        set_unsecured_limit(party, ZERO, today, f"Merged into {into}")
    _changed(party, merged_into=into, terminated=min(party.terminated or today, today), released=today)
    firsts = {
        name: min(filter(None, (getattr(party, name), getattr(into, name))), default=None)
        for name in ("first_activity", "first_invoice")
    }
    return _changed(into, **firsts)


def _locked(party: CounterParty) -> date:
    """Lock its market and read it afresh. Gives the open day."""
    market = lock(party.market)
    party.refresh_from_db()
    party.market = market
    return market.business_date


def _require_still_here(party: CounterParty) -> None:
    party.require_not_merged()
    if party.released:
        raise UserError(f"{party} has left: its last collateral was released on {party.released}.")


def _changed(party: CounterParty, **details: object) -> CounterParty:
    for name, value in details.items():
        setattr(party, name, value)
    party.save(update_fields=list(details))
    counter_party_changed.send(CounterParty, counter_party=party)
    return party
