"""Late payments and missed collateral calls: the notice, the cure period and the ladder."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce

from settlements.defaults import rulebook as settings
from settlements.defaults.models import Breach
from settlements.defaults.rules.ladder import rung
from settlements.defaults.services.funds import charge_late_fees
from settlements.defaults.services.queries import any_on_ladder
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, dollars
from settlements.markets.models import CounterParty, Market, Participant
from settlements.markets.services import lock
from settlements.markets.signals import counter_party_changed
from settlements.notices.services import Letter, notify, notify_all
from settlements.store import insert_all

# Whose record a late payment is on: a merger passes it to the Counter-Party that remains.
HOLDER = Coalesce("counter_party__merged_into", "counter_party")
CHOSEN_FORMS = (Breach.Form.CASH_OR_LETTER.value, Breach.Form.CASH.value)


@dataclass(frozen=True)
class LatePayment:
    party: CounterParty
    payer: Participant | None  # who is billed any late fee
    reference: str
    what: str
    amount: Decimal
    short: Decimal  # after collateral and set-off
    fees: Decimal = ZERO  # late fees within the amount, which earn no further fee


def record_breaches(day: Day, kind: str, lates: Sequence[LatePayment]) -> dict[int, Breach]:
    """Each Counter-Party's new breach, by its id. One that leaves nothing short is cured at once.

    An invoice that a correction has opened again may have been late already, and then counts only once.
    """
    known, lates = _late_before(day, kind, lates)
    rules, window = day.rules, day.rules[settings.LADDER_WINDOW]
    earlier: dict[int, set[date]] = defaultdict(set)
    recent = day.market.breaches.annotate(holder=HOLDER).filter(
        holder__in=[late.party.pk for late in lates], date__gt=day.date - timedelta(window), waived_on=None
    )
    for party_id, when in recent.values_list("holder", "date"):
        earlier[party_id].add(when)
    breaches = {}
    for late in lates:
        factors, days = rules[settings.LADDER_FACTORS], rules[settings.LADDER_DAYS]
        step = rung(day.date, earlier[late.party.pk], factors, days, window, rules[settings.LADDER_FORMS])
        breaches[late.party.pk] = Breach(
            market=day.market,
            counter_party=late.party,
            kind=kind,
            reference=late.reference,
            date=day.date,
            amount=late.amount,
            cure_by=day.calendars.bank.add(day.date, rules[settings.CURE_DAYS]),
            cured_on=None if late.short else day.date,
            count=step.count,
            factor=step.factor,
            factor_until=step.until,
            terminate=step.terminate,
            form=step.form,
            until_ended=rules[settings.LADDER_UNTIL_ENDED],
        )
    insert_all(list(breaches.values()))
    letters = []
    for late in lates:
        late.party.market, breach = day.market, breaches[late.party.pk]
        subject, body = f"Notice of breach: {late.what}", " ".join(_notice(late, breach))
        data = {"kind": kind, "amount": late.amount, "short": late.short, "cure_by": breach.cure_by}
        letters.append(Letter(late.party, "breach", f"{kind}/{late.reference}", subject, body, breach, data))
    notify_all(day.market, letters, day.date)
    charge_late_fees(day, [(late.payer, late.amount - late.fees, late.what) for late in lates if late.payer])
    return breaches | known


def _late_before(
    day: Day, kind: str, lates: Sequence[LatePayment]
) -> tuple[dict[int, Breach], list[LatePayment]]:
    """The breaches that already stand for some of these, by Counter-Party id, and the others."""
    before: dict[tuple[int, str], list[Breach]] = defaultdict(list)
    for reference in {late.reference for late in lates}:
        same = Q(reference=reference) | Q(reference__startswith=f"{reference}+")
        for breach in day.market.breaches.filter(same, kind=kind).order_by("pk"):
            before[breach.counter_party_id, reference].append(breach)
    known, new = {}, []
    for late in lates:
        if not (found := before[late.party.pk, late.reference]):
            new.append(late)
        elif found[-1].waived_on:
            new.append(replace(late, reference=f"{late.reference}+{len(found)}"))
        else:
            known[late.party.pk] = found[-1]
            if late.short:
                day.market.breaches.filter(pk=found[-1].pk).update(cured_on=None)
    return known, new


def record_missed_call(counter_party: CounterParty, day: date, reference: str, amount: Decimal) -> Breach:
    """A collateral call that was not met by `day`. Nobody is short of money, so it opens no case."""
    kind, reference = Breach.Kind.COLLATERAL_CALL, str(reference)
    if known := counter_party.breaches.filter(kind=kind, reference=reference).first():
        return known
    payer = counter_party.participants.order_by("code").first()
    late = LatePayment(counter_party, payer, reference, f"collateral call {reference}", amount, short=amount)
    return record_breaches(Day(counter_party.market, day), kind, [late])[counter_party.pk]


def cure_missed_call(counter_party: CounterParty, day: date, reference: str) -> None:
    missed = counter_party.breaches.filter(kind=Breach.Kind.COLLATERAL_CALL, reference=str(reference))
    missed.filter(cured_on=None).update(cured_on=day)


def in_breach(market: Market, day: date) -> set[int]:
    """The ids of the Counter-Parties with an uncured breach, or an open declared default, on `day`."""
    uncured = market.breaches.filter(Q(cured_on=None) | Q(cured_on__gt=day), date__lte=day)
    declared = market.default_cases.filter(Q(closed_on=None) | Q(closed_on__gt=day), declared_on__lte=day)
    return {
        party
        for (party,) in uncured.values_list("counter_party").union(declared.values_list("counter_party"))
    }


def collateral_factors(market: Market, day: date) -> dict[int, Figure]:
    """Collateral required ÷ TPE, by Counter-Party id, for those on the ladder."""
    return {
        holder: Figure(
            "Late-payment factor",
            breach.factor,
            "the ladder's step for the number of late payments in a rolling year",
            {
                "late on": breach.date,
                "late payments": breach.count,
                "holds at least until" if breach.until_ended else "holds until": breach.factor_until,
            },
            note="Flagged for termination." if breach.terminate else "",
        )
        for holder, breach in _highest_levels(market, day).items()
    }


def collateral_forms(market: Market, day: date) -> dict[int, str]:
    """The form of collateral that its level requires, by Counter-Party id. Any form serves the others."""
    levels = _highest_levels(market, day)
    return {holder: breach.form for holder, breach in levels.items() if breach.form != Breach.Form.ANY}


@transaction.atomic
def end_level(breach: Breach, reason: str) -> Breach:
    """End a late-payment level from the open day, and with it the lower ones that led to it."""
    today = _day_of_change(breach)
    if not breach.until_ended:
        raise UserError(f"This level ends by itself after {breach.factor_until}.")
    if today <= breach.factor_until:
        raise UserError(f"This level holds at least until the close of {breach.factor_until}.")
    party = breach.counter_party
    served = _in_force(breach.market, today).filter(counter_party=party, factor_until__lt=today)
    served.filter(date__lte=breach.date, factor__lte=breach.factor).update(ended_on=today)
    body = f"The level set by the late payment of {breach.date} no longer applies from {today}. {reason}"
    notify_change(breach, f"ended/{breach.pk}", "A late-payment level has ended", body, today)
    counter_party_changed.send(CounterParty, counter_party=party)
    breach.refresh_from_db()
    return breach


def notify_change(breach: Breach, key: str, subject: str, body: str, day: date) -> None:
    party, data = breach.counter_party, {"change": key.partition("/")[0], "breach_date": breach.date}
    notify(party, "breach", key, subject, body, date=day, about=breach, data=data, event="breach.changed")


@transaction.atomic
def choose_form(breach: Breach, form: str) -> Breach:
    """Say whether a level that leaves the choice to staff takes letters of credit, or cash alone."""
    today = _day_of_change(breach)
    if breach.form not in CHOSEN_FORMS:
        raise UserError(f"This level leaves staff no choice of form: {breach.get_form_display()}.")
    if form not in CHOSEN_FORMS:
        raise UserError(f"The form must be {' or '.join(CHOSEN_FORMS)}, not {form!r}.")
    if form == breach.form:
        raise UserError(f"The form is already {form}.")
    party = breach.counter_party
    party.breaches.filter(date=breach.date, form=breach.form).update(form=form)  # one day is one level
    breach.refresh_from_db()
    body = f"From {today}, the late payment of {breach.date} requires: {breach.get_form_display()}."
    key = f"form/{breach.pk}/{party.notices.count()}"  # the choice may change more than once in a day
    notify_change(breach, key, "The form of collateral required has changed", body, today)
    counter_party_changed.send(CounterParty, counter_party=party)
    return breach


def _day_of_change(breach: Breach) -> date:
    """The open day, once the market is locked and the level is known to hold on it."""
    market = lock(breach.market)
    today = market.business_date
    breach.refresh_from_db()
    if market.day_closes.filter(date=today).exists():
        raise UserError(f"{today} is being closed. Try again once it has.")
    if breach.ended_on:
        raise UserError(f"This level was ended on {breach.ended_on}.")
    if not _in_force(market, today).filter(pk=breach.pk).exists():
        raise UserError(f"This level held only until {breach.factor_until}.")
    return today


def _in_force(market: Market, day: date) -> QuerySet[Breach]:
    not_ended = Q(until_ended=True) & (Q(ended_on=None) | Q(ended_on__gt=day))
    return market.breaches.filter(Q(factor_until__gte=day) | not_ended, date__lte=day)


def _highest_levels(market: Market, day: date) -> dict[int, Breach]:
    if not any_on_ladder(market, day):
        return {}
    ranked = _in_force(market, day).annotate(holder=HOLDER)
    highest = ranked.order_by("holder", "-factor", "-factor_until", "-count").distinct("holder")
    return {breach.holder: breach for breach in highest}


def _notice(late: LatePayment, breach: Breach) -> Iterator[str]:
    yield f"{dollars(late.amount)} of {late.what} was unpaid at the close of {breach.date}."
    if covered := late.amount - late.short:
        yield f"Collateral and set-off covered {dollars(covered)}."
    if late.short:
        yield f"Unless {dollars(late.short)} arrives by {breach.cure_by}, a default may be declared."
    yield f"This is late payment {breach.count} in a rolling year."
    until = f"Until {breach.factor_until}"
    if breach.until_ended:
        until = f"Until the operator ends this level, and at least until {breach.factor_until}"
    yield f"{until}, collateral of {breach.factor:.0%} of exposure is required."
    if breach.form != Breach.Form.ANY:
        yield f"Form required: {breach.get_form_display()}."
    if breach.terminate:
        yield f"{late.party} is flagged for termination."


# The first release's name.
Late = LatePayment
