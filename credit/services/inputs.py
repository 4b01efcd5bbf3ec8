"""Recording the inputs of credit."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.db import transaction

from credit.models import Estimate, Input, Proxy
from credit.rules.inputs import validate
from credit.services.running import ask_to_recalculate
from crr.services import ensure_points
from settlements.kernel.errors import UserError
from settlements.kernel.money import require_amount
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import lock
from settlements.store import record_once, require_same


@transaction.atomic
def record_estimate(
    party: CounterParty, reference: str, day: date, amount: Decimal, description: str = ""
) -> tuple[Estimate, bool]:
    """Record an unbilled item that OUT is to count from `day`, and say whether it is new."""
    market = lock(party.market)
    content = {
        "counter_party": party,
        "date": day,
        "amount": require_amount(amount),
        "description": description,
    }
    estimate, created = record_once(Estimate, {"market": market, "reference": reference}, content)
    if created and day <= market.business_date:
        ask_to_recalculate(market, [party.merged_into_id or party.pk])
    return estimate, created


@transaction.atomic
def end_estimate(estimate: Estimate, invoiced: date | None = None) -> bool:
    """It has been invoiced, or will not be, so from that day (default: the open one) it no longer counts."""
    market = lock(estimate.market)
    estimate.refresh_from_db(fields=["invoiced"])
    if estimate.invoiced:
        require_same(estimate, {"invoiced": invoiced or estimate.invoiced})
        return False
    if invoiced and invoiced < estimate.date:
        raise UserError(
            f"{estimate} counts from {estimate.date}, so it cannot have been invoiced on {invoiced}."
        )
    estimate.invoiced = invoiced or max(market.business_date, estimate.date)
    estimate.save(update_fields=["invoiced"])
    if estimate.invoiced <= market.business_date:
        ask_to_recalculate(market, [estimate.counter_party.merged_into_id or estimate.counter_party_id])
    return True


InputKey = tuple[int | None, str, date]  # Counter-Party's id or None for the market, term, date


@transaction.atomic
def record_inputs(market: Market, values: Mapping[InputKey, Decimal]) -> tuple[int, int]:
    """Store dated inputs, and count the new and the corrected. Results already made stay as they are."""
    lock(market)
    for (party, term, _), value in values.items():
        validate(term, value, for_market=party is None)
    for merged in market.counter_parties.filter(pk__in={key[0] for key in values}, merged_into__isnull=False):
        merged.require_not_merged()
    stored = market.credit_inputs.filter(date__in={day for _, _, day in values})
    held: dict[InputKey, Decimal] = {
        (party, term, day): value
        for party, term, day, value in stored.values_list("counter_party", "term", "date", "value")
    }
    changed = [key for key, value in values.items() if held.get(key) != value]
    Input.objects.bulk_create(
        [
            Input(market=market, counter_party_id=key[0], term=key[1], date=key[2], value=values[key])
            for key in changed
        ],
        batch_size=5000,
        update_conflicts=True,
        unique_fields=["market", "counter_party", "term", "date"],
        update_fields=["value"],
    )
    moved = {party for party, _, day in changed if day <= market.business_date}
    ask_to_recalculate(
        market, market.counter_parties.values_list("pk", flat=True) if None in moved else filter(None, moved)
    )
    corrected = sum(key in held for key in changed)
    return len(changed) - corrected, corrected


@transaction.atomic
def set_proxies(market: Market, proxies: Mapping[str, str]) -> tuple[int, int]:
    """Give points their proxies, by code. Says how many changed, and how many points had to be created."""
    for point, proxy in proxies.items():
        if point == proxy:
            raise UserError(f"{point} cannot be its own proxy.")
    points, created = ensure_points(market, [*proxies, *proxies.values()])
    ids, held = (
        dict(zip(points.codes, points.ids, strict=True)),
        dict(market.proxy_points.values_list("point", "proxy")),
    )
    changed = [
        Proxy(market=market, point_id=ids[point], proxy_id=ids[proxy])
        for point, proxy in proxies.items()
        if held.get(ids[point]) != ids[proxy]
    ]
    Proxy.objects.bulk_create(
        changed, update_conflicts=True, unique_fields=["point"], update_fields=["proxy"]
    )
    return len(changed), created
