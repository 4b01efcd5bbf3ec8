"""Made-up files for a market whose statements are imported as totals. The demo itself computes its own."""

from collections.abc import Iterator
from datetime import date, timedelta
from random import Random

from config.demo.cast import DECLARED, DEFAULTER, HEAT_WAVE, START, Party, within
from config.demo.files import Row
from config.demo.grid import dam_prices
from settlements.kernel.months import add_months, each_day, each_month

DATA_UNTIL = date(2025, 11, 30)


def prices(rng: Random) -> Iterator[Row]:
    for day in each_day(add_months(START, -1), DATA_UNTIL):
        yield from dam_prices(day, rng)


def statements(rng: Random, cast: list[Party]) -> Iterator[Row]:
    """For a cast from `make_cast`. Its sellers share what the buyers pay, less a little rent in the DAM."""
    sellers = [party for party in cast if party.mwh < 0]
    for day in each_day(START - timedelta(days=10), DATA_UNTIL):
        buyers = [party for party in cast if party.mwh > 0 and (party.code != DEFAULTER or day < DECLARED)]
        for stream, kept in (("DAM", 0.02), ("RTM", 0.0))[day < START :]:
            amounts = {
                party: party.mwh * _rate(party, stream, day) * rng.uniform(0.85, 1.15) for party in buyers
            }
            per_mwh = sum(amounts.values()) * (1 - kept) / sum(party.mwh for party in sellers)
            amounts |= {party: -party.mwh * per_mwh for party in sellers}
            runs = {"initial": 1.0} | ({"final": rng.uniform(0.98, 1.02)} if stream == "RTM" else {})
            for run, scale in runs.items():
                for party, amount in amounts.items():
                    row = {"participant": party.qse, "stream": stream, "operating_day": day, "run": run}
                    yield row | {"amount": f"{amount * scale:.2f}"}


def activity(rng: Random, cast: list[Party]) -> Iterator[Row]:
    for month in each_month(add_months(START, -3), DATA_UNTIL):
        for party in cast:
            categories = ("load", "dam_purchases") if party.mwh > 0 else ("generation", "dam_sales")
            for category, days in zip(categories, (30, 24), strict=True):
                mwh = round(abs(party.mwh) * days * rng.uniform(0.9, 1.1))
                yield {"participant": party.qse, "month": f"{month:%Y-%m}", "category": category, "mwh": mwh}


def _rate(party: Party, stream: str, day: date) -> float:
    """Dollars for each MWh of the party's size."""
    if stream == "DAM":
        return 26
    if within(day, HEAT_WAVE):
        return 6_500_000 / party.mwh if party.code == DEFAULTER else 14
    return 5
