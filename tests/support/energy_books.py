"""A small market that settles from determinants, on a short calendar.

Monday 3 August 2026 has its DAM invoice on the 5th, and its RTM runs on the 6th, the 11th and the 14th.
"""

from collections import Counter
from datetime import date

from settlements.jobs.services import run_through
from settlements.markets.checks import check_books
from tests.support.crr import load, rows_of
from tests.support.energy import price
from tests.support.markets import make_market

DAY = date(2026, 8, 3)
SHORT = {
    "billing.rtm_statement_days": "3,8,11",
    "resettlement.quiet_days": "2",
    "payments.assume_paid": "true",
}
HEADER = "participant,name,operating_day,hour_ending,interval,point,sink,value,run,version"
LINES = "participant,stream,operating_day,amount,charge_type,run,version"
# The first hour's awards, and its first interval's readings. The hour's other readings match the awards.
AWARDS = ("G,DAES,1,,N,,100", "L,DAEP,1,,LZ_A,,100", "T,RTOBL,1,,N,LZ_A,10")
READINGS = (
    *("G,RTMG,1,1,N,,27", "L,RTAML,1,1,LZ_A,,24", "M,RTAML,1,1,LZ_A,,5"),
    *("L,RTQQEP,1,1,LZ_A,,8", "T,RTQQES,1,1,LZ_A,,8", "I,RTDCIMP,1,1,DC_E,,8"),
    *(f"{who},1,{n},{point},,25" for who, point in (("G,RTMG", "N"), ("L,RTAML", "LZ_A")) for n in (2, 3, 4)),
)


class Books:
    def __init__(self, start=DAY, code="M", priced=True, day=DAY, **settings):
        settings = SHORT | {key.replace("__", "."): value for key, value in settings.items()}
        self.market, self.day = make_market(start, "ercot-2026", code, settings=settings), day
        load(self.market, "participants", "code,role", *(f"{code},QSE" for code in "GILMT"))
        price(self.market, day, "DASPP", N=30, LZ_A=40, DC_E=30)
        if priced:
            self.price_real_time()

    def price_real_time(self):
        price(self.market, self.day, "RTSPP", N=25, LZ_A=[45, 37, 21, 33] * 24, DC_E=28)
        price(self.market, self.day, "RTSPPEW", LZ_A=["45.20", 37, 21, 33] * 24)
        price(self.market, self.day, "RTRMPR", N=[26, 25, 25, 25] * 24)

    def put(self, *rows, run="initial", version=1, name="meters.csv"):
        """Rows of participant, name, hour, interval, point, sink and value."""
        cells = (row.split(",", 2) for row in rows or (*AWARDS, *READINGS))
        lines = (f"{who},{what},{self.day},{rest},{run},{version}" for who, what, rest in cells)
        return load(self.market, "determinants", HEADER, *lines, name=name)

    def state(self, who, stream, amount, charge_type="", run="initial", version=1):
        row = f"{who},{stream},{self.day},{amount},{charge_type},{run},{version}"
        return load(self.market, "statements", LINES, row, name="lines.csv")

    def run(self, day_of_august):
        run_through(self.market, date(2026, 8, day_of_august))
        self.market.refresh_from_db()
        assert check_books(self.market) == []
        return self

    def rows(self, report, **params):
        return rows_of(self.market, report, **params)

    def billed(self, stream="RTM", of=None):
        """What each statement bills, as text by participant, run and version; `of` one charge type."""
        found = Counter()
        for row in self.rows("charges"):
            if row["stream"] == stream and of in (None, row["charge_type"]):
                found[f"{row['participant']} {row['run']} {row['version']}"] += row["billed"]
        return {key: str(amount) for key, amount in found.items() if amount}

    def runs(self):
        runs = self.market.energy_runs.order_by("pk")
        return [f"{run.stream} {run.run} {run.version} on {run.date.day}" for run in runs]

    def invoices(self):
        return [(row["participant"], row["issued"], row["amount"]) for row in self.rows("invoices")]
