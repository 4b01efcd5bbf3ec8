"""Taking out of the book a CRR that should never have been in it."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import Q

from crr.models import Batch, Crr, Reduction
from crr.services.batches import announce, open_batch
from crr.services.loading import VOIDED
from crr.services.reductions import undo_voided_sales
from settlements.jobs.services import wake
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.store import insert_all

Reason = Reduction.Reason


@transaction.atomic
def void_crrs(market: Market, references: Collection[str], reason: str) -> tuple[list[str], list[str]]:
    """Void these CRRs or sales for all their days; closed ones are resettled.

    Returns the IDs that were not void already, and those of them whose award has been billed, and stays so.
    """
    lock(market)
    found = Crr.objects.filter(market=market, reference__in=list(references))
    if unknown := set(references) - set(found.values_list("reference", flat=True)):
        raise UserError(f"There is no CRR {min(unknown)!r}.")
    standing = found.exclude(reductions__reason__in=VOIDED).select_related("batch", "owner")
    if not (crrs := list(standing.order_by("reference", "edition", "start"))):
        return [], []
    if taken := found.filter(Q(batch__held_for__gt=0) | Q(reductions__reason=Reason.ENDED)).first():
        raise UserError(f"{taken} has been repossessed, so only its liquidation disposes of it.")
    span = min(crr.start for crr in crrs), max(crr.end for crr in crrs)
    batch = open_batch(market, Batch.Kind.VOIDING, span, len(crrs), origin=reason)
    bills = {crr: f"awards/{crr.batch_id}/{crr.owner_id}" for crr in crrs}
    billed = set(market.items.filter(reference__in=set(bills.values())).values_list("reference", flat=True))
    cuts = []
    for crr in crrs:
        needs_approval(
            f"Void {crr} of {crr.owner}, {crr.mw} MW from {crr.start} to {crr.end}",
            "crr.void",
            crr=crr.reference,
            owner=crr.owner.code,
            mw=crr.mw,
            start=crr.start,
            end=crr.end,
        )
        why = Reason.INVOICED if bills[crr] in billed else Reason.VOIDED
        cuts.append(
            Reduction(
                batch=batch, crr=crr, owner=crr.owner, reason=why, start=crr.start, end=crr.end, mw=crr.mw
            )
        )
    insert_all(cuts)
    undo_voided_sales(market)
    announce(market, *span, {crr.owner_id for crr in crrs})
    wake(market)
    return (
        sorted({crr.reference for crr in crrs}),
        sorted({crr.reference for crr in crrs if bills[crr] in billed}),
    )
