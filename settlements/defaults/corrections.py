"""The kinds of correction that the default process adds to billing's."""

from django.db.models import QuerySet

from settlements.access.callers import ANALYSTS
from settlements.billing.correcting import Change, by, correction_kind, undoes
from settlements.defaults.models import Breach, Declaration, Plan
from settlements.defaults.services import waivers, withdrawals
from settlements.kernel.errors import UserError


@correction_kind(
    "waive_breach",
    "Waive the late payment",
    Breach,
    waivers.find_breach,
    roles=ANALYSTS,
    target_may_come_later=True,
)
def waive_breach(change: Change, breach: Breach) -> None:
    """Takes a late payment of an invoice or a call out of the count, and ends any level that rested on it."""
    change.concerns(breach.counter_party)
    waivers.waive_breach(change, breach)


@correction_kind(
    "withdraw_default", "Withdraw default", Declaration, withdrawals.find_declaration, roles=ANALYSTS
)
def withdraw_default(change: Change, declaration: Declaration) -> None:
    """Ends a declaration. CRRs not yet sold return to their holder, and the days in between settle to it."""
    if declaration.withdrawn_on:
        raise UserError(f"{declaration} was withdrawn on {declaration.withdrawn_on}.")
    change.concerns(declaration.counter_party)
    standing = declaration.case.declarations.filter(withdrawn_on=None) if declaration.case else None
    withdrawals.withdraw_declarations(
        change, list(standing.order_by("reference")) if standing else [declaration]
    )


@correction_kind("withdraw_plan", "Withdraw plan", Plan, by("reference"), roles=ANALYSTS)
def withdraw_plan(change: Change, plan: Plan) -> None:
    """Ends a repayment plan. Any plan that it replaced is in force again."""
    change.concerns(plan.counter_party)
    withdrawals.withdraw_plan(change, plan)


@undoes(Declaration)
def undo_declarations(change: Change, declarations: QuerySet[Declaration]) -> None:
    for declaration in declarations.order_by("reference"):
        withdrawals.cancel_opening_debt(change, declaration)
    withdrawals.withdraw_declarations(
        change, list(declarations.filter(withdrawn_on=None).order_by("reference"))
    )


@undoes(Plan)
def undo_plans(change: Change, plans: QuerySet[Plan]) -> None:
    for plan in plans.exclude(status=Plan.Status.WITHDRAWN).order_by("-date", "-reference"):
        plan.refresh_from_db()  # withdrawing a later one may have put it in force again
        if plan.status in withdrawals.IN_FORCE:
            withdrawals.withdraw_plan(change, plan)
        else:
            change.cannot(f"{plan} is {plan.status} already.")
