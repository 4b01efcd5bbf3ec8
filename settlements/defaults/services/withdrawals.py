"""Withdrawing a declaration of default, or a repayment plan."""

from collections.abc import Sequence

from django.db.models import Q

from settlements.billing.accounts import CASH
from settlements.billing.correcting import Change, NoSuchTarget
from settlements.billing.services import Books
from settlements.defaults.models import Case, Claim, Debt, Declaration, Event, Plan
from settlements.defaults.ports import LIQUIDATOR
from settlements.defaults.services.cases import settle_up
from settlements.defaults.services.news import announce_default
from settlements.defaults.services.recoveries import pay_uninvoiced, recover
from settlements.defaults.services.statements import statement
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars
from settlements.markets.models import CounterParty, Market
from settlements.markets.signals import counter_party_changed
from settlements.notices.services import notify

IN_FORCE = (Plan.Status.PENDING, Plan.Status.KEPT)


def find_declaration(market: Market, model: type[Declaration], target: str) -> Declaration:
    """By its own reference, or by that of its case. One that stands comes before one that was withdrawn."""
    named = market.default_declarations.filter(Q(reference=target) | Q(case__reference=target))
    found = sorted(named, key=lambda one: (bool(one.withdrawn_on), one.reference != target, one.reference))
    if not found:
        raise NoSuchTarget(f"There is no declared default {target} in {market}.")
    return found[0]


def withdraw_declarations(change: Change, declarations: Sequence[Declaration]) -> None:
    """A default ends with the last declaration that stands in it. What is owed stays owed."""
    for declaration in declarations:
        party, case = declaration.counter_party, declaration.case
        declaration.withdrawn_on = change.date
        declaration.save(update_fields=["withdrawn_on"])
        if case is None:
            change.say(f"{declaration} against {party} is withdrawn before it takes effect.")
            continue
        change.say(f"{declaration} against {party} is withdrawn.")
        memo = f"{declaration} is withdrawn, by {change.correction}."
        case.events.create(date=change.date, kind=Event.Kind.WITHDRAWN, memo=memo)
        if not case.declarations.filter(withdrawn_on=None).exists():
            _end_default(change, Case.objects.get(pk=case.pk), declaration.reference)


def cancel_opening_debt(change: Change, declaration: Declaration) -> None:
    """For a declaration that should never have been recorded, and so neither should its amount."""
    if not (declaration.case and (amount := declaration.amount)):
        return
    untouched = declaration.case.debts.filter(
        kind=Debt.Kind.OPENING, date=declaration.date, amount=amount, outstanding=amount
    ).exclude(claims__holder__in=[holder for holder in Claim.Holder if holder != Claim.Holder.SHORT])
    if (debt := untouched.first()) is None:
        change.cannot(f"Part of the opening debt of {declaration} has been repaid, covered or uplifted.")
        return
    with Books(change.market, correction=change.correction) as books:
        # The operator's cash is paid back for what it carried, and so nets to nothing.
        pay_uninvoiced(books, debt, amount, "opening_debt_cancelled", CASH)
        recover(books, {debt.pk: amount}, Event.Kind.CANCELLED, str(change.correction))
    change.moved(amount)
    change.say(f"The opening debt of {dollars(amount)} in {declaration} is cancelled.")


def withdraw_plan(change: Change, plan: Plan) -> None:
    if plan.status not in IN_FORCE:
        raise UserError(f"{plan} is {plan.status} already, so it cannot be withdrawn.")
    plan.status, plan.ended_on = Plan.Status.WITHDRAWN, change.date
    plan.save(update_fields=["status", "ended_on"])
    change.say(f"{plan} of {plan.counter_party} is withdrawn, and holds nothing out of uplift.")
    if not (case := plan.case):
        return
    case.events.create(date=change.date, kind=Event.Kind.PLAN, memo=f"{plan} is withdrawn.")
    earlier = (
        case.plans.exclude(status=Plan.Status.WITHDRAWN).order_by("ended_on", "date", "reference").last()
    )
    if earlier and earlier.status == Plan.Status.REPLACED:
        case.plans.filter(pk=earlier.pk).update(status=Plan.Status.KEPT, ended_on=None)
        change.say(memo := f"{earlier}, which it replaced, is in force again.")
        case.events.create(date=change.date, kind=Event.Kind.PLAN, memo=memo)


def _end_default(change: Change, case: Case, reference: str) -> None:
    party = case.counter_party
    case.declared_on = None
    case.save(update_fields=["declared_on"])
    for effect in LIQUIDATOR.get().withdraw_liquidation(case, change.date):
        change.say(effect)
    with Books(change.market, correction=change.correction) as books:
        settle_up(books, [case.pk])
    body = f"{party} is no longer in default."
    if owed := statement(case).outstanding:
        body += f" It still owes {dollars(owed)}."
    change.say(body)
    key, subject = f"withdrawn/{reference}", f"Default {case} is withdrawn"
    data = {"default": case.reference, "owed": owed}
    notify(party, "default", key, subject, body, about=case, data=data, event="default.withdrawn")
    announce_default(case, key, change.date, withdrawn=True)
    counter_party_changed.send(CounterParty, counter_party=party)
