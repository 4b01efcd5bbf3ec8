"""Late payments from before the books began. They count on the ladder, and open no case."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.db import transaction

from settlements.billing.correcting import corrections_of
from settlements.defaults import rulebook as settings
from settlements.defaults.models import Breach
from settlements.defaults.models.cases import REFERENCE_LENGTH
from settlements.defaults.rules.ladder import rung
from settlements.defaults.services.breaches import HOLDER
from settlements.jobs.services import Day
from settlements.kernel.money import require_amount
from settlements.markets.models import CounterParty
from settlements.markets.services import lock
from settlements.markets.signals import counter_party_changed
from settlements.store import require_same
from settlements.store.references import Conflict

# What the earlier books may say of its level, in place of what the rulebook gives.
LEVEL = ("count", "factor", "factor_until", "terminate", "form", "until_ended", "ended_on")


@transaction.atomic
def record_late_payment(
    party: CounterParty,
    day: date,
    amount: Decimal,
    kind: str = Breach.Kind.PAYMENT,
    reference: str = "",
    cured_on: date | None = None,
    **level: Any,
) -> tuple[Breach, bool]:
    """Record one that was put right before the start, and say whether it is new. Bring the oldest first."""
    market, reference = lock(party.market), reference or f"earlier-{day}"
    # One whose import was undone keeps its reference, so the next is numbered.
    given, undone = reference, 0
    while stored := party.breaches.filter(kind=kind, reference=reference).first():
        if not stored.waived_on or corrections_of(stored).exclude(booked=None).exists():
            require_same(stored, {"date": day, "amount": amount})
            return stored, False
        undone += 1
        reference = f"{given[: REFERENCE_LENGTH - len(f'+{undone}')]}+{undone}"
    party.require_not_merged()
    if day >= market.start:
        raise Conflict(
            f"Only a late payment from before {market} began, on {market.start}, can come in.", "date"
        )
    for name, later in (("cured_on", cured_on), ("ended_on", level.get("ended_on"))):
        if later and later < day:
            raise Conflict(f"{later} is before the late payment of {day}.", name)
    then = Day(market, day)
    rules, window = then.rules, then.rules[settings.LADDER_WINDOW]
    counted = market.breaches.annotate(holder=HOLDER).filter(holder=party.pk, waived_on=None)
    following = counted.filter(date__gt=day, date__lt=day + timedelta(window)).order_by("date").first()
    if following and "count" not in level:
        cause = f"The level of {party}'s late payment of {following.date} was set without this earlier one"
        raise Conflict(f"{cause}. To add it all the same, give its count.", "date")
    earlier = set(counted.values_list("date", flat=True))
    if "count" in level:  # as if so many days before it had been late
        earlier = {day - timedelta(back) for back in range(level["count"])}
    factors, days, forms = (
        rules[settings.LADDER_FACTORS],
        rules[settings.LADDER_DAYS],
        rules[settings.LADDER_FORMS],
    )
    step = rung(day, earlier, factors, days, window, forms)
    usual = (
        step.count,
        step.factor,
        step.until,
        step.terminate,
        step.form,
        rules[settings.LADDER_UNTIL_ENDED],
    )
    breach = party.breaches.create(
        market=market,
        kind=kind,
        reference=reference,
        date=day,
        amount=require_amount(amount),
        cure_by=then.calendars.bank.add(day, rules[settings.CURE_DAYS]),
        cured_on=cured_on or day,
        **dict(zip(LEVEL, (*usual, None), strict=True)) | level,
    )
    counter_party_changed.send(CounterParty, counter_party=party)
    return breach, True
