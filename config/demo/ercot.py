"""The demo's ERCOT market: its files are imported, and its parties pay, or do not, as the days close."""

import csv
import io
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from random import Random

from django.db.models import F

from config.demo import energy, rights
from config.demo.cast import (
    CALLED,
    DECLARED,
    DEFAULTER,
    IN_BREACH,
    LAST_DAY,
    LATE,
    START,
    WARNED,
    Party,
    make_cast,
)
from config.demo.energy import Row
from credit.drill.services import request_drill
from credit.services import latest_results
from settlements.files.services import SourceFile, run_import
from settlements.jobs.services import run_due, run_through
from settlements.kernel.months import ONE_DAY, each_day
from settlements.markets.models import Market
from settlements.markets.services import calendars_for, create_market

CODE = "DEMO-ERCOT"
# The wait is cut from 180 days, so that a few months of history reach uplift.
SETTINGS = {"liquidation.method": "aggregated", "uplift.wait_days": "30"}
STOPS_PAYING = {DEFAULTER: date(2025, 8, 7), IN_BREACH: date(2025, 10, 14)}
PAYS_LATE_ON = date(2025, 9, 3)
UNSECURED = {IN_BREACH: 9_000_000, LATE: 9_000_000}
PAYMENT_FILE_DAYS = 3  # Business Days between files: fewer than any invoice allows for paying


def build_ercot(rng: Random) -> Market:
    market = create_market(
        CODE, "ercot-classic", START, settings=SETTINGS, name="Made-up ERCOT market", made_up=True
    )
    cast = make_cast(rng)
    files = {
        "counter-parties": _counter_parties(cast),
        "participants": _participants(cast),
        "collateral": _first_collateral(rng, cast),
        "dam-prices": energy.prices(rng),
        "statements": energy.statements(rng, cast),
        "activity": energy.activity(rng, cast),
        "auctions": rights.calendar(),
        "crr-holdings": rights.holdings(rng, cast),
        "constraints": rights.constraints(),
        "shift-factors": rights.shift_factors(),
        "auction-limits": rights.limit_requests(cast),
        "auction-bids": rights.bids(rng, cast),
        "defaults": [{"reference": f"{DEFAULTER}-2025", "counter_party": DEFAULTER, "date": DECLARED}],
    }
    for kind, rows in files.items():
        _load(market, kind, rows, START)
    business = calendars_for(market).business
    covered = START - ONE_DAY
    for count, day in enumerate(filter(business.is_open, each_day(START, LAST_DAY)), 1):
        run_through(market, day)
        if count % PAYMENT_FILE_DAYS == 0 or day == LAST_DAY:
            _load(market, "payments", _payments(market, covered), day)
            covered = day
        if day < LAST_DAY:
            _load(market, "collateral", _top_ups(market, day), day)
    run_due(market)
    _load(market, "collateral", _near_the_limit(market), LAST_DAY)
    request_drill(market, [market.counter_parties.get(code=WARNED)])
    run_due(market)
    return market


def _load(market: Market, kind: str, rows: Iterable[Row], day: date) -> None:
    if listed := list(rows):
        text = io.StringIO()
        writer = csv.DictWriter(text, list(listed[0]))
        writer.writeheader()
        writer.writerows(listed)
        run_import(market, kind, [SourceFile(f"made-up-{kind}-{day}.csv", text.getvalue().encode())])


def _counter_parties(cast: list[Party]) -> Iterator[Row]:
    for party in cast:
        yield {"code": party.code, "name": party.name, "unsecured_limit": UNSECURED.get(party.code, 500_000)}


def _participants(cast: list[Party]) -> Iterator[Row]:
    for party in cast:
        for code, role in ((party.qse, "QSE"), (party.crrah, "CRRAH"))[: 1 + party.holds_crrs]:
            yield {"code": code, "role": role, "counter_party": party.code, "name": party.name}


def _first_collateral(rng: Random, cast: list[Party]) -> Iterator[Row]:
    for party in cast:
        if party.code not in UNSECURED:
            days_of_cover = 900 if party.code in (DEFAULTER, CALLED, WARNED) else rng.uniform(1100, 1900)
            amount = max(party.mwh, 200) * days_of_cover + 900_000 * party.holds_crrs
            yield _collateral(party.code, START, round(amount, -4), rng.choice(("cash", "letter_of_credit")))


def _payments(market: Market, after: date) -> Iterator[Row]:
    """For the invoices issued since the last file, each dated when it will be made."""
    new = market.invoices.filter(issued__gt=after, amount__gt=F("paid"))
    for invoice in new.select_related("participant").order_by("number"):
        party = invoice.counter_party_code
        if invoice.due < STOPS_PAYING.get(party, date.max):
            yield {
                "reference": f"WIRE-{invoice.number}",
                "participant": invoice.participant.code,
                "date": invoice.due + ONE_DAY * ((party, invoice.due) == (LATE, PAYS_LATE_ON)),
                "amount": invoice.outstanding,
                "invoice": invoice.number,
            }


def _top_ups(market: Market, day: date) -> Iterator[Row]:
    """Those who are short post collateral the next morning, but for the defaulter."""
    at_the_close = latest_results(market, day)  # calls follow the close, not the next morning's payments
    for result in at_the_close.filter(required__gt=F("cover")):
        if result.counter_party.code != DEFAULTER:
            margin = Decimal("1.02" if result.counter_party.code == WARNED else "1.2")
            amount = round(result.required * margin - result.cover, -3)
            yield _collateral(result.counter_party.code, day + ONE_DAY, amount, "cash")


def _near_the_limit(market: Market) -> Iterator[Row]:
    """On the last morning, one party keeps only a little more cover than it needs."""
    result = latest_results(market).get(counter_party__code=WARNED)
    if amount := round(result.tpe * Decimal("1.04") - result.cover, -3):
        yield _collateral(WARNED, market.business_date, amount, "cash")


def _collateral(party: str, day: date, amount: Decimal | float, kind: str) -> Row:
    movement = {"reference": f"COL-{party}-{day}", "counter_party": party, "date": day}
    return movement | {"amount": f"{amount:.2f}", "kind": kind}
