"""Counter-Parties and their participants."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.db.models import Count

from settlements.kernel.errors import UserError
from settlements.kernel.money import LARGEST, dollars
from settlements.kernel.rulebook import PJM
from settlements.markets.models import CODE_LENGTH, CounterParty, Market, Participant, Role
from settlements.markets.ports import MOVE_GUARDS
from settlements.markets.rulebook import MAX_CRRAHS
from settlements.markets.services.limits import set_unsecured_limit
from settlements.markets.services.locks import lock
from settlements.markets.services.rules import rulebook_for
from settlements.markets.signals import counter_party_changed

MEMBER_CODE_LENGTH = 6  # the width of Customer Code in PJM's reports


@transaction.atomic
def save_counter_party(market: Market, code: str, **details: Any) -> tuple[CounterParty, bool]:
    """Create a Counter-Party, or change the details given. Also says whether it is new."""
    lock(market)
    for name in ("unsecured_limit", "initial_liability"):
        if details.get(name, 0) < 0:
            raise UserError(f"The {name} of {code} cannot be negative.")
        if details.get(name, 0) > LARGEST:
            raise UserError(f"The {name} of {code} cannot be over {dollars(LARGEST)}.")
    party = market.counter_parties.filter(code=code).first() or CounterParty(market=market, code=code)
    created = party.pk is None
    limit = details.pop("unsecured_limit", party.unsecured_limit)
    if _save(party, details):
        counter_party_changed.send(CounterParty, counter_party=party)
    if limit != party.unsecured_limit:
        set_unsecured_limit(party, Decimal(limit))
    return party, created


@transaction.atomic
def save_participant(
    market: Market, code: str, role: str, counter_party: CounterParty | None = None, **details: Any
) -> tuple[Participant, bool]:
    """Create or change a participant. With no Counter-Party named, a new one gets one of the same code."""
    lock(market)
    if market.rulebook == PJM and len(code) > MEMBER_CODE_LENGTH:
        raise UserError(f"{code} is too long: a member's code has at most {MEMBER_CODE_LENGTH} characters.")
    if counter_party and counter_party.market_id != market.pk:
        raise UserError(f"{counter_party} is not a Counter-Party of {market}.")
    participant = market.participants.filter(code=code).first()
    created = participant is None
    if participant is None:
        party = counter_party or save_counter_party(market, code)[0]
        participant = Participant(market=market, code=code, counter_party=party)
    before, after = participant.counter_party, counter_party or participant.counter_party
    if created or before != after:
        after.require_not_merged()
    if before != after:
        for guard in MOVE_GUARDS.get():
            guard.check_move(participant, after)
    changed = _save(participant, {"role": role, "counter_party": after, **details})
    if role == Role.CRRAH:
        limit_crrahs(market, [after.pk])
    for party in {before, after} if changed else ():
        counter_party_changed.send(CounterParty, counter_party=party)
    return participant, created


@transaction.atomic
def ensure_participants(
    market: Market, codes: Iterable[str], role: str
) -> tuple[dict[str, Participant], int]:
    """The participants of these codes, and how many of them had to be created."""
    lock(market)
    wanted = set(codes)
    found = {participant.code: participant for participant in market.participants.filter(code__in=wanted)}
    missing = sorted(wanted - set(found))
    if not missing:
        return found, 0
    for code in missing:
        if not 0 < len(code) <= CODE_LENGTH:
            raise UserError(f"{code!r} cannot be a participant's code: use 1 to {CODE_LENGTH} characters.")
    parties = {party.code: party for party in market.counter_parties.filter(code__in=missing)}
    new = [CounterParty(market=market, code=code) for code in missing if code not in parties]
    parties |= {party.code: party for party in CounterParty.objects.bulk_create(new)}
    created = Participant.objects.bulk_create(
        Participant(market=market, code=code, role=role, counter_party=parties[code]) for code in missing
    )
    limit_crrahs(market, [party.pk for party in parties.values()])
    return found | {participant.code: participant for participant in created}, len(created)


def _save(record: models.Model, details: Mapping[str, Any]) -> bool:
    """Validate and store `record` with `details`. Says whether a stored row changed."""
    created = record.pk is None
    changed = {name: value for name, value in details.items() if getattr(record, name) != value}
    for name, value in changed.items():
        setattr(record, name, value)
    if created or changed:
        try:
            record.clean_fields(exclude=["market", "counter_party"])
        except ValidationError as error:
            name, messages = next(iter(error.message_dict.items()))
            raise UserError(f"The {name} of {str(record)[:80]!r} is not valid: {messages[0]}") from None
        record.save()
    return bool(changed) and not created


def limit_crrahs(market: Market, party_ids: list[int]) -> None:
    most = rulebook_for(market)[MAX_CRRAHS]
    parties = CounterParty.objects.filter(pk__in=party_ids, participants__role=Role.CRRAH)
    if crowded := parties.annotate(crrahs=Count("participants")).filter(crrahs__gt=most).first():
        raise UserError(f"Counter-Party {crowded} may have at most {most} CRRAHs.")
