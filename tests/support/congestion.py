"""Deration's inputs for tests, put on file through their imports."""

from dataclasses import asdict
from datetime import date

from crr.congestion.services.shares import Load
from settlements.kernel.explain import Figure
from tests.support.crr import load

CONSTRAINT = "operating_day,hour_ending,constraint"


def oversell(market, day, hour, name, shadow_price, factor, **shift_factors):
    at = f"{day},{hour},{name}"
    load(market, "dam-shadow-prices", f"{CONSTRAINT},DASP", f"{at},{shadow_price}")
    load(market, "deration-factors", f"{CONSTRAINT},DRF", f"{at},{factor}")
    if rows := [f"{at},{point},{value}" for point, value in shift_factors.items()]:
        load(market, "dam-shift-factors", f"{CONSTRAINT},point,DAWASF", *rows)


def in_hour(ending, value, rest=0):
    """A price for each of 24 hours."""
    return [value if hour == ending else rest for hour in range(1, 25)]


def record_congestion(market, parties):
    """A row of each kind for each party, in a market whose days close no further."""
    day, month = "2025-12-01", date(2025, 12, 1)
    oversell(market, day, 1, "LINE", 5, 0.1, A=0.5)
    load(market, "fuel-prices", "date,price", f"{day},3")
    load(market, "node-resources", "point,category", "B,wind")
    load(market, "point-zones", "point,zone", "B,WEST")
    load(market, "pre-assigned-crrs", "crr_id", *(f"{party}-1" for party in parties))
    load(
        market,
        "crr-pools",
        "month,name,participant,value",
        *(f"2025-12,MLRS,{party}-Q,0.5" for party in parties),
    )
    market.rent_days.create(day=month, date=month)
    nothing = {"amount": 0, "difference": 0, "explanation": Figure("Nothing", "0.00").to_json()}
    run = market.distributions.create(
        kind="CARD",
        month=month,
        run="initial",
        version=1,
        date=month,
        income=0,
        to_load=0,
        explanation=nothing["explanation"],
        load=asdict(Load()),
    )
    for party in parties:
        who = market.participants.get(code=f"{party}-H")
        market.shortfall_charges.create(
            operating_day=month, participant=who, version=1, date=month, **nothing
        )
        run.shares.create(participant=who, charge_type="LACMRNZAMT", **nothing)
