"""What has become of a CRR, in a word."""

from typing import Any

from django.db.models import CharField, QuerySet
from django.db.models.expressions import RawSQL

from crr.models import Crr

GONE = ("void", "repossessed", "forfeited")
# Reductions are weighed in MW-days, since one may cover only some of a CRR's months.
_STATUS = """
    SELECT CASE
        WHEN cut.void THEN 'void'
        WHEN crr_crr.side = 'SELL' THEN 'sale'
        WHEN cut.seized > 0 AND b.needs_payment AND o.id IS NULL THEN 'forfeited'
        WHEN cut.seized > 0 OR b.held_for > 0 THEN 'repossessed'
        WHEN cut.taken >= crr_crr.mw * (crr_crr."end" - crr_crr.start + 1)
            THEN CASE WHEN cut.sold > 0 THEN 'sold' ELSE 'replaced' END
        WHEN b.effective > m.business_date THEN 'awaiting results'
        WHEN b.needs_payment AND o.id IS NULL THEN 'unpaid'
        WHEN crr_crr."end" < m.business_date THEN 'expired'
        WHEN cut.sold > 0 THEN 'partly sold'
        ELSE 'held'
    END
    FROM crr_batch b JOIN markets_market m ON m.id = b.market_id
    LEFT JOIN crr_ownership o ON o.batch_id = b.id AND o.participant_id = crr_crr.owner_id,
    LATERAL (
        SELECT bool_or(r.reason IN ('voided', 'invoiced')) AS void, sum(size) AS taken,
            sum(size) FILTER (WHERE r.reason IN ('ended', 'returned')) AS seized,
            sum(size) FILTER (WHERE r.reason IN ('sold', 'unsold')) AS sold
        FROM crr_reduction r JOIN crr_batch rb ON rb.id = r.batch_id,
            LATERAL (SELECT r.mw * (r."end" - r.start + 1) AS size) weighed
        WHERE r.crr_id = crr_crr.id AND (rb.effective IS NULL OR rb.effective <= m.business_date)
    ) cut
    WHERE b.id = crr_crr.batch_id
"""


def with_status(crrs: QuerySet[Crr]) -> QuerySet[Any]:
    """Adds `status`, as of the open day."""
    return crrs.annotate(status=RawSQL(_STATUS, (), CharField()))
