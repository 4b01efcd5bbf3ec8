"""What reaches the demo's market between two days. Its parties go on like this for as long as days close."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.db.models import F

from config.demo import bank, energy, grid
from config.demo.cast import DEFAULTER, IN_BREACH, LAST_DAY, LATE, WARNED, within
from config.demo.files import Row, load
from credit.services import latest_results
from settlements.jobs.services import Day
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import Market

Feed = tuple[str, Callable[[date], Iterable[Row]]]  # a kind of import, and a day's rows for it
DAY_AHEAD: list[Feed] = [
    ("dam-prices", grid.dam_prices),
    ("as-prices", grid.reserve_prices),
    ("fuel-prices", grid.fuel_prices),
    ("dam-shadow-prices", grid.shadow_prices),
    ("dam-shift-factors", grid.dam_shift_factors),
    ("deration-factors", grid.deration_factors),
    ("determinants", energy.awards),
]
REAL_TIME: list[Feed] = [
    ("rt-prices", grid.real_time_prices),
    ("meter-prices", grid.meter_prices),
    ("determinants", energy.readings),
]
NOT_PAYING = {
    DEFAULTER: (date(2025, 8, 28), date.max),
    LATE: (date(2025, 9, 3), date(2025, 9, 3)),
    IN_BREACH: (date(2025, 10, 14), date(2025, 10, 17)),
}


def supply(market: Market, feeds: Sequence[Feed], days: Sequence[date]) -> None:
    for kind, rows in feeds:
        load(market, kind, (row for day in days for row in rows(day)), rows.__name__.replace("_", "-"))


def receive_files(day: Day) -> None:
    """The history's prices and determinants are on file already, since a few large files load faster."""
    market, tomorrow = day.market, day.date + ONE_DAY
    if day.date > LAST_DAY:
        supply(market, REAL_TIME, [day.date])
    if day.date >= LAST_DAY:
        supply(market, DAY_AHEAD, [tomorrow])
    if day.date >= bank.FIRST_STATEMENT and day.calendars.bank.is_open(day.date):
        load(market, "bank-statements", bank.statement(market, day.date))
    if day.calendars.bank.is_open(tomorrow):
        load(market, "payments", _payments(market, tomorrow))
        # The last close's calls are left open for the visitor, and are met a day later.
        if day.date != LAST_DAY and day.calendars.business.is_open(tomorrow):
            load(market, "collateral", _top_ups(market, tomorrow))


def collateral(party: str, day: date, amount: Decimal | float) -> Row:
    movement = {"reference": f"COL-{party}-{day}", "counter_party": party, "date": day}
    return movement | {"amount": f"{amount:.2f}", "kind": "cash"}


def _payments(market: Market, day: date) -> Iterator[Row]:
    """Each party pays what has fallen due and is still open, so a visitor may pay an invoice first."""
    due = market.invoices.filter(due__lte=day, amount__gt=F("paid"))
    for invoice in due.select_related("participant").order_by("number"):
        span = NOT_PAYING.get(invoice.counter_party_code)
        if invoice.outstanding > 0 and not (span and within(day, span)):
            yield {
                "reference": f"WIRE-{day:%m%d}-{invoice.number}",
                "participant": invoice.participant.code,
                "date": day,
                "amount": invoice.outstanding,
                "invoice": invoice.number,
            }


def _top_ups(market: Market, day: date) -> Iterator[Row]:
    """Those who are short post collateral the next morning, but for the defaulter."""
    for result in latest_results(market, day - ONE_DAY).filter(required__gt=F("collateral")):
        if (code := result.counter_party.code) != DEFAULTER:
            margin = Decimal("1.02" if code == WARNED else "1.2")
            yield collateral(code, day, round(result.required * margin - result.collateral, -3) + 1000)
