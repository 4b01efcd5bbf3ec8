"""How an import of CRRs is undone."""

from django.db.models import Q, QuerySet

from crr.models import Batch, Crr, Reduction
from crr.services.loading import VOIDED
from crr.services.voiding import void_crrs
from settlements.billing.correcting import Change, undoes


@undoes(Batch)
def undo_crrs(change: Change, batches: QuerySet[Batch]) -> None:
    for batch in batches.filter(kind=Batch.Kind.BASE_LOADING):
        change.cannot(f"{batch} restates a whole month. Import the right base loading for that month.")
    crrs = Crr.objects.filter(market=change.market, batch__in=batches).exclude(reductions__reason__in=VOIDED)
    billed = change.market.items.filter(kind="awards").values_list("reference", flat=True)
    invoiced = [batch.pk for batch in batches if billed.filter(reference__startswith=f"awards/{batch.pk}/")]
    stuck = crrs.filter(Q(reductions__reason=Reduction.Reason.ENDED) | Q(batch__in=invoiced))
    for reference, batch_id in stuck.values_list("reference", "batch").order_by("reference").distinct():
        change.cannot(f"CRR {reference} has been {'billed' if batch_id in invoiced else 'repossessed'}.")
    if not change.obstacles and (references := set(crrs.values_list("reference", flat=True))):
        voided, _ = void_crrs(change.market, references, change.reason)
        change.say_each(
            [f"CRR {reference} is voided for all its days." for reference in voided], "are voided"
        )
