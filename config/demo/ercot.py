"""The demo's ERCOT market: its parties, the files of its history, and what its staff do as the days close."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from config.demo import cast, energy, grid, rights
from config.demo.cast import CAST, CODE, DEFAULTER, LAST_DAY, PLANTS, START, WARNED, dice
from config.demo.files import Row, load
from config.demo.overnight import DAY_AHEAD, REAL_TIME, collateral, supply
from credit.drill.services import request_drill
from credit.services import latest_results
from settlements.jobs.services import run_due, run_through
from settlements.kernel.months import ONE_DAY, add_months, each_day
from settlements.markets.models import Market
from settlements.markets.services import create_market

SETTINGS = {
    "liquidation.method": "aggregated",
    "uplift.wait_days": "30",  # cut from 180, so that a short history reaches uplift
    "congestion.fund_cap": "1000000",  # a tenth of ERCOT's, so that a small market fills it
}
UNSECURED = {cast.IN_BREACH: 15_000_000, cast.LATE: 15_000_000}
METER_CORRECTED = date(2025, 10, 6)


def build_ercot() -> Market:
    market = create_market(
        CODE, "ercot-classic", START, settings=SETTINGS, name="Made-up ERCOT market", made_up=True
    )
    _open_books(market)
    run_through(market, METER_CORRECTED - ONE_DAY)
    load(market, "determinants", [energy.corrected_reading()], "corrected-meter")
    run_through(market, LAST_DAY)
    run_due(market)
    load(market, "collateral", _near_the_limit(market))
    request_drill(market, [market.counter_parties.get(code=WARNED)])
    run_due(market)
    return market


def _open_books(market: Market) -> None:
    month_before = add_months(START, -1)
    for kind, rows in {
        "counter-parties": _counter_parties(),
        "participants": _participants(),
        "collateral": _first_collateral(),
        "point-types": grid.point_types(),
        "point-zones": grid.point_zones(),
        "node-resources": grid.node_resources(),
        "dam-prices": (
            row for day in each_day(month_before, START - ONE_DAY) for row in grid.dam_prices(day)
        ),
        "activity": (row for back in (1, 2, 3) for row in energy.earlier_activity(add_months(START, -back))),
        "auctions": rights.calendar(),
        "crr-holdings": rights.holdings(),
        "constraints": rights.constraints(),
        "shift-factors": rights.shift_factors(),
        "auction-limits": rights.limit_requests(),
        "auction-bids": rights.bids(),
        "defaults": [{"reference": f"{DEFAULTER}-2025", "counter_party": DEFAULTER, "date": cast.DECLARED}],
    }.items():
        load(market, kind, rows)
    supply(market, [*DAY_AHEAD, *REAL_TIME], list(each_day(START, LAST_DAY)))


def _counter_parties() -> Iterator[Row]:
    for party in CAST:
        yield {"code": party.code, "name": party.name, "unsecured_limit": UNSECURED.get(party.code, 500_000)}


def _participants() -> Iterator[Row]:
    for party in CAST:
        for code, role in ((party.qse, "QSE"), (party.crrah, "CRRAH"))[: 1 + party.holds_crrs]:
            yield {"code": code, "role": role, "counter_party": party.code, "name": party.name}


def _first_collateral() -> Iterator[Row]:
    for party in CAST:
        if party.code not in UNSECURED:
            rng = dice("collateral", party.code)
            thin = party.code in (DEFAULTER, cast.CALLED, WARNED, cast.FORESEEN)
            per_mwh = 900 if thin else rng.uniform(1300, 2000)
            amount = (200 if party in PLANTS else party.mwh) * per_mwh + 900_000 * party.holds_crrs
            kind = rng.choice(("cash", "letter_of_credit"))
            yield collateral(party.code, START, round(amount, -4)) | {"kind": kind}


def _near_the_limit(market: Market) -> Iterator[Row]:
    """On the last morning, one party keeps only a little more cover than it needs."""
    result = latest_results(market).get(counter_party__code=WARNED)
    if amount := round(result.tpe * Decimal("1.04") - result.cover, -3):
        yield collateral(WARNED, market.business_date, amount)
