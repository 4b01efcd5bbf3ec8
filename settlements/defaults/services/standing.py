"""What is still late of a breach, and what has reached the creditors who were cut."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import models
from django.db.models import F, OuterRef, QuerySet, Subquery, Sum, When
from django.db.models.functions import Coalesce, Greatest

from settlements.billing.models import CollateralMovement
from settlements.defaults.models import Breach, Case, Claim, Cut, Debt
from settlements.kernel.money import ZERO

# A creditor is paid the uncut part of its invoice first.
PAID_SINCE = Greatest(F("amount") + F("invoice__amount") - F("invoice__paid"), ZERO)


@dataclass(frozen=True)
class Creditor:
    code: str
    cut: Decimal
    paid: Decimal
    short: Decimal


def with_still_late(breaches: QuerySet[Breach]) -> QuerySet[Any]:
    """Adds `still_late`: the amount, less what has been paid, drawn or posted since."""
    debts = Debt.objects.filter(breach=OuterRef("pk")).values("breach").annotate(net=Sum("outstanding"))
    deposits = CollateralMovement.objects.filter(
        counter_party=OuterRef("counter_party"),
        taken__gt=OuterRef("date"),
        amount__gt=0,
        refusal="",
        reversed_by=None,
    )
    posted = Subquery(deposits.values("counter_party").annotate(net=Sum("amount")).values("net"))
    return breaches.annotate(
        still_late=models.Case(
            When(cured_on__isnull=False, then=ZERO),
            When(kind=Breach.Kind.COLLATERAL_CALL, then=Greatest(F("amount") - Coalesce(posted, ZERO), ZERO)),
            default=Coalesce(Subquery(debts.values("net")), F("amount")),
            output_field=Breach._meta.get_field("amount"),
        )
    )


def creditors_of(case: Case) -> list[Creditor]:
    """Those cut in the cycles that the case left short, best repaid first. A shared cycle counts whole."""
    cuts = Cut.objects.filter(shortfall__in=Claim.objects.filter(debt__case=case).values("shortfall"))
    sums = cuts.values_list("invoice__participant__code").annotate(
        cut=Sum("amount"), repaid=Sum(PAID_SINCE), left=Sum("short")
    )
    return [Creditor(*row) for row in sums.order_by("-repaid", "-cut", "invoice__participant__code")]


def repayments_of(cut: Cut) -> list[tuple[date, Decimal]]:
    """What was paid of the cut on each day."""
    uncut, paid, repaid, found = -cut.invoice.amount - cut.amount, ZERO, ZERO, []
    for day, amount in cut.invoice.applications.values_list("date").annotate(Sum("amount")).order_by("date"):
        paid -= amount
        if more := max(ZERO, paid - uncut) - repaid:
            found.append((day, more))
            repaid += more
    return found
