"""The answer to `disputes.ports.OTHER_CHARGES`: CRR amounts and shortfall charges, for shadow settlement."""

from datetime import date
from decimal import Decimal

from settlements.kernel.explain import Figure
from settlements.markets.models import Market, Participant


def charges_of(participant: Participant, stream: str, day: date) -> dict[str, Figure]:
    market, found = participant.market, {}
    own = {"participant": participant, "operating_day": day, "held_for": 0, "current": True}
    for row in market.crr_settlements.filter(**own, stream=stream):
        whole = Figure.from_json(row.explanation)
        for name, amount in (row.by_type or {"CRR": row.amount}).items():
            found[name] = Figure(name, Decimal(amount), "its part of the day's CRR settlement", parts=[whole])
    for charge in market.shortfall_charges.filter(**own) if stream == "DAM" else ():
        found["DACRRSAMT"] = Figure("DACRRSAMT", charge.amount, parts=[Figure.from_json(charge.explanation)])
    return found


def shares_rent(market: Market, day: date) -> bool:
    return market.rent_days.filter(day=day).exists()
