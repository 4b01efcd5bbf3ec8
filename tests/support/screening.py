"""A market for DAM screening. Its open day is 3 June 2025, and its parties have the limits asked for."""

from datetime import date, timedelta

import numpy as np

from credit.screening.rules.bids import Bid, parse_curve
from credit.screening.services.cancelling import cancel
from credit.screening.services.screening import submit
from settlements.jobs.services import run_through
from settlements.markets.rules.prices import Grid
from settlements.markets.services.points import ensure_points
from settlements.markets.services.prices import periods_of, record_prices
from tests.support.auctions import HOLDINGS
from tests.support.crr import load
from tests.support.markets import make_market, make_participant

START, DAY = date(2025, 6, 2), date(2025, 6, 4)
HEADER = "reference,participant,operating_day,hour_ending,kind,mw,price,point,sink"


def bid(reference, kind, curve, participant="P1", day=DAY, hour=10, **terms):
    return Bid(participant, reference, day, hour, kind, parse_curve(curve), **terms)


def buy(reference, dollars, **terms):
    return bid(reference, "energy_bid", f"{dollars}@1", point="A", **terms)


def flat_prices(market, kind, values):
    days = [DAY - timedelta(n) for n in range(1, 31)]
    row = np.array(values) * 1_000_000
    grids = {day: Grid(np.arange(len(row)), np.tile(row, (periods_of(kind, day), 1))) for day in days}
    record_prices(market, kind, grids)


class Floor:
    """P has the QSEs P1 and P2, and R has R1. A costs $30 in the DAM and $42 in real time; B $30 and $36."""

    def __init__(self, rulebook="ercot-classic", collateral=10_000):
        self.market = market = make_market(START, rulebook)
        for code, role in (("P1", "QSE"), ("P2", "QSE"), ("PH", "CRRAH"), ("R1", "QSE")):
            make_participant(market, code, role, code[0])
        rows = (f"C{party},{party},{START},{collateral}" for party in "PR")
        load(market, "collateral", "reference,counter_party,date,amount", *rows)
        ensure_points(market, ["A", "B", "NEW"])
        run_through(market, START)
        market.refresh_from_db()
        flat_prices(market, "dam", [30, 30])
        flat_prices(market, "real_time", [42, 36])
        self.party = market.counter_parties.get(code="P")

    def hold(self, *rights, hedge="OBL"):
        """Each is its owner, source, sink, block and MW."""
        rows = (
            f"{hedge}{n},{owner},{hedge},{source},{sink},2025-06-04,2025-06-30,{block},{mw},1"
            for n, (owner, source, sink, block, mw) in enumerate(rights, 1)
        )
        load(self.market, "crr-holdings", HOLDINGS, *rows)

    def send(self, one):
        return submit(self.market, one)

    def cancel(self, *rows, **options):
        return [row.reference for row in cancel(self.party, DAY, [row.pk for row in rows], **options)]

    @property
    def used(self):
        return self.party.dam_usage.get(operating_day=DAY).used
