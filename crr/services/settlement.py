"""Settling each operating day's CRRs, and settling it again when its prices or CRRs change.

A shard is a set of owners. It computes their settlements for every day that is due, and the close posts them.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from django.db.models import Q

from crr.models import SettledDay, Settlement
from crr.ports import CONGESTION, REPOSSESSOR
from crr.rulebook import PART_SIZE
from crr.rules.adjusted import adjust
from crr.rules.arrays import IntArray
from crr.rules.book import FGR, Crrs
from crr.rules.hourly import Terms
from crr.rules.settlement import earnings, live_on
from crr.rules.totals import HolderTotal, explain, totals
from crr.services.days import days_to_settle
from crr.services.inventory import references_of
from crr.services.loading import load_crrs
from crr.services.oversize import amount_too_large
from crr.services.packs import RECORD
from crr.services.prices import SettlementPrices, settlement_prices
from crr.signals import repossessed_settled
from settlements.billing.accounts import OPERATOR
from settlements.billing.models import Item, Source
from settlements.billing.rules import RUNS, statement_date
from settlements.billing.services import add_items
from settlements.jobs.plan import Shard, Staged
from settlements.jobs.services import Day, Waiting
from settlements.kernel.explain import Figure
from settlements.kernel.money import LARGEST, ZERO
from settlements.kernel.sharding import deal
from settlements.ledger.services import post
from settlements.markets.models import Market
from settlements.store import fetch, insert_all
from settlements.store.rows import as_rows, from_rows

ITEM_KIND = "crr"

# For each owner: the bytes of its packs on those days, and whether any of its CRRs were ever repossessed.
_OWNERS = """
    SELECT k.owner_id, sum(length(k.records)) FILTER (WHERE k.last >= %(first)s AND k.first <= %(last)s),
        bool_or(b.held_for > 0)
    FROM crr_pack k JOIN crr_batch b ON b.id = k.batch_id WHERE b.market_id = %(market)s GROUP BY 1 ORDER BY 1
"""


class Holder(NamedTuple):
    """Whose account CRRs settle to: a participant's, or a liquidation's."""

    participant: int | None
    liquidation: int = 0


def settle_due(day: Day) -> None:
    """Settle the day that is closing, and each earlier one that has changed since it was settled."""
    post_settlements(day, [compute_settlements(day, shard) for shard in split_owners(day)])


def crrs_to_settle(market: Market, operating_day: date, owners: list[int] | None = None) -> Crrs:
    """The CRRs that are paid for and have hours on that day, repossessed ones among them."""
    book = load_crrs(market, first=operating_day, last=operating_day, owners=owners, repossessed=True)
    return book[book.paid & live_on(book, operating_day)]


def amounts_at_current_prices(market: Market, operating_day: date) -> dict[int, Decimal]:
    """What each participant's CRRs would settle for, by its id."""
    found = totals_as_they_stand(market, operating_day)
    return {holder.participant: total.amount for holder, total in found.items() if holder.participant}


def totals_as_they_stand(market: Market, operating_day: date) -> dict[Holder, HolderTotal]:
    """The day settled on what is on file now. Nothing is stored."""
    if not len(crrs := crrs_to_settle(market, operating_day)):
        return {}
    terms = CONGESTION.get().terms_of(market, operating_day)
    return _totals_by_holder(market, crrs, settlement_prices(market, operating_day), terms)


def require_prices(day: Day) -> None:
    basis = settlement_prices(day.market, day.date)
    if not basis.has_points and len(crrs := crrs_to_settle(day.market, day.date)):
        _require_prices(crrs, basis)
    terms = CONGESTION.get().terms_of(day.market, day.date) if basis.has_points else None
    if terms and terms.lacking and len(crrs_to_settle(day.market, day.date)):
        raise Waiting(terms.lacking)


