"""Each day's rent against its CRRs: shortfall charges, and the credit to the balancing account."""

from collections.abc import Mapping, Sequence
from datetime import date
from fractions import Fraction
from typing import Any

from crr.congestion import accounts
from crr.congestion.models import RentDay, ShortfallCharge
from crr.congestion.rulebook import CREDITS_TOTAL, SHORTFALL_TOTAL
from crr.congestion.rules.rent import NOTHING, Hour, hour_of, shortfall_charge, summed
from crr.congestion.services.changes import Changed, changed_days
from crr.ports import REPOSSESSOR
from crr.services.settlement import Holder
from settlements.billing.models import Item, Source
from settlements.billing.services import add_items
from settlements.energy.services.amounts import congestion_rent
from settlements.energy.services.determinants import mark_changed
from settlements.energy.services.gaps import stated_apart
from settlements.jobs.services import Day, Waiting
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents, dollars
from settlements.ledger.services import post
from settlements.markets.models import Market, MarketTotal
from settlements.markets.rulebook import OWN, SCOPE
from settlements.markets.rules.hours import hour_endings
from settlements.markets.services import rulebook_for
from settlements.markets.services.prices import outage_days
from settlements.store import insert_all

ITEM_KIND = "crr_shortfall"
Holders = Mapping[Holder, Mapping[str, Any]]  # each one's `Settlement.hours`


def share_rent(day: Day) -> None:
    for changed in changed_days(day):
        try:
            _share_day(day, changed)
        except Waiting as lacking:  # the day keeps what it had, and the next close tries again
            state = {
                "date": day.date,
                "terms": changed.terms,
                "stamp": "",
                "note": f"It waits for {lacking}.",
            }
            day.market.rent_days.update_or_create(day=changed.day, defaults=state)


def hours_of_day(day: date) -> list[tuple[int, bool]]:
    """Each hour's ending, and whether it is the repeated one."""
    endings = hour_endings(day)
    return [(ending, ending in endings[:place]) for place, ending in enumerate(endings)]


def hour_labels(day: date) -> list[str]:
    return [f"Hour ending {ending}{', repeated' * repeated}" for ending, repeated in hours_of_day(day)]


def holders_hours(market: Market, day: date) -> Holders:
    rows = market.crr_settlements.filter(operating_day=day, current=True, hours__isnull=False)
    return {
        Holder(who, held): hours or {}
        for who, held, hours in rows.values_list("participant", "held_for", "hours")
    }


def _share_day(day: Day, changed: Changed) -> None:
    market, when = day.market, changed.day
    holders = holders_hours(market, when)
    if outage_days(market, when, when):
        hours, note = list[Hour](), "The DAM did not run, so there is no rent."
        resettled = market.crr_settlements.filter(operating_day=when, date=day.date, stream=Source.RTM)
        if when < day.date and resettled.exclude(difference=0).exists():
            mark_changed(market, [when])  # load funds them, so its neutrality changes too
    elif rulebook_for(market, when)[SCOPE] == OWN:
        hours, note = _imported_hours(market, when)
    else:
        hours, note = _market_hours(market, when, holders)
    row = market.rent_days.filter(day=when).first() or RentDay(market=market, day=when)
    moved = row.surplus
    row.date, row.terms, row.stamp, row.note = day.date, changed.terms, changed.stamp, note
    row.hours = [hour.to_json() for hour in hours]
    row.rent, row.crr_amounts, row.shortfall, row.surplus = (
        cents(sum(column, NOTHING))
        for column in (
            [hour.rent for hour in hours],
            [hour.credits + hour.charges for hour in hours],
            [hour.shortfall for hour in hours],
            [hour.surplus for hour in hours],
        )
    )
    row.save()
    _charge(day, when, hours, holders)
    if change := row.surplus - moved:
        entries = {accounts.RENT: change, accounts.BALANCING: -change}
        post(market, day.date, "congestion_rent", f"Surplus rent of {when}", entries, key=(when,), cause=row)


