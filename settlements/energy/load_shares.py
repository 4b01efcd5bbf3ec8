"""Charging the cost of a miscellaneous invoice to load, by Load Ratio Share."""

from datetime import date
from fractions import Fraction

import numpy as np
from django.contrib.auth.models import User
from django.db import transaction

from settlements.billing.models import MiscellaneousCharge
from settlements.billing.services.miscellaneous import record_miscellaneous
from settlements.energy.services.amounts import load_by_interval
from settlements.kernel.allocation import allocate
from settlements.kernel.approvals import needs_approval, watching
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars
from settlements.markets.models import Market
from settlements.markets.rulebook import OWN, SCOPE
from settlements.markets.rules.arrays import IntArray
from settlements.markets.services import lock, rulebook_for


@transaction.atomic
def charge_to_load(
    charge: MiscellaneousCharge, day: date, requested_by: User | None = None, approved_by: User | None = None
) -> list[MiscellaneousCharge]:
    """The new charges, one for each load. There are none if it has been charged to load already."""
    market, prefix = lock(charge.market), f"{charge.reference[:120]}/LRS/"
    if market.miscellaneous_charges.filter(reference__startswith=prefix).exists():
        return []
    if charge.item.cancelled or "/LRS/" in charge.reference:
        raise UserError(f"{charge.reference} is cancelled, or is itself a load's share.")
    shares = {code: one for code, one in allocate(-charge.amount, _shares(market, day)).items() if one}
    needs_approval(
        f"Share {dollars(-charge.amount)}, the other side of {charge.reference}, among {len(shares):,} "
        f"loads by their Load Ratio Shares of {day}.",
        "energy.charge_to_load",
        reference=charge.reference,
        day=day,
        shares=shares,
    )
    loads = market.participants.filter(code__in=shares).order_by("code")
    reason = f"Load Ratio Share, for {day}, of a miscellaneous amount of {dollars(-charge.amount)}."
    dates = (charge.issued, charge.due) if charge.issued >= market.business_date else (None, None)
    with watching():  # the approval above covers them
        return [
            record_miscellaneous(
                one,
                prefix + one.code,
                shares[one.code],
                reason,
                *dates,
                requested_by=requested_by,
                approved_by=approved_by,
            )[0]
            for one in loads
        ]


def _shares(market: Market, day: date) -> dict[str, Fraction]:
    """Each interval that has load bears an equal part, so this is the sum of each QSE's LRS."""
    if rulebook_for(market, market.business_date)[SCOPE] == OWN:
        raise UserError(
            "These books hold only a part of the market, so they cannot share a cost among its load."
        )
    load = load_by_interval(market, day)
    rows = zip(load.participant.tolist(), load.values, strict=True) if load else ()
    net: dict[int, IntArray] = {}
    for who, values in rows:
        net[who] = net.get(who, 0) + values
    own = {who: np.maximum(values, 0).tolist() for who, values in net.items()}
    if not any(totals := [sum(interval) for interval in zip(*own.values(), strict=True)]):
        raise UserError(f"No load is on file for {day}. Import its RTAML first.")
    codes = dict(market.participants.values_list("pk", "code"))
    return {
        codes[who]: sum((Fraction(a, b) for a, b in zip(values, totals, strict=True) if b), Fraction())
        for who, values in own.items()
    }
