"""Two small made-up markets, as the files that their operator would receive day by day."""

import random
from dataclasses import dataclass, field
from datetime import date, timedelta

from credit.models import Result
from settlements.files.reporting import build
from settlements.files.services import SourceFile, run_import
from settlements.markets.services import create_market

START = date(2025, 6, 23)  # a Monday
POINTS = ("HB_NORTH", "HB_WEST", "LZ_SOUTH")
BLOCKS = ("PeakWD", "PeakWE", "Off-peak")
CRR_COLUMNS = "CRR_ID,AccountHolder,HedgeType,Source,Sink,StartDate,EndDate,TimeOfUse,MW,ShadowPricePerMWH"
PRICE_COLUMNS = "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag"
IN_SHARDS = {
    "credit.part_size": "7",
    "crr.part_size": "7",
    "billing.part_size": "3",
    "energy.part_size": "200",
}
SHARED_REPORTS = (
    *("invoices", "invoice-lines", "trial-balance", "payments", "collateral"),
    *("defaults", "short-payments", "breaches", "uplift", "uplift-schedule"),
)


def day(number):
    return START + timedelta(number)


@dataclass(frozen=True)
class File:
    arrives: date  # the day that is open then
    kind: str
    text: str
    late: bool = False  # it comes only once that day is waiting for it
    name: str = ""

    def load(self, market):
        run_import(market, self.kind, [SourceFile(self.name or f"{self.kind}.csv", self.text.encode())])


class CorrectionsFile(File):
    """In its text, `{invoice}` stands for the first invoice that was short-paid."""

    def load(self, market):
        short = market.invoices.filter(debt__isnull=False).order_by("number").first()
        File(self.arrives, self.kind, self.text.format(invoice=short)).load(market)


@dataclass
class Story:
    rulebook: str
    settings: dict
    reports: tuple
    last: date
    files: list = field(default_factory=list)

    def add(self, arrives, kind, header, rows, late=False):
        lines = [header, *(",".join(map(str, row)) for row in rows)]
        if day(arrives) <= self.last:
            self.files.append(File(day(arrives), kind, "\n".join(lines) + "\n", late))

    def create(self, code, settings=None):
        return create_market(code, self.rulebook, START, settings=self.settings | (settings or {}))

    def load_ahead(self, code):
        """The market with its whole history imported, and no day closed."""
        market = self.create(code)
        for file in sorted(self.files, key=lambda file: file.arrives):
            file.load(market)
        return market

    def books(self, market):
        """What users read, as lines of CSV. The market's code is left out, so that twins compare equal."""
        market.refresh_from_db()

        def lines(name, on=None):
            return (
                build(name, market, date=on)
                .render("csv")
                .decode()
                .replace(f"{market.code}-", "")
                .splitlines()
            )

        results = Result.objects.filter(counter_party__market=market, closing=True)
        credit = [lines("credit", closed) for closed in results.dates("date", "day")]
        return {
            **{name: lines(name) for name in self.reports},
            "credit": credit[0][:1] + [line for report in credit for line in report[1:]],
        }


def money(draw, low, high):
    return f"{draw.uniform(low, high):.2f}"


def prices(draw, days):
    return [
        (f"{day(number):%m/%d/%Y}", f"{hour:02}:00", point, money(draw, 15, 40 + 15 * place), "N")
        for number in days
        for hour in range(1, 25)
        for place, point in enumerate(POINTS)
    ]


