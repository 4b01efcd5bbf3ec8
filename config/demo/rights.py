"""Made-up CRRs, and the auctions in which more are sold, as rows of the import files."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import count
from random import Random

from config.demo.cast import CAST, START, Party, dice
from config.demo.files import Row
from config.demo.grid import LINES, POINTS, typical_spread
from settlements.kernel.months import add_months, month_end

BLOCKS = ("PeakWD", "PeakWE", "Off-peak")
MONTHLY = [date(2025, month, 1) for month in (9, 10, 11, 12)]
HALF_YEAR = date(2026, 1, 1)


def holdings(rng: Random | None = None, cast: list[Party] = CAST) -> Iterator[Row]:
    numbers, rng = count(1001), rng or dice("holdings")
    for party in _holders(cast):
        for _ in range(24):
            first = add_months(START, rng.randrange(6))
            last = month_end(add_months(first, rng.choice((0, 2, 5))))
            hedge, source, sink, price = _path(rng)
            yield {
                "CRR_ID": next(numbers),
                "AccountHolder": party.crrah,
                "HedgeType": hedge,
                "Source": source,
                "Sink": sink,
                "StartDate": first,
                "EndDate": last,
                "TimeOfUse": rng.choice(BLOCKS),
                "MW": rng.randint(10, 120) / 10,
                "ShadowPricePerMWH": price,
            }


def calendar() -> Iterator[Row]:
    for month in MONTHLY:
        yield _auction(_name(month), "monthly", month, month_end(month), _bids_open(month))
    opens = date(2025, 11, 4)
    yield _auction("2026.1st6.Seq1", "long_term", HALF_YEAR, month_end(add_months(HALF_YEAR, 5)), opens)


def constraints() -> Iterator[Row]:
    return ({"constraint": line, "limit": 160} for line in LINES)


def shift_factors() -> Iterator[Row]:
    for point, factors in POINTS.items():
        for line, factor in zip(LINES, factors, strict=True):
            yield {"constraint": line, "point": point, "factor": factor}


def limit_requests(cast: list[Party] = CAST) -> Iterator[Row]:
    for auction in calendar():
        for party in _bidders(cast):
            day = auction["bids_open"] - timedelta(days=7)
            yield {"auction": auction["auction"], "counter_party": party.code, "date": day, "amount": 400_000}


def bids(rng: Random | None = None, cast: list[Party] = CAST) -> Iterator[Row]:
    """Every auction needs some: one with none would wait for results from outside."""
    rng = rng or dice("bids")
    for auction in calendar():
        months = 1 if auction["kind"] == "monthly" else 6
        for party in _bidders(cast):
            for number in range(1, 9):
                hedge, source, sink, price = _path(rng)
                yield {
                    "auction": auction["auction"],
                    "reference": f"B{number}",
                    "participant": party.crrah,
                    "hedge_type": hedge,
                    "source": source,
                    "sink": sink,
                    "tou": rng.choice(BLOCKS),
                    "mw": rng.randint(100, 400) // months / 10,
                    "price": price,
                }


def _holders(cast: list[Party]) -> list[Party]:
    return [party for party in cast if party.holds_crrs]


def _bidders(cast: list[Party]) -> list[Party]:
    return _holders(cast)[3:]  # the retailers only hold


def _path(rng: Random) -> tuple[str, str, str, str]:
    """Mostly with the flow, and priced near what it earns."""
    source, sink = rng.sample(sorted(POINTS), 2)
    if typical_spread(source, sink) < 0 and rng.random() < 0.85:
        source, sink = sink, source
    hedge, price = rng.choice(("OBL", "OPT")), typical_spread(source, sink) * rng.uniform(0.6, 1.1)
    return hedge, source, sink, f"{max(price, 0.05) if hedge == 'OPT' else price:.2f}"


def _name(month: date) -> str:
    return f"{month:%Y}.{month:%b}.Monthly".upper()


def _bids_open(month: date) -> date:
    """The third Tuesday of the month before."""
    middle = add_months(month, -1).replace(day=15)
    return middle + timedelta(days=(1 - middle.weekday()) % 7)


def _auction(name: str, kind: str, start: date, end: date, opens: date) -> Row:
    dates = {"bids_open": opens, "bids_close": opens + timedelta(days=2)}
    span = {"auction": name, "kind": kind, "start": start, "end": end}
    return span | dates | {"results_date": opens + timedelta(days=3)}
