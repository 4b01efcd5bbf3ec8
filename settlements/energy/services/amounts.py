"""Computing a day's amounts from what is on file, or from a what-if. Nothing is stored."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal

import numpy as np

from settlements.energy.ports import REAL_TIME_CRRS
from settlements.energy.rulebook import FORMULA_SETTINGS
from settlements.energy.rules.catalog import CATALOG, DAM, RTM
from settlements.energy.rules.engine import SITE_WIDE, Amounts, Evaluation, compute, finish, names_read
from settlements.energy.rules.inputs import PARTICIPANT, Inputs, MissingPrice
from settlements.energy.rules.periods import periods_in
from settlements.energy.rules.prices import EnergyPrices
from settlements.energy.rules.series import Series
from settlements.energy.services.determinants import RANKS, RESETTLEMENT, load_determinants
from settlements.energy.services.prices import day_prices
from settlements.energy.services.totals import given_totals, total_cells
from settlements.jobs.services import Waiting
from settlements.kernel.errors import UserError
from settlements.kernel.money import from_cents, to_cents
from settlements.markets.models import Market
from settlements.markets.rulebook import OWN, SCOPE
from settlements.markets.rules.hours import hour_endings
from settlements.markets.services.rules import RuleHistory

RENT = {"DAESAMT": "DAES", "DAEPAMT": "DAEP", "DARTOBLAMT": "RTOBL", "DARTOBLLOAMT": "RTOBLLO"}
_PRICE_IMPORTS = {
    "DASPP": ("DAM prices", "dam-prices, or dam-outages if the DAM did not run"),
    "RTSPP": ("real-time prices", "rt-prices"),
    "RTSPPEW": ("energy-weighted real-time prices", "rt-prices, with its LZEW rows"),
}


def settle_day(
    market: Market,
    day: date,
    stream: str,
    run: str | None = None,
    determinants: Mapping[str, Series] | None = None,
    prices: EnergyPrices | None = None,
    participants: Collection[int] | None = None,
) -> Amounts:
    """What `run`, or the latest data, gives. Raises Waiting if a price is missing.

    `determinants` and `prices` stand in for those on file. `participants` narrows only the answer, as shares
    depend on everyone. Imported statement lines are no part of it.
    """
    if stream not in (DAM, RTM):
        raise UserError(f"A statement's stream is DAM or RTM, not {stream}.")
    rules, prices = RuleHistory(market), prices or day_prices(market, day)
    if determinants is None:
        determinants = load_determinants(market, day, run, determinants_read(stream))
    settings = {name: rules.on(day)[setting] for name, setting in FORMULA_SETTINGS.items()}
    with waiting_for_prices(day):
        part = compute(stream, Inputs(determinants, prices, settings))
    codes = dict(market.participants.values_list("pk", "code"))
    if rules.on(market.business_date)[SCOPE] == OWN:
        cells = total_cells(market, day, stream, RANKS[run or RESETTLEMENT])
        amounts = finish(stream, [part], codes, given_totals(cells))
    else:
        crrs = crr_cents(market, day) if stream == RTM and not prices.dam_ran else []
        amounts = finish(stream, [part], codes, crr_cents=crrs)
    if participants is not None:
        wanted = list(participants)
        own = {
            name: one.take(np.isin(one.keys[PARTICIPANT], wanted)) for name, one in amounts.charges.items()
        }
        amounts.charges = {name: column for name, column in own.items() if len(column)}
    return amounts


def congestion_rent(market: Market, day: date, run: str | None = None) -> list[Decimal] | None:
    """DACONGRENT by hour, or None for a day with no DAM awards. Raises Waiting if a price is missing."""
    if not (determinants := load_determinants(market, day, run, RENT.values())):
        return None
    if not (prices := day_prices(market, day)).dam_ran:
        return None
    evaluation = Evaluation(Inputs(determinants, prices))
    with waiting_for_prices(day):
        sums = [row for name in RENT for row in evaluation[name].to_cents().by().values.tolist()]
    return [from_cents(sum(hour)) for hour in zip(*sums, strict=True)]


def load_by_interval(market: Market, day: date, run: str | None = None) -> Series | None:
    """RTAML, with a row for each QSE and zone. None if the day has none."""
    return load_determinants(market, day, run, ["RTAML"]).get("RTAML")


def determinants_read(stream: str) -> set[str]:
    return names_read(stream) & CATALOG.keys()


def determinants_for(
    market: Market, day: date, stream: str, batches: Sequence[int], participants: Collection[int] | None
) -> dict[str, Series]:
    """All that these participants' own charges read, which includes other QSEs' rows at a site."""
    names = determinants_read(stream)
    if participants is None:
        return load_determinants(market, day, names=names, batches=batches)
    own = load_determinants(market, day, None, names - SITE_WIDE, participants, batches)
    return own | load_determinants(market, day, names=names & SITE_WIDE, batches=batches)


def crr_cents(market: Market, day: date) -> list[int]:
    answers = filter(None, (app.crr_amounts_by_hour(market, day) for app in REAL_TIME_CRRS.get()))
    return [to_cents(sum(hour, Decimal(0))) for hour in zip(*answers, strict=True)]


@contextmanager
def waiting_for_prices(day: date) -> Iterator[None]:
    try:
        yield
    except MissingPrice as missing:
        what, kind = _PRICE_IMPORTS.get(missing.name, ("DAM reserve prices", "as-prices"))
        period = periods_in(day, len(hour_endings(day)) * (4 if missing.name.startswith("RT") else 1))
        place = f" at {missing.place}" if missing.place else ""
        more = f", and {missing.count - 1:,} more" if missing.count > 1 else ""
        raise Waiting(
            f"{what} for {day}: {missing.name}{place} in {period[missing.period]}{more} (import {kind})"
        ) from None