def ercot(seed, days=63, rulebook="ercot-classic"):
    """DELTA stops paying, is declared in default and liquidated, is uplifted, and later repays a part."""
    draw = random.Random(seed)
    settings = {
        "uplift.wait_days": "14",
        "uplift.spacing_days": "10",
        "uplift.cap": "30000",
        "liquidation.method": draw.choice(["aggregated", "rolling"]),
    }
    story = Story(
        rulebook,
        settings,
        (*SHARED_REPORTS, "crr-settlement", "liquidation", "collateral-calls"),
        day(days - 1),
    )
    parties = ("ALPHA", "BRAVO", "CIRRUS", "DELTA")
    story.add(
        0,
        "counter-parties",
        "code,unsecured_limit,email",
        [(code, 0, "delta@example.com") if code == "DELTA" else (code, 500_000, "") for code in parties],
    )
    roles = [(f"{code}_{role[0]}", role, code) for code in parties for role in ("QSE", "CRRAH")]
    story.add(0, "participants", "code,role,counter_party", roles)
    posted = [(f"C-{code}", code, START, 30_000 if code == "DELTA" else 900_000) for code in parties]
    story.add(0, "collateral", "reference,counter_party,date,amount", posted)
    activity = [
        (f"{code}_Q", f"2025-{month:02}", "load", draw.randint(100, 900))
        for code in parties
        for month in (5, 6)
    ]
    story.add(0, "activity", "participant,month,category,mwh", activity)
    story.add(
        0,
        "auctions",
        "auction,kind,start,end,bids_open,bids_close,results_date",
        [
            ("AUG25", "monthly", "2025-08-01", "2025-08-31", "2025-07-08", "2025-07-10", "2025-07-17"),
            ("SEP25", "monthly", "2025-09-01", "2025-09-30", "2025-08-05", "2025-08-07", "2025-08-14"),
        ],
    )
    held = [
        (
            *(number + 1, f"{parties[number % 4]}_C", draw.choice(["OBL", "OPT"]), *draw.sample(POINTS, 2)),
            *("2025-06-01", "2025-09-30", draw.choice(BLOCKS)),
            *(draw.randint(5, 60) / 10, money(draw, 0.5, 3)),
        )
        for number in range(12)
    ]
    story.add(0, "crr-holdings", CRR_COLUMNS, held)

    story.add(0, "dam-prices", PRICE_COLUMNS, prices(draw, range(-55, 0)))
    for first in range(0, days, 7):
        week = range(first, first + 7)
        story.add(first, "dam-prices", PRICE_COLUMNS, prices(draw, week), late=draw.random() < 0.3)
        statements = [
            (f"{code}_Q", stream, day(number), money(draw, low * scale, high * scale))
            for number in week
            for stream, scale in (("DAM", 1), ("RTM", 0.2))
            for code, low, high in [
                ("ALPHA", 4e3, 9e3),
                ("BRAVO", -12e3, -6e3),
                ("CIRRUS", -6e3, 1e3),
                ("DELTA", 5e3, 8e3),
            ]
            if code != "DELTA" or number < 16
        ]
        story.add(first, "statements", "participant,stream,operating_day,amount", statements)
        payers = [("ALPHA_Q", 70_000), ("CIRRUS_Q", 2_000), *((f"{code}_C", 12_000) for code in parties[:3])]
        sent = first + draw.randint(0, 3)
        paid = [
            (f"P-{payer}-{first}", payer, day(sent), money(draw, size, size * 1.2)) for payer, size in payers
        ]
        story.add(sent, "payments", "reference,participant,date,amount", paid)
    story.add(1, "collateral", "reference,counter_party,date,amount", [("C-2", "ALPHA", day(1), 25_000)])
    story.add(17, "defaults", "reference,counter_party,date", [("D-DELTA", "DELTA", day(17))])
    story.add(20, "dam-prices", PRICE_COLUMNS, prices(draw, [draw.randint(5, 15)]))  # a correction
    repaid = [("P-BACK", "DELTA_Q", day(44), money(draw, 20e3, 60e3))]
    story.add(44, "payments", "reference,participant,date,amount", repaid)
    return story


