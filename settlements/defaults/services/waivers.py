"""Waiving a late payment: it leaves the count, and the levels after it are worked out again."""

from datetime import date

from django.db.models import Q

from settlements.billing.correcting import Change, NoSuchTarget
from settlements.defaults import rulebook as settings
from settlements.defaults.models import Breach
from settlements.defaults.rules.ladder import rung
from settlements.defaults.services.breaches import HOLDER, notify_change
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import RuleHistory
from settlements.markets.signals import counter_party_changed

LEVEL = ("count", "factor", "factor_until", "terminate", "form", "ended_on")


def find_breach(market: Market, model: type[Breach], target: str) -> Breach:
    """By an invoice's number, or by a breach's reference: `CALL-2025-06-10`, or `ACME/CALL-2025-06-10`."""
    if invoice := market.invoices.filter(number=target).first():
        cycle = f"{invoice.stream}-{invoice.issued}"
        holder = invoice.participant.counter_party_id
        own = market.breaches.annotate(holder=HOLDER).filter(holder=holder, kind=Breach.Kind.PAYMENT)
        late = own.filter(Q(reference=cycle) | Q(reference__startswith=f"{cycle}+"))
        found: list[Breach] = [*late.order_by("-pk")[:1]]
    else:
        code, _, reference = target.rpartition("/")
        named = market.breaches.filter(Q(counter_party__code=code) if code else Q(), reference=reference)
        found = list(named.order_by("counter_party__code"))
    if not found:
        raise NoSuchTarget(f"There is no late payment of an invoice or a call {target} in {market}.")
    if len(found) > 1:
        raise UserError(f"Several Counter-Parties were late on {target}. Name one, as {target_of(found[0])}.")
    return found[0]


def target_of(breach: Breach) -> str:
    return f"{breach.counter_party.code}/{breach.reference}"


def waive_breach(change: Change, breach: Breach) -> None:
    party, today = breach.counter_party, change.date
    if breach.waived_on:
        raise UserError(f"{party}'s late payment of {breach.date} was already waived on {breach.waived_on}.")
    first_effect = len(change.effects)  # those before may concern other parties
    breach.waived_on = today
    breach.save(update_fields=["waived_on"])
    ended = {"factor_until": min(breach.factor_until, today - ONE_DAY), "ended_on": breach.ended_on or today}
    _revise(breach, today, count=0, factor=1, terminate=False, form=Breach.Form.ANY, **ended)
    change.say(f"{party}'s late payment of {dollars(breach.amount)} on {breach.date} no longer counts.")

    history = RuleHistory(change.market)
    own = change.market.breaches.annotate(holder=HOLDER).filter(holder=party.merged_into_id or party.pk)
    counted = list(own.filter(waived_on=None).order_by("date", "pk"))
    for later in (one for one in counted if one.date > breach.date):
        rules = history.on(later.date)
        factors, days = rules[settings.LADDER_FACTORS], rules[settings.LADDER_DAYS]
        window, forms = rules[settings.LADDER_WINDOW], rules[settings.LADDER_FORMS]
        step = rung(later.date, [one.date for one in counted], factors, days, window, forms)
        if step.count != later.count:
            level = {"count": step.count, "factor": step.factor, "factor_until": step.until}
            _revise(later, today, **level, terminate=step.terminate, form=step.form)
            change.say(
                f"That of {later.date} becomes late payment {step.count}, "
                f"which requires {step.factor:.0%} of exposure until {step.until}."
            )
    body = " ".join(change.effects[first_effect:])
    notify_change(breach, f"waived/{breach.pk}", "A late payment is waived", body, today)
    counter_party_changed.send(CounterParty, counter_party=party.merged_into or party)


def level_on(breach: Breach, day: date) -> dict[str, object]:
    """The terms of its level that a later waiver has replaced, as they stood at the close of `day`."""
    for earlier in breach.earlier_levels:
        if day.isoformat() < earlier["replaced_on"]:
            fields = {field.name: field for field in Breach._meta.concrete_fields}
            return {name: fields[name].to_python(earlier[name]) for name in LEVEL}
    return {}


def _revise(breach: Breach, today: date, **level: object) -> None:
    breach.earlier_levels.append({"replaced_on": today, **{name: getattr(breach, name) for name in LEVEL}})
    for name, value in level.items():
        setattr(breach, name, value)
    breach.save(update_fields=["earlier_levels", *level])
