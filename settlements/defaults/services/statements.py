"""A case's totals, summed from its timeline."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import Sum

from settlements.defaults.models import Case, Event
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO

Kind = Event.Kind


@dataclass(frozen=True)
class CaseTotals:
    initial: Decimal  # short-paid, after collateral and set-off
    dam_net: Decimal
    auction_net: Decimal
    recovered: Decimal  # with what credit notes cancelled, and what was written off
    uplifted: Decimal
    returned: Decimal  # a surplus, held or paid back
    collateral_drawn: Decimal
    set_off: Decimal
    cancelled: Decimal
    fund_paid: Decimal
    uplift_unpaid: Decimal
    uplift_returned: Decimal

    @property
    def outstanding(self) -> Decimal:
        return self.initial + self.dam_net + self.auction_net - self.recovered + self.returned

    def explained(self) -> Figure:
        terms = ("initial", "dam_net", "auction_net", "recovered", "returned")
        return Figure(
            "Outstanding",
            self.outstanding,
            "initial + dam_net + auction_net − recovered + returned",
            {term: getattr(self, term) for term in terms},
        )


def statement(case: Case, day: date | None = None) -> CaseTotals:
    """Where the case stands, now or at the close of `day`."""
    return statements([case], day)[case.pk]


def statements(cases: Iterable[Case], day: date | None = None) -> dict[int, CaseTotals]:
    sums: dict[int, dict[str, Decimal]] = {case.pk: defaultdict(lambda: ZERO) for case in cases}
    events = Event.objects.filter(case__in=list(sums), date__lte=day or date.max)
    for case_id, kind, amount, surplus in events.values_list("case", "kind").annotate(
        Sum("amount"), Sum("surplus")
    ):
        sums[case_id][kind] = amount
        sums[case_id]["surplus"] += surplus
    return {
        case_id: CaseTotals(
            initial=of[Kind.SHORT_PAID],
            dam_net=of[Kind.DAM],
            auction_net=of[Kind.AUCTION],
            recovered=of[Kind.RECOVERED] + of[Kind.CANCELLED] + of[Kind.WRITTEN_OFF],
            uplifted=of[Kind.UPLIFTED],
            returned=of["surplus"],
            collateral_drawn=of[Kind.COLLATERAL_DRAWN],
            set_off=of[Kind.SET_OFF],
            cancelled=of[Kind.CANCELLED],
            fund_paid=of[Kind.FUND_PAID],
            uplift_unpaid=of[Kind.UPLIFT_UNPAID],
            uplift_returned=of[Kind.UPLIFT_RETURNED],
        )
        for case_id, of in sums.items()
    }


# The first release's name.
Totals = CaseTotals