def _market_hours(market: Market, when: date, holders: Holders) -> tuple[list[Hour], str]:
    if (rent := congestion_rent(market, when)) is None:
        return [], "It has no DAM determinants, so its CRRs are paid in full."
    if apart := stated_apart(market, when, Source.DAM.value):
        # Every participant can read the note, so it names nobody.
        why = f"The rent is not known, as QSEs have imported DAM statements ({len(apart):,} of them)"
        return [], f"{why}, so its CRRs are paid in full."
    credits, charges = (summed(holders.values(), side, len(rent)) for side in ("credits", "charges"))
    hours = [hour_of(Fraction(one), *sides) for one, *sides in zip(rent, credits, charges, strict=True)]
    if carried := sum((hour.carried for hour in hours), NOTHING):
        return hours, f"The operator carries {dollars(cents(carried))} of hours in which nobody had credits."
    return hours, ""


def _imported_hours(market: Market, when: date) -> tuple[list[Hour], str]:
    rows = market.totals.filter(name__in=(SHORTFALL_TOTAL, CREDITS_TOTAL), operating_day=when, interval=None)
    given = {
        (row.name, row.hour_ending, row.repeated_hour): abs(Fraction(row.value))
        for row in sorted(rows, key=lambda row: MarketTotal.Run.values.index(row.run))
    }
    hours, lacking = [], 0
    for ending, repeated in hours_of_day(when):
        shortfall, credits = (
            given.get((name, ending, repeated)) for name in (SHORTFALL_TOTAL, CREDITS_TOTAL)
        )
        lacking += shortfall is None or bool(shortfall and not credits)
        hours.append(Hour(-(credits or NOTHING), shortfall or NOTHING))
    if lacking:
        return (
            hours,
            f"{lacking} hours lack {SHORTFALL_TOTAL} or {CREDITS_TOTAL}, and have no shortfall charge.",
        )
    return hours, ""


def _charge(day: Day, when: date, hours: Sequence[Hour], holders: Holders) -> None:
    market, name, labels = day.market, f"CRR shortfall charge of {when}", hour_labels(when)
    standing = market.shortfall_charges.filter(operating_day=when, current=True)
    before = {Holder(row.participant_id, row.held_for): row for row in standing.defer("explanation")}
    now = {who: shortfall_charge(name, hours, own, labels) for who, own in holders.items()} if hours else {}
    versions = []
    for holder in sorted(before.keys() | now.keys(), key=lambda who: (who.liquidation, who.participant or 0)):
        old, figure = before.get(holder), now.get(holder) or Figure(name, ZERO)
        amount, billed = figure.value, old.amount if old else ZERO
        if amount == billed:
            continue
        if old:
            formula, inputs = "new total − charged before", {"charged before": billed}
            figure = Figure(f"{name}, resettled", amount - billed, formula, inputs, parts=[figure])
        versions.append(
            ShortfallCharge(
                market=market,
                operating_day=when,
                participant_id=holder.participant,
                held_for=holder.liquidation,
                version=old.version + 1 if old else 1,
                date=day.date,
                amount=amount,
                difference=amount - billed,
                explanation=figure.to_json(),
            )
        )
    replaced = (before.get(Holder(one.participant_id, one.held_for)) for one in versions)
    standing.filter(pk__in=[old.pk for old in replaced if old]).update(current=False)
    insert_all(versions)
    add_items(market, [_item(one) for one in versions if one.participant_id], day)
    for one in versions:
        if one.held_for:
            REPOSSESSOR.get().book_dam_amount(one.held_for, when, day.date, one.difference)


def _item(charge: ShortfallCharge) -> Item:
    return Item(
        participant_id=charge.participant_id,
        source=Source.DAM,
        kind=ITEM_KIND,
        operating_day=charge.operating_day,
        amount=charge.difference,
        description=charge.explanation["name"],
        explanation=charge.explanation,
    )
