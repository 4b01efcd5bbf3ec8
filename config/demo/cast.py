"""Who is in the demo's ERCOT market, and when things happen to them."""

from dataclasses import dataclass, replace
from datetime import date
from random import Random

CODE = "DEMO-ERCOT"
SEED = 2025
Span = tuple[date, date]

START = date(2025, 8, 1)
LAST_DAY = date(2025, 10, 15)  # the last that is closed for the visitor
HEAT_WAVE = (date(2025, 8, 9), date(2025, 8, 11))
DECLARED = date(2025, 9, 2)
OUTAGE = (date(2025, 9, 9), date(2025, 9, 11))  # of a western line, for which CRRs were sold in full
MISREAD_DAY = date(2025, 9, 4)
AUTUMN_SPIKE = (date(2025, 10, 7), date(2025, 10, 9))
WRONG_BIDS = (date(2025, 10, 14), date(2025, 10, 15))

RETAILERS = "Mesquite Juniper Bluebonnet Yucca Agave Cypress Pecan Sumac Thistle Lantana"
GENERATORS = "Basalt Granite Caliche Flint Gypsum Onyx"
TRADERS = "Kestrel Heron Plover Osprey"

DEFAULTER = "MESQUITE"  # is unhedged in the heat wave, and stops paying
CALLED = "JUNIPER"  # bids for ten times its load, and ends with a collateral call open
WARNED = "BLUEBONNET"  # ends near its limit
LATE = "YUCCA"  # pays once a day late, and climbs the late-payment ladder
IN_BREACH = "AGAVE"  # has no collateral and misses its last invoices; nobody has declared it yet
FORESEEN = "CYPRESS"  # is unhedged in the autumn spike, which is not invoiced yet
MISREAD = "PECAN"  # has a meter that read too high for an afternoon
DISPUTING = "SUMAC"  # finds a difference on a statement
MISKEYED = "THISTLE"  # is credited with a payment that never came
EXPIRING = "LANTANA"  # has a letter of credit that runs out in November
STORAGE = "ONYX"  # has a battery beside its plant


@dataclass(frozen=True)
class Party:
    code: str
    name: str
    mwh: int  # a usual day's load, output or trading
    holds_crrs: bool
    point: str = "NORTH_HUB"

    @property
    def qse(self) -> str:
        return f"{self.code}-Q"

    @property
    def crrah(self) -> str:
        return f"{self.code}-C"

    @property
    def participants(self) -> dict[str, str]:
        """Each one's role, by its code."""
        return {self.qse: "QSE"} | ({self.crrah: "CRRAH"} if self.holds_crrs else {})


def dice(*purpose: object) -> Random:
    """The same numbers for the same purpose, so that a day is the same whenever it is made up."""
    return Random(" ".join(map(str, (SEED, *purpose))))


def within(day: date, span: Span) -> bool:
    return span[0] <= day <= span[1]


def _parties(words: str, trade: str, sizes: tuple[int, int], points: str, holders: int) -> list[Party]:
    places = points.split()
    return [
        Party(
            word.upper(),
            f"{word} {trade} (made up)",
            dice(word).randint(*sizes),
            number < holders,
            places[number % len(places)],
        )
        for number, word in enumerate(words.split())
    ]


LOADS = _parties(RETAILERS, "Retail", (4000, 8000), "CITY_ZONE COAST_ZONE", 3)
PLANTS = _parties(GENERATORS, "Power", (4000, 8000), "PRAIRIE_WIND RIVER_GAS MESA_SOLAR RIVER_GAS", 3)
DESKS = _parties(TRADERS, "Trading", (200, 900), "NORTH_HUB SOUTH_HUB WEST_HUB", 4)
CAST = [*LOADS, *PLANTS, *DESKS]


def make_cast(rng: Random) -> list[Party]:
    """The same parties in other sizes, for `totals`: a seller's size is negative."""
    return [
        replace(party, mwh=round(party.mwh * rng.uniform(0.8, 1.2)) * (-1 if party in PLANTS else 1))
        for party in CAST
    ]
