"""The demo's ERCOT market: its parties, the files of its history, and what its staff do as the days close."""

from collections.abc import Iterator
from datetime import date
from random import Random

from config.demo import acts, bank, cast, energy, grid, rights
from config.demo.cast import CAST, CODE, DEFAULTER, LAST_DAY, PLANTS, START, WARNED, dice
from config.demo.files import Row, load
from config.demo.overnight import DAY_AHEAD, REAL_TIME, collateral, supply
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
EXPIRES, USUALLY_EXPIRES = date(2025, 11, 7), date(2026, 7, 31)
DIARY = [
    (date(2025, 9, 17), acts.reverse_a_payment),
    (date(2025, 10, 6), acts.correct_a_meter),
    (date(2025, 10, 14), acts.dispute_a_statement),
    (LAST_DAY + ONE_DAY, acts.go_near_the_limit),
    (LAST_DAY + ONE_DAY, acts.bid_for_tomorrow),
    (LAST_DAY + ONE_DAY, acts.ask_what_may_come),
]


def build_ercot(rng: Random | None = None) -> Market:
    """With `rng`, the parties hold and bid for other CRRs than usual."""
    market = create_market(
        CODE, "ercot-classic", START, settings=SETTINGS, name="Made-up ERCOT market", made_up=True
    )
    _open_books(market, rng)
    for day, act in DIARY:
        run_through(market, day - ONE_DAY)
        run_due(market)
        market.refresh_from_db()
        act(market)
    return market


def _open_books(market: Market, rng: Random | None) -> None:
    month_before = add_months(START, -1)
    for kind, rows in {
        "counter-parties": _counter_parties(),
        "participants": _participants(),
        "issuers": bank.issuers(),
        "bank-details": bank.accounts(),
        "payment-instructions": bank.instructions(),
        "account-map": bank.account_map(),
        "collateral": _first_collateral(),
        "point-types": grid.point_types(),
        "point-zones": grid.point_zones(),
        "node-resources": grid.node_resources(),
        "dam-prices": (
            row for day in each_day(month_before, START - ONE_DAY) for row in grid.dam_prices(day)
        ),
        "activity": (row for back in (1, 2, 3) for row in energy.earlier_activity(add_months(START, -back))),
        "auctions": rights.calendar(),
        "crr-holdings": rights.holdings(rng),
        "constraints": rights.constraints(),
        "shift-factors": rights.shift_factors(),
        "auction-limits": rights.limit_requests(),
        "auction-bids": rights.bids(rng),
        "defaults": [{"reference": f"{DEFAULTER}-2025", "counter_party": DEFAULTER, "date": cast.DECLARED}],
    }.items():
        load(market, kind, rows)
    supply(market, [*DAY_AHEAD, *REAL_TIME], list(each_day(START, LAST_DAY)))


def _counter_parties() -> Iterator[Row]:
    for party in CAST:
        yield {"code": party.code, "name": party.name, "unsecured_limit": UNSECURED.get(party.code, 500_000)}


def _participants() -> Iterator[Row]:
    for party in CAST:
        for code, role in party.participants.items():
            yield {"code": code, "role": role, "counter_party": party.code, "name": party.name}


def _first_collateral() -> Iterator[Row]:
    for party in CAST:
        if party.code not in UNSECURED:
            rng = dice("collateral", party.code)
            thin = party.code in (DEFAULTER, cast.CALLED, WARNED, cast.FORESEEN)
            per_mwh = 900 if thin else rng.uniform(1300, 2000)
            amount = (200 if party in PLANTS else party.mwh) * per_mwh + 900_000 * party.holds_crrs
            posting = collateral(party.code, START, round(amount, -4))
            if party.code == cast.EXPIRING or (party.code != WARNED and rng.random() < 0.4):
                expires = EXPIRES if party.code == cast.EXPIRING else USUALLY_EXPIRES
                posting |= {"reference": f"LC-{party.code}", "kind": "letter_of_credit"}
                posting |= {"issuer": bank.ISSUER, "expires": expires}
            yield posting