def split_owners(day: Day) -> list[Shard]:
    """A liquidation is rounded once, so the first shard has every owner whose CRRs were repossessed."""
    days = days_to_settle(day.market, day.date)
    days += sorted(set(CONGESTION.get().days_with_new_terms(day)) - {day.date, *days})
    if not days:
        return []
    found = fetch(_OWNERS, market=day.market.pk, first=min(days), last=max(days))
    sizes = {owner: (size or 0) // RECORD.itemsize for owner, size, _ in found}
    defaulters = [owner for owner, _, repossessed in found if repossessed]
    groups = deal(sizes, day.rules[PART_SIZE])
    written = [operating_day.isoformat() for operating_day in days]
    if len(groups) == 1:
        return [{"days": written, "owners": None, "liquidations": True}]
    first, *rest = ([owner for owner in group if owner not in defaulters] for group in groups)
    return [
        {"days": written, "owners": [*defaulters, *first], "liquidations": True},
        *({"days": written, "owners": owners, "liquidations": False} for owners in rest if owners),
    ]


def compute_settlements(day: Day, shard: Shard) -> Staged:
    """By operating day: the new versions and what the day had prices for, or None if it has no CRRs."""
    return {written: _compute_day(day, date.fromisoformat(written), shard) for written in shard["days"]}


def post_settlements(day: Day, staged: Sequence[Staged]) -> None:
    for written in staged[0] if staged else ():
        operating_day = date.fromisoformat(written)
        if parts := [shard[written] for shard in staged if shard[written]]:
            _post_day(day, operating_day, parts)
        else:
            day.market.settled_days.filter(day=operating_day).update(stale=False)


def _compute_day(day: Day, operating_day: date, shard: Shard) -> dict[str, Any] | None:
    market = day.market
    crrs = crrs_to_settle(market, operating_day, shard["owners"])
    before = _current(market, operating_day, shard) if operating_day < day.date else {}
    if not len(crrs) and not before:
        return None
    basis = settlement_prices(market, operating_day)
    terms = CONGESTION.get().terms_of(market, operating_day)
    if operating_day == day.date:
        _require_prices(crrs, basis)
        if terms and terms.lacking:
            raise Waiting(terms.lacking)
    now, stream = _totals_by_holder(market, crrs, basis, terms), terms.stream if terms else Source.DAM.value
    changed = {
        holder: total
        for holder, total in (dict.fromkeys(before, HolderTotal([])) | now).items()
        if not (old := before.get(holder))
        or (old.amount, old.crrs, old.unpriced_crrs) != (total.amount, total.crrs, total.unpriced)
        or (old.stream, old.by_type, old.hours) != (stream, total.by_type, total.hours)
    }
    shown = references_of([pk for total in changed.values() for pk in total.shown])
    versions, by_interval = [], basis.prices.intervals is not None
    for holder, total in changed.items():
        figure = explain(f"CRR settlement of {operating_day}", total, shown, basis.real_time, by_interval)
        versions.append(_version(day, operating_day, holder, total, figure, before.get(holder)))
        versions[-1].stream = stream
    coverage = basis.prices.coverage()
    return {
        "versions": as_rows(versions),
        "replaced": [before[holder].pk for holder in changed if holder in before],
        "moved": [[*holder, str(old.amount)] for holder, old in before.items() if old.stream != stream],
        "unpriced": sum(total.unpriced for total in now.values()),
        "real_time": basis.real_time,
        "priced_points": coverage.points.tobytes().hex(),
        "priced_flowgates": bool(coverage.flowgates),
    }


def _totals_by_holder(
    market: Market, crrs: Crrs, basis: SettlementPrices, terms: Terms | None
) -> dict[Holder, HolderTotal]:
    found = {}
    if (repossessed := crrs.held_for > 0).any():
        held, crrs = crrs[repossessed], crrs[~repossessed]
        found = {
            Holder(None, pk): total
            for pk, total in _totals(market, held, held.held_for, basis, terms).items()
        }
    return found | {
        Holder(pk): total for pk, total in _totals(market, crrs, crrs.owner, basis, terms).items()
    }


def _totals(
    market: Market, crrs: Crrs, by: IntArray, basis: SettlementPrices, terms: Terms | None
) -> dict[int, HolderTotal]:
    prices = basis.prices
    earned = earnings(crrs, prices)
    found = totals(by, crrs, earned)
    if terms:
        found = adjust(found, by, crrs, earned, prices, terms, basis.real_time)
    for key, total in found.items():
        if abs(total.amount) > LARGEST:
            own, what = by == key, f"settlement of {prices.day}"
            raise amount_too_large(market, what, total.amount, crrs[own], np.abs(earned.units[own]))
    return found


def _current(market: Market, operating_day: date, shard: Shard) -> dict[Holder, Settlement]:
    rows = market.crr_settlements.filter(operating_day=operating_day, current=True).defer("explanation")
    if shard["owners"] is not None:
        own = Q(participant__in=shard["owners"])
        rows = rows.filter(own | Q(participant=None) if shard["liquidations"] else own)
    return {Holder(row.participant_id, row.held_for): row for row in rows}


def _require_prices(crrs: Crrs, basis: SettlementPrices) -> None:
    only_flowgates = (crrs.hedge == FGR).all() and basis.prices.flowgates is not None
    if basis.has_points or only_flowgates:
        return
    when = basis.prices.day
    if basis.real_time:
        raise Waiting(f"real-time prices for {when}, as the DAM did not run (import rt-prices)")
    raise Waiting(f"DAM prices for {when} (import dam-prices, or dam-outages if the DAM did not run)")


def _version(
    day: Day, operating_day: date, holder: Holder, total: HolderTotal, figure: Figure, old: Settlement | None
) -> Settlement:
    billed: Decimal = old.amount if old else ZERO
    if old:
        inputs = {"settled before": billed}
        name = f"CRR resettlement of {operating_day}"
        figure = Figure(name, figure.value - billed, "new total − settled before", inputs, parts=[figure])
    return Settlement(
        market=day.market,
        operating_day=operating_day,
        participant_id=holder.participant,
        held_for=holder.liquidation,
        version=old.version + 1 if old else 1,
        date=day.date,
        amount=billed + figure.value,
        difference=figure.value,
        crrs=total.crrs,
        unpriced_crrs=total.unpriced,
        explanation=figure.to_json(),
        by_type=total.by_type,
        hours=total.hours,
    )


def _post_day(day: Day, operating_day: date, parts: Sequence[dict[str, Any]]) -> None:
    if replaced := [pk for part in parts for pk in part["replaced"]]:
        Settlement.objects.filter(pk__in=replaced).update(current=False)
    versions = from_rows(Settlement, (row for part in parts for row in part["versions"]))
    codes = defaultdict(str, day.market.participants.values_list("pk", "code"))
    # Liquidations come first, the newest at their head, and then participants by code.
    versions.sort(key=lambda version: (-version.held_for, codes[version.participant_id or 0]))
    insert_all(versions)
    unpriced = sum(part["unpriced"] for part in parts)
    state = {
        "stale": False,
        "real_time": parts[0]["real_time"],
        "unpriced_crrs": unpriced,
        "priced_points": bytes.fromhex(parts[0]["priced_points"]) if unpriced else b"",
        "priced_flowgates": parts[0]["priced_flowgates"],
    }
    SettledDay.objects.bulk_create(
        [SettledDay(market=day.market, day=operating_day, **state)],
        update_conflicts=True,
        unique_fields=["market", "day"],
        update_fields=list(state),
    )
    moved = {Holder(*holder): Decimal(amount) for part in parts for *holder, amount in part.get("moved", ())}
    _bill(day, versions, moved)
    if versions:
        CONGESTION.get().follow_settlement(day, operating_day)


def _bill(day: Day, versions: list[Settlement], moved: dict[Holder, Decimal]) -> None:
    """`moved` is what holders had on the other statement. It comes off that one, and goes on this."""
    items = []
    for version in versions:
        other = Source.RTM if version.stream == Source.DAM else Source.DAM
        was = moved.get(Holder(version.participant_id, version.held_for), ZERO)
        if not version.participant_id:
            _move_to_real_time(day, version, version.difference + was if other == Source.DAM else -was)
            continue
        if was:
            name = f"CRRs of {version.operating_day}, moved to the {version.stream} statement"
            for stream, amount in ((other, -was), (version.stream, was)):
                items.append(_item(day, version, stream, amount, Figure(name, amount).to_json()))
        if version.difference:
            items.append(_item(day, version, version.stream, version.difference, version.explanation))
    add_items(day.market, items, day)
    for version in versions:
        if version.held_for and version.difference:
            REPOSSESSOR.get().book_dam_amount(
                version.held_for, version.operating_day, day.date, version.difference
            )
            repossessed_settled.send(
                Settlement,
                market=day.market,
                held_for=version.held_for,
                operating_day=version.operating_day,
                date=day.date,
                amount=version.difference,
                explanation=version.explanation,
            )


def _item(day: Day, version: Settlement, stream: str, amount: Decimal, explanation: dict[str, Any]) -> Item:
    return Item(
        participant_id=version.participant_id,
        source=stream,
        kind=ITEM_KIND,
        operating_day=version.operating_day,
        date=max(day.date, statement_date(stream, RUNS[0], version.operating_day, day.rules, day.calendars)),
        amount=amount,
        description=explanation["name"],
        explanation=explanation,
    )


def _move_to_real_time(day: Day, version: Settlement, amount: Decimal) -> None:
    """A liquidation's amounts are booked against rent. With no DAM there is none, and load funds them."""
    if amount:
        entries = {OPERATOR[Source.DAM]: amount, OPERATOR[Source.RTM]: -amount}
        memo = f"Repossessed CRRs on {version.operating_day}"
        post(day.market, day.date, "crr_no_dam", memo, entries, key=(version.operating_day,), cause=version)
