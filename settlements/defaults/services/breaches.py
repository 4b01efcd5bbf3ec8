"""Late payments and missed collateral calls: the notice, the cure period and the ladder."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import Q

from settlements.defaults import rulebook as settings
from settlements.defaults.models import Breach
from settlements.defaults.rules.ladder import rung
from settlements.defaults.services.funds import charge_late_fees
from settlements.defaults.services.looks import any_on_ladder
from settlements.jobs.services import Day
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, dollars
from settlements.markets.models import CounterParty, Market, Participant
from settlements.notices.services import notify
from settlements.store import insert_all


@dataclass(frozen=True)
class Late:
    party: CounterParty
    payer: Participant | None  # who is billed any late fee
    reference: str
    what: str
    amount: Decimal
    short: Decimal  # after collateral and set-off
    fees: Decimal = ZERO  # late fees within the amount, which earn no further fee


def record_breaches(day: Day, kind: str, lates: Sequence[Late]) -> dict[int, Breach]:
    """Each Counter-Party's new breach, by its id. One that leaves nothing short is cured at once."""
    rules, window = day.rules, day.rules[settings.LADDER_WINDOW]
    earlier: dict[int, set[date]] = defaultdict(set)
    recent = day.market.breaches.filter(
        counter_party__in=[late.party for late in lates], date__gt=day.date - timedelta(window)
    )
    for party_id, when in recent.values_list("counter_party", "date"):
        earlier[party_id].add(when)
    breaches = {}
    for late in lates:
        factors, days = rules[settings.LADDER_FACTORS], rules[settings.LADDER_DAYS]
        step = rung(day.date, earlier[late.party.pk], factors, days, window)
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
        )
    insert_all(list(breaches.values()))
    for late in lates:
        late.party.market = day.market
        subject, body = f"Notice of breach: {late.what}", " ".join(_notice(late, breaches[late.party.pk]))
        notify(late.party, "breach", f"{kind}/{late.reference}", subject, body, date=day.date)
    charge_late_fees(day, [(late.payer, late.amount - late.fees, late.what) for late in lates if late.payer])
    return breaches


def record_missed_call(counter_party: CounterParty, day: date, reference: str, amount: Decimal) -> Breach:
    """A collateral call that was not met by `day`. Nobody is short of money, so it opens no case."""
    kind, reference = Breach.Kind.COLLATERAL_CALL, str(reference)
    if known := counter_party.breaches.filter(kind=kind, reference=reference).first():
        return known
    payer = counter_party.participants.order_by("code").first()
    late = Late(counter_party, payer, reference, f"collateral call {reference}", amount, short=amount)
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
    if not any_on_ladder(market, day):
        return {}
    holding = market.breaches.filter(date__lte=day, factor_until__gte=day)
    highest = holding.order_by("counter_party", "-factor", "-factor_until").distinct("counter_party")
    return {
        breach.counter_party_id: Figure(
            "Late-payment factor",
            breach.factor,
            "the ladder's step for the number of late payments in a rolling year",
            {"late on": breach.date, "late payments": breach.count, "holds until": breach.factor_until},
            note="Flagged for termination." if breach.terminate else "",
        )
        for breach in highest
    }


def _notice(late: Late, breach: Breach) -> Iterator[str]:
    yield f"{dollars(late.amount)} of {late.what} was unpaid at the close of {breach.date}."
    if covered := late.amount - late.short:
        yield f"Collateral and set-off covered {dollars(covered)}."
    if late.short:
        yield f"Unless {dollars(late.short)} arrives by {breach.cure_by}, a default may be declared."
    yield f"This is late payment {breach.count} in a rolling year."
    yield f"Until {breach.factor_until}, collateral of {breach.factor:.0%} of exposure is required."
    if breach.terminate:
        yield f"{late.party} is flagged for termination."
