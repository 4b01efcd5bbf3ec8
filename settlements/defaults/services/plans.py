"""Recording repayment plans, and watching whether they are kept."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction
from django.db.models import Sum

from settlements.defaults.models import Case, Event, Instalment, Plan
from settlements.defaults.rulebook import PLAN_GRACE
from settlements.defaults.rules import plans
from settlements.defaults.services.statements import statement
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, total
from settlements.kernel.unlikely import unlikely
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import lock
from settlements.notices.services import notify
from settlements.store import record_once
from settlements.store.references import Conflict

Status = Plan.Status


@dataclass(frozen=True)
class KeptPlan:
    plan: Plan
    case: Case
    instalments: plans.Instalments
    repaid: Decimal

    @property
    def to_come(self) -> Decimal:
        return plans.still_to_come(self.instalments, self.repaid)


@transaction.atomic
def record_plan(
    counter_party: CounterParty, reference: str, day: date, kind: str, instalments: Mapping[date, Decimal]
) -> tuple[Plan, bool]:
    """The plan, and whether it is new. It takes effect when `day` closes, in place of any earlier plan."""
    market = lock(counter_party.market)
    if not instalments or min(instalments.values()) <= 0:
        raise UserError(f"Plan {reference} needs at least one instalment, and each must be above 0.")
    if min(instalments) < day:
        raise UserError(f"Plan {reference} has an instalment due before it was agreed, on {day}.")
    content = {"counter_party": counter_party, "date": day, "kind": kind}
    plan, new = record_once(Plan, {"market": market, "reference": reference}, content)
    if new:
        Instalment.objects.bulk_create(
            Instalment(plan=plan, due=due, amount=amount) for due, amount in instalments.items()
        )
        _doubt_size(plan, total(instalments.values()))
    elif dict(plan.instalments.values_list("due", "amount")) != instalments:
        raise Conflict(f"{plan} is already on file with other instalments.", "amount")
    return plan, new


def _doubt_size(plan: Plan, planned: Decimal) -> None:
    party = plan.counter_party
    case = party.default_cases.filter(closed_on=None).first()
    if planned > (owed := statement(case).outstanding if case else ZERO):
        unlikely(
            "large plan",
            f"Plan {plan.reference} repays {dollars(planned)}, but {party} owes {dollars(owed)}.",
        )


def kept_plans(market: Market) -> list[KeptPlan]:
    kept = market.repayment_plans.filter(status=Status.KEPT).select_related("case")
    return [
        KeptPlan(plan, plan.case, list(plan.instalments.values_list("due", "amount")), _repaid(plan))
        for plan in kept.order_by("pk")
        if plan.case
    ]


def start_plans(day: Day) -> None:
    """A plan starts once its day has come and its Counter-Party has an open case."""
    pending = day.market.repayment_plans.filter(status=Status.PENDING, date__lte=day.date)
    for plan in pending.order_by("date", "reference"):
        _start(plan, day.date)


def review_plans(day: Day) -> None:
    """An instalment has until the close of its day, or of the next on which a payment can be made."""
    if not day.market.repayment_plans.filter(status__in=(Status.PENDING, Status.KEPT)).exists():
        return
    start_plans(day)
    due_by = day.date - timedelta(day.rules[PLAN_GRACE])
    for kept in kept_plans(day.market):
        if kept.case.closed_on or not kept.to_come:
            _end(kept.case, kept.plan, Status.COMPLETED, day.date, "is completed")
        elif day.calendars.both.is_open(day.date) and (
            behind := plans.arrears(kept.instalments, kept.repaid, due_by)
        ):
            why = f"is broken: it is {dollars(behind)} behind, and what is still short can be uplifted"
            _end(kept.case, kept.plan, Status.BROKEN, day.date, why)
            subject, body = f"{kept.plan} is broken", f"{kept.plan} {why}."
            plan, party, data = kept.plan, kept.plan.counter_party, {"behind": behind}
            notify(party, "plan_broken", plan.reference, subject, body, date=day.date, about=plan, data=data)


def _start(plan: Plan, day: date) -> None:
    case = plan.counter_party.default_cases.filter(closed_on=None).first()
    if case is None:
        return
    for earlier in case.plans.filter(status=Status.KEPT):
        _end(case, earlier, Status.REPLACED, day, f"is replaced by {plan.reference}")
    plan.case, plan.status = case, Status.KEPT
    plan.save(update_fields=["case", "status"])
    amount = total(plan.instalments.values_list("amount", flat=True))
    memo = f"{plan.get_kind_display()} plan {plan.reference} holds {dollars(amount)} out of uplift."
    case.events.create(date=day, kind=Event.Kind.PLAN, amount=amount, memo=memo)


def _end(case: Case, plan: Plan, status: str, day: date, why: str) -> None:
    plan.status, plan.ended_on = status, day
    plan.save(update_fields=["status", "ended_on"])
    case.events.create(date=day, kind=Event.Kind.PLAN, memo=f"{plan} {why}.")


def _repaid(plan: Plan) -> Decimal:
    recoveries = Event.objects.filter(case=plan.case_id, kind=Event.Kind.RECOVERED, date__gte=plan.date)
    # A payment from before the plan may have been reversed since.
    return max(ZERO, recoveries.aggregate(repaid=Sum("amount", default=ZERO))["repaid"])