def with_an_auction(story, seed, auction="SEP25"):
    """The auction is cleared here. ALPHA and BRAVO bid, beside any offers of DELTA's liquidation."""
    draw, opens = random.Random(seed), {"AUG25": 15, "SEP25": 43}[auction]
    story.reports += ("auction-limits", "auction-bids", "auction-bills", "crr-positions")
    story.add(opens - 3, "constraints", "constraint,limit", [("WEST", 20), ("SOUTH", 25)])
    factors = zip(("WEST", "SOUTH") * 3, sorted(POINTS * 2), (0, 0, 0.7, 0.1, 0.2, -0.6), strict=True)
    story.add(opens - 3, "shift-factors", "constraint,point,factor", factors)
    bidders = ("ALPHA", "BRAVO")
    requests = [(auction, code, day(opens - 5), 150_000) for code in bidders]
    story.add(opens - 5, "auction-limits", "auction,counter_party,date,amount", requests)
    bids = [
        (
            *(auction, number, f"{bidders[number % 2]}_C", draw.choice(["OBL", "OPT"])),
            *(*draw.sample(POINTS, 2), draw.choice(BLOCKS), draw.randint(5, 20), money(draw, 0.5, 3)),
        )
        for number in range(12)
    ]
    story.add(
        opens + 1, "auction-bids", "auction,reference,participant,hedge_type,source,sink,tou,mw,price", bids
    )
    return story


def with_corrections(story):
    """Mistakes of every kind, some put right at once and some after their money has left."""
    payer, debtor, other = ("B", "A", "C") if story.rulebook == "pjm" else ("ALPHA_Q", "DELTA", "CIRRUS")
    story.reports += ("corrections", "collateral-movements", "default-timeline")
    rows = [f"WRONG-{number},{other},{day(number)},{900 * number}" for number in (1, 2, 30)]
    text = "\n".join(["reference,counter_party,date,amount", *rows])
    story.files.append(File(day(1), "collateral", text, name="wrong.csv"))
    story.add(3, "collateral", "reference,counter_party,date,amount", [("WRONG-C", debtor, day(3), 4_000)])
    story.add(22, "defaults", "reference,counter_party,date", [("WRONG-D", other, day(22))])
    for arrives, dated, kind, target, amount in [
        (2, 2, "refund", payer, 500),
        (4, 4, "undo_import", "wrong.csv", ""),
        (20, 23, "reverse_payment", f"P-{payer}-0", ""),  # made as its day opens
        (25, 25, "withdraw_default", "WRONG-D", ""),
        (26, 26, "reverse_collateral", "WRONG-C", ""),
        (27, 27, "waive_breach", "{invoice}", ""),
        (28, 29, "write_off", "{invoice}", 37),
    ]:
        row = f"FIX-{arrives},{day(dated)},{kind},{target},A mistake,{amount}"
        text = f"reference,date,kind,target,reason,amount\n{row}\n"
        story.files.append(CorrectionsFile(day(arrives), "corrections", text))
    return story


