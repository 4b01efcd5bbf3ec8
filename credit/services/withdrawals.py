"""The check on withdrawals of collateral."""

from decimal import Decimal

from credit.rules.calls import KINDS, WORDS
from credit.services.assessing import assess
from credit.services.moment import Moment
from settlements.billing.models import CollateralKind, CollateralMovement
from settlements.billing.services import collateral_by_kind
from settlements.collateral.services.movements import returns_an_instrument
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars


def guard_withdrawal(movement: CollateralMovement) -> None:
    """Refuse what would take ACL below the auction limits assigned, or leave a call to be made."""
    party = movement.counter_party
    [credit] = assess(Moment.now(party.market), [party])
    form = credit.form
    spare = max(ZERO, form.held - form.required)
    if movement.kind in KINDS.get(form.name, ()) and spare < min(-movement.amount, credit.withdrawable):
        raise UserError(
            f"{party} may withdraw at most {dollars(spare)} of that kind: after its late payments "
            f"it must keep {dollars(form.required)} in {WORDS[form.name]}."
        )
    if credit.kept:
        _guard_what_is_kept(movement, credit.withdrawable, credit.kept.value)
    if -movement.amount > credit.withdrawable:
        raise UserError(
            f"{party} may withdraw at most {dollars(credit.withdrawable)}: "
            f"its ACL is {dollars(credit.terms['acl'])}, its auction limits are {dollars(credit.assigned)}, "
            f"and it must keep collateral of {dollars(credit.required.value)}."
        )


def _guard_what_is_kept(movement: CollateralMovement, free: Decimal, kept: Decimal) -> None:
    party = movement.counter_party
    why = f"{dollars(kept)} is kept after its termination, until staff find that nothing further can fall due"
    held = collateral_by_kind(party.market, [party.code])[party.code]
    whole_kind = movement.kind != CollateralKind.CASH and -movement.amount == held[movement.kind]
    if (whole_kind or returns_an_instrument(movement)) and held.get(CollateralKind.CASH, ZERO) < kept:
        raise UserError(f"Cash must replace the instrument before {party} has it back: {why}.")
    if -movement.amount > free:
        raise UserError(f"{party} may withdraw at most {dollars(free)}: {why}.")
