"""The types of event. Receivers depend on these names, so none is ever changed."""

from collections.abc import Collection

from django.db.models import Q

OTHER = "other"  # in a choice of types: every type that is not listed here
TYPES = {
    "invoice.issued": "An invoice is issued",
    "invoice.short_paid": "An invoice is left short at its due date",
    "payment.received": "A payment is booked",
    "payment.reversed": "A payment or collateral is reversed",
    "payout.made": "A payout is made",
    "payout.cut": "A payout is cut",
    "payout.recovered": "A cut payout is made good",
    "wire.returned": "A payout's wire comes back",
    "bank_details.changed": "A participant's bank account changes",
    "refund.made": "Credit is refunded",
    "warning.issued": "A credit warning is given",
    "call.issued": "Collateral is called",
    "call.foreseen": "A forecast first foresees a call",
    "submission.rejected": "DAM submissions are rejected",
    "collateral.drawn": "Excess cash collateral pays an invoice",
    "collateral.expiring": "An instrument will soon expire",
    "collateral.expired": "An instrument expires",
    "collateral.downgraded": "An instrument's issuer is downgraded",
    "collateral.over_limit": "An instrument's issuer is over a limit",
    "collateral.refused": "An instrument or an amendment is refused",
    "withdrawal.refused": "A withdrawal of collateral is refused",
    "breach.recorded": "A breach is recorded",
    "breach.changed": "A breach is waived, or its level changes",
    "default.declared": "A default is declared",
    "default.withdrawn": "A default is withdrawn",
    "default.announced": "The market is told of a default",
    "default.retracted": "The market is told that a default is withdrawn",
    "plan.broken": "A repayment plan is broken",
    "uplift.issued": "An uplift set is issued",
    "award.posted": "Auction awards are posted",
    "correction.made": "A correction is made",
    "correction.refused": "A correction dated ahead cannot be made",
    "dispute.changed": "A dispute takes a step",
    "dispute.reported": "The daily report of open disputes",
    "resettlement.announced": "A resettlement is invoiced",
    "day.closed": "A day closes",
}
CHOICES = [*TYPES.items(), (OTHER, "Any other notice")]

# The event that each kind of notice is. Any other kind is its own type.
OF_NOTICE = {
    "bank_details": "bank_details.changed",
    "breach": "breach.recorded",
    "call-foreseen": "call.foreseen",
    "collateral-call": "call.issued",
    "collateral-downgrade": "collateral.downgraded",
    "collateral-drawn": "collateral.drawn",
    "collateral-expired": "collateral.expired",
    "collateral-expiring": "collateral.expiring",
    "collateral-over-limit": "collateral.over_limit",
    "collateral-refused": "collateral.refused",
    "credit-warning": "warning.issued",
    "default": "default.declared",
    "dispute": "dispute.changed",
    "dispute-report": "dispute.reported",
    "invoice": "invoice.issued",
    "plan_broken": "plan.broken",
    "recovery": "payout.recovered",
    "resettlement": "resettlement.announced",
    "wire_returned": "wire.returned",
}


def of_types(chosen: Collection[str]) -> Q:
    listed = Q(type__in=chosen)
    return listed | ~Q(type__in=TYPES) if OTHER in chosen else listed