def energy(seed, days=16):
    """Four days are settled from awards and meters, with CRRs. A reading and a price are then corrected."""
    draw, operating = random.Random(seed), range(4)
    reports = ("invoices", "invoice-lines", "trial-balance", "payments", "charges", "energy-runs")
    settings = {"billing.rtm_statement_days": "4,11,180"}
    story = Story("ercot-classic", settings, (*reports, "crr-settlement", "crr-balancing"), day(days - 1))
    parties = ("ALPHA", "BRAVO", "CIRRUS")
    story.add(0, "counter-parties", "code,email", [(code, f"{code}@example.com") for code in parties])
    roles = [*((f"{code}_Q", "QSE", code) for code in parties), ("CIRRUS_C", "CRRAH", "CIRRUS")]
    story.add(0, "participants", "code,role,counter_party", roles)
    posted = [(f"C-{code}", code, START, 2_000_000) for code in parties]
    story.add(0, "collateral", "reference,counter_party,date,amount", posted)
    held = (1, "CIRRUS_C", "OPT", "HB_NORTH", "LZ_SOUTH", "2025-06-01", "2025-06-30", "PeakWD", 20, 1)
    story.add(0, "crr-holdings", CRR_COLUMNS, [held])
    story.add(0, "dam-prices", PRICE_COLUMNS, prices(draw, range(-35, days)))

    def real_time(number):
        return [
            (f"{day(number):%m/%d/%Y}", hour, interval, point, kind, money(draw, 10, 80))
            for hour in range(1, 25)
            for interval in range(1, 5)
            for point, kind in (("HB_NORTH", "HU"), ("LZ_SOUTH", "LZ"), ("LZ_SOUTH", "LZEW"))
        ]

    def hourly(code, name, point, number, values, run="initial"):
        return (f"{code}_Q", name, point, day(number), run, *values)

    def load():
        return [draw.randint(20, 60) for _ in range(24)]

    rt_columns = "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,"
    rt_columns += "SettlementPointType,SettlementPointPrice"
    columns = "participant,name,point,operating_day,run," + ",".join(f"HE{hour}" for hour in range(1, 25))
    for number in operating:
        first, second = load(), load()
        awards = [
            hourly("ALPHA", "DAEP", "LZ_SOUTH", number, first),
            hourly("CIRRUS", "DAEP", "LZ_SOUTH", number, second),
            hourly("BRAVO", "DAES", "HB_NORTH", number, map(sum, zip(first, second, strict=True))),
        ]
        story.add(number, "determinants", columns, awards)
        readings = [hourly(code, "RTAML", "LZ_SOUTH", number, load()) for code in ("ALPHA", "CIRRUS")]
        story.add(number + 1, "determinants", columns, readings)
        story.add(number + 1, "rt-prices", rt_columns, real_time(number))
    story.add(12, "determinants", columns, [hourly("ALPHA", "RTAML", "LZ_SOUTH", 0, load(), "resettlement")])
    story.add(13, "rt-prices", rt_columns, real_time(1))
    paid = [(f"P-{code}", f"{code}_Q", day(5), money(draw, 150e3, 200e3)) for code in ("ALPHA", "CIRRUS")]
    story.add(5, "payments", "reference,participant,date,amount", paid)
    return story


def pjm(seed, days=63):
    """Two events are billed. Member A pays nothing, is declared in default, and later repays a part."""
    draw = random.Random(seed)
    settings = {"performance.holdback": draw.choice(["0", "0.25"])}
    story = Story("pjm", settings, (*SHARED_REPORTS, "performance"), day(days - 1))
    members = "ABCDE"
    story.add(0, "counter-parties", "code,email", [(code, f"{code}@example.com") for code in members])
    story.add(0, "participants", "code,role", [(code, "MEMBER") for code in members])
    story.add(0, "collateral", "reference,counter_party,date,amount", [("C-A", "A", START, 5_000)])
    totals = zip(members, (100_000, 60_000, 0, 0, 0), (0, 7_500, 70_000, 35_000, 47_500), strict=True)
    rows = [("SPRING", "2025-03-10", *row) for row in totals]
    rows += [("HEAT", "2025-04-20", "B", money(draw, 9e3, 2e4), 0), ("HEAT", "2025-04-20", "C", 0, 9_000)]
    story.add(0, "performance", "event,date,participant,charge,bonus", rows)
    for first in range(0, days, 14):
        sizes = zip(members, (4e3, 2e3, -3e3, -2e3, -1e3), strict=True)
        statements = [(code, "DAM", day(first), money(draw, size * 5, size * 9)) for code, size in sizes]
        story.add(first, "statements", "participant,stream,operating_day,amount", statements)
        paid = [(f"P-B-{first}", "B", day(first), money(draw, 50e3, 60e3))]
        story.add(first, "payments", "reference,participant,date,amount", paid)
    story.add(25, "defaults", "reference,counter_party,date", [("D-A", "A", day(25))])
    story.add(
        54, "payments", "reference,participant,date,amount", [("P-BACK", "A", day(54), money(draw, 3e4, 9e4))]
    )
    return story
