"""Proof that rent, CRR amounts, shortfall charges, the fund and the ledger agree."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from django.db.models import Sum

from crr.congestion import accounts
from crr.congestion.models import Distribution, RentDay, Share
from crr.congestion.rulebook import FUND_CAP
from crr.congestion.rules.rent import NOTHING, Hour, summed
from crr.congestion.services.changes import changed_days
from crr.congestion.services.distributing import fund_balance
from crr.congestion.services.rent import ITEM_KIND, holders_hours, hour_labels
from crr.services.settlement import Holder
from settlements.energy.services.amounts import congestion_rent
from settlements.jobs.services import Day
from settlements.kernel.money import ZERO, cents, dollars, total
from settlements.ledger.models import Entry
from settlements.markets.models import Market
from settlements.markets.rulebook import OWN, SCOPE
from settlements.markets.services import RuleHistory
from settlements.markets.services.grids import checksum


def unbalanced_hours(market: Market) -> Iterator[str]:
    """A day whose inputs have changed is passed over, as the next close works it out again."""
    if not market.rent_days.exists():
        return
    pending = {one.day for one in changed_days(Day(market, market.business_date))}
    pending.update(market.settled_days.filter(stale=True).values_list("day", flat=True))
    history = RuleHistory(market)
    for row in market.rent_days.exclude(day__in=pending).order_by("day").iterator(50):
        yield from _faults_of(market, row, history.on(row.day)[SCOPE] == OWN)


def _faults_of(market: Market, row: RentDay, partial: bool) -> Iterator[str]:
    hours, holders = [Hour.from_json(one) for one in row.hours], holders_hours(market, row.day)
    if hours and not partial:
        rents = congestion_rent(market, row.day) or [ZERO] * len(hours)
        credits, charges = (summed(holders.values(), side, len(hours)) for side in ("credits", "charges"))
        for label, hour, rent, credit, charge in zip(
            hour_labels(row.day), hours, rents, credits, charges, strict=True
        ):
            net = Fraction(rent) + credit + charge + hour.charge_on(credit) + hour.carried
            if net != hour.surplus or (hour.surplus and hour.shortfall):
                yield (
                    f"{label} of {row.day}: rent, CRR amounts and shortfall charges come to"
                    f" {dollars(cents(net))}, but CRRBACR is {dollars(cents(hour.surplus))}."
                )
    if row.surplus != (surplus := cents(sum((hour.surplus for hour in hours), NOTHING))):
        yield f"{row} banked {dollars(row.surplus)}, but its hours give {dollars(surplus)}."
    stored = market.shortfall_charges.filter(operating_day=row.day, current=True)
    charged = {
        Holder(*who): amount for *who, amount in stored.values_list("participant", "held_for", "amount")
    }
    short = [(place, hour) for place, hour in enumerate(hours) if hour.shortfall]
    for holder in holders.keys() | charged.keys():
        own = holders.get(holder)
        due = sum(
            (hour.charge_on(Fraction(own["credits"][n], own["unit"])) for n, hour in short if own), NOTHING
        )
        if cents(due) != (was := charged.get(holder, ZERO)):
            who = market.participants.get(pk=holder.participant) if holder.participant else "A liquidation"
            yield (
                f"{who} was charged {dollars(was)} for the shortfall of {row.day}, not {dollars(cents(due))}."
            )


def unshared_pools(market: Market) -> Iterator[str]:
    for row in market.distributions.filter(current=True).annotate(shared=Sum("shares__amount", default=ZERO)):
        if row.load["partial"]:
            continue
        if -row.shared != (due := row.refund + row.to_load - row.kept):
            yield f"{row} had {dollars(due)} to share, but its shares come to {dollars(-row.shared)}."
        if row.fund_closing != max(ZERO, row.fund_opening + row.income - row.refund - row.to_load):
            yield f"{row} does not lead from the fund's opening balance to its closing one."


def misbilled(market: Market) -> Iterator[str]:
    charges = market.shortfall_charges.filter(current=True, held_for=0)
    lines = market.items.filter(kind=ITEM_KIND)
    shares = Share.objects.filter(distribution__market=market, distribution__current=True, held_for=0)
    paid_out = market.items.filter(source__in=Distribution.Kind.values)
    for what, owed, billed in (
        ("shortfall charges", charges, lines),
        ("monthly CRR shares", shares, paid_out),
    ):
        due, sent = (
            dict(rows.values_list("participant__code").annotate(Sum("amount"))) for rows in (owed, billed)
        )
        for code in sorted(due.keys() | sent.keys()):
            if (amount := due.get(code, ZERO)) != (was := sent.get(code, ZERO)):
                yield f"{code}'s {what} come to {dollars(amount)}, and {dollars(was)} is billed."


def ledger_faults(market: Market) -> Iterator[str]:
    entries, fund = Entry.objects.filter(account__market=market), fund_balance(market)
    held = -entries.filter(account__code=accounts.FUND).aggregate(net=Sum("amount", default=ZERO))["net"]
    if held != fund:
        yield f"The balancing account's fund is {dollars(fund)}, but the ledger has {dollars(held)}."
    # A cap that has since been lowered leaves the fund above it until the next month is shared out.
    latest = market.distributions.filter(kind=Distribution.Kind.BALANCING).values_list("date", flat=True)
    history = RuleHistory(market)
    days: set[date] = {market.business_date, *latest}
    if not ZERO <= fund <= (cap := max(history.on(day)[FUND_CAP] for day in days)):
        yield f"The balancing account's fund is {dollars(fund)}, which is not between 0 and {dollars(cap)}."
    banked = entries.filter(account__code=accounts.BALANCING, journal__kind="congestion_rent")
    credited, surplus = (
        -total(banked.values_list("amount", flat=True)),
        total(market.rent_days.values_list("surplus", flat=True)),
    )
    if credited != surplus:
        yield (
            f"Surplus rent comes to {dollars(surplus)},"
            f" but the balancing account was given {dollars(credited)}."
        )


def damaged_constraints(market: Market) -> Iterator[str]:
    for row in market.constraint_days.iterator(10):
        if checksum(row.points, row.values, row.places, row.width) != row.checksum:
            yield f"{row} has been altered."
